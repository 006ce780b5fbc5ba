//! Sixty-four symbols, checked once and laid out for every kernel.

mod aliases;
mod byte_set;
#[allow(dead_code, reason = "only the backends with 16-byte shuffles read it")]
pub(crate) mod shuffle;

pub(crate) use aliases::Aliases;
pub(crate) use byte_set::{AsciiSet, SparseSet};

use crate::error::{ConfigError, Problem};
use core::{fmt, hash, str::FromStr};

/// The value of a byte that is not a symbol. Vector code finds it by its sign bit.
pub(crate) const INVALID: u8 = 0x80;

/// Any 64 distinct ASCII characters but CR and LF, in the order of their values.
///
/// Make one at compile time with `alphabet!`, or at run time with [`str::parse`]. Either way it
/// runs on the same kernels.
///
/// ```
/// use any64::{Alphabet, Codec};
///
/// let symbols = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";
/// let codec = Codec::new(symbols.parse::<Alphabet>()?);
/// assert_eq!(codec.encode("hi"), "q6A=");
/// # Ok::<(), any64::ConfigError>(())
/// ```
//
// Invariants, set up by `new`, the only constructor:
// - `symbols` are distinct and ASCII, which is why encoded text may become a `String` unchecked;
// - `values` is their inverse.
#[derive(Clone, Copy)]
pub struct Alphabet {
    /// Each value's symbol. AVX-512 holds it in one register, for `vpermb`.
    symbols: [u8; 64],
    /// Each ASCII byte's value, or `INVALID`. AVX-512 holds it in two registers, for `vpermi2b`.
    values: [u8; 128],
}

impl Alphabet {
    /// Checks `symbols` and builds their tables, without allocating.
    ///
    /// # Errors
    ///
    /// If `symbols` is not 64 distinct ASCII characters, or holds CR or LF.
    #[inline]
    pub const fn new(symbols: &str) -> Result<Self, ConfigError> {
        let text = symbols.as_bytes();
        let mut position = 0;
        while position < text.len() {
            if !Self::is_usable(text[position] as char) {
                let symbol = char_at(text, position);
                return Err(ConfigError(Problem::UnusableSymbol { symbol, position }));
            }
            position += 1;
        }
        let (Some(symbols), 64) = (text.first_chunk::<64>(), text.len()) else {
            return Err(ConfigError(Problem::SymbolCount(text.len())));
        };

        let mut values = [INVALID; 128];
        let mut value = 0;
        while value < 64 {
            let symbol = symbols[value];
            if values[symbol as usize] != INVALID {
                return Err(ConfigError(Problem::DuplicateSymbol {
                    symbol: symbol as char,
                    first: values[symbol as usize] as usize,
                    second: value,
                }));
            }
            values[symbol as usize] = value as u8;
            value += 1;
        }
        Ok(Self { symbols: *symbols, values })
    }

    /// What `alphabet!` expands to. It panics, at compile time, unless `new` gives these registers.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub const fn __from_registers(encode: &[u8; 64], low: &[u8; 64], high: &[u8; 64]) -> Self {
        let Ok(symbols) = core::str::from_utf8(encode) else {
            panic!("the encode register is not ASCII");
        };
        let Ok(alphabet) = Self::new(symbols) else {
            panic!("the encode register is not an alphabet");
        };
        let mut lane = 0;
        while lane < 64 {
            assert!(
                alphabet.values[lane] == low[lane] && alphabet.values[64 + lane] == high[lane],
                "the decode registers disagree with the encode register"
            );
            lane += 1;
        }
        alphabet
    }

    /// The 64 symbols.
    #[inline]
    #[must_use]
    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.symbols()) {
            Ok(symbols) => symbols,
            Err(_) => unreachable!(),
        }
    }

    /// Whether `byte` is one of the symbols.
    #[inline]
    #[must_use]
    pub const fn contains(&self, byte: u8) -> bool {
        self.value(byte) != INVALID
    }

    /// Whether `character` can be a symbol or a pad.
    #[inline]
    pub(crate) const fn is_usable(character: char) -> bool {
        character.is_ascii() && !matches!(character, '\r' | '\n')
    }

    /// The value of `byte`, or `INVALID`.
    #[inline]
    pub(crate) const fn value(&self, byte: u8) -> u8 {
        if byte.is_ascii() { self.values[byte as usize] } else { INVALID }
    }

    #[inline]
    pub(crate) const fn symbols(&self) -> &[u8; 64] {
        &self.symbols
    }

    /// The value of every byte, with `aliases`, or `INVALID`.
    #[inline]
    pub(crate) const fn values_with(&self, aliases: &Aliases) -> [u8; 256] {
        let mut values = [INVALID; 256];
        values.split_at_mut(128).0.copy_from_slice(&self.values);
        let mut pairs = aliases.as_bytes();
        while let [alias, symbol, rest @ ..] = pairs {
            values[*alias as usize] = self.value(*symbol);
            pairs = rest;
        }
        values
    }
}

/// The character that starts at `start` in UTF-8 `text`. `str::chars` is not const.
#[inline]
const fn char_at(text: &[u8], start: usize) -> char {
    let len = text[start].leading_ones() as usize;
    let mut code = (text[start] & (0x7F >> len)) as u32;
    let mut index = 1;
    while index < len {
        code = code << 6 | (text[start + index] & 0x3F) as u32;
        index += 1;
    }
    match char::from_u32(code) {
        Some(character) => character,
        None => char::REPLACEMENT_CHARACTER,
    }
}

impl FromStr for Alphabet {
    type Err = ConfigError;

    #[inline]
    fn from_str(symbols: &str) -> Result<Self, ConfigError> {
        Self::new(symbols)
    }
}

impl PartialEq for Alphabet {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.symbols() == other.symbols()
    }
}

impl Eq for Alphabet {}

impl hash::Hash for Alphabet {
    #[inline]
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.symbols().hash(state);
    }
}

impl fmt::Debug for Alphabet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Alphabet").field(&self.as_str()).finish()
    }
}

impl fmt::Display for Alphabet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
