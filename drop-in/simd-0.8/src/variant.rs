//! [`Base64`], and its four values.

use crate::{AppendBase64Decode, AppendBase64Encode, FromBase64Decode, FromBase64Encode};
use crate::{Error, Out, out};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use any64::{Codec, ConstAlphabet, Padding};
use core::fmt;

/// An alphabet, padded or not. Decoding takes only what encoding writes.
pub struct Base64 {
    pub(crate) codec: &'static Codec,
    #[cfg(feature = "alloc")]
    pub(crate) unpadded: &'static Codec,
    charset: &'static [u8; 64],
    is_padded: bool,
}

/// `A-Za-z0-9+/`, padded.
pub const STANDARD: Base64 = Base64::of::<any64::Standard>();
/// `A-Za-z0-9-_`, padded.
pub const URL_SAFE: Base64 = Base64::of::<any64::UrlSafe>();
/// `A-Za-z0-9+/`, with no pads.
pub const STANDARD_NO_PAD: Base64 = Base64::of::<any64::StandardNoPad>();
/// `A-Za-z0-9-_`, with no pads.
pub const URL_SAFE_NO_PAD: Base64 = Base64::of::<any64::UrlSafeNoPad>();

impl Base64 {
    const fn of<A: ConstAlphabet>() -> Self {
        Self {
            codec: A::CODEC,
            #[cfg(feature = "alloc")]
            unpadded: const { &A::CODEC.with_padding(Padding::Forbidden) },
            charset: A::CODEC.alphabet().as_str().as_bytes().first_chunk().unwrap(),
            is_padded: matches!(A::CODEC.padding(), Padding::Required),
        }
    }

    /// The symbols, in the order of their values.
    #[inline]
    #[must_use]
    pub const fn charset(&self) -> &[u8; 64] {
        self.charset
    }

    /// The exact length of the text for `n` bytes.
    ///
    /// # Panics
    ///
    /// If `n` is over `isize::MAX`.
    #[inline]
    #[must_use]
    pub const fn encoded_length(&self, n: usize) -> usize {
        assert!(n <= isize::MAX as usize, "no slice is that long");
        if self.is_padded { n.div_ceil(3) * 4 } else { n + n.div_ceil(3) }
    }

    /// Room that is enough for the bytes of any text of length `n`: three for each group begun.
    #[inline]
    #[must_use]
    pub const fn estimated_decoded_length(&self, n: usize) -> usize {
        n.div_ceil(4) * 3
    }

    /// How many bytes `data` holds if it is valid. Only its length and its pads are checked.
    #[inline]
    pub fn decoded_length(&self, data: &[u8]) -> Result<usize, Error> {
        match self.without_pads(data)?.len() {
            symbols if symbols % 4 == 1 => Err(Error(())),
            symbols => Ok(self.codec.max_decoded_len(symbols)),
        }
    }

    /// The part of `text` that must be all symbols.
    #[inline]
    pub(crate) fn without_pads<'a>(&self, text: &'a [u8]) -> Result<&'a [u8], Error> {
        match text {
            _ if !self.is_padded => Ok(text),
            _ if !text.len().is_multiple_of(4) => Err(Error(())),
            [symbols @ .., b'=', b'='] | [symbols @ .., b'='] | symbols => Ok(symbols),
        }
    }

    /// Checks `data` without output.
    #[inline]
    pub fn check(&self, data: &[u8]) -> Result<(), Error> {
        self.codec.validate(data).map_err(Error::of)
    }

    /// Encodes `src` into the start of `dst`, and returns the text.
    ///
    /// # Panics
    ///
    /// If the text does not fit.
    #[inline]
    #[must_use]
    pub fn encode<'d>(&self, src: &[u8], dst: Out<'d, [u8]>) -> &'d mut [u8] {
        out::encode(self.codec, src, dst)
    }

    /// Like [`encode`](Self::encode), with the text as a `str`.
    #[inline]
    #[must_use]
    pub fn encode_as_str<'d>(&self, src: &[u8], dst: Out<'d, [u8]>) -> &'d mut str {
        out::encode_str(self.codec, src, dst)
    }

    /// Decodes `src` into the start of `dst`, and returns the bytes.
    ///
    /// # Panics
    ///
    /// If `dst` is shorter than [`decoded_length`](Self::decoded_length), even if `src` has a fault.
    #[inline]
    pub fn decode<'d>(&self, src: &[u8], dst: Out<'d, [u8]>) -> Result<&'d mut [u8], Error> {
        let room = dst.len();
        let decoded = out::decode(self.codec, src, dst);
        if decoded.is_err() {
            assert!(self.decoded_length(src)? <= room, "{}", out::TOO_SMALL);
        }
        decoded
    }

    /// Replaces the start of `data` with its bytes, and returns them.
    #[inline]
    pub fn decode_inplace<'d>(&self, data: &'d mut [u8]) -> Result<&'d mut [u8], Error> {
        let len = self.codec.decode_in_place(data).map_err(Error::of)?;
        Ok(&mut data[..len])
    }

    /// Encodes `data` into a new `T`.
    #[inline]
    #[must_use]
    pub fn encode_type<T: FromBase64Encode>(&self, data: impl AsRef<[u8]>) -> T {
        T::from_base64_encode(self, data.as_ref())
    }

    /// Decodes `data` into a new `T`.
    #[inline]
    pub fn decode_type<T: FromBase64Decode>(&self, data: impl AsRef<[u8]>) -> Result<T, Error> {
        T::from_base64_decode(self, data.as_ref())
    }

    /// Encodes `src` onto the end of `dst`.
    #[inline]
    pub fn encode_append<T: AppendBase64Encode>(&self, src: impl AsRef<[u8]>, dst: &mut T) {
        T::append_base64_encode(self, src.as_ref(), dst);
    }

    /// Decodes `src` onto the end of `dst`. After an error, a vector holds what it held before.
    #[inline]
    pub fn decode_append<T: AppendBase64Decode>(
        &self,
        src: impl AsRef<[u8]>,
        dst: &mut T,
    ) -> Result<(), Error> {
        T::append_base64_decode(self, src.as_ref(), dst)
    }

    /// Encodes `data` into a new string.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn encode_to_string(&self, data: impl AsRef<[u8]>) -> String {
        self.encode_type(data)
    }

    /// Decodes `data` into a new vector.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode_to_vec(&self, data: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        self.decode_type(data)
    }
}

impl fmt::Debug for Base64 {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Base64")
            .field("charset", &self.codec.alphabet().as_str())
            .field("is_padded", &self.is_padded)
            .finish()
    }
}
