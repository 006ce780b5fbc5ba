//! The loops that the vector backends share, written over the tokens of `raw`.
//!
//! Whatever touches a vector is always inlined, closures too, so that it is compiled with the features of
//! the routine that calls it. Unoptimised builds inline none of it, since they give each inlined local a
//! stack slot of its own. A condition in a `const` block keeps the branch that it rules out from being
//! compiled at all.
//!
//! A loop tests the lengths of its text and its room in its own condition, and then shrinks them. That
//! lets the compiler drop the checks of each load and store within it.

pub(super) mod decode;
pub(super) mod encode;
pub(super) mod indexes;
pub(super) mod lanes;
mod short;
pub(super) mod shuffle;

use crate::raw::{Simd, Unmasked, load, recast};

pub(super) type Vector<Cpu> = <Cpu as Simd>::Vector;

/// The shortest input for the vector loops, which end with a load of its last 16 bytes.
const SHORTEST: usize = 16;

/// `entries` in every 16 lanes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn table<Cpu: Simd>(cpu: Cpu, entries: &[u8; 16]) -> Cpu::Vector {
    cpu.repeat(load(entries, 0))
}

/// `byte` in every lane.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn splat<Cpu: Simd>(cpu: Cpu, byte: u8) -> Cpu::Vector {
    table(cpu, &[byte; 16])
}

/// Four words, in every 16 lanes. Every vector backend is little-endian.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn from_words<Cpu: Simd>(cpu: Cpu, words: [u32; 4]) -> Cpu::Vector {
    cpu.repeat(recast(words))
}

/// The first 16 lanes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn first_words<Cpu: Unmasked>(cpu: Cpu, vector: Cpu::Vector) -> [u32; 4] {
    recast(cpu.first_block(vector))
}

/// The lowest `count` bits, for `count` from 1 to 64.
#[cfg_attr(not(any64_unoptimised), inline(always))]
const fn low_bits(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}
