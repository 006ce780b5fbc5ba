//! The steps on several vectors at once, which the loops share.

use super::steps::Decoder;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, masks};
use crate::kernel::contract::{DecodeScheme, bytes_in};
use crate::kernel::generic::{Vector, decode::Decode};

/// By the symbols in the last vector: the lanes that get bytes.
pub(super) static BYTE_LANES: Masks = masks!(|symbols| bytes_in(symbols));

impl Decoder {
    /// The values of `N` vectors, if they are all symbols.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn translate_all<const N: usize>(&self, text: [Avx512; N]) -> Option<[__m512i; N]> {
        let mut values = [text[0].0; N];
        for index in 0..N {
            values[index] = self.translate(text[index].0);
        }
        self.are_symbols(text, values).then_some(values)
    }

    /// Whether no sign bit is set in `text` or its `values`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn are_symbols<const N: usize>(
        &self,
        text: [Avx512; N],
        values: [__m512i; N],
    ) -> bool {
        let mut seen = self.signs(text[0].0, values[0]);
        for index in 1..N {
            seen = self.gather_signs(seen, text[index].0, values[index]);
        }
        Avx512(seen).sign_bits() == 0
    }

    /// Turns each four vectors of `values` into three full stores, with two-source permutes.
    ///
    /// # Safety
    /// Their bytes at `dst` are writable. With `BYPASS`, they are aligned, and a fence follows.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) unsafe fn store_fours<const BYPASS: bool>(&self, values: &[__m512i], dst: *mut u8) {
        debug_assert!(values.len().is_multiple_of(4) && (!BYPASS || dst.addr().is_multiple_of(64)));
        for (round, four) in values.as_chunks::<4>().0.iter().enumerate() {
            for index in 0..3 {
                let (front, back) =
                    (self.merge_sextets(four[index]), self.merge_sextets(four[index + 1]));
                // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
                unsafe {
                    let bytes = self.pack_two(front, back, self.lanes[index]);
                    let to = dst.add(64 * (3 * round + index)).cast();
                    if BYPASS {
                        _mm512_stream_si512(to, bytes)
                    } else {
                        _mm512_storeu_si512(to, bytes)
                    }
                }
            }
        }
    }
}

impl Decode for Decoder {
    type Vector = Avx512;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe { Self::load(scheme, scheme.bit_order) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_one(&self, text: Avx512, dst: *mut u8) -> bool {
        let Some([values]) = self.translate_all([text]) else {
            return false;
        };
        let bytes = self.pack(self.merge_sextets(values));
        // SAFETY: the caller vouches for 48 bytes.
        unsafe { _mm512_mask_storeu_epi8(dst.cast(), Masks::FIRST.get(48), bytes) };
        true
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_four(&self, text: [Avx512; 4], dst: *mut u8) -> bool {
        let Some(values) = self.translate_all(text) else {
            return false;
        };
        // SAFETY: passed on from the caller.
        unsafe { self.store_fours::<false>(&values, dst) };
        true
    }
}

/// # Safety
/// The CPU runs this backend, and `N` vectors at `src` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn load<const N: usize>(src: *const u8) -> [Avx512; N] {
    // SAFETY: passed on from the caller.
    unsafe { src.cast::<[Avx512; N]>().read_unaligned() }
}
