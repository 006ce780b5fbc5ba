//! Characters that decode as symbols do.

use super::{Alphabet, char_at};
use crate::error::{ConfigError, Problem};

/// The most aliases that there can be: all of ASCII but the symbols, CR and LF.
const MOST: usize = 128 - 64 - 2;

/// Pairs of an alias and its symbol, sorted by alias, so that equal sets compare equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Aliases {
    pairs: [u8; 2 * MOST],
    len: u8,
}

impl Aliases {
    pub const NONE: Self = Self { pairs: [0; _], len: 0 };

    #[inline]
    pub const fn new(
        pairs: &str,
        alphabet: &Alphabet,
        pad: Option<u8>,
    ) -> Result<Self, ConfigError> {
        let text = pairs.as_bytes();
        let mut symbol_of = [None; 128];
        let mut index = 0;
        while index < text.len() {
            let alias = char_at(text, index);
            let problem = if !Alphabet::is_usable(alias) {
                Problem::UnusableAlias(alias)
            } else if alphabet.contains(alias as u8) {
                Problem::AliasIsSymbol(alias)
            } else if matches!(pad, Some(pad) if pad == alias as u8) {
                Problem::AliasIsPad(alias)
            } else if symbol_of[alias as usize].is_some() {
                Problem::DuplicateAlias(alias)
            } else if index + 1 == text.len() {
                Problem::AliasWithoutSymbol(alias)
            } else if !alphabet.contains(text[index + 1]) {
                Problem::AliasOfNoSymbol { alias, target: char_at(text, index + 1) }
            } else {
                symbol_of[alias as usize] = Some(text[index + 1]);
                index += 2;
                continue;
            };
            return Err(ConfigError(problem));
        }

        let (mut sorted, mut alias) = (Self::NONE, 0);
        while alias < 128 {
            if let Some(symbol) = symbol_of[alias as usize] {
                let at = sorted.len as usize;
                (sorted.pairs[at], sorted.pairs[at + 1]) = (alias, symbol);
                sorted.len += 2;
            }
            alias += 1;
        }
        Ok(sorted)
    }

    #[inline]
    pub const fn as_bytes(&self) -> &[u8] {
        self.pairs.split_at(self.len as usize).0
    }

    #[inline]
    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.as_bytes()) {
            Ok(pairs) => pairs,
            Err(_) => unreachable!(),
        }
    }
}
