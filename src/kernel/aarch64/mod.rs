//! 64-bit ARM. NEON looks up 64 bytes at once, so the same routines serve every shape.

mod neon;
mod secret;

use super::backend::Offer;
use super::generic::{decode, encode};
use super::routines::{Decoders, Encoders};

pub(super) const OFFERS: [Offer; 1] = [Offer { name: "neon", is_supported: || true }];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [encode::routines::<neon::Encoder<MSB>, WIDTH>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    [decode::routines::<neon::Decoder<MSB>>()]
}

pub(super) const SECRET: [super::secret::Routines; OFFERS.len()] = [secret::ROUTINES];
