//! Encoded text as a `str`, a `String` or the end of a vector.

use super::{Encoding, secret};
use crate::error::EncodeError;
#[cfg(feature = "alloc")]
use crate::raw;
use crate::raw::fill;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::mem::MaybeUninit;

impl Encoding {
    /// `encode_on` into `room`, or with `SECRET` a whole text in constant time.
    ///
    /// This is the library's one trust outside `raw`: that its encoders write only ASCII. Looking at the text
    /// again would cost as much as writing it.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn encode_str<'room, const SECRET: bool>(
        &self,
        left: &mut usize,
        src: &[u8],
        room: &'room mut [MaybeUninit<u8>],
    ) -> Result<&'room mut str, EncodeError> {
        let (text, result) = fill(
            room,
            #[inline(always)]
            |out| {
                if const { SECRET } {
                    secret::encode_into(self, src, out)
                } else {
                    self.encode_on(left, src, out)
                }
            },
        );
        result?;
        debug_assert!(str::from_utf8(text).is_ok());
        // SAFETY: an encoder writes symbols, pads and line endings, and a codec has none but ASCII.
        Ok(unsafe { str::from_utf8_unchecked_mut(text) })
    }

    /// `encode_str` into the spare capacity of `text`. It panics if that is too little.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn append_str<const SECRET: bool>(&self, left: &mut usize, src: &[u8], text: &mut String) {
        raw::append_str(
            text,
            #[inline(always)]
            |room| self.encode_str::<SECRET>(left, src, room).expect(RESERVED),
        );
    }

    /// `encode_on` into the spare capacity of `text`. It panics if that is too little.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn append_vec(&self, left: &mut usize, src: &[u8], text: &mut Vec<u8>) {
        raw::append(
            text,
            #[inline(always)]
            |out| self.encode_on(left, src, out),
        )
        .expect(RESERVED);
    }
}

#[cfg(feature = "alloc")]
const RESERVED: &str = "room was reserved";
