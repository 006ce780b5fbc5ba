//! What each character is to a codec.

use any64::{Codec, Ignore};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// A symbol, or an alias of one.
    Symbol = 0,
    Pad = 1,
    Break,
    /// A space or a tab, which may stand at either end of a line.
    Blank,
    /// Whatever else the codec ignores.
    Skipped,
    Invalid,
}

pub struct Classes {
    table: [Class; 256],
    /// Whether the codec could have written armour, which must then be taken for data. It writes no
    /// alias, and the space in a BEGIN line tells that line from aliased text.
    pub armour_is_data: bool,
}

impl Classes {
    pub fn new(codec: &Codec) -> Self {
        let mut table = std::array::from_fn(|byte| match (byte as u8, codec.ignore()) {
            (b'\r' | b'\n', _) => Class::Break,
            (_, Ignore::Nothing) => Class::Invalid,
            (b' ' | b'\t', _) => Class::Blank,
            (0x0C, Ignore::Whitespace) | (_, Ignore::Garbage) => Class::Skipped,
            _ => Class::Invalid,
        });
        for symbol in codec.alphabet().as_str().bytes().chain(codec.aliases().bytes().step_by(2)) {
            table[usize::from(symbol)] = Class::Symbol;
        }
        if let Some(pad) = codec.pad() {
            table[pad as usize] = Class::Pad;
        }
        let has_space = matches!(table[usize::from(b' ')], Class::Symbol | Class::Pad);
        Self { table, armour_is_data: has_space || codec.alphabet().contains(b'-') }
    }

    pub fn of(&self, byte: u8) -> Class {
        self.table[usize::from(byte)]
    }

    /// Whether `byte` means something to the codec, and so can never be skipped.
    pub fn is_data(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Symbol | Class::Pad)
    }

    pub fn is_spacing(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Blank | Class::Break)
    }

    /// Whether `byte` may stand in a line before or after its content.
    pub fn is_margin(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Blank | Class::Skipped)
    }

    /// How many characters of `class` start `text`.
    pub fn run(&self, class: Class, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.of(byte) == class).count()
    }

    /// How many symbols and pads start `text`. It takes one branch for eight.
    pub fn data_run(&self, text: &[u8]) -> usize {
        let is_data = |word: &&[u8; 8]| word.iter().fold(0, |all, &it| all | self.of(it) as u8) < 2;
        let len = text.as_chunks().0.iter().take_while(is_data).count() * 8;
        len + text[len..].iter().take_while(|&&byte| self.is_data(byte)).count()
    }

    /// The length of `text` up to the end of its last symbol.
    pub fn symbols_end(&self, text: &[u8]) -> usize {
        text.iter().rposition(|&byte| self.of(byte) == Class::Symbol).map_or(0, |last| last + 1)
    }
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Where the last line of `text` starts.
pub fn last_line(text: &[u8]) -> usize {
    memchr::memrchr2(b'\r', b'\n', text).map_or(0, |at| at + 1)
}
