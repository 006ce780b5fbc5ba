//! 64-bit ARM. NEON looks up 64 bytes at once, so the same routines serve every shape.

mod decode;
mod encode;
mod lookup;
mod secret;

use super::contract::{Decoders, Encoders};
use super::generic;
use crate::alphabet::shuffle::ValueShape;
use crate::raw::{Simd, arch::Neon};
use lookup::{EightRows, FiveRows};

type Vector = <Neon as Simd>::Vector;

pub(super) const NAMES: [&str; 1] = ["neon"];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool>() -> [Encoders; NAMES.len()] {
    [generic::encode::encoders::<encode::Encoder<MSB>>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; NAMES.len()] {
    [if const { SHAPE == ValueShape::FiveRows as u8 } {
        generic::decode::decoders::<decode::Decoder<FiveRows, MSB>>()
    } else {
        generic::decode::decoders::<decode::Decoder<EightRows, MSB>>()
    }]
}

pub(super) const SECRET: [super::secret::Routines; NAMES.len()] = [secret::ROUTINES];
