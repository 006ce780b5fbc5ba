//! WHATWG's forgiving-base64, as in JavaScript's `atob`.

use crate::{Error, Out, out};
use any64::{ConstAlphabet, Forgiving};

/// Decodes `src` into the start of `dst`, and returns the bytes.
///
/// It reads the standard alphabet, skips whitespace, and accepts missing padding and unused bits that are set.
///
/// # Panics
///
/// If `dst` is shorter than `src`.
#[inline]
pub fn forgiving_decode<'d>(src: &[u8], dst: Out<'d, [u8]>) -> Result<&'d mut [u8], Error> {
    assert!(dst.len() >= src.len(), "{}", out::TOO_SMALL);
    out::decode(Forgiving::CODEC, src, dst)
}

/// Like [`forgiving_decode`], into the start of `data` itself.
#[inline]
pub fn forgiving_decode_inplace(data: &mut [u8]) -> Result<&mut [u8], Error> {
    let len = Forgiving::CODEC.decode_in_place(data).map_err(Error::of)?;
    Ok(&mut data[..len])
}

/// Like [`forgiving_decode`], into a new vector.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn forgiving_decode_to_vec(data: &[u8]) -> Result<alloc::vec::Vec<u8>, Error> {
    Forgiving::CODEC.decode(data).map_err(Error::of)
}
