//! Decoding from a reader.

use super::batch::{self, Buffer};
use super::{DecodeError, DecodeSliceError, Engine, engine, pad};
use core::{fmt, ops::Range};
use std::io::{self, Read};

/// Reads text from `R`, and gives its bytes.
///
/// A fault in the text is an error of the kind `InvalidData`, which holds a [`DecodeError`].
pub struct DecoderReader<'e, E: Engine, R: Read> {
    engine: &'e E,
    reader: R,
    text: Buffer,
    /// The part of `text` that is not yet decoded.
    unread: Range<usize>,
    /// The bytes of one group, for a caller who asks for fewer than three.
    group: [u8; 3],
    /// The part of `group` that the caller has yet to get.
    undelivered: Range<usize>,
    /// How much of the stream has been decoded.
    offset: usize,
    /// The offset of the first pad, once there has been one. Any later text makes it an error.
    first_pad: Option<usize>,
}

impl<'e, E: Engine, R: Read> DecoderReader<'e, E, R> {
    /// Wraps `reader`, for `engine` to decode.
    #[inline]
    pub fn new(reader: R, engine: &'e E) -> Self {
        Self {
            engine,
            reader,
            text: [0; _],
            unread: 0..0,
            group: [0; _],
            undelivered: 0..0,
            offset: 0,
            first_pad: None,
        }
    }

    /// The wrapped reader. Text that was read ahead is lost.
    pub fn into_inner(self) -> R {
        self.reader
    }

    /// Returns how much text can be decoded now: whole groups, or else all that the stream has left.
    #[inline]
    fn fill(&mut self) -> io::Result<usize> {
        while self.unread.len() < 4 {
            let (held, place) = (self.unread.len(), batch::place_in(&self.text));
            if held > 0 {
                self.text.copy_within(self.unread.clone(), place.start);
            }
            self.unread = place.start..place.start + held;
            match self.reader.read(&mut self.text[self.unread.end..place.end])? {
                0 => return Ok(held),
                len => self.unread.end += len,
            }
        }
        Ok(self.unread.len() / 4 * 4)
    }

    /// Decodes the next `len` bytes of text into `output`, which has room for them.
    #[inline]
    fn decode(&mut self, len: usize, output: &mut [u8]) -> io::Result<usize> {
        let text = &self.text[self.unread.start..][..len];
        let decoded = match engine::decode_text(self.engine, text, output) {
            Ok(decoded) if self.first_pad.is_none() => decoded,
            other => return Err(self.error(other.err())),
        };
        self.first_pad = decoded.padding_offset.map(|pad| self.offset.wrapping_add(pad));
        self.offset = self.offset.wrapping_add(len);
        self.unread.start += len;
        Ok(decoded.decoded_len)
    }

    /// For a batch that has a fault, or that follows a pad.
    #[cold]
    fn error(&self, fault: Option<DecodeSliceError>) -> io::Error {
        let pad = pad(self.engine);
        let fault = fault.map(|fault| fault.expect_fault().after(self.offset));
        let blames_pad = match fault {
            Some(DecodeError::InvalidByte(_, byte)) => byte == pad,
            Some(_) => false,
            None => true,
        };
        let earlier_pad = self.first_pad.filter(|_| blames_pad);
        let fault = earlier_pad.map(|offset| DecodeError::InvalidByte(offset, pad)).or(fault);
        io::Error::new(io::ErrorKind::InvalidData, fault.expect("there is a fault or a pad"))
    }
}

impl<E: Engine, R: Read> Read for DecoderReader<'_, E, R> {
    #[inline]
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        }
        if self.undelivered.is_empty() {
            let ready = self.fill()?;
            if ready == 0 {
                return Ok(0);
            }
            if buf.len() >= 3 {
                return self.decode(ready.min(buf.len() / 3 * 4), buf);
            }
            let mut group = [0; 3];
            self.undelivered = 0..self.decode(ready.min(4), &mut group)?;
            self.group = group;
        }
        let len = (&self.group[self.undelivered.clone()]).read(buf)?;
        self.undelivered.start += len;
        Ok(len)
    }
}

impl<E: Engine, R: Read> fmt::Debug for DecoderReader<'_, E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DecoderReader").field("offset", &self.offset).finish_non_exhaustive()
    }
}
