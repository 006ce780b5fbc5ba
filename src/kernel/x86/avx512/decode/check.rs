//! Telling symbols from other bytes.

use super::{steps::Decoder, vectors::load};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks};
use crate::kernel::contract::{DecodeScheme, Output};
use crate::kernel::generic::bounds::readable;
use crate::kernel::generic::{Routine, Vector, decode::Decode};

/// A `SpanFn` for symbols.
pub(super) struct Span;

impl Routine for Span {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        // SAFETY: the caller vouches for the CPU.
        let decoder = unsafe { Decoder::new(scheme) };
        let mut read = 0;
        while read + 4 * 64 <= src.len()
            // SAFETY: `decoder` proves the CPU, and the vectors lie within `src`.
            && decoder.translate_all::<4>(unsafe { load(readable(src, read, 4 * 64)) }).is_some()
        {
            read += 4 * 64;
        }
        loop {
            let len = (src.len() - read).min(64);
            // SAFETY: `len` is at most 64, and the mask takes only the bytes that `src` has left.
            let (lanes, text) = unsafe {
                let lanes = Masks::FIRST.get(len);
                (lanes, _mm512_maskz_loadu_epi8(lanes, readable(src, read, len).cast()))
            };
            let others = Avx512(decoder.signs(text, decoder.translate(text))).sign_bits() | !lanes;
            if others != 0 {
                return read + others.trailing_zeros() as usize;
            }
            read += 64;
        }
    }
}
