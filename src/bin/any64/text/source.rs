//! The input as one byte per character, whether it was saved as ASCII, UTF-8 or UTF-16.

use super::position::{Position, is_line_break, last_line, line_len};
use memchr::memmem;
use std::io::{self, ErrorKind, Read};

/// One read, and the bytes that it holds, stay in the second-level cache together.
pub const READ: usize = 128 << 10;
/// How much of a file's start is at hand before any of it is taken for data.
pub const LOOK_AHEAD: usize = 256 << 10;
/// How much of a line is judged when it is not data, and how much text stays at hand once passed.
pub const MAX_LINE: usize = 4096;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;

/// In UTF-16, this stands for the unit 0x2D2D, which is what ASCII armour starts with if appended.
pub const TWO_DASHES: u8 = 0xFD;
/// In UTF-16, this stands for an odd byte at the end of the input.
pub const HALF_CHARACTER: u8 = 0xFE;
/// In UTF-16, this stands for any other unit that is not ASCII.
pub const WIDE_CHARACTER: u8 = 0xFF;

#[derive(Default)]
pub struct Source<'a> {
    /// It is dropped at its end, and at a failure.
    input: Option<&'a mut dyn Read>,
    pub failure: Option<io::Error>,
    bytes_read: u64,
    /// The characters at hand are in `start..end`. Reads go to `origin`, the start of a page, unless
    /// much is still at hand.
    buffer: Vec<u8>,
    origin: usize,
    start: usize,
    end: usize,
    mark_len: usize,
    /// In UTF-16, which byte of a unit is the low one.
    pub utf16: Option<usize>,
    /// The first byte of a unit that a read cut in two.
    half: Option<u8>,
    /// How many characters were passed.
    pub passed: u64,
    /// How far lines have been counted. They are counted on only when a position is needed.
    counted: Position,
}

impl<'a> Source<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        let buffer = vec![0; PAGE + 3 * MAX_LINE + LOOK_AHEAD + READ];
        let origin = 2 * MAX_LINE + buffer.as_ptr().addr().wrapping_neg() % PAGE;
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

    /// The last `MAX_LINE` characters that were passed, or fewer so as to start at `offset`.
    pub fn passed_since(&self, offset: u64) -> &[u8] {
        &self.buffer[self.start - (self.passed - offset).min(MAX_LINE as u64) as usize..self.start]
    }

    pub fn is_at_line_start(&self) -> bool {
        self.passed == 0 || is_line_break(self.buffer[self.start - 1])
    }

    /// The next `len` characters, or all that are left.
    pub fn peek(&mut self, len: usize) -> &[u8] {
        while self.end - self.start < len && self.input.is_some() {
            self.read();
        }
        &self.buffer[self.start..self.end.min(self.start + len)]
    }

    /// Whether `peek_line` and `peek_lines` have no need to read.
    pub fn has_line(&self) -> bool {
        self.has_line_from(0)
    }

    /// The same, if the first `searched` characters are known to hold no line break.
    fn has_line_from(&self, searched: usize) -> bool {
        self.input.is_none()
            || self.text().len() >= MAX_LINE
            || last_line(&self.text()[searched..]) > 0
    }

    fn read_line(&mut self) {
        let mut searched = 0;
        while !self.has_line_from(searched) {
            searched = self.text().len();
            self.read();
        }
    }

    /// The rest of the line, up to `MAX_LINE` characters.
    pub fn peek_line(&mut self) -> &[u8] {
        self.read_line();
        let text = &self.text()[..self.text().len().min(MAX_LINE)];
        &text[..line_len(text)]
    }

    /// Up to `READ` characters, which are none only at the end of the input. Each line in them is
    /// whole or has `MAX_LINE` characters there, so lines are judged alike however reads are cut.
    pub fn peek_lines(&mut self) -> &[u8] {
        self.read_line();
        let text = &self.text()[..self.text().len().min(READ)];
        let tail = text.len().saturating_sub(MAX_LINE);
        match last_line(&text[tail..]) {
            0 => text,
            len => &text[..tail + len],
        }
    }

    /// Moves past `len` of the characters at hand.
    pub fn advance(&mut self, len: usize) {
        (self.start, self.passed) = (self.start + len, self.passed + len as u64);
    }

    /// Goes back to a position. Nothing may have been read since it was left.
    pub fn rewind(&mut self, position: Position) {
        self.start -= (self.passed - position.offset) as usize;
        (self.passed, self.counted) = (position.offset, position);
    }

    /// Moves to the first character that `skips` refuses, and returns it.
    pub fn skip(&mut self, skips: impl Fn(u8) -> bool) -> Option<u8> {
        loop {
            match *self.peek(1).first()? {
                next if !skips(next) => return Some(next),
                _ => self.advance(self.text().iter().take_while(|&&byte| skips(byte)).count()),
            }
        }
    }

    /// Moves to the end of the line.
    pub fn skip_line(&mut self) {
        let mut len = MAX_LINE;
        while len == MAX_LINE {
            len = self.peek_line().len();
            self.advance(len);
        }
    }

    /// Moves past one LF, CRLF or CR, if it comes next.
    pub fn skip_ending(&mut self) {
        if self.peek(1) == b"\r" {
            self.advance(1);
        }
        if self.peek(1) == b"\n" {
            self.advance(1);
        }
    }

    /// Where the next character is.
    pub fn position(&mut self) -> Position {
        let uncounted = (self.passed - self.counted.offset) as usize;
        self.counted = self.counted.after(&self.buffer[self.start - uncounted..self.start]);
        self.counted
    }

    /// `position`, with its offset in bytes of the file as it was saved. Half a unit is one.
    pub fn in_file(&self, position: Position) -> Position {
        let offset = self.mark_len as u64 + (position.offset << u8::from(self.utf16.is_some()));
        position.with_offset(offset.min(self.bytes_read))
    }

    fn read(&mut self) {
        // The lines that are about to leave the buffer must be counted first.
        self.position();
        if self.start > self.origin {
            let len = self.text().len();
            let start = self.origin - len.min(MAX_LINE);
            self.buffer.copy_within(self.start - MAX_LINE..self.end, start - MAX_LINE);
            (self.start, self.end) = (start, start + len);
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
