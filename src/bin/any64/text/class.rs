//! What each character is to a codec.

use any64::{Codec, Ignore};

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
        let mut classes = std::array::from_fn(|byte| match (byte as u8, codec.ignore()) {
            (b'\r' | b'\n', _) => Class::Break,
            (_, Ignore::Nothing) => Class::Invalid,
            (b' ' | b'\t', _) => Class::Blank,
            (0x0C, Ignore::Whitespace) | (_, Ignore::Garbage) => Class::Skipped,
            _ => Class::Invalid,
        });
        for symbol in codec.alphabet().as_str().bytes().chain(aliases(codec)) {
            classes[usize::from(symbol)] = Class::Symbol;
        }
        if let Some(pad) = codec.pad() {
            classes[pad as usize] = Class::Pad;
        }
        Self(classes)
    }

    pub fn of(&self, byte: u8) -> Class {
        self.0[usize::from(byte)]
    }

    /// Whether `byte` means something to the codec, and so can never be skipped.
    pub fn is_data(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Symbol | Class::Pad)
    }

    pub fn is_spacing(&self, byte: u8) -> bool {
        matches!(self.of(byte), Class::Blank | Class::Break)
    }

    /// How many characters of `class` start `text`.
    pub fn run(&self, class: Class, text: &[u8]) -> usize {
        text.iter().position(|&byte| self.of(byte) != class).unwrap_or(text.len())
    }
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

pub fn aliases(codec: &Codec) -> impl Iterator<Item = u8> {
    codec.aliases().bytes().step_by(2)
}
