//! AVX2: 32 bytes at a time, as two halves that shuffle on their own.

mod bypass;
mod decode;
mod encode;

pub(super) use decode::decoders;

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use core::arch::asm;

use super::ssse3::{HIGH_SEXTETS, LOW_SEXTETS, SHIFT_HIGH_DOWN, SHIFT_LOW_UP, Ssse3};
use crate::kernel::generic::encode::MARGIN;
use crate::kernel::generic::lanes::mask_from;
use crate::kernel::generic::shuffle::Narrow;
use crate::kernel::generic::{Unmasked, Vector, enter_with, lanewise};

/// With `BLEND`, encoding splits sextets in four instructions and not five.
#[derive(Clone, Copy)]
pub(super) struct Avx2<const BLEND: bool>(__m256i);

impl<const BLEND: bool> Avx2<BLEND> {
    /// For loads, shuffles and stores only: `Ssse3::split_sextets` is `asm!` in the legacy encoding.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn halves(self) -> [Ssse3; 2] {
        // SAFETY: `self` proves the CPU, and AVX2 includes SSSE3.
        unsafe {
            [Ssse3(_mm256_castsi256_si128(self.0)), Ssse3(_mm256_extracti128_si256::<1>(self.0))]
        }
    }
}

/// `high` shifted down and `low` shifted up, as for SSSE3.
#[inline]
#[target_feature(enable = "avx2")]
fn shift_sextets(high: __m256i, low: __m256i) -> (__m256i, __m256i) {
    let (down, up);
    // SAFETY: the instructions are AVX2's, and touch only these registers.
    unsafe {
        asm!(
            "vpmulhuw {down}, {high}, {by_down}",
            "vpmullw {up}, {low}, {by_up}",
            down = out(ymm_reg) down,
            up = lateout(ymm_reg) up,
            high = in(ymm_reg) high,
            low = in(ymm_reg) low,
            by_down = in(ymm_reg) _mm256_set1_epi32(SHIFT_HIGH_DOWN),
            by_up = in(ymm_reg) _mm256_set1_epi32(SHIFT_LOW_UP),
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    (down, up)
}

impl<const BLEND: bool> Vector for Avx2<BLEND> {
    const LEN: usize = 32;

    enter_with!("avx2,bmi1,bmi2,popcnt");

    lanewise! {
        min_unsigned => _mm256_min_epu8,
        shuffle => _mm256_shuffle_epi8,
        and => _mm256_and_si256,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm256_loadu_si256(src.cast()) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm256_broadcastsi128_si256(Ssse3::table(table).0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm256_srli_epi16::<3>(self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm256_movemask_epi8(self.0) }.cast_unsigned().into()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm256_cmpeq_epi8(self.0, other.0) }).sign_bits()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { _mm256_storeu_si256(dst.cast(), self.0) }
    }
}

impl<const BLEND: bool> Unmasked for Avx2<BLEND> {
    lanewise! {
        or => _mm256_or_si256,
        xor => _mm256_xor_si256,
        equal => _mm256_cmpeq_epi8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: `self` proves the CPU, and the mask fills a vector.
        Self(unsafe {
            _mm256_blendv_epi8(self.0, other.0, Self::load(mask_from(count).as_ptr()).0)
        })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_without(self, gaps: u64, dst: *mut u8) -> usize {
        let ([low, high], low_gaps) = (self.halves(), gaps & 0xFFFF);
        // SAFETY: passed on from the caller. The second store of 16 bytes starts at 16 or before.
        unsafe {
            low.store_without(low_gaps, dst);
            high.store_without(gaps >> 16, dst.add(16 - low_gaps.count_ones() as usize));
        }
        32 - gaps.count_ones() as usize
    }
}

impl<const BLEND: bool> Narrow for Avx2<BLEND> {
    const EXACT_SKEW: [u8; 2] = [0, 4];
    /// One load that starts a margin early puts twelve bytes on either side of the middle.
    const INNER_SKEW: [u8; 2] = [MARGIN as u8, 0];

    lanewise! {
        add => _mm256_add_epi8,
        sub => _mm256_sub_epi8,
        add_saturating_signed => _mm256_adds_epi8,
        max_unsigned => _mm256_max_epu8,
        greater_signed => _mm256_cmpgt_epi8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe {
            if BLEND {
                let (down, up) = shift_sextets(self.0, self.0);
                let sextets = _mm256_blendv_epi8(down, up, _mm256_set1_epi16(i16::MIN));
                _mm256_and_si256(sextets, _mm256_set1_epi8(0x3F))
            } else {
                let high = _mm256_and_si256(self.0, _mm256_set1_epi32(HIGH_SEXTETS));
                let low = _mm256_and_si256(self.0, _mm256_set1_epi32(LOW_SEXTETS));
                let (down, up) = shift_sextets(high, low);
                _mm256_or_si256(down, up)
            }
        })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, weights: [Self; 2]) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm256_madd_epi16(_mm256_maddubs_epi16(self.0, weights[0].0), weights[1].0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_blocks(first: *const u8, last: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm256_loadu2_m128i(last.cast(), first.cast()) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_groups_exact(src: *const u8) -> Self {
        // SAFETY: these are the first and last 16 of the 24 bytes that the caller vouches for.
        unsafe { Self::load_blocks(src, src.add(8)) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_groups_inner(src: *const u8) -> Self {
        // SAFETY: 24 bytes and both margins make 32.
        unsafe { Self::load(src.sub(MARGIN)) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_groups_exact(self, dst: *mut u8) {
        let [low, high] = self.halves();
        // SAFETY: the first store's excess falls within the second, which ends at byte 24.
        unsafe {
            low.store(dst);
            high.store_groups_exact(dst.add(12));
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_first(self, dst: *mut u8, len: usize) {
        let [low, _] = self.halves();
        // SAFETY: passed on from the caller.
        unsafe { if len == 16 { low.store(dst) } else { low.store_groups_exact(dst) } }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_last<const N: usize>(self, dst: *mut u8, end: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { self.halves()[1].store_last::<N>(dst, end) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_groups_inner(self, dst: *mut u8) {
        let [low, high] = self.halves();
        // SAFETY: the second store ends at byte 28 of the 32 that the caller vouches for.
        unsafe {
            low.store(dst);
            high.store(dst.add(12));
        }
    }
}
