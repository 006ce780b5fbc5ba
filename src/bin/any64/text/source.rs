//! The input as one byte per character, whether it was saved as ASCII, UTF-8 or UTF-16.

use super::error::Error;
use super::is_data;
use super::position::{Counter, Position};
use any64::{Codec, Ignore};
use std::io::{ErrorKind, Read};

/// The text and the bytes that it holds stay in the second-level cache together.
pub const CAPACITY: usize = 128 << 10;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;
/// How many bytes decide whether a text is UTF-16.
const SAMPLE: usize = 64;

/// Stands for a UTF-16 unit that is not ASCII.
pub const WIDE_CHARACTER: u8 = 0xFF;
/// Stands for the odd byte at the end of UTF-16.
pub const HALF_CHARACTER: u8 = 0xFE;

#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    fn unit(self, bytes: [u8; 2]) -> u16 {
        match self {
            Self::Little => u16::from_le_bytes(bytes),
            Self::Big => u16::from_be_bytes(bytes),
        }
    }

    fn is_ascii(self, bytes: &[u8]) -> bool {
        let (units, rest) = bytes.as_chunks();
        rest.is_empty() && units.iter().all(|&unit| (1..0x80).contains(&self.unit(unit)))
    }
}

pub struct Source<'a> {
    input: &'a mut dyn Read,
    bytes_read: u64,
    has_ended: bool,
    /// Characters are in `start..end`, and move back to `origin` to make room.
    buffer: Vec<u8>,
    origin: usize,
    start: usize,
    end: usize,
    mark_len: u64,
    utf16: Option<ByteOrder>,
    /// The first byte of a unit that a read cut in two.
    half: Option<u8>,
    counter: Counter,
}

impl<'a> Source<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        let buffer = vec![0; CAPACITY + PAGE];
        let origin = buffer.as_ptr().addr().wrapping_neg() % PAGE;
        Self {
            input,
            bytes_read: 0,
            has_ended: false,
            buffer,
            origin,
            start: origin,
            end: origin,
            mark_len: 0,
            utf16: None,
            half: None,
            counter: Counter::default(),
        }
    }

    /// Drops a byte-order mark and recognises UTF-16. Call it first, if at all.
    pub fn detect_encoding(&mut self, codec: &Codec) -> Result<(), Error> {
        let sample = self.peek_exactly(SAMPLE)?;
        let (mark_len, utf16) = match sample {
            [0xEF, 0xBB, 0xBF, ..] => (3, None),
            [0xFF, 0xFE, ..] => (2, Some(ByteOrder::Little)),
            [0xFE, 0xFF, ..] => (2, Some(ByteOrder::Big)),
            [_, 0, ..] if !is_data(codec, 0) => (0, Some(ByteOrder::Little)),
            [0, _, ..] if !is_data(codec, 0) => (0, Some(ByteOrder::Big)),
            _ => (0, None),
        };
        // Where garbage is expected, two bytes that look like a mark prove nothing.
        let trusts_mark = mark_len > 0 && codec.ignore() != Ignore::Garbage;
        if utf16.is_some_and(|order| !trusts_mark && !order.is_ascii(&sample[mark_len..])) {
            return Ok(());
        }
        (self.mark_len, self.utf16) = (mark_len as u64, utf16);
        self.start += mark_len;
        self.narrow_from(self.start);
        Ok(())
    }

    pub fn is_utf16(&self) -> bool {
        self.utf16.is_some()
    }

    /// The characters at hand.
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The characters at hand, which are at least `len` unless the input ends.
    pub fn peek(&mut self, len: usize) -> Result<&[u8], Error> {
        while self.text().len() < len && !self.has_ended {
            self.read()?;
        }
        Ok(self.text())
    }

    /// The next `len` characters, or all that are left. Unlike `peek`, it hides how reads were cut.
    pub fn peek_exactly(&mut self, len: usize) -> Result<&[u8], Error> {
        let text = self.peek(len)?;
        Ok(&text[..len.min(text.len())])
    }

    /// Moves past `len` of the characters at hand.
    pub fn advance(&mut self, len: usize) {
        self.counter.pass(&self.buffer[self.start..self.end][..len]);
        self.start += len;
    }

    /// Moves to the first character that `skips` refuses, and returns it.
    pub fn skip_while(&mut self, skips: impl Fn(u8) -> bool) -> Result<Option<u8>, Error> {
        loop {
            let text = self.peek(1)?;
            let len = text.iter().take_while(|&&byte| skips(byte)).count();
            let next = text.get(len).copied();
            self.advance(len);
            if next.is_some() || len == 0 {
                return Ok(next);
            }
        }
    }

    /// Where the next character is.
    pub fn position(&self) -> Position {
        let position = self.counter.position(self.mark_len, 1 + u64::from(self.is_utf16()));
        // Half a unit is only one byte.
        Position { offset: position.offset.min(self.bytes_read), ..position }
    }

    fn read(&mut self) -> Result<(), Error> {
        if self.start > self.origin {
            self.buffer.copy_within(self.start..self.end, self.origin);
            (self.start, self.end) = (self.origin, self.origin + self.text().len());
        }
        let fresh = self.end;
        if let Some(half) = self.half.take() {
            self.buffer[fresh] = half;
            self.end += 1;
        }
        let len = loop {
            match self.input.read(&mut self.buffer[self.end..self.origin + CAPACITY]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(Error::Read)?,
            }
        };
        self.end += len;
        self.bytes_read += len as u64;
        self.has_ended = len == 0;
        self.narrow_from(fresh);
        Ok(())
    }

    /// Turns the UTF-16 from `fresh` on into one byte per unit.
    fn narrow_from(&mut self, fresh: usize) {
        let Some(order) = self.utf16 else { return };
        let bytes = &mut self.buffer[fresh..self.end];
        let units = bytes.len() / 2;
        self.half = bytes.get(units * 2).copied();
        for at in 0..units {
            let unit = order.unit([bytes[at * 2], bytes[at * 2 + 1]]);
            bytes[at] = if unit < 0x80 { unit as u8 } else { WIDE_CHARACTER };
        }
        self.end = fresh + units;
        if self.has_ended && self.half.take().is_some() {
            self.buffer[self.end] = HALF_CHARACTER;
            self.end += 1;
        }
    }
}
