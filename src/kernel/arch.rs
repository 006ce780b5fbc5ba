//! The vector backends of a build that has none. Other builds take this module from their target's file.

use super::contract::{Decoders, Encoders};
use super::secret;

/// From the lowest level up. The lists below give their routines in the same order.
pub(super) const NAMES: [&str; 0] = [];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool>() -> [Encoders; NAMES.len()] {
    []
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; NAMES.len()] {
    []
}

pub(super) const SECRET: [secret::Routines; NAMES.len()] = [];
