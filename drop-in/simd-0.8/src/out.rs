//! Writing to an [`Out`], which has no safe way to do so. This is all of the crate's unsafe code.

#![allow(unsafe_code)]

use crate::{Error, Out};
use any64::Codec;
use core::{mem::MaybeUninit, slice};

pub const TOO_SMALL: &str = "the output is too small";

/// It panics if the text does not fit.
#[inline]
pub fn encode_str<'d>(codec: &Codec, bytes: &[u8], out: Out<'d, [u8]>) -> &'d mut str {
    codec.encode_uninit(bytes, room(out)).expect(TOO_SMALL)
}

#[inline]
pub fn encode<'d>(codec: &Codec, bytes: &[u8], out: Out<'d, [u8]>) -> &'d mut [u8] {
    // SAFETY: the memory is `out`'s bytes, and this uses up the only reference that calls them a `str`.
    unsafe { encode_str(codec, bytes, out).as_bytes_mut() }
}

#[inline]
pub fn decode<'d>(codec: &Codec, text: &[u8], out: Out<'d, [u8]>) -> Result<&'d mut [u8], Error> {
    codec.decode_uninit(text, room(out)).map_err(Error::of)
}

#[inline]
fn room<'d>(mut out: Out<'d, [u8]>) -> &'d mut [MaybeUninit<u8>] {
    // SAFETY: `out` lends so many bytes for `'d`, to nobody else. They may belong to a `[u8]`, which must
    // stay initialised: only any64 gets them, and it never stores an uninitialised byte.
    unsafe { slice::from_raw_parts_mut(out.as_mut_ptr().cast(), out.len()) }
}
