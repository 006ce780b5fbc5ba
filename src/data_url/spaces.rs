//! Telling the spaces that lay a text out from those that were `+` before a form or a URL changed them.
//!
//! 1. An indent that all of two or more lines share is layout.
//! 2. Spaces between symbols must stand for line breaks: they follow runs of one length, a multiple
//!    of 4, and no longer run comes after.
//! 3. A text with any space besides that indent must end with a whole group.
//!
//! The `any64` program compiles this file too, so it names nothing else in the library.

/// What is known of the spaces in a text that comes in pieces.
///
/// Every byte above the space counts as data, since it is the decoder that refuses other characters.
#[derive(Default)]
pub struct Spaces {
    pad: Option<u8>,
    /// How many bytes were pushed.
    offset: u64,
    /// The spaces since the last data or line break.
    gap: Gap,
    /// How much data has come since the last line break, or the last spaces between symbols.
    run: u64,
    /// The length of the run before the first spaces between symbols.
    width: Option<u64>,
    /// The spaces that start the first line, and whether more have come. Empty lines do not count.
    indent: Option<Gap>,
    has_second_line: bool,
    /// The offset at which it first showed that a space is no part of a shared indent.
    first_stray: Option<u64>,
    /// Whether the spaces between symbols break the second rule.
    are_uneven: bool,
}

#[derive(Clone, Copy, Default)]
struct Gap {
    start: u64,
    len: u64,
}

impl Gap {
    #[inline]
    fn first_space(self) -> Option<u64> {
        (self.len > 0).then_some(self.start)
    }
}

impl Spaces {
    #[inline]
    pub fn new(pad: Option<u8>) -> Self {
        Self { pad, ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, mut text: &[u8]) {
        let has_space = text.iter().fold(false, |found, &byte| found | (byte == b' '));
        while let Some(&byte) = text.first() {
            let mut len = 1;
            match byte {
                b' ' if self.gap.len == 0 => self.gap = Gap { start: self.offset, len: 1 },
                b' ' => self.gap.len += 1,
                b'\r' | b'\n' => {
                    self.end_line();
                    if !has_space && self.has_no_layout_to_keep() {
                        len += text.iter().rposition(|byte| b"\r\n".contains(byte)).unwrap_or(0);
                    }
                }
                ..b' ' => {}
                _ => {
                    len = run_len(text, |byte| byte > b' ');
                    self.take_data(byte, len as u64);
                }
            }
            self.offset += len as u64;
            text = &text[len..];
        }
    }

    /// Whether whole lines without a space can change nothing, so that they need not be read.
    #[inline]
    fn has_no_layout_to_keep(&self) -> bool {
        self.width.is_none() && self.indent.is_some_and(|indent| indent.len == 0)
    }

    #[inline]
    fn end_line(&mut self) {
        let gap = core::mem::take(&mut self.gap);
        match core::mem::take(&mut self.run) {
            _ if gap.len == 0 => {}
            // An indenter may indent empty lines too.
            0 => self.take_indent(gap),
            _ => self.first_stray = self.first_stray.or(Some(gap.start)),
        }
    }

    #[inline]
    fn take_indent(&mut self, gap: Gap) {
        self.has_second_line = self.indent.is_some();
        if self.indent.get_or_insert(gap).len != gap.len {
            self.first_stray.get_or_insert(gap.first_space().unwrap_or(self.offset));
        }
    }

    #[inline]
    fn take_data(&mut self, first: u8, len: u64) {
        let gap = core::mem::take(&mut self.gap);
        if self.run == 0 {
            self.take_indent(gap);
        } else if gap.len > 0 {
            self.first_stray.get_or_insert(gap.start);
            if Some(first) != self.pad {
                let run = core::mem::take(&mut self.run);
                self.are_uneven |= !run.is_multiple_of(4) || *self.width.get_or_insert(run) != run;
            }
        }
        self.run += len;
        self.are_uneven |= self.width.is_some_and(|width| self.run > width);
    }

    /// If the text ends here, the offset of its first space besides a shared indent, or of a line
    /// that lacks the indent.
    #[inline]
    pub fn suspect(&self) -> Option<u64> {
        let lone_indent = self.indent.filter(|_| !self.has_second_line);
        self.first_stray.or(self.gap.first_space()).or(lone_indent.and_then(Gap::first_space))
    }

    /// Ends the text, and returns the [`suspect`](Self::suspect) if the text must be refused.
    #[inline]
    pub fn finish(&mut self, ends_with_whole_group: impl FnOnce() -> bool) -> Option<u64> {
        self.end_line();
        self.suspect().filter(|_| self.are_uneven || !ends_with_whole_group())
    }
}

/// How many bytes at the start of `text` pass `test`. A test without branches becomes vector code.
#[inline]
pub fn run_len(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let (blocks, rest) = text.as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        if !block.iter().fold(true, |all, &byte| all & test(byte)) {
            let failures = u128::from_le_bytes(block.map(|byte| u8::from(!test(byte))));
            return index * 16 + failures.trailing_zeros() as usize / 8;
        }
    }
    blocks.len() * 16 + rest.iter().take_while(|&&byte| test(byte)).count()
}
