//! Encoding and decoding at compile time, by the same rules as at run time.

use super::encode::fitting;
use super::{Codec, Machine};
use crate::error::{DecodeError, EncodeError};

impl Codec {
    /// [`encode_slice`](Self::encode_slice) as a `const fn`. At run time it is much slower.
    ///
    /// ```
    /// use any64::{Codec, Standard};
    ///
    /// const TEXT: [u8; 4] = {
    ///     let mut text = [0; 4];
    ///     assert!(Codec::<Standard>::VALUE.encode_const(b"hi", &mut text).is_ok());
    ///     text
    /// };
    /// assert_eq!(&TEXT, b"aGk=");
    /// ```
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub const fn encode_const(&self, mut src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        if let Err(error) = fitting(self.encoded_len(src.len()), dst.len()) {
            return Err(error);
        }
        let (mut left, mut written) = (self.wrap(), 0);
        while !src.is_empty() {
            let (group, rest) = src.split_at(if src.len() < 3 { src.len() } else { 3 });
            let piece = self.encoding.encode_piece(&mut left, group);
            let text = piece.as_bytes();
            dst.split_at_mut(written).1.split_at_mut(text.len()).0.copy_from_slice(text);
            (src, written) = (rest, written + text.len());
        }
        Ok(written)
    }

    /// [`decode_slice`](Self::decode_slice) as a `const fn`. At run time it is much slower.
    ///
    /// [`decode_literal!`](crate::decode_literal) also works out the length.
    ///
    /// # Errors
    ///
    /// At the first fault in `src`, or else if `dst` is too small.
    #[inline]
    pub const fn decode_const(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, DecodeError> {
        match self.decode_what_fits(src, dst) {
            Ok(len) if len > dst.len() => Err(DecodeError::output_too_small(len)),
            result => result,
        }
    }

    /// What `decode_literal!` expands to. It fills what fits of `dst`, and returns the full length.
    #[doc(hidden)]
    #[inline]
    #[track_caller]
    pub const fn __decode_literal(&self, text: &str, dst: &mut [u8]) -> usize {
        match self.decode_what_fits(text.as_bytes(), dst) {
            Ok(len) => len,
            Err(error) => error.panic(),
        }
    }

    #[inline]
    const fn decode_what_fits(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, DecodeError> {
        let mut machine = Machine::at(0);
        let (mut read, mut len) = (0, 0);
        while read < src.len() {
            match machine.step(&self.decoding, src[read]) {
                Ok(Some(byte)) => {
                    if len < dst.len() {
                        dst[len] = byte;
                    }
                    len += 1;
                }
                Ok(None) => {}
                Err(error) => return Err(error),
            }
            read += 1;
        }
        match machine.finish(&self.decoding) {
            Ok(()) => Ok(len),
            Err(error) => Err(error),
        }
    }
}
