//! A fault in a codec's description.

use core::fmt;

/// An alphabet, a pad, an alias, a name or an option's value that cannot be used.
///
/// The message says what is wrong and what would be valid.
#[derive(Clone, PartialEq, Eq)]
pub struct ConfigError(pub(crate) Problem);

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Problem {
    SymbolCount(usize),
    UnusableSymbol { symbol: char, position: usize },
    DuplicateSymbol { symbol: char, first: usize, second: usize },
    UnusablePad(char),
    PadIsSymbol { pad: char, position: usize },
    UnusableAlias(char),
    AliasIsSymbol(char),
    AliasIsPad(char),
    DuplicateAlias(char),
    AliasWithoutSymbol(char),
    AliasOfNoSymbol { alias: char, target: char },
    UnknownPreset { given: Excerpt, length: usize, valid: &'static [&'static str] },
    UnknownWord { what: &'static str, given: Excerpt, valid: &'static [&'static str] },
}

/// The start of a user's text, kept without allocating.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Excerpt<const ROOM: usize = 30> {
    bytes: [u8; ROOM],
    len: u8,
    is_cut: bool,
}

impl<const ROOM: usize> Excerpt<ROOM> {
    #[inline]
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len.into()]).unwrap_or_default()
    }
}

impl<const ROOM: usize> From<&str> for Excerpt<ROOM> {
    #[inline]
    fn from(text: &str) -> Self {
        let mut bytes = [0; ROOM];
        let mut len = text.len().min(bytes.len());
        while !text.is_char_boundary(len) {
            len -= 1;
        }
        bytes[..len].copy_from_slice(&text.as_bytes()[..len]);
        Self { bytes, len: len as u8, is_cut: len < text.len() }
    }
}

impl<const ROOM: usize> fmt::Display for Excerpt<ROOM> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}{}", self.as_str(), if self.is_cut { "..." } else { "" })
    }
}

#[inline]
fn write_list(f: &mut fmt::Formatter<'_>, words: &[&str]) -> fmt::Result {
    let mut separator = "";
    for word in words {
        write!(f, "{separator}{word}")?;
        separator = ", ";
    }
    Ok(())
}

impl fmt::Display for ConfigError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Problem::SymbolCount(count) => {
                write!(f, "an alphabet has 64 symbols, but this has {count}")
            }
            Problem::UnusableSymbol { symbol, position } => write!(
                f,
                "{symbol:?} at position {position} cannot be a symbol: symbols are ASCII, and not CR or LF"
            ),
            Problem::DuplicateSymbol { symbol, first, second } => write!(
                f,
                "{symbol:?} is at both position {first} and position {second}: the 64 symbols must differ"
            ),
            Problem::UnusablePad(pad) => {
                write!(f, "{pad:?} cannot be the pad: it must be ASCII, and not CR or LF")
            }
            Problem::PadIsSymbol { pad, position } => {
                write!(f, "{pad:?} cannot be the pad: it is the symbol at position {position}")
            }
            Problem::UnusableAlias(alias) => {
                write!(f, "{alias:?} cannot be an alias: it must be ASCII, and not CR or LF")
            }
            Problem::AliasIsSymbol(alias) => write!(
                f,
                "{alias:?} cannot be an alias: it is a symbol, and each pair has its alias first"
            ),
            Problem::AliasIsPad(alias) => {
                write!(f, "{alias:?} cannot be both an alias and the pad")
            }
            Problem::DuplicateAlias(alias) => write!(f, "the alias {alias:?} is given twice"),
            Problem::AliasWithoutSymbol(alias) => write!(
                f,
                "the alias {alias:?} lacks its symbol: aliases are pairs of a character and a symbol"
            ),
            Problem::AliasOfNoSymbol { alias, target } => {
                write!(f, "{alias:?} cannot be an alias of {target:?}, which is not a symbol")
            }
            Problem::UnknownPreset { given, length, valid } => {
                write!(
                    f,
                    "{given} is neither 64 symbols (it has {length}) nor one of the presets: "
                )?;
                write_list(f, valid)
            }
            Problem::UnknownWord { what, given, valid } => {
                write!(f, "unknown {what} {given}; use one of: ")?;
                write_list(f, valid)
            }
        }
    }
}

impl fmt::Debug for ConfigError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ConfigError({self})")
    }
}

impl core::error::Error for ConfigError {}

#[cfg(feature = "std")]
impl From<ConfigError> for std::io::Error {
    #[inline]
    fn from(error: ConfigError) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, error)
    }
}
