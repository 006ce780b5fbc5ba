//! NEON's vectors.

use core::arch::aarch64::*;

use crate::kernel::generic::lanes::mask_from;
use crate::kernel::generic::{Unmasked, Vector, enter_with, lanewise};

#[derive(Clone, Copy)]
pub(super) struct Neon(pub uint8x16_t);

impl Neon {
    /// One bit from each byte, all of which are 0 or 0xFF.
    #[inline]
    #[target_feature(enable = "neon")]
    fn bits(flags: uint8x16_t) -> u64 {
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = vandq_u8(flags, weights);
        vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
    }
}

impl Vector for Neon {
    const LEN: usize = 16;

    enter_with!("neon");

    lanewise! {
        min_unsigned => vminq_u8,
        and => vandq_u8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { vld1q_u8(src) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the table fills a vector.
        unsafe { Self::load(table.as_ptr()) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shuffle(self, indexes: Self) -> Self {
        // SAFETY: this module is built only where NEON is on.
        Self(unsafe { vqtbl1q_u8(self.0, vandq_u8(indexes.0, vdupq_n_u8(0x8F))) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        // SAFETY: this module is built only where NEON is on.
        Self(unsafe { vshrq_n_u8::<3>(self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        // SAFETY: this module is built only where NEON is on.
        unsafe { Self::bits(vcltzq_s8(vreinterpretq_s8_u8(self.0))) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: this module is built only where NEON is on.
        unsafe { Self::bits(vceqq_u8(self.0, other.0)) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { vst1q_u8(dst, self.0) }
    }
}

impl Unmasked for Neon {
    lanewise! {
        or => vorrq_u8,
        xor => veorq_u8,
        equal => vceqq_u8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: NEON is on, and the mask is longer than a vector.
        Self(unsafe { vbslq_u8(vld1q_u8(mask_from(count).as_ptr()), other.0, self.0) })
    }
}
