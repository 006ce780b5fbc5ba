//! The decoding loops that backends share.
//!
//! | Text | Loop |
//! |---|---|
//! | Symbols alone | `plain` |
//! | Regular lines of whole groups | `lines` |
//! | Regular lines that end within groups | `spliced` |
//! | Ignored bytes anywhere | `gather`, which on AVX2 starts with `sparse` |
//!
//! `steps` says what they need of a backend, and `check` reads text without decoding it.

mod check;
mod gather;
mod lines;
mod plain;
mod sparse;
mod spliced;
mod steps;

pub(in crate::kernel) use check::{Count, SetTest, SpanIgnored};
pub(in crate::kernel) use lines::{LineReader, WholeLines};
pub(in crate::kernel) use spliced::Spliced;
pub(in crate::kernel) use steps::{Decode, put_groups, put_groups_loosely, translate_all};

use crate::kernel::contract::{DecodeScheme, Decoders, Layout};
use crate::raw::{Output, Routine, entry, runnable};
use core::marker::PhantomData;

/// The shared loops, on the steps of `D`. A backend that does better replaces a routine with its own.
pub(in crate::kernel) const fn decoders<D: Decode>() -> Decoders {
    Decoders {
        decode: entry::<plain::Plain<D>>(),
        decode_lines: entry::<ByWidth<D>>(),
        gather: gather::gather::<D>(),
        span: entry::<check::Span<D::Cpu>>(),
        span_ignored: entry::<SpanIgnored<D::Cpu>>(),
        tally: entry::<Count<D::Cpu>>(),
        measure_from: 1024,
    }
}

/// A `DecodeLinesFn`.
struct ByWidth<D>(PhantomData<D>);

impl<D: Decode> Routine for ByWidth<D> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = Layout;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: D::Cpu,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        layout: Layout,
    ) -> usize {
        let routine = if layout.width.is_multiple_of(4) {
            runnable::<WholeLines<D>>(cpu)
        } else {
            runnable::<Spliced<D>>(cpu)
        };
        routine.call(scheme, src, out, out.room(), layout)
    }
}
