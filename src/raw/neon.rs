//! 64-bit ARM's NEON. The whole program is built for it, so nothing is detected.

use super::{Output, SCALAR, Simd, Unmasked, out_of_bounds};
use core::arch::aarch64::{uint8x16_t as V, *};

pub(crate) const TOP_LEVEL: u8 = SCALAR + 1;

pub(super) fn detect_level() -> u8 {
    const { assert!(cfg!(target_feature = "neon")) };
    TOP_LEVEL
}

macro_rules! level_of {
    ("neon") => {
        TOP_LEVEL
    };
}

instruction_set! {
    Neon = "neon";

    impl Simd<Vector = V, Block = V> {
        fn repeat(block: V) -> V = block;
        fn shuffle(table: V, indexes: V) -> V = vqtbl1q_u8(table, vandq_u8(indexes, vdupq_n_u8(0x8F)));
        fn and(a: V, b: V) -> V = vandq_u8(a, b);
        fn or(a: V, b: V) -> V = vorrq_u8(a, b);
        fn min_unsigned(a: V, b: V) -> V = vminq_u8(a, b);
        fn shift_right_3(a: V) -> V = vshrq_n_u8::<3>(a);
        fn sign_bits(a: V) -> u64 = bits(vcltzq_s8(vreinterpretq_s8_u8(a)));
        fn equal_bits(a: V, b: V) -> u64 = bits(vceqq_u8(a, b));
    }

    impl Unmasked {
        fn join_blocks(_first: V, last: V) -> V = last;
        fn first_block(a: V) -> V = a;
        fn last_block(a: V) -> V = a;
        fn shuffle_block(table: V, indexes: V) -> V = vqtbl1q_u8(table, indexes);
        fn xor(a: V, b: V) -> V = veorq_u8(a, b);
        fn add(a: V, b: V) -> V = vaddq_u8(a, b);
        fn sub(a: V, b: V) -> V = vsubq_u8(a, b);
        fn add_saturating_signed(a: V, b: V) -> V =
            vreinterpretq_u8_s8(vqaddq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b)));
        fn max_unsigned(a: V, b: V) -> V = vmaxq_u8(a, b);
        fn equal(a: V, b: V) -> V = vceqq_u8(a, b);
        fn greater_signed(a: V, b: V) -> V = vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b));
        fn select(mask: V, set: V, clear: V) -> V = vbslq_u8(mask, set, clear);
        // One pairwise step and a scalar test cost less than a maximum across the vector.
        fn has_negative(a: V) -> bool = first_half(vpmaxq_u8(a, a)) & SIGNS != 0;
    }

    impl {
        pub(crate) fn are_all_negative(a: V) -> bool = !first_half(vpminq_u8(a, a)) & SIGNS == 0;
        /// Looks up 64 entries. Any other index gives zero.
        pub(crate) fn tbl4(table: [V; 4], indexes: V) -> V =
            vqtbl4q_u8(uint8x16x4_t(table[0], table[1], table[2], table[3]), indexes);
        /// Looks up 16 entries. Any other index leaves the lane of `rest`.
        pub(crate) fn tbx(rest: V, table: V, indexes: V) -> V = vqtbx1q_u8(rest, table, indexes);
        /// The even lanes of both, and the odd ones.
        pub(crate) fn uzp(a: V, b: V) -> [V; 2] = [vuzp1q_u8(a, b), vuzp2q_u8(a, b)];
        pub(crate) fn ushr<const BITS: i32>(a: V) -> V = vshrq_n_u8::<BITS>(a);
        /// The low `BITS` of `low`, and above them `high`.
        pub(crate) fn sli<const BITS: i32>(low: V, high: V) -> V = vsliq_n_u8::<BITS>(low, high);
        /// Shifts 16-bit lanes left, or right where `by` is negative.
        pub(crate) fn ushl_16(a: V, by: V) -> V =
            vreinterpretq_u8_u16(vshlq_u16(vreinterpretq_u16_u8(a), vreinterpretq_s16_u8(by)));
        /// In each 16-bit lane, the low `BITS` and above them the lane's high half.
        pub(crate) fn close_up_16<const BITS: i32>(a: V) -> V = {
            let lanes = vreinterpretq_u16_u8(a);
            vreinterpretq_u8_u16(vsliq_n_u16::<BITS>(lanes, vshrq_n_u16::<8>(lanes)))
        };
        /// The same for 32-bit lanes.
        pub(crate) fn close_up_32<const BITS: i32>(a: V) -> V = {
            let lanes = vreinterpretq_u32_u8(a);
            vreinterpretq_u8_u32(vsliq_n_u32::<BITS>(lanes, vshrq_n_u32::<16>(lanes)))
        };
    }
}

const SIGNS: u64 = u64::from_ne_bytes([0x80; 8]);

#[inline]
#[target_feature(enable = "neon")]
fn first_half(a: V) -> u64 {
    vgetq_lane_u64::<0>(vreinterpretq_u64_u8(a))
}

/// One bit from each byte, all of which are 0 or 0xFF.
#[inline]
#[target_feature(enable = "neon")]
fn bits(flags: V) -> u64 {
    let bits = vandq_u8(flags, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
    vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
}

// Loads that deal bytes out to three or four vectors in turn, and stores that interleave them again.
impl Neon {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn ld3(self, src: &[u8]) -> [V; 3] {
        let Some(bytes) = src.first_chunk::<48>() else { out_of_bounds() };
        // SAFETY: `self` proves the CPU, and the load takes 48 bytes.
        let uint8x16x3_t(a, b, c) = unsafe { vld3q_u8(bytes.as_ptr()) };
        [a, b, c]
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn ld4(self, src: &[u8]) -> [V; 4] {
        let Some(bytes) = src.first_chunk::<64>() else { out_of_bounds() };
        // SAFETY: `self` proves the CPU, and the load takes 64 bytes.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(bytes.as_ptr()) };
        [a, b, c, d]
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn st3(self, out: &mut Output, [a, b, c]: [V; 3]) {
        // SAFETY: `self` proves the CPU, and the store fills the 48 bytes that have room.
        unsafe {
            vst3q_u8(out.spare(48), uint8x16x3_t(a, b, c));
            out.advance(48);
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn st4(self, out: &mut Output, [a, b, c, d]: [V; 4]) {
        // SAFETY: `self` proves the CPU, and the store fills the 64 bytes that have room.
        unsafe {
            vst4q_u8(out.spare(64), uint8x16x4_t(a, b, c, d));
            out.advance(64);
        }
    }
}
