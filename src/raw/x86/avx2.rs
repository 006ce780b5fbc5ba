//! AVX2: 32 bytes at a time, as two blocks that shuffle on their own.

use super::bypass::Bypass;
use super::intrinsics::{__m128i as Block, __m256i as V, *};
use crate::raw::{Simd, Unmasked};
use core::arch::asm;

instruction_set! {
    Avx2 = "avx2,bmi1,bmi2,popcnt";

    impl Simd<Vector = V, Block = Block> {
        fn repeat(block: Block) -> V = _mm256_broadcastsi128_si256(block);
        fn shuffle(table: V, indexes: V) -> V = _mm256_shuffle_epi8(table, indexes);
        fn and(a: V, b: V) -> V = _mm256_and_si256(a, b);
        fn or(a: V, b: V) -> V = _mm256_or_si256(a, b);
        fn min_unsigned(a: V, b: V) -> V = _mm256_min_epu8(a, b);
        fn shift_right_3(a: V) -> V = _mm256_srli_epi16::<3>(a);
        fn sign_bits(a: V) -> u64 = _mm256_movemask_epi8(a) as u32 as u64;
        fn equal_bits(a: V, b: V) -> u64 = _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)) as u32 as u64;
    }

    impl Unmasked {
        fn join_blocks(first: Block, last: Block) -> V = _mm256_set_m128i(last, first);
        fn first_block(a: V) -> Block = _mm256_castsi256_si128(a);
        fn last_block(a: V) -> Block = _mm256_extracti128_si256::<1>(a);
        fn shuffle_block(table: Block, indexes: Block) -> Block = _mm_shuffle_epi8(table, indexes);
        fn xor(a: V, b: V) -> V = _mm256_xor_si256(a, b);
        fn add(a: V, b: V) -> V = _mm256_add_epi8(a, b);
        fn sub(a: V, b: V) -> V = _mm256_sub_epi8(a, b);
        fn add_saturating_signed(a: V, b: V) -> V = _mm256_adds_epi8(a, b);
        fn max_unsigned(a: V, b: V) -> V = _mm256_max_epu8(a, b);
        fn equal(a: V, b: V) -> V = _mm256_cmpeq_epi8(a, b);
        fn greater_signed(a: V, b: V) -> V = _mm256_cmpgt_epi8(a, b);
        fn select(mask: V, set: V, clear: V) -> V = _mm256_blendv_epi8(clear, set, mask);
        fn has_negative(a: V) -> bool = _mm256_movemask_epi8(a) != 0;
    }

    impl {
        pub(crate) fn vpmaddubsw(a: V, b: V) -> V = _mm256_maddubs_epi16(a, b);
        pub(crate) fn vpmaddwd(a: V, b: V) -> V = _mm256_madd_epi16(a, b);
        pub(crate) fn vpmulhuw_vpmullw(high: [V; 2], low: [V; 2]) -> [V; 2] = multiply(high, low);
    }
}

/// As `Ssse3::pmulhuw_pmullw`.
#[inline]
#[target_feature(enable = "avx2")]
fn multiply([a, by_a]: [V; 2], [b, by_b]: [V; 2]) -> [V; 2] {
    let (high, low);
    // SAFETY: the instructions are AVX2's, and touch only these registers.
    unsafe {
        asm!(
            "vpmulhuw {0}, {2}, {3}",
            "vpmullw {1}, {4}, {5}",
            out(ymm_reg) high,
            lateout(ymm_reg) low,
            in(ymm_reg) a,
            in(ymm_reg) by_a,
            in(ymm_reg) b,
            in(ymm_reg) by_b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    [high, low]
}

impl Avx2 {
    /// Writes `vectors`, which are whole cache lines, past the cache.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn stream<const N: usize>(self, out: &mut Bypass, vectors: [V; N]) {
        // SAFETY: `self` proves the CPU. The stores fill what was claimed, which is aligned.
        unsafe {
            let to = out.claim::<[V; N]>().cast::<V>();
            for (index, &vector) in vectors.iter().enumerate() {
                _mm256_stream_si256(to.add(index), vector);
            }
        }
    }
}
