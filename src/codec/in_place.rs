//! Encoding and decoding within one buffer.
//!
//! The kernels never see overlapping slices. Text is a third longer than its bytes, so the buffer
//! splits into a part to read and a part to write. Only its start goes through the stack.

use super::encode::fitting;
use super::{Codec, Machine, Piece, Stop};
use crate::error::{DecodeError, EncodeError};
use crate::kernel::{bytes_in, scalar};
use crate::raw::{fill, overwrite};
use core::mem::MaybeUninit;

/// The characters that go through the stack.
const STAGE: usize = 2048;
/// Their bytes.
const STAGED_BYTES: usize = STAGE / 4 * 3;
/// So short a text is decoded where it lies, by scalar code. At 8 B that is 1.6 times as fast.
const SHORT: usize = 24;

impl Codec {
    /// Replaces the first `len` bytes of `buffer` with their text, and returns the text's length.
    ///
    /// ```
    /// let mut buffer = *b"hi......";
    /// let len = any64::Codec::<any64::Standard>::VALUE.encode_in_place(&mut buffer, 2)?;
    /// assert_eq!(&buffer[..len], b"aGk=");
    /// # Ok::<(), any64::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `buffer` is shorter than [`encoded_len`](Self::encoded_len). Nothing is written then.
    #[inline]
    pub fn encode_in_place(&self, buffer: &mut [u8], len: usize) -> Result<usize, EncodeError> {
        let text_len = fitting(self.encoded_len(len), buffer.len())?;
        let mut end = len;
        // Until the rest's text fits the buffer on the stack, even with a line ending before each character.
        while end > if self.wrap() > 0 { STAGE / Piece::MOST * 3 } else { STAGED_BYTES } {
            // The last quarter's text starts after its bytes end.
            let groups = end.div_ceil(4);
            let (text_start, mut left) = match self.encoding.lines(self.wrap()) {
                Some(lines) => {
                    (lines.text_len(groups * 4).unwrap_or(text_len), lines.left_after(groups * 4))
                }
                None => (groups * 4, 0),
            };
            let (bytes, text) = buffer.split_at_mut(text_start);
            self.encoding.encode_on_slice(&mut left, &bytes[groups * 3..end], text);
            end = groups * 3;
        }
        let mut stage = [const { MaybeUninit::uninit() }; STAGE];
        let text = self.encode_uninit(&buffer[..end], &mut stage)?;
        buffer[..text.len()].copy_from_slice(text.as_bytes());
        Ok(text_len)
    }

    /// Replaces the start of `buffer`, which is all text, with its bytes, and returns their number.
    ///
    /// ```
    /// let mut buffer = *b"aGk=";
    /// let len = any64::Codec::<any64::Standard>::VALUE.decode_in_place(&mut buffer)?;
    /// assert_eq!(&buffer[..len], b"hi");
    /// # Ok::<(), any64::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in the text. The text before the fault may be overwritten by then; call
    /// [`validate`](Self::validate) first to keep it.
    #[inline]
    pub fn decode_in_place(&self, buffer: &mut [u8]) -> Result<usize, DecodeError> {
        let codec = &self.decoding;
        if buffer.len() <= SHORT
            && let Some(len) = codec.without_pads(codec.without_ending(buffer)).map(<[u8]>::len)
        {
            return match scalar::decode_in_place(codec.scheme(), &mut buffer[..len]) {
                Ok(()) => Ok(bytes_in(len)),
                Err(read) => self.decode_rest_in_place(buffer, read),
            };
        }
        self.decode_medium_in_place(buffer)
    }

    #[inline(never)]
    fn decode_medium_in_place(&self, buffer: &mut [u8]) -> Result<usize, DecodeError> {
        if buffer.len() > STAGE {
            return self.decode_rest_in_place(buffer, 0);
        }
        let mut stage = [const { MaybeUninit::uninit() }; STAGE];
        let (text, ()) = fill(&mut stage, |stage| stage.put_slice(buffer));
        self.decode_slice(text, buffer)
    }

    /// Goes on after the whole groups that were `read`, with all the rules.
    fn decode_rest_in_place(
        &self,
        buffer: &mut [u8],
        mut read: usize,
    ) -> Result<usize, DecodeError> {
        let (codec, mut machine) = (&self.decoding, Machine::at(read as u64));
        let mut stage = [const { MaybeUninit::uninit() }; STAGED_BYTES];
        let mut written = bytes_in(read);
        loop {
            let (len, (more, stop)) = if read - written < STAGED_BYTES {
                let (bytes, outcome) =
                    fill(&mut stage, |out| machine.advance(codec, &buffer[read..], out));
                buffer[written..][..bytes.len()].copy_from_slice(bytes);
                (bytes.len(), outcome)
            } else {
                let (bytes, text) = buffer.split_at_mut(read);
                // Whole groups of room keep the next round on the kernel.
                let room = &mut bytes[written..][..(read - written) / 3 * 3];
                overwrite(room, |out| machine.advance_piece(codec, text, out))
            };
            (read, written) = (read + more, written + len);
            match stop {
                Stop::InputEmpty => return machine.finish(codec).map(|()| written),
                Stop::OutputFull => {}
                Stop::Fault(error) => return Err(error),
            }
        }
    }
}
