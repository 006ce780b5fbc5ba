//! A build without vector instructions. Other builds take this module from their target's file.

use super::SCALAR;

pub(crate) const TOP_LEVEL: u8 = SCALAR;

pub(super) fn detect_level() -> u8 {
    TOP_LEVEL
}
