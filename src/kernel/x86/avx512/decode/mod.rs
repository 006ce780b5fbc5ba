//! The decoding routines.

mod check;
mod gather;
mod mime;
mod plain;
mod steps;
mod vectors;

pub(super) use steps::Decoder;

use super::Avx512;
use crate::kernel::contract::{DecodeLinesFn, Decoders, MIME_WIDTH, Moved, PEM_WIDTH};
use crate::kernel::generic::Vector;
use crate::kernel::generic::decode::{Count, SpanIgnored, WholeLines};
use mime::MimeLines;

pub(in crate::kernel::arch) const DECODERS: Decoders = Decoders {
    decode: Avx512::enter::<plain::Plain>,
    decode_lines: |scheme, src, dst, layout| {
        let routine: DecodeLinesFn = match (layout.width, layout.gap) {
            (MIME_WIDTH, 2) => Avx512::enter::<MimeLines<2>>,
            (MIME_WIDTH, 1) => Avx512::enter::<MimeLines<1>>,
            (PEM_WIDTH, _) => Avx512::enter::<WholeLines<Decoder>>,
            // Other lines leave much of a vector empty, and the general loop is faster.
            _ => return Moved::NONE,
        };
        // SAFETY: this closure is called only as the unsafe routine that it stands for.
        unsafe { routine(scheme, src, dst, layout) }
    },
    gather: gather::gather,
    span: Avx512::enter::<check::Span>,
    span_ignored: Avx512::enter::<SpanIgnored<Avx512>>,
    tally: Avx512::enter::<Count<Avx512>>,
    measure_from: 128 * 64,
};
