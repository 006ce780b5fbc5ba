//! The common source as 0.22 has it.

macro_rules! since_0_23 {
    ($($item:tt)*) => {};
}

macro_rules! last_symbol {
    ($offset:tt, $symbol:tt, $value:tt) => {
        DecodeError::InvalidLastSymbol($offset, $symbol)
    };
}

#[path = "common/mod.rs"]
mod common;

pub use common::*;
use core::fmt;

/// A fault in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// The offset and value of a byte that is no symbol, or of a pad where none may be.
    InvalidByte(usize, u8),
    /// The number of symbols, which leaves one alone in the last group.
    InvalidLength(usize),
    /// The offset and byte of a last symbol whose unused bits are not zero.
    InvalidLastSymbol(usize, u8),
    /// The pads break the engine's [`DecodePaddingMode`].
    InvalidPadding,
}

#[inline]
fn pad(_: &(impl Engine + ?Sized)) -> u8 {
    alphabet::DEFAULT_PAD
}

impl fmt::Debug for alphabet::Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Alphabet").field("symbols", &self.symbols).finish()
    }
}
