//! Counting lines and columns.

/// A place in the file as it was saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// From 1. LF, CRLF and CR each end a line.
    pub line: u64,
    /// From 1, in bytes or in UTF-16 units. A byte-order mark takes no column.
    pub column: u64,
    /// In bytes, from 0.
    pub offset: u64,
}

/// Follows a text that passes in pieces.
#[derive(Default)]
pub struct Counter {
    pub total: u64,
    breaks: u64,
    line_start: u64,
    after_cr: bool,
}

impl Counter {
    /// Passes `len` characters, none of which is a line break.
    pub fn pass(&mut self, len: usize) {
        self.total += len as u64;
    }

    pub fn pass_break(&mut self, byte: u8) {
        let ends_crlf = byte == b'\n' && self.after_cr && self.line_start == self.total;
        self.breaks += u64::from(!ends_crlf);
        self.total += 1;
        (self.line_start, self.after_cr) = (self.total, byte == b'\r');
    }

    /// Passes `count` copies of `line`, which has its breaks and does not start with one.
    pub fn pass_lines(&mut self, line: &[u8], count: usize) {
        let before = self.breaks;
        self.pass(line.len() * (count - 1));
        for &byte in line {
            match byte {
                b'\r' | b'\n' => self.pass_break(byte),
                _ => self.pass(1),
            }
        }
        self.breaks += (self.breaks - before) * (count as u64 - 1);
    }

    /// The position, in a file with `mark` bytes before the text and `unit` bytes to a character.
    pub fn position(&self, mark: u64, unit: u64) -> Position {
        Position {
            line: self.breaks + 1,
            column: self.total - self.line_start + 1,
            offset: mark + self.total * unit,
        }
    }
}
