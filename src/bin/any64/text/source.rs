//! The input as one byte per character, whether it was saved as ASCII, UTF-8 or UTF-16.

use super::class::last_line;
use super::error::Position;
use memchr::{memchr2, memmem};
use std::io::{self, ErrorKind, Read};

/// One read, and the bytes that it holds, stay in the second-level cache together.
pub const READ: usize = 128 << 10;
/// How much of a file's start is at hand before any of it is taken for data.
pub const LOOK_AHEAD: usize = 256 << 10;
/// How much of a line is judged when it is not data.
pub const MAX_LINE: usize = 4096;
/// How many characters stay at hand after they were passed.
const HISTORY: usize = 1024;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;

/// These stand for UTF-16 that is not ASCII: the unit that two dashes make when armour in ASCII is
/// appended, an odd byte at the end, and any other unit.
pub const TWO_DASHES: u8 = 0xFD;
pub const HALF_CHARACTER: u8 = 0xFE;
pub const WIDE_CHARACTER: u8 = 0xFF;

#[derive(Default)]
pub struct Source<'a> {
    /// It is dropped at its end, and at a failure.
    input: Option<&'a mut dyn Read>,
    pub failure: Option<io::Error>,
    bytes_read: u64,
    /// Characters are in `start..end`, and move back to `origin` to make room.
    buffer: Vec<u8>,
    origin: usize,
    start: usize,
    end: usize,
    mark_len: usize,
    /// In UTF-16, which byte of a unit is the low one.
    pub utf16: Option<usize>,
    /// The first byte of a unit that a read cut in two.
    half: Option<u8>,
    /// How many characters and lines were passed, and how many characters before this line.
    pub passed: u64,
    lines: u64,
    line_start: u64,
}

