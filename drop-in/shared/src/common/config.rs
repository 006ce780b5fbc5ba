//! An engine's settings.

/// The settings that every engine has.
pub trait Config {
    /// Whether encoding fills the last group with pads.
    fn encode_padding(&self) -> bool;
}

/// Which padding decoding accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodePaddingMode {
    /// All the pads that fill the last group, some of them, or none: `eA==`, `eA=` and `eA`.
    Indifferent,
    /// Exactly the pads that fill the last group.
    RequireCanonical,
    /// No pad.
    RequireNone,
}

/// The settings of a [`GeneralPurpose`](super::GeneralPurpose) engine.
#[derive(Clone, Copy, Debug)]
pub struct GeneralPurposeConfig {
    pub(super) encode_padding: bool,
    pub(super) decode_allow_trailing_bits: bool,
    pub(super) decode_padding_mode: DecodePaddingMode,
}

impl GeneralPurposeConfig {
    /// Writes pads, demands them, and refuses unused bits that are set.
    #[inline]
    pub const fn new() -> Self {
        let decode_padding_mode = DecodePaddingMode::RequireCanonical;
        Self { encode_padding: true, decode_allow_trailing_bits: false, decode_padding_mode }
    }

    /// This config, writing pads or not. Decoding stays as it is.
    #[inline]
    pub const fn with_encode_padding(self, padding: bool) -> Self {
        Self { encode_padding: padding, ..self }
    }

    /// This config, dropping or refusing unused bits that are set in the last symbol.
    #[inline]
    pub const fn with_decode_allow_trailing_bits(self, allow: bool) -> Self {
        Self { decode_allow_trailing_bits: allow, ..self }
    }

    /// This config, accepting other padding.
    #[inline]
    pub const fn with_decode_padding_mode(self, mode: DecodePaddingMode) -> Self {
        Self { decode_padding_mode: mode, ..self }
    }
}

impl Default for GeneralPurposeConfig {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Config for GeneralPurposeConfig {
    #[inline]
    fn encode_padding(&self) -> bool {
        self.encode_padding
    }
}
