//! The vector backends of a build that has none. Other builds take this module from their folder.

use super::contract::{Decoders, Encoders, Offer};
use super::secret;

/// Best first. The functions below give their routines in the same order.
pub(super) const OFFERS: [Offer; 0] = [];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    []
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    []
}

pub(super) const SECRET: [secret::Routines; OFFERS.len()] = [];
