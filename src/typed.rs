//! The calls of a codec whose alphabet lives in a type. Each forwards to its `VALUE`.

use crate::codec::{Codec, ConstAlphabet};
#[cfg(feature = "alloc")]
use crate::codec::{Number, NumbersError};
use crate::error::{DecodeError, EncodeError};
use crate::stream::Encoded;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

impl<A: ConstAlphabet> Codec<A> {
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
    #[inline(always)]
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

    /// Encodes `bytes` onto the end of `text`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_append(bytes: impl AsRef<[u8]>, text: &mut String) {
        Self::VALUE.encode_append(bytes, text);
    }

    /// Decodes `text` onto the end of `bytes`.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`. `bytes` then holds what it held before.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode_append(text: impl AsRef<[u8]>, bytes: &mut Vec<u8>) -> Result<(), DecodeError> {
        Self::VALUE.decode_append(text, bytes)
    }

    /// Decodes a text that holds exactly `N` bytes, such as a key or a hash.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`, or else if it holds more or fewer bytes.
    #[inline]
    pub fn decode_array<const N: usize>(text: impl AsRef<[u8]>) -> Result<[u8; N], DecodeError> {
        Self::VALUE.decode_array(text)
    }

    /// Encodes the little-endian bytes of `numbers` into a new string.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn encode_numbers<T: Number>(numbers: &[T]) -> String {
        Self::VALUE.encode_numbers(numbers)
    }

    /// Decodes a text that holds little-endian numbers.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`, or else if its bytes are no whole number of `T`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode_numbers<T: Number>(text: impl AsRef<[u8]>) -> Result<Vec<T>, NumbersError> {
        Self::VALUE.decode_numbers(text)
    }

    /// Checks `text` without output.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    #[inline]
    pub fn validate(text: impl AsRef<[u8]>) -> Result<(), DecodeError> {
        Self::VALUE.validate(text)
    }

    /// Wraps `bytes` for `format!`, `write!` and their kin.
    #[inline]
    #[must_use]
    pub fn display<B: AsRef<[u8]> + ?Sized>(bytes: &B) -> Encoded<'_> {
        Self::VALUE.display(bytes)
    }
}
