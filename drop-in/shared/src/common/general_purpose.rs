//! [`GeneralPurpose`], and the common engines and configs.

use super::alphabet::{self, Alphabet};
pub use super::config::GeneralPurposeConfig;
use super::{DecodeEstimate, DecodeMetadata, DecodePaddingMode, DecodeSliceError, Engine};
use any64::{Codec, ConstAlphabet, Padding};
use core::fmt;

/// An engine for any alphabet. It runs any64's fastest kernel for the CPU, and is not constant-time.
#[derive(Clone)]
pub struct GeneralPurpose {
    tables: Tables,
    pub(super) alphabet: Alphabet,
    pub(super) config: GeneralPurposeConfig,
}

/// The common alphabets' codecs are built beforehand. So making their engines at run time costs next to
/// nothing, and links no other alphabet's routines.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a `const fn` cannot allocate")]
enum Tables {
    Common(&'static Codec),
    Own(Codec),
}

impl Tables {
    #[inline(always)]
    const fn common<A: ConstAlphabet>(writes_pads: bool) -> Self {
        Self::Common(if writes_pads {
            const { &A::CODEC.with_padding(padding(true)) }
        } else {
            const { &A::CODEC.with_padding(padding(false)) }
        })
    }

    #[inline]
    const fn own(alphabet: &Alphabet, writes_pads: bool) -> Self {
        if let Ok(symbols) = any64::Alphabet::new(alphabet.text())
            && let Ok(codec) = Codec::new(symbols).with_pad(alphabet.pad as char)
        {
            return Self::Own(codec.with_padding(padding(writes_pads)));
        }
        panic!("any64 takes any distinct printable symbols and pad")
    }
}

/// Both of these read a text with all its pads or with none.
const fn padding(writes_pads: bool) -> Padding {
    if writes_pads { Padding::Preferred } else { Padding::Tolerated }
}

impl GeneralPurpose {
    /// An engine for `alphabet`. For any but the standard and URL-safe ones, this builds tables.
    // Always inline, so that a constant alphabet leaves only one arm.
    #[inline(always)]
    pub const fn new(alphabet: &Alphabet, config: GeneralPurposeConfig) -> Self {
        let tables = match *alphabet {
            alphabet::STANDARD => Tables::common::<any64::Standard>(config.encode_padding),
            alphabet::URL_SAFE => Tables::common::<any64::UrlSafe>(config.encode_padding),
            _ => Tables::own(alphabet, config.encode_padding),
        };
        Self { tables, alphabet: Alphabet { ..*alphabet }, config }
    }

    /// It encodes just as the engine does.
    #[inline(always)]
    pub(super) fn codec(&self) -> &Codec {
        match &self.tables {
            Tables::Common(codec) => codec,
            Tables::Own(codec) => codec,
        }
    }
}

impl fmt::Debug for GeneralPurpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GeneralPurpose")
            .field("alphabet", &self.alphabet)
            .field("config", &self.config)
            .finish()
    }
}

impl Engine for GeneralPurpose {
    type Config = GeneralPurposeConfig;
    type DecodeEstimate = GeneralPurposeEstimate;

    #[inline]
    fn internal_encode(&self, input: &[u8], output: &mut [u8]) -> usize {
        // The codec would pad a partial group, and a lone group is quicker to look up here.
        let whole = if input.len() > 3 { input.len() / 3 * 3 } else { 0 };
        let (groups, last) = input.split_at(whole);
        let mut len = 0;
        if !groups.is_empty() {
            len = self.codec().encode_slice(groups, output).expect("the caller gives enough room");
        }
        if !last.is_empty() {
            let byte = |index| last.get(index).copied().unwrap_or(0);
            let bits = u32::from_be_bytes([0, byte(0), byte(1), byte(2)]) as usize;
            for index in (0..4).filter(|&index| index <= last.len()) {
                output[len] = self.alphabet.symbols[bits >> (18 - 6 * index) & 63];
                len += 1;
            }
        }
        len
    }

    #[inline]
    fn internal_decoded_len_estimate(&self, input_len: usize) -> GeneralPurposeEstimate {
        GeneralPurposeEstimate(super::decoded_len_estimate(input_len))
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

    since_0_23! {
        #[inline]
        fn padding(&self) -> super::super::Symbol {
            self.alphabet.padding()
        }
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

/// [`alphabet::STANDARD`] with [`PAD`].
pub const STANDARD: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, PAD);
/// [`alphabet::STANDARD`] with [`NO_PAD`].
pub const STANDARD_NO_PAD: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, NO_PAD);
/// [`alphabet::URL_SAFE`] with [`PAD`].
pub const URL_SAFE: GeneralPurpose = GeneralPurpose::new(&alphabet::URL_SAFE, PAD);
/// [`alphabet::URL_SAFE`] with [`NO_PAD`].
pub const URL_SAFE_NO_PAD: GeneralPurpose = GeneralPurpose::new(&alphabet::URL_SAFE, NO_PAD);
