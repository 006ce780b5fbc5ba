//! WebAssembly. A module either has vectors or fails to load, so nothing is detected.

mod simd128;

use super::contract::{Decoders, Encoders, Offer};
use super::generic::shuffle::{Decoder, Encoder};
use super::generic::{decode, encode};
use super::secret;
use simd128::Simd128;

pub(super) const OFFERS: [Offer; 1] = [Offer { name: "simd128", is_supported: || true }];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [encode::encoders::<Encoder<Simd128, SHAPE, MSB>, WIDTH>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    [decode::decoders::<Decoder<Simd128, SHAPE>>()]
}

pub(super) const SECRET: [secret::Routines; OFFERS.len()] = [secret::rows::routines::<Simd128>()];
