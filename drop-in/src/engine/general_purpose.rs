//! [`GeneralPurpose`], and the common engines and configs.

pub use super::config::GeneralPurposeConfig;
use super::{DecodeEstimate, DecodeMetadata, DecodePaddingMode, Engine};
use crate::DecodeSliceError;
use crate::alphabet::{self, Alphabet};

/// An engine for any alphabet. It runs any64's fastest kernel for the CPU, and is not constant-time.
#[derive(Clone, Debug)]
pub struct GeneralPurpose {
    pub(crate) alphabet: Alphabet,
    pub(super) config: GeneralPurposeConfig,
}

/// Another name for [`GeneralPurpose`]. Despite the name, it runs vector code.
#[cfg(v0_23)]
pub type Scalar = GeneralPurpose;

impl GeneralPurpose {
    /// An engine with a copy of the tables of `alphabet`.
    #[inline]
    #[cfg_attr(v0_23, must_use)]
    pub const fn new(alphabet: &Alphabet, config: GeneralPurposeConfig) -> Self {
        Self { alphabet: alphabet.copy(), config }
    }

    /// The codec for its symbols, which neither writes nor accepts pads.
    #[inline]
    pub(crate) fn codec(&self) -> &any64::Codec {
        &self.alphabet.codec
    }
}

impl Engine for GeneralPurpose {
    type Config = GeneralPurposeConfig;
    type DecodeEstimate = GeneralPurposeEstimate;

    #[inline]
    fn internal_encode(&self, input: &[u8], output: &mut [u8]) -> usize {
        self.codec().encode_slice(input, output).expect("the caller gives enough room")
    }

    #[inline]
    fn internal_decoded_len_estimate(&self, input_len: usize) -> GeneralPurposeEstimate {
        GeneralPurposeEstimate(crate::decoded_len_estimate(input_len))
    }

    #[inline]
    fn internal_decode(
        &self,
        input: &[u8],
        output: &mut [u8],
        _: GeneralPurposeEstimate,
    ) -> Result<DecodeMetadata, DecodeSliceError> {
        self.decode_into(input, output)
    }

    #[inline]
    fn internal_any64(&self) -> Option<&Self> {
        Some(self)
    }

    #[inline]
    fn config(&self) -> &GeneralPurposeConfig {
        &self.config
    }

    #[cfg(v0_23)]
    #[inline]
    fn padding(&self) -> alphabet::Symbol {
        self.alphabet.padding()
    }
}

#[doc(hidden)]
pub struct GeneralPurposeEstimate(usize);

impl DecodeEstimate for GeneralPurposeEstimate {
    #[inline]
    fn decoded_len_estimate(&self) -> usize {
        self.0
    }
}

/// Writes pads, and demands them.
pub const PAD: GeneralPurposeConfig = GeneralPurposeConfig::new();
/// Writes no pads, and refuses them.
pub const NO_PAD: GeneralPurposeConfig =
    PAD.with_encode_padding(false).with_decode_padding_mode(DecodePaddingMode::RequireNone);
/// Writes pads, and reads text with or without them.
#[cfg(v0_23)]
pub const PAD_INDIFFERENT: GeneralPurposeConfig =
    PAD.with_decode_padding_mode(DecodePaddingMode::Indifferent);
/// Writes no pads, and reads text with or without them.
#[cfg(v0_23)]
pub const NO_PAD_INDIFFERENT: GeneralPurposeConfig = PAD_INDIFFERENT.with_encode_padding(false);

macro_rules! engines {
    ($($name:ident = $alphabet:ident, $config:ident;)+) => {$(
        #[doc = concat!("[`alphabet::", stringify!($alphabet), "`] with [`", stringify!($config), "`].")]
        pub const $name: GeneralPurpose = GeneralPurpose::new(&alphabet::$alphabet, $config);
    )+};
}

engines! {
    STANDARD = STANDARD, PAD;
    STANDARD_NO_PAD = STANDARD, NO_PAD;
    URL_SAFE = URL_SAFE, PAD;
    URL_SAFE_NO_PAD = URL_SAFE, NO_PAD;
}

#[cfg(v0_23)]
engines! {
    STANDARD_PAD_INDIFFERENT = STANDARD, PAD_INDIFFERENT;
    STANDARD_NO_PAD_INDIFFERENT = STANDARD, NO_PAD_INDIFFERENT;
    URL_SAFE_PAD_INDIFFERENT = URL_SAFE, PAD_INDIFFERENT;
    URL_SAFE_NO_PAD_INDIFFERENT = URL_SAFE, NO_PAD_INDIFFERENT;
}
