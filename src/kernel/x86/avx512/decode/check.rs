//! Telling symbols from other bytes.

use super::{Decoder, plain::load};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks};
use crate::kernel::contract::{DecodeScheme, Output};
use crate::kernel::generic::{Routine, Vector, decode::Decode};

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
}

/// A `SpanFn`.
pub(super) struct Span;

impl Routine for Span {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        let mut read = 0;
        // SAFETY: the caller vouches for the CPU. The condition covers the whole vectors, and the mask takes
        // only the bytes that `src` has left.
        unsafe {
            let decoder = Decoder::new(scheme);
            while read + 4 * 64 <= src.len()
                && decoder.translate_all::<4>(load(src.as_ptr().add(read))).is_some()
            {
                read += 4 * 64;
            }
            loop {
                let lanes = Masks::FIRST.get((src.len() - read).min(64));
                let text = _mm512_maskz_loadu_epi8(lanes, src.as_ptr().add(read).cast());
                let stops = Avx512(decoder.signs(text, decoder.translate(text))).sign_bits();
                if stops | !lanes != 0 {
                    return read + (stops | !lanes).trailing_zeros() as usize;
                }
                read += 64;
            }
        }
    }
}
