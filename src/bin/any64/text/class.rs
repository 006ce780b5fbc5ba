//! What each character is to a codec.

use any64::{Codec, Ignore};

pub const FORM_FEED: u8 = 0x0C;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// A symbol, or an alias of one.
    Symbol,
    Pad,
    Break,
    /// A space or a tab, which may stand at either end of a line.
    Blank,
    /// Whatever else the codec ignores.
    Skipped,
    Invalid,
}

pub struct Classes([Class; 256]);

impl Classes {
    pub fn new(codec: &Codec) -> Self {
        let mut table = std::array::from_fn(|byte| match (byte as u8, codec.ignore()) {
            (b'\r' | b'\n', _) => Class::Break,
            (_, Ignore::Nothing) => Class::Invalid,
            (b' ' | b'\t', _) => Class::Blank,
            (FORM_FEED, Ignore::Whitespace) | (_, Ignore::Garbage) => Class::Skipped,
            _ => Class::Invalid,
        });
        for symbol in codec.alphabet().as_str().bytes().chain(codec.aliases().bytes().step_by(2)) {
            table[usize::from(symbol)] = Class::Symbol;
        }
        if let Some(pad) = codec.pad() {
            table[pad as usize] = Class::Pad;
        }
        Self(table)
    }

    pub fn of(&self, byte: u8) -> Class {
        self.0[usize::from(byte)]
    }

    /// Whether `byte` means something to the codec, and so can never be skipped.
    pub fn is_data(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Symbol | Class::Pad)
    }

    /// Whether `text` is data and whitespace alone.
    pub fn is_clean(&self, text: &[u8]) -> bool {
        text.iter().all(|&byte| self.is_data(byte) || byte.is_ascii_whitespace())
    }

    /// Whether `byte` may stand in a line before or after its content.
    pub fn is_margin(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Blank | Class::Skipped)
    }

    /// How many characters of `class` start `text`.
    pub fn run(&self, class: Class, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.of(byte) == class).count()
    }

    /// How many characters of a margin start `line`.
    pub fn indent(&self, line: &[u8]) -> usize {
        line.iter().take_while(|&&byte| self.is_margin(byte)).count()
    }

    /// `line` without the blanks at its ends.
    pub fn trim<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let end = line.iter().rposition(|&it| self.of(it) != Class::Blank).map_or(0, |at| at + 1);
        &line[self.run(Class::Blank, &line[..end])..end]
    }

    pub fn last_symbol(&self, text: &[u8]) -> Option<usize> {
        text.iter().rposition(|&byte| self.of(byte) == Class::Symbol)
    }
}
