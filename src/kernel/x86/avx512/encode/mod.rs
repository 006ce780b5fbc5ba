//! The encoding routines.

mod narrow_lines;
mod place;
mod plain;
mod steps;
mod wide_lines;

pub(super) use steps::Encoder;

use crate::kernel::contract::{EncodeScheme, Encoders};
use crate::options::LineEnding;
use crate::raw::{Output, Routine, arch::Avx512, entry, runnable};
use narrow_lines::NarrowLines;
use wide_lines::{NARROWEST, WideLines};

pub(in crate::kernel) const ENCODERS: Encoders =
    Encoders { encode: entry::<plain::Plain>(), encode_lines: entry::<ByWidth>() };

/// An `EncodeLinesFn`.
struct ByWidth;

impl Routine for ByWidth {
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = usize;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, src: &[u8], out: &mut Output, first: usize) {
        let routine = match (scheme.wrap, scheme.line_ending) {
            (..NARROWEST, _) => runnable::<NarrowLines>(cpu),
            (_, LineEnding::Lf) => runnable::<WideLines<1>>(cpu),
            (_, LineEnding::Crlf) => runnable::<WideLines<2>>(cpu),
        };
        routine.call(scheme, src, out, out.room(), first);
    }
}