impl<'a> Source<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        let buffer = vec![0; 2 * PAGE + LOOK_AHEAD + MAX_LINE + READ];
        let origin = PAGE + buffer.as_ptr().addr().wrapping_neg() % PAGE;
        Self { input: Some(input), buffer, origin, start: origin, end: origin, ..Self::default() }
    }

    /// Drops a byte-order mark and recognises UTF-16.
    pub fn detect_encoding(&mut self, nul_is_data: bool, skips_garbage: bool) {
        let len = if self.peek(1) == b"\xEF" { 3 } else { 2 };
        let (mark_len, utf16) = match self.peek(len) {
            [0xEF, 0xBB, 0xBF] => (3, None),
            [0xFF, 0xFE] => (2, Some(0)),
            [0xFE, 0xFF] => (2, Some(1)),
            [_, 0, ..] if !nul_is_data => (0, Some(0)),
            [0, _] if !nul_is_data => (0, Some(1)),
            _ => (0, None),
        };
        // Where garbage is expected, two bytes that look like a mark prove nothing.
        let is_proved = mark_len > 0 && !skips_garbage;
        if utf16.is_none_or(|low| is_proved || self.reads_as_utf16(mark_len, low)) {
            (self.mark_len, self.utf16, self.start) = (mark_len, utf16, self.start + mark_len);
            self.narrow_from(self.start);
        }
    }

    /// Whether the first characters are then ASCII, or a word of an envelope follows.
    fn reads_as_utf16(&mut self, mark_len: usize, low: usize) -> bool {
        let is_ascii = |unit: &[u8]| unit.len() == 2 && unit[1 - low] == 0 && unit[low] as i8 > 0;
        self.peek(64)[mark_len..].chunks(2).all(is_ascii)
            || ["BEGIN ", "base64", "BASE64"].iter().any(|word| {
                let word: Vec<_> = word.bytes().flat_map(|it| [[it, 0], [0, it]][low]).collect();
                memmem::find_iter(self.peek(LOOK_AHEAD), &word).any(|at| at % 2 == 0)
            })
    }

    /// The characters at hand.
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The characters at hand with the last that were passed, and how many of those there are.
    pub fn with_history(&self) -> (&[u8], usize) {
        let len = self.passed.min(HISTORY as u64) as usize;
        (&self.buffer[self.start - len..self.end], len)
    }

    /// The next `len` characters, or all that are left.
    pub fn peek(&mut self, len: usize) -> &[u8] {
        while self.end - self.start < len && self.input.is_some() {
            self.read();
        }
        &self.buffer[self.start..self.end.min(self.start + len)]
    }

    /// The rest of the line, up to `MAX_LINE` characters. It reads no further.
    pub fn peek_line(&mut self) -> &[u8] {
        let mut len = 0;
        while len < MAX_LINE && !matches!(self.peek(len + 1)[len..], [] | [b'\r' | b'\n']) {
            let fresh = &self.text()[len..self.text().len().min(MAX_LINE)];
            len += memchr2(b'\r', b'\n', fresh).unwrap_or(fresh.len());
        }
        &self.text()[..len]
    }

    /// Moves past `len` of the characters at hand, none of which is a line break.
    pub fn advance(&mut self, len: usize) {
        (self.start, self.passed) = (self.start + len, self.passed + len as u64);
    }

    /// Moves past a line break.
    pub fn advance_break(&mut self) {
        self.lines += u64::from(ends_line(self.buffer[self.start - 1], self.buffer[self.start]));
        self.advance(1);
        self.line_start = self.passed;
    }

    /// Moves past `times` stretches of any `len` characters, all with breaks in the same places.
    pub fn advance_lines(&mut self, len: usize, times: usize) {
        let (before, text) = (&self.buffer[self.start - 1..], &self.buffer[self.start..][..len]);
        let whole = if times > 0 { last_line(text) } else { 0 };
        // Sums that fit in a byte compile to vector code.
        for (a, b) in before.chunks(128).zip(text[..whole].chunks(128)) {
            let lines: u8 = a.iter().zip(b).map(|(&a, &b)| u8::from(ends_line(a, b))).sum();
            self.lines += u64::from(lines) * times as u64;
        }
        self.advance(len * times);
        if whole > 0 {
            self.line_start = self.passed - (len - whole) as u64;
        }
    }

    /// Goes back to a position. Nothing may have been read since it was left.
    pub fn rewind(&mut self, Position { line, column, offset }: Position) {
        self.start -= (self.passed - offset) as usize;
        (self.passed, self.lines, self.line_start) = (offset, line, offset - column);
    }

    /// Moves to the first character that `skips` refuses, and returns it if it is before `until`.
    pub fn skip(&mut self, until: u64, skips: impl Fn(u8) -> bool) -> Option<u8> {
        while self.passed < until {
            match *self.peek(1).first()? {
                next if !skips(next) => return Some(next),
                _ => self.advance_lines(self.text().iter().take_while(|&&it| skips(it)).count(), 1),
            }
        }
        None
    }

    /// Moves past one LF, CRLF or CR, if it comes next.
    pub fn skip_ending(&mut self) {
        for byte in [b"\r", b"\n"] {
            if self.peek(1) == byte {
                self.advance_break();
            }
        }
    }

    /// Where the next character is.
    pub fn position(&self) -> Position {
        Position { line: self.lines, column: self.passed - self.line_start, offset: self.passed }
    }

    /// `position`, with its offset in bytes of the file as it was saved. Half a unit is one.
    pub fn in_file(&self, position: Position) -> Position {
        let offset = self.mark_len as u64 + (position.offset << u8::from(self.utf16.is_some()));
        Position { offset: offset.min(self.bytes_read), ..position }
    }

    fn read(&mut self) {
        if self.start > self.origin {
            self.buffer.copy_within(self.start - HISTORY..self.end, self.origin - HISTORY);
            (self.start, self.end) = (self.origin, self.origin + self.text().len());
        }
        let fresh = self.end;
        if let Some(half) = self.half.take() {
            (self.buffer[fresh], self.end) = (half, fresh + 1);
        }
        let room = &mut self.buffer[self.end..fresh + READ];
        match self.input.as_mut().map_or(Ok(0), |input| input.read(room)) {
            Ok(len @ 1..) => {
                (self.end, self.bytes_read) = (self.end + len, self.bytes_read + len as u64)
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            end => (self.input, self.failure) = (None, end.err()),
        }
        self.narrow_from(fresh);
    }

    /// Turns the UTF-16 from `fresh` on into one byte per unit.
    fn narrow_from(&mut self, fresh: usize) {
        let Some(low) = self.utf16 else { return };
        let bytes = &mut self.buffer[fresh..self.end];
        let units = bytes.len() / 2;
        (self.half, self.end) = (bytes.get(units * 2).copied(), fresh + units);
        for at in 0..units {
            bytes[at] = match (bytes[at * 2 + low], bytes[at * 2 + 1 - low]) {
                (ascii @ ..0x80, 0) => ascii,
                (b'-', b'-') => TWO_DASHES,
                _ => WIDE_CHARACTER,
            };
        }
        if self.input.is_none() && self.half.take().is_some() {
            (self.buffer[self.end], self.end) = (HALF_CHARACTER, self.end + 1);
        }
    }
}

/// CRLF counts at its CR.
fn ends_line(before: u8, byte: u8) -> bool {
    (byte == b'\r') | ((byte == b'\n') & (before != b'\r'))
}
