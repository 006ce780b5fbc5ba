//! The calls of a codec whose alphabet lives in a type. Each forwards to its `VALUE`.

use crate::codec::{Codec, ConstAlphabet};
use crate::error::{DecodeError, EncodeError};
use crate::stream::Encoded;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// Lets `Codec::validate(&codec, text)` mean the value's method, though the typed call has its name.
///
/// The bound in `typed_calls` holds for every `ConstAlphabet`. But where a path leaves `A` out, the
/// compiler takes the `dyn` type's own `Is`, finds that the bound fails, and drops the typed calls.
/// The next trait solver finds such a path ambiguous instead, so the docs advise `<Codec>::validate`.
pub trait Named<A> {
    type Is;
}

impl<T: ?Sized, A: ConstAlphabet> Named<A> for T {
    type Is = ();
}

/// Makes its functions those of `Codec<A>`. The API docs leave out the bound that always holds.
macro_rules! typed_calls {
    ($($call:item)+) => {
        #[cfg(doc)]
        impl<A: ConstAlphabet> Codec<A> { $($call)+ }

        #[cfg(not(doc))]
        impl<A: ConstAlphabet> Codec<A>
        where
            dyn Named<crate::alphabet::Alphabet, Is = u8>: Named<A, Is = ()>,
        { $($call)+ }
    };
}

typed_calls!(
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
);
