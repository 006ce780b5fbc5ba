//! The input as one byte per character, whether it was saved as ASCII, UTF-8 or UTF-16.

use super::class::is_line_break;
use super::error::Error;
use super::position::{Counter, Position};
use memchr::{memchr2, memmem};
use std::io::{ErrorKind, Read};

/// One read, and the bytes that it holds, stay in the second-level cache together.
pub const READ: usize = 128 << 10;
/// How far from the start of a file its first BEGIN line may start.
pub const LOOK_AHEAD: usize = 256 << 10;
/// How much of a line is judged when it is not data.
pub const MAX_LINE: usize = 4096;
/// How many characters stay at hand after they were passed.
const HISTORY: usize = 1024;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;
/// How many bytes decide whether a text is UTF-16.
const SAMPLE: usize = 64;

/// Stands for a UTF-16 unit that is not ASCII.
pub const WIDE_CHARACTER: u8 = 0xFF;
/// Stands for the unit that two dashes make, when armour in ASCII is appended to UTF-16.
pub const TWO_DASHES: u8 = 0xFD;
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

    fn holds(self, bytes: &[u8], word: &str) -> bool {
        let unit = match self {
            Self::Little => u16::to_le_bytes,
            Self::Big => u16::to_be_bytes,
        };
        let word: Vec<u8> = word.encode_utf16().flat_map(unit).collect();
        memmem::find_iter(bytes, &word).any(|at| at % 2 == 0)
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
        let buffer = vec![0; 2 * PAGE + LOOK_AHEAD + MAX_LINE + READ];
        let origin = PAGE + buffer.as_ptr().addr().wrapping_neg() % PAGE;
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

    /// Drops a byte-order mark and recognises UTF-16.
    ///
    /// One of `telling_words` proves UTF-16 where the first characters leave doubt.
    pub fn detect_encoding(
        &mut self,
        nul_is_data: bool,
        skips_garbage: bool,
        telling_words: &[&str],
    ) -> Result<(), Error> {
        let len = if self.peek(1)?.first() == Some(&0xEF) { 3 } else { 2 };
        let (mark_len, utf16) = match self.peek(len)? {
            [0xEF, 0xBB, 0xBF, ..] => (3, None),
            [0xFF, 0xFE, ..] => (2, Some(ByteOrder::Little)),
            [0xFE, 0xFF, ..] => (2, Some(ByteOrder::Big)),
            [_, 0, ..] if !nul_is_data => (0, Some(ByteOrder::Little)),
            [0, _, ..] if !nul_is_data => (0, Some(ByteOrder::Big)),
            _ => (0, None),
        };
        // Where garbage is expected, two bytes that look like a mark prove nothing.
        if let Some(order) = utf16
            && (mark_len == 0 || skips_garbage)
            && !order.is_ascii(&self.peek_exactly(SAMPLE)?[mark_len..])
        {
            let bytes = self.peek_exactly(LOOK_AHEAD)?;
            if !telling_words.iter().any(|word| order.holds(bytes, word)) {
                return Ok(());
            }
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

    /// At most `limit` characters of a line, from `from` characters ahead. It reads no further.
    pub fn peek_line(&mut self, from: usize, limit: usize) -> Result<&[u8], Error> {
        let mut end = from;
        loop {
            let text = self.peek(end + 1)?;
            let fresh = text.get(end..text.len().min(from + limit)).unwrap_or_default();
            let found = memchr2(b'\r', b'\n', fresh);
            end += found.unwrap_or(fresh.len());
            if found.is_some() || fresh.is_empty() || end == from + limit {
                return Ok(self.text().get(from..end).unwrap_or_default());
            }
        }
    }

    /// The last characters that were passed.
    pub fn history(&self) -> &[u8] {
        &self.buffer[self.start - self.passed().min(HISTORY as u64) as usize..self.start]
    }

    /// How many characters were passed.
    pub fn passed(&self) -> u64 {
        self.counter.total
    }

    /// Moves past `len` of the characters at hand, none of which is a line break.
    pub fn advance(&mut self, len: usize) {
        debug_assert!(!self.text()[..len].iter().copied().any(is_line_break));
        self.counter.pass(len);
        self.start += len;
    }

    /// Moves past one character at hand, which may be a line break.
    pub fn step(&mut self) {
        match self.text()[0] {
            byte if is_line_break(byte) => self.counter.pass_break(byte),
            _ => self.counter.pass(1),
        }
        self.start += 1;
    }

    /// Moves past `count` stretches of `len` characters, all with their breaks in the same places.
    pub fn advance_lines(&mut self, len: usize, count: usize) {
        self.counter.pass_lines(&self.buffer[self.start..][..len], count);
        self.start += len * count;
    }

    /// Moves to the first character that `skips` refuses, and returns it.
    pub fn skip_while(&mut self, mut skips: impl FnMut(u8) -> bool) -> Result<Option<u8>, Error> {
        loop {
            match self.peek(1)?.first() {
                Some(&byte) if skips(byte) => self.step(),
                next => return Ok(next.copied()),
            }
        }
    }

    /// Moves to the end of the line, and returns its last character that is not a blank.
    pub fn skip_line(&mut self) -> Result<Option<u8>, Error> {
        let mut last = None;
        while let line @ [_, ..] = self.peek_line(0, MAX_LINE)? {
            let len = line.len();
            last = line.trim_ascii_end().last().copied().or(last);
            self.advance(len);
        }
        Ok(last)
    }

    /// Moves past one LF, CRLF or CR, if it comes next.
    pub fn skip_ending(&mut self) -> Result<(), Error> {
        for byte in *b"\r\n" {
            if self.peek(1)?.first() == Some(&byte) {
                self.step();
            }
        }
        Ok(())
    }

    /// Where the next character is.
    pub fn position(&self) -> Position {
        let position = self.counter.position(self.mark_len, 1 + u64::from(self.is_utf16()));
        // Half a unit is only one byte.
        Position { offset: position.offset.min(self.bytes_read), ..position }
    }

    fn read(&mut self) -> Result<(), Error> {
        if self.start > self.origin {
            let kept = self.history().len();
            self.buffer.copy_within(self.start - kept..self.end, self.origin - kept);
            (self.start, self.end) = (self.origin, self.origin + self.text().len());
        }
        let fresh = self.end;
        if let Some(half) = self.half.take() {
            self.buffer[fresh] = half;
            self.end += 1;
        }
        let len = loop {
            match self.input.read(&mut self.buffer[self.end..fresh + READ]) {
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
            bytes[at] = match unit {
                ..0x80 => unit as u8,
                0x2D2D => TWO_DASHES,
                _ => WIDE_CHARACTER,
            };
        }
        self.end = fresh + units;
        if self.has_ended && self.half.take().is_some() {
            self.buffer[self.end] = HALF_CHARACTER;
            self.end += 1;
        }
    }
}
