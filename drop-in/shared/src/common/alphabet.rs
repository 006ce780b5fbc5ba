//! [`Alphabet`], and the common ones.

use core::{error::Error, fmt};

pub(crate) const DEFAULT_PAD: u8 = b'=';

/// Sixty-four distinct printable ASCII symbols, and a pad that is not among them.
//
// A constant can be a pattern in a `match` only if it is plain data, so the tables are in the engine.
#[derive(Clone, PartialEq, Eq)]
pub struct Alphabet {
    pub(crate) symbols: [u8; 64],
    pub(crate) pad: u8,
}

impl Alphabet {
    /// Checks the 64 symbols of `alphabet`, to be padded with `=`.
    #[inline]
    pub const fn new(alphabet: &str) -> Result<Self, ParseAlphabetError> {
        Self::build(alphabet, DEFAULT_PAD)
    }

    /// The symbols, in the order of their values.
    #[inline]
    pub fn as_str(&self) -> &str {
        self.text()
    }

    #[inline]
    pub(super) const fn text(&self) -> &str {
        match str::from_utf8(&self.symbols) {
            Ok(symbols) => symbols,
            Err(_) => panic!("the symbols are ASCII"),
        }
    }

    #[inline]
    pub(crate) const fn build(symbols: &str, pad: u8) -> Result<Self, ParseAlphabetError> {
        match check(symbols.as_bytes(), pad) {
            Ok(()) => Ok(Self { symbols: *symbols.as_bytes().first_chunk().unwrap(), pad }),
            Err(error) => Err(error),
        }
    }
}

impl TryFrom<&str> for Alphabet {
    type Error = ParseAlphabetError;

    #[inline]
    fn try_from(symbols: &str) -> Result<Self, ParseAlphabetError> {
        Self::new(symbols)
    }
}

pub(crate) const fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Blames the first unfit symbol. One that is repeated is blamed where it first stands.
const fn check(symbols: &[u8], pad: u8) -> Result<(), ParseAlphabetError> {
    if symbols.len() != 64 {
        return Err(ParseAlphabetError::InvalidLength);
    }
    let mut counts = [0u8; 256];
    let mut rest = symbols;
    while let [symbol, later @ ..] = rest {
        counts[*symbol as usize] += 1;
        rest = later;
    }
    rest = symbols;
    while let &[symbol, ref later @ ..] = rest {
        if !is_printable(symbol) {
            return Err(ParseAlphabetError::UnprintableByte(symbol));
        } else if symbol == pad {
            return Err(ParseAlphabetError::ReservedByte(symbol));
        } else if counts[symbol as usize] > 1 {
            return Err(ParseAlphabetError::DuplicatedByte(symbol));
        }
        rest = later;
    }
    Ok(())
}

/// Why a string is no [`Alphabet`].
#[derive(Debug, PartialEq, Eq)]
pub enum ParseAlphabetError {
    /// It is not 64 bytes long.
    InvalidLength,
    /// This byte stands twice.
    DuplicatedByte(u8),
    /// This byte is not from the space to `~`.
    UnprintableByte(u8),
    /// This byte is the pad.
    ReservedByte(u8),
}

impl fmt::Display for ParseAlphabetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (fault, byte) = match self {
            Self::InvalidLength => return f.write_str("Invalid length: an alphabet has 64 bytes"),
            Self::DuplicatedByte(byte) => ("Duplicated", byte),
            Self::UnprintableByte(byte) => ("Unprintable", byte),
            Self::ReservedByte(byte) => ("Reserved", byte),
        };
        write!(f, "{fault} byte: '{}' in the alphabet", byte.escape_ascii())
    }
}

impl Error for ParseAlphabetError {}

/// The symbols of one of any64's presets.
#[inline]
const fn of<A: any64::ConstAlphabet>() -> Alphabet {
    let symbols = *A::CODEC.alphabet().as_str().as_bytes().first_chunk().unwrap();
    Alphabet { symbols, pad: DEFAULT_PAD }
}

/// RFC 4648's `A-Za-z0-9+/`.
pub const STANDARD: Alphabet = of::<any64::Standard>();
/// RFC 4648's `A-Za-z0-9-_`.
pub const URL_SAFE: Alphabet = of::<any64::UrlSafe>();
/// crypt(3)'s `./0-9A-Za-z`. An engine takes the most significant bits first, as crypt(3) does not.
pub const CRYPT: Alphabet = of::<any64::Crypt>();
/// bcrypt's `./A-Za-z0-9`.
pub const BCRYPT: Alphabet = of::<any64::Bcrypt>();
/// The `A-Za-z0-9+,` of IMAP mailbox names.
pub const IMAP_MUTF7: Alphabet = of::<any64::Imap>();
/// The symbols of BinHex 4.0.
pub const BIN_HEX: Alphabet = of::<any64::BinHex>();
