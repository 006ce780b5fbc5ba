//! The decoding loops that backends share.
//!
//! | Text | Loop |
//! |---|---|
//! | Symbols alone | `plain` |
//! | Regular lines of whole groups | `lines` |
//! | Regular lines that end within groups | `spliced` |
//! | Ignored bytes anywhere | `gather` |
//!
//! `steps` says what they need of a backend, and `check` reads text without decoding it.

mod check;
mod gather;
mod lines;
mod plain;
mod spliced;
mod steps;

pub(in crate::kernel) use check::{Count, SpanIgnored};
pub(in crate::kernel) use lines::{LineReader, WholeLines};
pub(in crate::kernel) use plain::Plain;
pub(in crate::kernel) use spliced::Spliced;
pub(in crate::kernel) use steps::{Decode, DecodeLast, Translate, load_four};

use super::{Unmasked, Vector};
use crate::kernel::contract::{DecodeScheme, Decoders, Layout, Moved, Output};

/// The shared loops, on the steps of `D`. A backend that does better replaces a routine with its own.
pub(in crate::kernel) const fn decoders<D: Translate<Vector: Unmasked>>() -> Decoders {
    Decoders {
        decode: D::Vector::enter::<Plain<D>>,
        decode_lines: decode_lines::<D>,
        gather: gather::gather::<D>(),
        span: D::Vector::enter::<check::Span<D::Vector>>,
        span_ignored: D::Vector::enter::<SpanIgnored<D::Vector>>,
        tally: D::Vector::enter::<Count<D::Vector>>,
        measure_from: 1024,
    }
}

/// A `DecodeLinesFn`.
///
/// # Safety
/// As that type says.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn decode_lines<D: Decode<Vector: Unmasked>>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    layout: Layout,
) -> Moved {
    let routine = if layout.width.is_multiple_of(4) {
        D::Vector::enter::<WholeLines<D>>
    } else {
        D::Vector::enter::<Spliced<D>>
    };
    // SAFETY: passed on from the caller.
    unsafe { routine(scheme, src, dst, layout) }
}
