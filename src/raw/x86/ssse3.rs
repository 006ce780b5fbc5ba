//! SSSE3: 16 bytes at a time.

use super::intrinsics::{__m128i as V, *};
use crate::raw::{Simd, Unmasked};
use core::arch::asm;

instruction_set! {
    Ssse3 = "ssse3";

    impl Simd<Vector = V, Block = V> {
        fn repeat(block: V) -> V = block;
        fn shuffle(table: V, indexes: V) -> V = _mm_shuffle_epi8(table, indexes);
        fn and(a: V, b: V) -> V = _mm_and_si128(a, b);
        fn or(a: V, b: V) -> V = _mm_or_si128(a, b);
        fn min_unsigned(a: V, b: V) -> V = _mm_min_epu8(a, b);
        fn shift_right_3(a: V) -> V = _mm_srli_epi16::<3>(a);
        fn sign_bits(a: V) -> u64 = _mm_movemask_epi8(a) as u32 as u64;
        fn equal_bits(a: V, b: V) -> u64 = _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u32 as u64;
    }

    impl Unmasked {
        fn join_blocks(_first: V, last: V) -> V = last;
        fn first_block(a: V) -> V = a;
        fn last_block(a: V) -> V = a;
        fn shuffle_block(table: V, indexes: V) -> V = _mm_shuffle_epi8(table, indexes);
        fn xor(a: V, b: V) -> V = _mm_xor_si128(a, b);
        fn add(a: V, b: V) -> V = _mm_add_epi8(a, b);
        fn sub(a: V, b: V) -> V = _mm_sub_epi8(a, b);
        fn add_saturating_signed(a: V, b: V) -> V = _mm_adds_epi8(a, b);
        fn max_unsigned(a: V, b: V) -> V = _mm_max_epu8(a, b);
        fn equal(a: V, b: V) -> V = _mm_cmpeq_epi8(a, b);
        fn greater_signed(a: V, b: V) -> V = _mm_cmpgt_epi8(a, b);
        fn select(mask: V, set: V, clear: V) -> V =
            _mm_xor_si128(clear, _mm_and_si128(_mm_xor_si128(clear, set), mask));
        fn has_negative(a: V) -> bool = _mm_movemask_epi8(a) != 0;
    }

    impl {
        pub(crate) fn pmaddubsw(a: V, b: V) -> V = _mm_maddubs_epi16(a, b);
        pub(crate) fn pmaddwd(a: V, b: V) -> V = _mm_madd_epi16(a, b);
    }
}

impl Ssse3 {
    /// Multiplies 16-bit lanes: the high halves of one product, and the low halves of another. Given
    /// constants, the compiler would turn the intrinsics into shifts and blends, at half the speed.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pmulhuw_pmullw(self, [mut high, by_high]: [V; 2], [mut low, by_low]: [V; 2]) -> [V; 2] {
        // SAFETY: the instructions are SSE2's, and touch only these registers.
        unsafe {
            asm!(
                "pmulhuw {0}, {2}",
                "pmullw {1}, {3}",
                inout(xmm_reg) high,
                inout(xmm_reg) low,
                in(xmm_reg) by_high,
                in(xmm_reg) by_low,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        [high, low]
    }
}
