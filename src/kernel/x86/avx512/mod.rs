//! AVX-512 VBMI, after Muła and Lemire: 64 characters at a time, with masks instead of scalar tails.
//!
//! Built with `--cfg any64_model`, the same source runs on a software model of its instructions.

#![cfg_attr(any64_model, allow(unused_unsafe, reason = "most of the model is safe"))]

mod decode;
mod encode;
#[cfg(any(test, any64_model))]
mod model;

#[cfg(not(any64_model))]
use core::arch::x86_64 as isa;
#[cfg(any64_model)]
use model as isa;

use super::cpuid::Level;
use crate::kernel::generic::{Decode, Vector, entry::spaced_entry_point, lanewise};
use crate::kernel::{Kernel, Lines, Moved, Output, Scheme};
use crate::options::LineEnding;
use encode::{narrow_lines, wide_lines};
use isa::*;

pub(in crate::kernel) static KERNEL: Kernel = Kernel {
    name: "avx512",
    // It multiplies lengths by up to 64, for which the 32-bit `usize` of the x32 ABI is too small.
    is_supported: || usize::BITS == 64 && (cfg!(any64_model) || Level::Avx512.is_supported()),
    encode,
    encode_lines,
    decode,
    decode_spaced,
};

/// The functions that enable `$features`. The short paths stand apart, so that they need no frame.
macro_rules! entry_points {
    ($features:literal) => {
        /// # Safety
        /// See `Kernel`.
        #[target_feature(enable = $features)]
        unsafe fn encode(scheme: &Scheme, src: &[u8], dst: &mut Output) {
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn general(scheme: &Scheme, src: &[u8], dst: &mut Output) {
                // SAFETY: passed on from the caller.
                unsafe { encode::plain::general(scheme, src, dst) }
            }

            // SAFETY: passed on from the caller.
            unsafe {
                if !encode::plain::short(scheme, src, dst) {
                    general(scheme, src, dst);
                }
            }
        }

        /// # Safety
        /// See `Kernel`.
        #[target_feature(enable = $features)]
        unsafe fn encode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
            // SAFETY: passed on from the caller.
            unsafe {
                match lines.ending {
                    _ if lines.width < wide_lines::NARROWEST => narrow_lines::encode(scheme, src, dst, lines),
                    LineEnding::Lf => wide_lines::encode::<1>(scheme, src, dst, lines),
                    LineEnding::Crlf => wide_lines::encode::<2>(scheme, src, dst, lines),
                }
            }
        }

        /// # Safety
        /// See `Kernel`.
        #[inline(never)]
        #[target_feature(enable = $features)]
        unsafe fn decode(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn general(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
                // SAFETY: passed on from the caller.
                unsafe { decode::general(scheme, src, dst) }
            }

            // SAFETY: passed on from the caller.
            unsafe {
                if decode::short(scheme, src, dst) { src.len() } else { general(scheme, src, dst) }
            }
        }

        spaced_entry_point!(features: $features, vector: Avx512, decoders: [decode::Decoder]);
    };
}

#[cfg(not(any64_model))]
entry_points!("avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt");
#[cfg(any64_model)]
entry_points!("sse2");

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
    #[inline(always)]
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
    const FIRST: &Self = &masks!(|lanes| lanes);

    /// # Safety
    /// `len` is at most 64.
    #[inline(always)]
    unsafe fn get(&self, len: usize) -> u64 {
        // SAFETY: passed on from the caller.
        unsafe { *self.0.get_unchecked(len) }
    }
}

/// The mask of the first `count` lanes. `count` is below 256, and may be over 64.
///
/// # Safety
/// The CPU runs this backend.
#[inline(always)]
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

    lanewise! {
        shuffle => _mm512_shuffle_epi8,
        and => _mm512_and_si512,
    }

    #[inline(always)]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm512_loadu_si512(src.cast()) })
    }

    #[inline(always)]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the caller vouches for the CPU, and the table is 16 bytes.
        Self(unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())) })
    }

    #[inline(always)]
    fn shift_right_3(self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm512_srli_epi16::<3>(self.0) })
    }

    #[inline(always)]
    fn sign_bits(self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_movepi8_mask(self.0) }
    }

    #[inline(always)]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_cmpeq_epi8_mask(self.0, other.0) }
    }

    #[inline(always)]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm512_mask_blend_epi8(u64::MAX << count, self.0, other.0) })
    }

    #[inline(always)]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { _mm512_storeu_si512(dst.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn copy_kept(keep: u64, src: *const u8, dst: *mut u8) -> usize {
        // Compressing straight to memory is microcoded on Zen 4, so this goes through a register.
        // It merges, since Bochs 2.7 gets the zeroing form wrong when every lane is kept.
        // SAFETY: passed on from the caller.
        unsafe {
            let text = Self::load(src).0;
            Self(_mm512_mask_compress_epi8(text, keep, text)).store(dst);
        }
        keep.count_ones() as usize
    }
}
