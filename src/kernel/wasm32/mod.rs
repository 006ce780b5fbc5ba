//! WebAssembly. A module either has vectors or fails to load, so nothing is detected.

mod simd128;

use super::backend::Offer;
use super::generic::shuffle;
use super::routines::{Decoders, Encoders};
use super::secret;
use simd128::Simd128;

pub(super) const OFFERS: [Offer; 1] = [Offer { name: "simd128", is_supported: || true }];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [shuffle::encoders::<Simd128, SHAPE, MSB, WIDTH>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    [shuffle::decoders::<Simd128, SHAPE, MSB>()]
}

pub(super) const SECRET: [secret::Routines; OFFERS.len()] = [secret::rows::routines::<Simd128>()];
