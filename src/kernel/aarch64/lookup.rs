//! Two ways to look up symbols' values. A lookup costs more the more registers it spans.

use core::arch::aarch64::*;

use crate::alphabet::{AsciiSet, INVALID};
use crate::kernel::contract::DecodeScheme;

/// Set in what a `Lookup` gives for a symbol, and for nothing else. The scheme's table marks the
/// other bytes, but a lookup out of range gives zero, so here the bit is flipped.
pub(super) const FOUND: u8 = INVALID;

pub(super) trait Lookup {
    fn new(scheme: &DecodeScheme) -> Self;

    /// Each symbol's value, with `FOUND`.
    fn values(&self, text: uint8x16_t) -> uint8x16_t;
}

/// For any alphabet.
pub(super) struct EightRows {
    low: uint8x16x4_t,
    high: uint8x16x4_t,
}

impl Lookup for EightRows {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(scheme: &DecodeScheme) -> Self {
        Self { low: four_rows(scheme, 0), high: four_rows(scheme, 64) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, text: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only where NEON is on.
        unsafe {
            vorrq_u8(vqtbl4q_u8(self.low, text), vqtbl4q_u8(self.high, counted_from(64, text)))
        }
    }
}

/// For symbols from `+` to `z`, which fill five registers. Any other byte is not found. By
/// llvm-mca's model it gains 17 to 49%.
pub(super) struct FiveRows {
    low: uint8x16x4_t,
    high: uint8x16_t,
}

impl FiveRows {
    const LOW: u8 = b'+';
    const HIGH: u8 = Self::LOW + 64;

    /// Whether it finds every symbol and alias of `scheme`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn fits(scheme: &DecodeScheme) -> bool {
        const OUTSIDE: u128 = {
            let (mut values, mut byte) = ([0; 256], FiveRows::LOW);
            while byte < FiveRows::HIGH + 16 {
                values[byte as usize] = INVALID;
                byte += 1;
            }
            u128::from_ne_bytes(AsciiSet::of(&values).columns)
        };
        u128::from_ne_bytes(scheme.set.columns) & OUTSIDE == 0
    }
}

impl Lookup for FiveRows {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(scheme: &DecodeScheme) -> Self {
        Self { low: four_rows(scheme, Self::LOW), high: row(scheme, Self::HIGH) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, text: uint8x16_t) -> uint8x16_t {
        // SAFETY: this module is built only where NEON is on.
        unsafe {
            let low = vqtbl4q_u8(self.low, counted_from(Self::LOW, text));
            vqtbx1q_u8(low, self.high, counted_from(Self::HIGH, text))
        }
    }
}

/// For values that were looked up already, in the form that the scheme's table has.
pub(super) struct Translated;

impl Lookup for Translated {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(_: &DecodeScheme) -> Self {
        Self
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn values(&self, values: uint8x16_t) -> uint8x16_t {
        flip_found(values)
    }
}

/// Turns the values of the scheme's table into those of a `Lookup`, and back.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn flip_found(values: uint8x16_t) -> uint8x16_t {
    // SAFETY: this module is built only where NEON is on.
    unsafe { veorq_u8(values, vdupq_n_u8(FOUND)) }
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn counted_from(first: u8, text: uint8x16_t) -> uint8x16_t {
    // SAFETY: this module is built only where NEON is on.
    unsafe { vsubq_u8(text, vdupq_n_u8(first)) }
}

/// What a lookup gives for the 16 bytes from `first` on.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn row(scheme: &DecodeScheme, first: u8) -> uint8x16_t {
    let values = &scheme.values[first.into()..][..16];
    // SAFETY: NEON is on, and `values` fill a vector.
    flip_found(unsafe { vld1q_u8(values.as_ptr()) })
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn four_rows(scheme: &DecodeScheme, first: u8) -> uint8x16x4_t {
    uint8x16x4_t(
        row(scheme, first),
        row(scheme, first + 16),
        row(scheme, first + 32),
        row(scheme, first + 48),
    )
}
