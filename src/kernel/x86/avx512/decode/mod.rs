//! The decoding routines.

mod check;
mod mime;
mod plain;
mod steps;

pub(super) use steps::Decoder;

use super::isa::*;
use super::{Avx512, Masks};
use crate::kernel::contract::{DecodeFn, DecodeLinesFn, DecodeScheme, MIME_WIDTH, Moved};
use crate::kernel::contract::{PEM_WIDTH, SpanFn};
use crate::kernel::generic::decode::{Decode, WholeLines};
use crate::kernel::generic::{Vector, loops::DecodeLoops};
use mime::MimeLines;

/// The text length from which splicing beats lines that leave much of a vector empty.
const SPLICED_FROM: usize = 1024;

impl DecodeLoops for Decoder {
    const PLAIN: DecodeFn = Avx512::enter::<plain::Plain>;
    const SPAN: SpanFn = Avx512::enter::<check::Span>;

    const LINES: DecodeLinesFn = |scheme, src, dst, layout| {
        let routine: DecodeLinesFn = match (layout.width, layout.gap) {
            (MIME_WIDTH, 2) => Avx512::enter::<MimeLines<2>>,
            (MIME_WIDTH, 1) => Avx512::enter::<MimeLines<1>>,
            (width, _) if width != PEM_WIDTH && src.len() >= SPLICED_FROM => return Moved::NONE,
            _ => Avx512::enter::<WholeLines<Self>>,
        };
        // SAFETY: this closure is called only as the unsafe routine that it stands for.
        unsafe { routine(scheme, src, dst, layout) }
    };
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
