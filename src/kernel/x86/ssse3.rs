//! SSSE3: 16 bytes at a time.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use core::arch::asm;

use crate::kernel::generic::encode::EncodeLoops;
use crate::kernel::generic::lanes::mask_from;
use crate::kernel::generic::shuffle::{Encoder, Narrow};
use crate::kernel::generic::{Unmasked, Vector, enter_with, lanewise};

impl<const SHAPE: u8, const MSB: bool> EncodeLoops for Encoder<Ssse3, SHAPE, MSB> {}

#[derive(Clone, Copy)]
pub(super) struct Ssse3(pub __m128i);

/// Masks and multipliers that shift the four sextets of a group, two to a multiplication.
pub(super) const HIGH_SEXTETS: i32 = 0x3F << 10 | 0x3F << (16 + 6);
pub(super) const SHIFT_HIGH_DOWN: i32 = 1 << (16 - 10) | 1 << (16 + 16 - 6);
pub(super) const LOW_SEXTETS: i32 = 0x3F << 4 | 0x3F << 16;
pub(super) const SHIFT_LOW_UP: i32 = 1 << 4 | 1 << (16 + 8);

impl Vector for Ssse3 {
    const LEN: usize = 16;

    enter_with!("ssse3");

    lanewise! {
        min_unsigned => _mm_min_epu8,
        shuffle => _mm_shuffle_epi8,
        and => _mm_and_si128,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { _mm_loadu_si128(src.cast()) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the caller vouches for the CPU, and the table fills a vector.
        unsafe { Self::load(table.as_ptr()) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm_srli_epi16::<3>(self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm_movemask_epi8(self.0) }.cast_unsigned().into()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm_cmpeq_epi8(self.0, other.0) }).sign_bits()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { _mm_storeu_si128(dst.cast(), self.0) }
    }
}

impl Unmasked for Ssse3 {
    lanewise! {
        or => _mm_or_si128,
        xor => _mm_xor_si128,
        equal => _mm_cmpeq_epi8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: `self` proves the CPU, and the mask is longer than a vector.
        let mask = unsafe { Self::load(mask_from(count).as_ptr()) };
        self.xor(self.xor(other).and(mask))
    }
}

impl Narrow for Ssse3 {
    lanewise! {
        add => _mm_add_epi8,
        sub => _mm_sub_epi8,
        add_saturating_signed => _mm_adds_epi8,
        max_unsigned => _mm_max_epu8,
        greater_signed => _mm_cmpgt_epi8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self) -> Self {
        // SAFETY: `self` proves the CPU, and the instructions touch only these registers.
        unsafe {
            let mut high = _mm_and_si128(self.0, _mm_set1_epi32(HIGH_SEXTETS));
            let mut low = _mm_and_si128(self.0, _mm_set1_epi32(LOW_SEXTETS));
            // The compiler turns the intrinsics into shifts and blends, at half the speed.
            asm!(
                "pmulhuw {high}, {down}",
                "pmullw {low}, {up}",
                high = inout(xmm_reg) high,
                low = inout(xmm_reg) low,
                down = in(xmm_reg) _mm_set1_epi32(SHIFT_HIGH_DOWN),
                up = in(xmm_reg) _mm_set1_epi32(SHIFT_LOW_UP),
                options(pure, nomem, nostack, preserves_flags),
            );
            Self(_mm_or_si128(high, low))
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, weights: [Self; 2]) -> Self {
        // SAFETY: `self` proves the CPU.
        Self(unsafe { _mm_madd_epi16(_mm_maddubs_epi16(self.0, weights[0].0), weights[1].0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_groups_exact(src: *const u8) -> Self {
        // SAFETY: these are 8 and 4 of the 12 bytes that the caller vouches for.
        Self(unsafe { _mm_unpacklo_epi64(_mm_loadu_si64(src), _mm_loadu_si32(src.add(8))) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_last<const N: usize>(self, dst: *mut u8, end: *mut u8) {
        // SAFETY: these are the first 8 and the last `N - 8` of the bytes that the caller vouches for.
        unsafe {
            let (rest, at) = (_mm_srli_si128::<8>(self.0), end.sub(N - 8));
            _mm_storeu_si64(dst, self.0);
            if N == 16 { _mm_storeu_si64(at, rest) } else { _mm_storeu_si32(at, rest) }
        }
    }
}
