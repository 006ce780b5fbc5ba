//! The encoding routines.

mod narrow_lines;
mod place;
mod plain;
mod steps;
mod wide_lines;

pub(super) use plain::Plain;
pub(super) use steps::Encoder;

use super::Avx512;
use crate::kernel::contract::{EncodeScheme, Lines, Output};
use crate::kernel::generic::Vector;
use crate::options::LineEnding;
use narrow_lines::NarrowLines;
use wide_lines::{NARROWEST, WideLines};

/// An `EncodeLinesFn`.
///
/// # Safety
/// As that type says.
pub(super) unsafe fn wrapped(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
    // SAFETY: each routine gets the lines that it takes, and the rest is passed on from the caller.
    unsafe {
        match (lines.width, lines.ending) {
            (..NARROWEST, _) => Avx512::enter::<NarrowLines>(scheme, src, dst, lines),
            (_, LineEnding::Lf) => Avx512::enter::<WideLines<1>>(scheme, src, dst, lines),
            (_, LineEnding::Crlf) => Avx512::enter::<WideLines<2>>(scheme, src, dst, lines),
        }
    }
}
