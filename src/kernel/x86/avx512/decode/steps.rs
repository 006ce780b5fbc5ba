//! The paper's decoder: 64 symbols become 48 bytes in five instructions.
//!
//! The weights and the last indexes correct those printed in the paper. `lsb` order changes only the
//! constants, and an alias is one more entry in the table.

use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Register, register};
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::Vector;
use crate::options::BitOrder;

/// The `vpternlogd` table for `a | b | c`.
const ANY_OF_THREE: i32 = 0xFE;

/// By bit order: the weights that join sextets in pairs, then pairs in groups.
const WEIGHTS: &[[i32; 2]; 2] =
    &[[(64 | 1 << 8) * 0x1_0001, 4096 | 1 << 16], [(1 | 64 << 8) * 0x1_0001, 1 | 4096 << 16]];

/// By bit order: the lanes of two merged vectors that hold output from its byte 0, 16 and 32 on.
const PACK: &[[Register; 3]; 2] = &[pack(BitOrder::Msb), pack(BitOrder::Lsb)];

/// The lane that holds `byte` of the output of merged vectors.
pub(super) const fn lane_of(order: BitOrder, byte: usize) -> usize {
    match order {
        BitOrder::Msb => byte / 3 * 4 + 2 - byte % 3,
        BitOrder::Lsb => byte / 3 * 4 + byte % 3,
    }
}

const fn pack(order: BitOrder) -> [Register; 3] {
    const fn from(order: BitOrder, first: usize) -> Register {
        register!(|lane| lane_of(order, first + lane))
    }
    [from(order, 0), from(order, 16), from(order, 32)]
}

/// A value of this type proves that the CPU runs this backend.
pub(in crate::kernel::arch::avx512) struct Decoder {
    low: __m512i,
    high: __m512i,
    weights: [__m512i; 2],
    /// See `PACK`.
    pub lanes: [__m512i; 3],
}

impl Decoder {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn load(scheme: &DecodeScheme, order: BitOrder) -> Self {
        let values = scheme.values.as_ptr();
        let (weights, pack) = (&WEIGHTS[order as usize], &PACK[order as usize]);
        // SAFETY: the caller vouches for the CPU, and these are 128 of the table's 256 bytes.
        unsafe {
            Self {
                low: Avx512::load(values).0,
                high: Avx512::load(values.add(64)).0,
                weights: [_mm512_set1_epi32(weights[0]), _mm512_set1_epi32(weights[1])],
                lanes: [pack[0].load(), pack[1].load(), pack[2].load()],
            }
        }
    }

    /// Makes the table give `mark`, which is 0x40 to 0x7F, for the bytes in `bits` that are no symbols.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn with_mark(self, mark: i8, bits: [u8; 16]) -> Self {
        let bits = u128::from_le_bytes(bits);
        let bits = [bits as u64, (bits >> 64) as u64];
        // SAFETY: `self` proves the CPU.
        unsafe {
            let mark = _mm512_set1_epi8(mark);
            let low = _mm512_mask_blend_epi8(bits[0], self.low, _mm512_min_epu8(self.low, mark));
            let high = _mm512_mask_blend_epi8(bits[1], self.high, _mm512_min_epu8(self.high, mark));
            Self { low, high, ..self }
        }
    }

    /// Step 1, `vpermi2b`: symbols to values, and any other ASCII to 0x80.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate(&self, text: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutex2var_epi8(self.low, text, self.high) }
    }

    /// Step 1 for some `lanes`. The others become zero.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate_lanes(&self, lanes: u64, text: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_maskz_permutex2var_epi8(lanes, self.low, text, self.high) }
    }

    /// Step 2, `vpternlogd`: ORs `text` and its `values` into `seen`. A sign bit there means a byte
    /// that is no symbol.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn gather_signs(&self, seen: __m512i, text: __m512i, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_ternarylogic_epi32::<ANY_OF_THREE>(seen, text, values) }
    }

    /// Step 2 for the first vector.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn signs(&self, text: __m512i, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_or_si512(text, values) }
    }

    /// Steps 3 and 4, `vpmaddubsw` and `vpmaddwd`:
    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to `[ccdddddd bbbbcccc aaaaaabb 00000000]`
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn merge_sextets(&self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_madd_epi16(_mm512_maddubs_epi16(values, self.weights[0]), self.weights[1]) }
    }

    /// Step 5, `vpermb`: the 48 bytes of a `merged` vector, then 16 of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack(&self, merged: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.lanes[0], merged) }
    }

    /// Step 5 for a full store, `vpermt2b`: the 64 bytes of two merged vectors that `lanes` name.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack_two(&self, front: __m512i, back: __m512i, lanes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutex2var_epi8(front, lanes, back) }
    }
}
