//! Codecs whose alphabet lives in a type.

use super::Codec;
use crate::error::{DecodeError, EncodeError};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// A type that stands for a codec. The presets implement it, and so does each `alphabet!` type.
///
/// Implement it by hand to name a preset with other options:
///
/// ```
/// use any64::{Codec, ConstAlphabet, Padding, UrlSafe};
///
/// struct Lenient;
///
/// impl ConstAlphabet for Lenient {
///     const CODEC: &'static Codec = &UrlSafe::CODEC.with_padding(Padding::Tolerated);
/// }
///
/// assert_eq!(Codec::<Lenient>::encode("hi"), "aGk");
/// ```
pub trait ConstAlphabet {
    /// The codec that this type stands for.
    const CODEC: &'static Codec;
}

impl<A: ConstAlphabet> Codec<A> {
    /// This codec as a value, for options, streams and everything else.
    pub const VALUE: &'static Codec = A::CODEC;

    /// Encodes `bytes` into a new string.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn encode(bytes: impl AsRef<[u8]>) -> String {
        Self::VALUE.encode(bytes)
    }

    /// Decodes `text` into a new vector.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode(text: impl AsRef<[u8]>) -> Result<Vec<u8>, DecodeError> {
        Self::VALUE.decode(text)
    }

    /// Encodes `src` into the start of `dst`, and returns the text's length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub fn encode_slice(src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        Self::VALUE.encode_slice(src, dst)
    }

    /// Decodes `src` into the start of `dst`, and returns how many bytes that was.
    ///
    /// # Errors
    ///
    /// At the first fault in `src`, or else if `dst` is too small.
    #[inline]
    pub fn decode_slice(src: &[u8], dst: &mut [u8]) -> Result<usize, DecodeError> {
        Self::VALUE.decode_slice(src, dst)
    }
}
