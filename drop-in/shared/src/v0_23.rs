//! The common source as 0.23 has it, with pads of one's own choice.

macro_rules! since_0_23 {
    ($($item:tt)*) => { $($item)* };
}

macro_rules! last_symbol {
    ($offset:tt, $symbol:tt, $value:tt) => {
        DecodeError::InvalidLastSymbol { offset: $offset, symbol: $symbol, symbol_value: $value }
    };
}

#[path = "common/mod.rs"]
mod common;

use alphabet::{Alphabet, ParseAlphabetError, is_printable};
pub use common::*;
use core::fmt;

/// A fault in a text.
#[derive(Clone, PartialEq, Eq)]
pub enum DecodeError {
    /// The offset and value of a byte that is no symbol, or of a pad where none may be.
    InvalidByte(usize, u8),
    /// The number of symbols, which leaves one alone in the last group.
    InvalidLength(usize),
    /// The unused bits of the last symbol are not zero.
    InvalidLastSymbol {
        /// Where the symbol is in the text.
        offset: usize,
        /// The symbol's byte.
        symbol: u8,
        /// The six bits that it stands for.
        symbol_value: u8,
    },
    /// The pads break the engine's [`DecodePaddingMode`].
    InvalidPadding,
}

impl fmt::Debug for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[inline]
fn pad(engine: &(impl Engine + ?Sized)) -> u8 {
    engine.padding().0
}

impl Alphabet {
    /// Checks the 64 symbols of `alphabet`, to be padded with `padding`.
    #[inline]
    pub const fn new_with_padding(
        alphabet: &str,
        padding: Symbol,
    ) -> Result<Self, ParseAlphabetError> {
        Self::build(alphabet, padding.0)
    }

    /// The symbols, in the order of their values.
    pub fn symbols(&self) -> [Symbol; 64] {
        self.symbols.map(Symbol)
    }

    /// The pad.
    #[inline]
    pub fn padding(&self) -> Symbol {
        Symbol(self.pad)
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pad = char::from(self.pad);
        f.debug_struct("Alphabet").field("symbols", &self.as_str()).field("padding", &pad).finish()
    }
}

/// A printable ASCII byte, which may serve as a symbol or as the pad.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(u8);

impl Symbol {
    /// `None` unless `symbol` is from the space to `~`.
    #[inline]
    pub const fn new(symbol: u8) -> Option<Self> {
        if is_printable(symbol) { Some(Self(symbol)) } else { None }
    }

    /// The byte.
    #[inline]
    pub const fn as_u8(&self) -> u8 {
        self.0
    }

    /// The byte as a character.
    #[inline]
    pub fn as_char(&self) -> char {
        self.0.into()
    }
}

impl From<Symbol> for u8 {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        symbol.0
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.as_char())
    }
}
