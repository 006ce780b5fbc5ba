//! Why encoding or decoding failed.

use core::{error::Error, fmt};

/// A fault in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// The offset and value of a byte that is no symbol, or of a pad where none may be.
    InvalidByte(usize, u8),
    /// The number of symbols, which leaves one alone in the last group.
    InvalidLength(usize),
    /// The offset and byte of a last symbol whose unused bits are not zero.
    #[cfg(not(v0_23))]
    InvalidLastSymbol(usize, u8),
    /// The unused bits of the last symbol are not zero.
    #[cfg(v0_23)]
    InvalidLastSymbol {
        /// Where the symbol is in the text.
        offset: usize,
        /// The symbol's byte.
        symbol: u8,
        /// The six bits that it stands for.
        symbol_value: u8,
    },
    /// The pads break the engine's [`DecodePaddingMode`](crate::engine::DecodePaddingMode).
    InvalidPadding,
}

impl DecodeError {
    #[cfg(v0_23)]
    pub(crate) fn last_symbol(offset: usize, symbol: u8, symbol_value: u8) -> Self {
        Self::InvalidLastSymbol { offset, symbol, symbol_value }
    }

    #[cfg(not(v0_23))]
    pub(crate) fn last_symbol(offset: usize, symbol: u8, _symbol_value: u8) -> Self {
        Self::InvalidLastSymbol(offset, symbol)
    }

    /// This error from a piece of text, as the error of a whole text with `start` bytes before it.
    #[cfg(feature = "std")]
    pub(crate) fn after(mut self, start: usize) -> Self {
        let number = match &mut self {
            Self::InvalidByte(offset, _) => offset,
            Self::InvalidLength(len) => len,
            #[cfg(not(v0_23))]
            Self::InvalidLastSymbol(offset, _) => offset,
            #[cfg(v0_23)]
            Self::InvalidLastSymbol { offset, .. } => offset,
            Self::InvalidPadding => return self,
        };
        *number = number.wrapping_add(start);
        self
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (offset, symbol) = match *self {
            Self::InvalidByte(offset, byte) => {
                return write!(f, "invalid byte '{}' at offset {offset}", byte.escape_ascii());
            }
            Self::InvalidLength(len) => {
                return write!(f, "invalid length {len}: one symbol is left over");
            }
            Self::InvalidPadding => return f.write_str("padding is missing, short or not allowed"),
            #[cfg(not(v0_23))]
            Self::InvalidLastSymbol(offset, symbol) => (offset, symbol.escape_ascii()),
            #[cfg(v0_23)]
            Self::InvalidLastSymbol { offset, symbol, .. } => (offset, symbol.escape_ascii()),
        };
        write!(f, "the last symbol, '{symbol}' at offset {offset}, has unused bits that are set")
    }
}

impl Error for DecodeError {}

/// Why decoding into a slice failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeSliceError {
    /// The text has a fault.
    DecodeError(DecodeError),
    /// The bytes do not fit.
    OutputSliceTooSmall,
}

impl DecodeSliceError {
    /// The fault in the text, for a caller that must have given enough room.
    #[track_caller]
    pub(crate) fn expect_fault(self) -> DecodeError {
        match self {
            Self::DecodeError(fault) => fault,
            Self::OutputSliceTooSmall => panic!("{self}"),
        }
    }
}

impl From<DecodeError> for DecodeSliceError {
    fn from(fault: DecodeError) -> Self {
        Self::DecodeError(fault)
    }
}

impl fmt::Display for DecodeSliceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DecodeError(fault) => fault.fmt(f),
            Self::OutputSliceTooSmall => f.write_str("the output is too small for the bytes"),
        }
    }
}

impl Error for DecodeSliceError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::DecodeError(fault) => Some(fault),
            Self::OutputSliceTooSmall => None,
        }
    }
}

/// Why encoding into a slice failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EncodeSliceError {
    /// The text does not fit.
    OutputSliceTooSmall,
}

impl fmt::Display for EncodeSliceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the output is too small for the text")
    }
}

impl Error for EncodeSliceError {}
