//! Why encoding or decoding failed.
//!
//! Programs look for the name of a fault in its message, so each starts with `base64`'s name for it.

use super::DecodeError;
use core::{error::Error, fmt};

impl DecodeError {
    /// This error from a piece of text, as the error of a whole text with `start` bytes before it.
    #[cfg(feature = "std")]
    pub(super) fn after(mut self, start: usize) -> Self {
        if let Self::InvalidByte(number, _)
        | Self::InvalidLength(number)
        | last_symbol!(number, _, _) = &mut self
        {
            *number = number.wrapping_add(start);
        }
        self
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::InvalidByte(offset, byte) => {
                write!(f, "Invalid symbol '{}' at offset {offset}", byte.escape_ascii())
            }
            Self::InvalidLength(len) => {
                write!(f, "Invalid input length: {len}, which leaves one symbol over")
            }
            last_symbol!(offset, symbol, _) => {
                let symbol = symbol.escape_ascii();
                write!(f, "Invalid last symbol '{symbol}' at offset {offset}: unused bits are set")
            }
            Self::InvalidPadding => f.write_str("Invalid padding"),
        }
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
    pub(super) fn expect_fault(self) -> DecodeError {
        match self {
            Self::DecodeError(fault) => fault,
            Self::OutputSliceTooSmall => panic!("Output slice is too small"),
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
            Self::DecodeError(fault) => write!(f, "DecodeError: {fault}"),
            Self::OutputSliceTooSmall => f.write_str("Output slice too small"),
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
        f.write_str("Output slice too small")
    }
}

impl Error for EncodeSliceError {}
