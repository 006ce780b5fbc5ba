//! Finding the longest span that the library can take at once.

use super::markers::DASHES;
use super::{is_data, is_line_break};
use any64::{Codec, Ignore};
use memchr::memchr3;

/// Looks for blanks, and for dashes that may start armour.
pub struct Scanner {
    /// Whether space and tab are blanks, rather than data.
    blanks: [bool; 2],
    /// The bytes that the library cannot be left to deal with, repeated to make three.
    needles: Option<[u8; 3]>,
    /// Whether the current line holds nothing but blanks so far.
    at_line_start: bool,
    /// The span with line breaks in place of the blanks at its lines' ends, so that offsets hold.
    masked: Vec<u8>,
}

impl Scanner {
    pub fn new(codec: &Codec, finds_armour: bool) -> Self {
        let blanks = [b' ', b'\t'].map(|byte| !is_data(codec, byte));
        let masks = codec.ignore() == Ignore::LineBreaks;
        let wanted =
            [(b' ', masks && blanks[0]), (b'\t', masks && blanks[1]), (b'-', finds_armour)];
        let needles = (wanted.iter().find(|(_, is_wanted)| *is_wanted)).map(|&(first, _)| {
            wanted.map(|(byte, is_wanted)| if is_wanted { byte } else { first })
        });
        Self { blanks, needles, at_line_start: true, masked: Vec::new() }
    }

    pub fn is_blank(&self, byte: u8) -> bool {
        (byte == b' ' && self.blanks[0]) || (byte == b'\t' && self.blanks[1])
    }

    /// Returns how much of `text` can be decoded as it is, or through the copy that comes with it.
    ///
    /// The span stops at dashes that start a line, and at blanks that are not seen to start or end
    /// one. The first `plain` bytes are known to be neither.
    pub fn scan(&mut self, text: &[u8], plain: usize) -> (usize, Option<&[u8]>) {
        self.masked.clear();
        let mut next = plain;
        let len = loop {
            let found = self.needles.and_then(|[a, b, c]| memchr3(a, b, c, &text[next..]));
            let Some(at) = found.map(|found| next + found) else { break text.len() };
            if text[at] == b'-' {
                let dashes = &text[at..text.len().min(at + DASHES.len())];
                if DASHES.starts_with(dashes) && self.starts_line(text, at) {
                    break at;
                }
                next = at + 1;
            } else {
                next = at + text[at..].iter().take_while(|&&byte| self.is_blank(byte)).count();
                let ends_line = text.get(next).copied().is_some_and(is_line_break);
                if !ends_line && !self.starts_line(text, at) {
                    break at;
                }
                self.masked.extend_from_slice(&text[self.masked.len()..at]);
                self.masked.resize(next, b'\n');
            }
        };
        self.at_line_start = self.starts_line(text, len);
        if self.masked.is_empty() {
            return (len, None);
        }
        self.masked.extend_from_slice(&text[self.masked.len()..len]);
        (len, Some(&self.masked))
    }

    fn starts_line(&self, text: &[u8], at: usize) -> bool {
        let before = text[..at].iter().rfind(|&&byte| !self.is_blank(byte));
        before.map_or(self.at_line_start, |&byte| is_line_break(byte))
    }
}
