//! The calls that are particular to 0.22.

use super::base64::DecodeError;
use super::base64::alphabet::{Alphabet, ParseAlphabetError};
use super::common::Record;
use crate::cases::Task;

pub const HAS_CUSTOM_PADS: bool = false;

pub fn alphabet(symbols: &str, pad: u8) -> Result<Alphabet, ParseAlphabetError> {
    assert!(HAS_CUSTOM_PADS || pad == b'=');
    Alphabet::new(symbols)
}

pub fn last_symbol(error: &DecodeError) -> (usize, u8) {
    let DecodeError::InvalidLastSymbol(offset, symbol) = *error else { unreachable!() };
    (offset, symbol)
}

/// It has none but the common ones.
pub fn run_constants(_: &Task) -> Record {
    Record::new()
}

macro_rules! padding_method {
    () => {};
}
pub(super) use padding_method;
