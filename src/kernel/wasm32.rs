//! WebAssembly, whose one vector backend runs the shared loops.

use super::contract::{Decoders, Encoders};
use super::generic::encode::SplitSextets;
use super::generic::shuffle::{Decoder, Encoder, MergeSextets};
use super::generic::{decode, encode};
use super::secret;
use crate::raw::arch::Simd128;
use core::arch::wasm32::*;

pub(super) const NAMES: [&str; 1] = ["simd128"];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool>() -> [Encoders; NAMES.len()] {
    [encode::encoders::<Encoder<Simd128, SHAPE, MSB>>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; NAMES.len()] {
    [decode::decoders::<Decoder<Simd128, SHAPE>>()]
}

pub(super) const SECRET: [secret::Routines; NAMES.len()] = [secret::rows::routines::<Simd128>()];

impl SplitSextets for Simd128 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, groups: v128) -> v128 {
        let sextet = |shifted, byte: u32| v128_and(shifted, u32x4_splat(0x3F << (8 * byte)));
        let a = sextet(u32x4_shr(groups, 10), 0);
        let b = sextet(u32x4_shl(groups, 4), 1);
        let c = sextet(u32x4_shr(groups, 6), 2);
        let d = sextet(u32x4_shl(groups, 8), 3);
        v128_or(v128_or(a, b), v128_or(c, d))
    }
}

impl MergeSextets for Simd128 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, values: v128, weights: [v128; 2]) -> v128 {
        let low = |pairs| v128_and(pairs, u16x8_splat(0xFF));
        let firsts = u16x8_mul(low(values), low(weights[0]));
        let seconds = u16x8_mul(u16x8_shr(values, 8), u16x8_shr(weights[0], 8));
        i32x4_dot_i16x8(v128_or(firsts, seconds), weights[1])
    }
}
