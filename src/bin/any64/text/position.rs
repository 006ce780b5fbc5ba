//! Lines, and places in them. LF, CRLF and CR each end a line.

use memchr::{memchr, memchr_iter, memchr2, memrchr2};

/// Up to this length, a loop over the bytes is quicker than a call to `memchr`.
const SHORT: usize = 16;

/// A place in the text. The line, column and offset count bytes of UTF-8 from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
    pub offset: u64,
    /// If so, an LF here is the rest of a CRLF, which was counted at its CR.
    follows_cr: bool,
}

impl Position {
    /// The place at the end of `text`, which starts here.
    pub fn after(self, text: &[u8]) -> Self {
        let Some(&last) = text.last() else { return self };
        let (len, last_line) = (text.len() as u64, last_line(text));
        Self {
            line: self.line + count_endings(&text[..last_line], self.follows_cr),
            column: if last_line == 0 { self.column + len } else { len - last_line as u64 },
            offset: self.offset + len,
            follows_cr: last == b'\r',
        }
    }
}

fn count_endings(text: &[u8], follows_cr: bool) -> u64 {
    let ends_line = |follows_cr: bool, byte: u8| (byte == b'\r') | ((byte == b'\n') & !follows_cr);
    let Some((&first, rest)) = text.split_first() else { return 0 };
    let later = if rest.len() > SHORT && memchr(b'\r', text).is_none() {
        memchr_iter(b'\n', rest).count() as u64
    } else {
        // Sums that fit in a byte compile to vector code.
        let sum = |(before, bytes): (&[u8], &[u8])| -> u8 {
            before.iter().zip(bytes).map(|(&a, &b)| u8::from(ends_line(a == b'\r', b))).sum()
        };
        text.chunks(128).zip(rest.chunks(128)).map(sum).map(u64::from).sum()
    };
    u64::from(ends_line(follows_cr, first)) + later
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The length of the first line of `text`, without its ending.
pub fn line_len(text: &[u8]) -> usize {
    memchr2(b'\r', b'\n', text).unwrap_or(text.len())
}

/// Where the last line of `text` starts. That line is empty if `text` ends in a line break.
pub fn last_line(text: &[u8]) -> usize {
    match text.last() {
        Some(&last) if is_line_break(last) => text.len(),
        _ => memrchr2(b'\r', b'\n', text).map_or(0, |at| at + 1),
    }
}

/// The lines of `text` that are not empty, each without its ending.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(|&byte| !is_line_break(byte))?;
        end = start + line_len(&text[start..]);
        Some(&text[start..end])
    })
}
