//! AVX-512 with VBMI and VBMI2: 64 bytes at a time. Its own methods have the instructions' names.
//!
//! With `--cfg any64_model`, the same source runs on a software model of the intrinsics.

use super::bypass::Bypass;
#[cfg(not(any64_model))]
use super::intrinsics as isa;
#[cfg(any64_model)]
use super::model as isa;
use crate::raw::{Output, Simd, out_of_bounds};
use isa::{__m128i as Block, __m512i as V, *};

macro_rules! avx512 {
    ($features:tt) => {
        instruction_set! {
            Avx512 = $features;

            impl Simd<Vector = V, Block = Block> {
                fn repeat(block: Block) -> V = _mm512_broadcast_i32x4(block);
                fn shuffle(table: V, indexes: V) -> V = _mm512_shuffle_epi8(table, indexes);
                fn and(a: V, b: V) -> V = _mm512_and_si512(a, b);
                fn or(a: V, b: V) -> V = _mm512_or_si512(a, b);
                fn min_unsigned(a: V, b: V) -> V = _mm512_min_epu8(a, b);
                fn shift_right_3(a: V) -> V = _mm512_srli_epi16::<3>(a);
                fn sign_bits(a: V) -> u64 = _mm512_movepi8_mask(a);
                fn equal_bits(a: V, b: V) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
            }

            impl {
                /// The mask of the first `count` lanes, or of all 64.
                pub(crate) fn first_lanes(count: usize) -> u64 =
                    _bzhi_u64(u64::MAX, if count < 64 { count as u32 } else { 64 });
                pub(crate) fn vpbroadcastb(byte: u8) -> V = _mm512_set1_epi8(byte as i8);
                pub(crate) fn vpbroadcastd(word: u32) -> V = _mm512_set1_epi32(word as i32);
                pub(crate) fn vinserti32x4<const AT: i32>(a: V, block: Block) -> V =
                    _mm512_inserti32x4::<AT>(a, block);
                pub(crate) fn vpternlogd<const TABLE: i32>(a: V, b: V, c: V) -> V =
                    _mm512_ternarylogic_epi32::<TABLE>(a, b, c);
                /// The mask of the lanes in which the two share no bit.
                pub(crate) fn vptestnmb(a: V, b: V) -> u64 = _mm512_testn_epi8_mask(a, b);
                pub(crate) fn vpblendmb(mask: u64, clear: V, set: V) -> V =
                    _mm512_mask_blend_epi8(mask, clear, set);
                /// Looks up the low six bits of each index.
                pub(crate) fn vpermb(indexes: V, table: V) -> V = _mm512_permutexvar_epi8(indexes, table);
                /// Looks up the low seven bits of each index.
                pub(crate) fn vpermi2b(indexes: V, low: V, high: V) -> V =
                    _mm512_permutex2var_epi8(low, indexes, high);
                /// Each byte gets the eight bits from its `start` on in its 64-bit lane.
                pub(crate) fn vpmultishiftqb(starts: V, lanes: V) -> V =
                    _mm512_multishift_epi64_epi8(starts, lanes);
                pub(crate) fn vpmaddubsw(a: V, b: V) -> V = _mm512_maddubs_epi16(a, b);
                pub(crate) fn vpmaddwd(a: V, b: V) -> V = _mm512_madd_epi16(a, b);
                /// Moves the lanes in `mask` to the front. It merges, since Bochs 2.7 gets the zeroing
                /// form wrong when every lane is kept.
                pub(crate) fn vpcompressb(mask: u64, a: V) -> V = _mm512_mask_compress_epi8(a, mask, a);
                /// Spreads the first bytes of `a` over the lanes in `mask`. The others are those of `rest`.
                pub(crate) fn vpexpandb(mask: u64, rest: V, a: V) -> V =
                    _mm512_mask_expand_epi8(rest, mask, a);
            }
        }
    };
}

#[cfg(not(any64_model))]
avx512!("avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt");
#[cfg(any64_model)]
avx512!("avx2,bmi1,bmi2,popcnt");

impl Avx512 {
    /// The first 64 bytes of `src`, with zeros for those that it lacks.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn load_first(self, src: &[u8]) -> V {
        // SAFETY: `self` proves the CPU, and the mask takes only bytes of `src`.
        unsafe { _mm512_maskz_loadu_epi8(self.first_lanes(src.len()), src.as_ptr().cast()) }
    }

    /// Writes the first `count` bytes of `vector`, and touches no others.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn put_first(self, out: &mut Output, vector: V, count: usize) {
        if count > 64 {
            out_of_bounds()
        }
        let to = out.spare(count);
        // SAFETY: `self` proves the CPU, and the mask takes just the `count` bytes that have room.
        unsafe {
            _mm512_mask_storeu_epi8(to.cast(), self.first_lanes(count), vector);
            out.advance(count);
        }
    }

    /// Writes `vectors` past the cache.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn stream<const N: usize>(self, out: &mut Bypass, vectors: [V; N]) {
        // SAFETY: `self` proves the CPU. The stores fill what was claimed, which is aligned.
        unsafe {
            let to = out.claim::<[V; N]>().cast::<V>();
            for (index, &vector) in vectors.iter().enumerate() {
                _mm512_stream_si512(to.add(index), vector);
            }
        }
    }
}
