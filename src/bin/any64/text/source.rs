//! The input, with enough of it at hand to judge a line.

use super::position::{Position, is_line_break, last_line, line_len};
use std::io::{self, ErrorKind, Read};

/// One read, and the bytes that it holds, stay in the second-level cache together.
pub const READ: usize = 128 << 10;
/// How much of a file's start is at hand before any of it is taken for data.
pub const LOOK_AHEAD: usize = 256 << 10;
/// How much of a line is judged when it is not data, and how much text stays at hand once passed.
pub const MAX_LINE: usize = 4096;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;

#[derive(Default)]
pub struct Source<'a> {
    /// It is dropped at its end, and at a failure.
    input: Option<&'a mut dyn Read>,
    pub failure: Option<io::Error>,
    /// The bytes at hand are in `start..end`. Reads go to `origin`, the start of a page, unless
    /// much is still at hand.
    buffer: Vec<u8>,
    origin: usize,
    start: usize,
    end: usize,
    /// How many bytes were passed.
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

    /// The bytes at hand.
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The last `MAX_LINE` bytes that were passed, or fewer so as to start at `offset`.
    pub fn passed_since(&self, offset: u64) -> &[u8] {
        &self.buffer[self.start - (self.passed - offset).min(MAX_LINE as u64) as usize..self.start]
    }

    pub fn is_at_line_start(&self) -> bool {
        self.passed == 0 || is_line_break(self.buffer[self.start - 1])
    }

    /// The next `len` bytes, or all that are left.
    pub fn peek(&mut self, len: usize) -> &[u8] {
        while self.end - self.start < len && self.input.is_some() {
            self.read();
        }
        &self.buffer[self.start..self.end.min(self.start + len)]
    }

    /// Whether `peek_line` and `peek_lines` have no need to read.
    pub fn has_line(&self) -> bool {
        self.input.is_none() || self.text().len() >= MAX_LINE || last_line(self.text()) > 0
    }

    fn read_line(&mut self) {
        while !self.has_line() {
            self.read();
        }
    }

    /// The rest of the line, up to `MAX_LINE` bytes.
    pub fn peek_line(&mut self) -> &[u8] {
        self.read_line();
        let text = &self.text()[..self.text().len().min(MAX_LINE)];
        &text[..line_len(text)]
    }

    /// Up to `READ` bytes, which are none only at the end of the input. Each line in them is
    /// whole or has `MAX_LINE` bytes there, so lines are judged alike however reads are cut.
    pub fn peek_lines(&mut self) -> &[u8] {
        self.read_line();
        let text = &self.text()[..self.text().len().min(READ)];
        let tail = text.len().saturating_sub(MAX_LINE);
        match last_line(&text[tail..]) {
            0 => text,
            len => &text[..tail + len],
        }
    }

    /// Moves past `len` of the bytes at hand.
    pub fn advance(&mut self, len: usize) {
        (self.start, self.passed) = (self.start + len, self.passed + len as u64);
    }

    /// Goes back to a position. Nothing may have been read since it was left.
    pub fn rewind(&mut self, position: Position) {
        self.start -= (self.passed - position.offset) as usize;
        (self.passed, self.counted) = (position.offset, position);
    }

    /// Moves to the first byte that `skips` refuses, and returns it.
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

    /// Where the next byte is.
    pub fn position(&mut self) -> Position {
        let uncounted = (self.passed - self.counted.offset) as usize;
        self.counted = self.counted.after(&self.buffer[self.start - uncounted..self.start]);
        self.counted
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
        // Reads keep to the file's pages, though the search for a byte-order mark cuts the first short.
        let len = READ - ((self.passed + self.text().len() as u64) % PAGE as u64) as usize;
        let room = &mut self.buffer[self.end..][..len];
        match self.input.as_mut().map_or(Ok(0), |input| input.read(room)) {
            Ok(len @ 1..) => self.end += len,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            end => (self.input, self.failure) = (None, end.err()),
        }
    }
}
