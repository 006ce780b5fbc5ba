//! Two ways to look up symbols' values. A lookup costs more the more registers it spans.

use super::Vector;
use crate::alphabet::{INVALID, shuffle::FIVE_ROWS_FROM};
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::splat;
use crate::raw::{Simd, Unmasked, arch::Neon, load};

/// Set in what a `Lookup` gives for a symbol, and for nothing else. The scheme's table marks the
/// other bytes, but a lookup out of range gives zero, so here the bit is flipped.
const FOUND: u8 = INVALID;

pub(super) trait Lookup {
    const IS_TRANSLATED: bool = false;

    fn new(cpu: Neon, scheme: &DecodeScheme) -> Self;

    /// Each symbol's value, with `FOUND`.
    fn values(&self, cpu: Neon, text: Vector) -> Vector;
}

/// For any alphabet.
pub(super) struct EightRows {
    low: [Vector; 4],
    high: [Vector; 4],
}

impl Lookup for EightRows {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &DecodeScheme) -> Self {
        Self { low: rows(cpu, scheme, 0), high: rows(cpu, scheme, 64) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, cpu: Neon, text: Vector) -> Vector {
        cpu.or(cpu.tbl4(self.low, text), cpu.tbl4(self.high, cpu.sub(text, splat(cpu, 64))))
    }
}

/// For `ValueShape::FiveRows`.
pub(super) struct FiveRows {
    low: [Vector; 4],
    high: [Vector; 1],
}

impl Lookup for FiveRows {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &DecodeScheme) -> Self {
        Self {
            low: rows(cpu, scheme, FIVE_ROWS_FROM),
            high: rows(cpu, scheme, FIVE_ROWS_FROM + 64),
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, cpu: Neon, text: Vector) -> Vector {
        let low = cpu.tbl4(self.low, cpu.sub(text, splat(cpu, FIVE_ROWS_FROM)));
        cpu.tbx(low, self.high[0], cpu.sub(text, splat(cpu, FIVE_ROWS_FROM + 64)))
    }
}

/// For values that were looked up already. They need no check, and so no `FOUND`.
pub(super) struct Translated;

impl Lookup for Translated {
    const IS_TRANSLATED: bool = true;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(_: Neon, _: &DecodeScheme) -> Self {
        Self
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, _: Neon, values: Vector) -> Vector {
        values
    }
}

/// Turns the values of the scheme's table into those of a `Lookup`, and back.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn flip_found(cpu: Neon, values: Vector) -> Vector {
    cpu.xor(values, splat(cpu, FOUND))
}

/// What a lookup gives for the bytes from `first` on.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn rows<const N: usize>(cpu: Neon, scheme: &DecodeScheme, first: u8) -> [Vector; N] {
    let mut rows: [Vector; N] = load(&scheme.values, first.into());
    for row in &mut rows {
        *row = flip_found(cpu, *row);
    }
    rows
}
