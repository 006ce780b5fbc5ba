//! WebAssembly's 128-bit vectors.

use core::arch::wasm32::*;

use crate::kernel::generic::encode::EncodeLoops;
use crate::kernel::generic::lanes::mask_from;
use crate::kernel::generic::shuffle::{Encoder, Narrow};
use crate::kernel::generic::{Unmasked, Vector, enter_with, lanewise};

impl<const SHAPE: u8, const MSB: bool> EncodeLoops for Encoder<Simd128, SHAPE, MSB> {}

#[derive(Clone, Copy)]
pub(super) struct Simd128(v128);

impl Vector for Simd128 {
    const LEN: usize = 16;

    enter_with!("simd128");

    lanewise! {
        min_unsigned => u8x16_min,
        and => v128_and,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller. The load needs no alignment.
        Self(unsafe { v128_load(src.cast()) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the table fills a vector.
        unsafe { Self::load(table.as_ptr()) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shuffle(self, indexes: Self) -> Self {
        // A swizzle gives zero for any index past 15.
        Self(u8x16_swizzle(self.0, v128_and(indexes.0, u8x16_splat(0x8F))))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        Self(u16x8_shr(self.0, 3))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        u8x16_bitmask(self.0).into()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        Self(u8x16_eq(self.0, other.0)).sign_bits()
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller. The store needs no alignment.
        unsafe { v128_store(dst.cast(), self.0) }
    }
}

impl Unmasked for Simd128 {
    lanewise! {
        or => v128_or,
        xor => v128_xor,
        equal => u8x16_eq,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: the mask is longer than a vector.
        let mask = unsafe { Self::load(mask_from(count).as_ptr()) };
        Self(v128_bitselect(other.0, self.0, mask.0))
    }
}

impl Narrow for Simd128 {
    lanewise! {
        add => u8x16_add,
        sub => u8x16_sub,
        add_saturating_signed => i8x16_add_sat,
        max_unsigned => u8x16_max,
        greater_signed => i8x16_gt,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self) -> Self {
        let sextet = |shifted, byte: u32| v128_and(shifted, u32x4_splat(0x3F << (8 * byte)));
        let a = sextet(u32x4_shr(self.0, 10), 0);
        let b = sextet(u32x4_shl(self.0, 4), 1);
        let c = sextet(u32x4_shr(self.0, 6), 2);
        let d = sextet(u32x4_shl(self.0, 8), 3);
        Self(v128_or(v128_or(a, b), v128_or(c, d)))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, weights: [Self; 2]) -> Self {
        let low = |pairs| v128_and(pairs, u16x8_splat(0xFF));
        let firsts = u16x8_mul(low(self.0), low(weights[0].0));
        let seconds = u16x8_mul(u16x8_shr(self.0, 8), u16x8_shr(weights[0].0, 8));
        Self(i32x4_dot_i16x8(v128_or(firsts, seconds), weights[1].0))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_groups_exact(src: *const u8) -> Self {
        // SAFETY: these are 8 and 4 of the 12 bytes that the caller vouches for.
        Self(unsafe {
            let last = src.add(8).cast::<u32>().read_unaligned();
            u64x2(src.cast::<u64>().read_unaligned(), last.into())
        })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_last<const N: usize>(self, dst: *mut u8, end: *mut u8) {
        // SAFETY: these are the first 8 and the last `N - 8` of the bytes that the caller vouches for.
        unsafe {
            dst.cast::<u64>().write_unaligned(u64x2_extract_lane::<0>(self.0));
            if N == 16 {
                end.sub(N - 8).cast::<u64>().write_unaligned(u64x2_extract_lane::<1>(self.0));
            } else {
                end.sub(N - 8).cast::<u32>().write_unaligned(u32x4_extract_lane::<2>(self.0));
            }
        }
    }
}
