//! [`Alphabet`], and the common ones.

use any64::{Codec, Padding};
use core::{error::Error, fmt, mem, ptr};

const DEFAULT_PAD: u8 = b'=';

/// Sixty-four distinct printable ASCII symbols, and a pad that is not among them.
//
// The tables are built here and not in the engine. So making an engine at run time is only a copy,
// and a program whose alphabets are constants links only their routines.
#[derive(Clone, PartialEq, Eq)]
pub struct Alphabet {
    /// Reads and writes bare symbols. Pads, and all else that a config decides, are the engine's job.
    pub(crate) codec: Codec,
    /// The codec's symbols again, since it lends them only as a `str`, which it checks each time.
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
    #[cfg_attr(v0_23, must_use)]
    pub fn as_str(&self) -> &str {
        self.codec.alphabet().as_str()
    }

    // Inline, so that only a program that calls it at run time compiles any64's table builder.
    #[inline]
    const fn build(symbols: &str, pad: u8) -> Result<Self, ParseAlphabetError> {
        if let Err(error) = check(symbols.as_bytes(), pad) {
            return Err(error);
        }
        let Ok(alphabet) = any64::Alphabet::new(symbols) else {
            panic!("any64 takes any 64 distinct printable symbols");
        };
        Ok(Self::around(&Codec::new(alphabet), pad))
    }

    /// The symbols of `codec`, whose options must be the defaults but for its padding.
    #[inline]
    const fn around(codec: &Codec, pad: u8) -> Self {
        let symbols = *codec.alphabet().as_str().as_bytes().first_chunk().unwrap();
        Self { codec: codec.with_padding(Padding::Forbidden), symbols, pad }
    }

    /// `clone`, which a `const fn` cannot call.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) const fn copy(&self) -> Self {
        const { assert!(!mem::needs_drop::<Self>()) };
        // SAFETY: a `Codec` is only tables and shared references to statics, and its own `clone`
        // copies them bit for bit.
        unsafe { ptr::read(self) }
    }
}

#[cfg(v0_23)]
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

impl TryFrom<&str> for Alphabet {
    type Error = ParseAlphabetError;

    #[inline]
    fn try_from(symbols: &str) -> Result<Self, ParseAlphabetError> {
        Self::new(symbols)
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pad = char::from(self.pad);
        f.debug_struct("Alphabet").field("symbols", &self.as_str()).field("pad", &pad).finish()
    }
}

const fn is_printable(byte: u8) -> bool {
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

/// A printable ASCII byte, which may serve as a symbol or as the pad.
#[cfg(v0_23)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(u8);

#[cfg(v0_23)]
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

#[cfg(v0_23)]
impl From<Symbol> for u8 {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        symbol.0
    }
}

#[cfg(v0_23)]
impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.as_char())
    }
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
        let (byte, fault) = match self {
            Self::InvalidLength => return f.write_str("an alphabet must be 64 bytes long"),
            Self::DuplicatedByte(byte) => (byte, "stands twice"),
            Self::UnprintableByte(byte) => (byte, "is not printable ASCII"),
            Self::ReservedByte(byte) => (byte, "is the pad"),
        };
        write!(f, "the alphabet's symbol '{}' {fault}", byte.escape_ascii())
    }
}

impl Error for ParseAlphabetError {}

/// The symbols of one of any64's presets.
#[inline]
const fn of<A: any64::ConstAlphabet>() -> Alphabet {
    Alphabet::around(&A::CODEC.with_bit_order(any64::BitOrder::Msb), DEFAULT_PAD)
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
