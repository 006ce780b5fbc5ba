//! Coding in constant time: the public calls, and the buffers that they hand over.

mod decode;
mod encode;

pub(super) use encode::encode_into;

use super::Codec;
use crate::error::{ConstantTimeError, EncodeError};
#[cfg(feature = "alloc")]
use crate::raw::append;
use crate::raw::{overwrite, wipe};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// A codec's calls for keys and other secrets, from [`Codec::constant_time`].
///
/// They give the same bytes, and accept the same texts, as the codec's own. But no branch and no
/// address depends on the bytes, or on which symbols encode them. Only these are public:
///
/// - the codec, and the lengths of the input and the output;
/// - where pads and ignored bytes stand;
/// - whether the text is valid, but not where or why it is not.
///
/// A call that fails leaves none of the secret in its output, and every call overwrites the stack
/// that it used. Wiping the input and the result is up to the caller.
///
/// ```
/// use any64::{Codec, ConstantTimeError, Pem};
///
/// let secret = Codec::<Pem>::VALUE.constant_time();
/// let key: [u8; 7] = secret.decode_array("aHVudGVy\nMg==\n")?;
/// assert_eq!(&key, b"hunter2");
/// assert_eq!(secret.decode_array::<7>("aHVu*GVyMg=="), Err(ConstantTimeError::InvalidText));
/// # Ok::<(), ConstantTimeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ConstantTime<'a> {
    codec: &'a Codec,
}

impl Codec {
    /// This codec's calls for secrets, whose time tells nothing of the bytes.
    #[inline]
    #[must_use]
    pub const fn constant_time(&self) -> ConstantTime<'_> {
        ConstantTime { codec: self }
    }
}

impl ConstantTime<'_> {
    /// Encodes `src` into the start of `dst`, and returns the text's length.
    ///
    /// ```
    /// let (secret, mut text) = (any64::Codec::<any64::Standard>::VALUE.constant_time(), [0; 8]);
    /// let len = secret.encode_slice(b"hi", &mut text)?;
    /// assert_eq!(&text[..len], b"aGk=");
    /// # Ok::<(), any64::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `dst` is shorter than [`Codec::encoded_len`]. Nothing is written then.
    #[inline]
    pub fn encode_slice(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        let (len, result) = overwrite(dst, |out| encode_into(&self.codec.encoding, src, out));
        result.map(|()| len)
    }

    /// Decodes `src` into the start of `dst`, and returns how many bytes that was.
    ///
    /// An output of exactly the right size is enough, and nothing past the returned length is
    /// touched. [`Codec::max_decoded_len`] gives a size without looking at the text.
    ///
    /// ```
    /// let (secret, mut key) = (any64::Codec::<any64::Standard>::VALUE.constant_time(), [0; 8]);
    /// let len = secret.decode_slice(b"aGk=", &mut key)?;
    /// assert_eq!(&key[..len], b"hi");
    /// # Ok::<(), any64::ConstantTimeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `src` is invalid, or else if `dst` is too small. Whatever was written is zero then.
    #[inline]
    pub fn decode_slice(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, ConstantTimeError> {
        let (len, result) = overwrite(dst, |out| decode::decode_into(self.codec, src, out));
        result.map(|()| len)
    }

    /// Decodes a text that holds exactly `N` bytes.
    ///
    /// Moving an array may leave a copy on the stack. To keep a key in one place that you can wipe,
    /// use [`decode_slice`](Self::decode_slice).
    ///
    /// # Errors
    ///
    /// If `text` is invalid, or else if it holds more or fewer bytes.
    #[inline]
    pub fn decode_array<const N: usize>(
        &self,
        text: impl AsRef<[u8]>,
    ) -> Result<[u8; N], ConstantTimeError> {
        let mut bytes = [0; N];
        if self.decode_slice(text.as_ref(), &mut bytes)? < N {
            wipe(&mut bytes);
            return Err(ConstantTimeError::InputTooShort);
        }
        Ok(bytes)
    }

    /// Encodes `bytes` into a new string, with one allocation, so that the heap holds no other copy.
    ///
    /// # Panics
    ///
    /// Like any `String`, if the text would be longer than `isize::MAX`.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn encode(&self, bytes: impl AsRef<[u8]>) -> String {
        let bytes = bytes.as_ref();
        let mut text = String::with_capacity(self.codec.capacity_for(bytes));
        self.codec.encoding.append_str::<true>(&mut self.codec.wrap(), bytes, &mut text);
        text
    }

    /// Decodes `text` into a new vector, with one allocation, so that the heap holds no other copy.
    ///
    /// # Errors
    ///
    /// If `text` is invalid. The allocation is wiped before it is freed.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode(&self, text: impl AsRef<[u8]>) -> Result<Vec<u8>, ConstantTimeError> {
        let text = text.as_ref();
        let mut bytes = Vec::with_capacity(self.codec.max_decoded_len(text.len()));
        append(&mut bytes, |out| decode::decode_into(self.codec, text, out))?;
        Ok(bytes)
    }
}
