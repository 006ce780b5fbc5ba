//! AVX-512 VBMI, after Muła and Lemire: 64 characters at a time, with masks instead of scalar tails.
//!
//! `encode/steps.rs` and `decode/steps.rs` hold the paper's instructions, and the rest is loops that
//! call them. The gains that comments give are for an AMD Zen 4.
//!
//! Built with `--cfg any64_model`, the same source runs on a software model of its instructions.

#![cfg_attr(any64_model, allow(unused_unsafe, reason = "most of the model is safe"))]

mod decode;
mod encode;
#[cfg(any(test, any64_model))]
mod model;
pub(super) mod secret;

#[cfg(not(any64_model))]
use core::arch::x86_64 as isa;
#[cfg(any64_model)]
use model as isa;

pub(super) use decode::DECODERS;

use super::cpuid::Level;
use crate::kernel::contract::Encoders;
use crate::kernel::generic::{Vector, enter_with, lanewise};
use isa::*;

pub(super) fn is_supported() -> bool {
    // It multiplies lengths by up to 64, for which the 32-bit `usize` of the x32 ABI is too small.
    usize::BITS == 64 && (cfg!(any64_model) || Level::Avx512.is_supported())
}

// The alphabet is three registers, so the same routines serve every shape.
pub(super) const ENCODERS: Encoders =
    Encoders { encode: Avx512::enter::<encode::Plain>, encode_lines: encode::wrapped };

/// Builds a register's 64 bytes from an expression of the lane.
macro_rules! register {
    (|$lane:ident| $byte:expr) => {{
        let mut bytes = [0; 64];
        let mut $lane = 0;
        while $lane < 64 {
            bytes[$lane] = $byte as u8;
            $lane += 1;
        }
        Register(bytes)
    }};
}
use register;

#[repr(align(64))]
struct Register([u8; 64]);

impl Register {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(&self) -> __m512i {
        // SAFETY: the caller vouches for the CPU, and these are 64 bytes.
        unsafe { Avx512::load(self.0.as_ptr()).0 }
    }
}

/// Builds `Masks` from an expression of the length for how many lanes each takes.
macro_rules! masks {
    (|$len:ident| $lanes:expr) => {{
        let mut masks = [0; 65];
        let mut $len = 0;
        while $len <= 64 {
            masks[$len] = !u64::MAX.unbounded_shl($lanes as u32);
            $len += 1;
        }
        Masks(masks)
    }};
}
use masks;

/// A mask for each length. Loading one is a single instruction, and working it out three or more.
struct Masks([u64; 65]);

impl Masks {
    /// For each length, the mask of the first so many lanes.
    const FIRST: &Self = &masks!(|lanes| lanes);

    /// The mask for `len`.
    ///
    /// # Safety
    /// `len` is at most 64.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn get(&self, len: usize) -> u64 {
        debug_assert!(len <= 64);
        // SAFETY: passed on from the caller.
        unsafe { *self.0.get_unchecked(len) }
    }
}

/// The mask of the first `count` lanes. `count` is below 256, and may be over 64.
///
/// # Safety
/// The CPU runs this backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn first_lanes(count: usize) -> u64 {
    debug_assert!(count < 256);
    // SAFETY: passed on from the caller.
    unsafe { _bzhi_u64(u64::MAX, count as u32) }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Avx512(__m512i);

impl Vector for Avx512 {
    const LEN: usize = 64;

    #[cfg(not(any64_model))]
    enter_with!("avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt");
    #[cfg(any64_model)]
    enter_with!("sse2");

    lanewise! {
        min_unsigned => _mm512_min_epu8,
        shuffle => _mm512_shuffle_epi8,
        and => _mm512_and_si512,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm512_loadu_si512(src.cast()) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the caller vouches for the CPU, and the table is 16 bytes.
        Self(unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm512_srli_epi16::<3>(self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_movepi8_mask(self.0) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_cmpeq_epi8_mask(self.0, other.0) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { _mm512_storeu_si512(dst.cast(), self.0) }
    }
}
