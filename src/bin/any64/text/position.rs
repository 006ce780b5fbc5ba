//! Counting lines and columns.

use memchr::{memchr, memchr_iter, memrchr2};

/// A place in the file as it was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    breaks: u64,
    on_line: u64,
    total: u64,
    after_cr: bool,
}

impl Counter {
    pub fn pass(&mut self, text: &[u8]) {
        let Some(&last) = text.last() else { return };
        let breaks = count_breaks(text);
        self.on_line = match (breaks > 0).then(|| memrchr2(b'\r', b'\n', text)).flatten() {
            Some(at) => (text.len() - at - 1) as u64,
            None => self.on_line + text.len() as u64,
        };
        self.breaks += breaks as u64 - u64::from(self.after_cr && text[0] == b'\n');
        self.total += text.len() as u64;
        self.after_cr = last == b'\r';
    }

    /// The position, in a file with `mark` bytes before the text and `unit` bytes to a character.
    pub fn position(&self, mark: u64, unit: u64) -> Position {
        Position {
            line: self.breaks + 1,
            column: self.on_line + 1,
            offset: mark + self.total * unit,
        }
    }
}

fn count_breaks(text: &[u8]) -> usize {
    let feeds = memchr_iter(b'\n', text).count();
    if memchr(b'\r', text).is_none() {
        return feeds;
    }
    // Sums that fit a byte let the compiler use whole vectors.
    let lone_returns = text.chunks(224).zip(text[1..].chunks(224)).map(|(these, next)| {
        let pairs = these.iter().zip(next);
        pairs.fold(0, |sum: u8, (&a, &b)| sum.wrapping_add(u8::from((a == b'\r') & (b != b'\n'))))
    });
    feeds + lone_returns.map(usize::from).sum::<usize>() + usize::from(text.ends_with(b"\r"))
}
