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
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::scalar;
use crate::options::LineEnding;

/// An `EncodeLinesFn`.
pub(super) struct Wrapped;

impl Routine for Wrapped {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        let (src, dst) = scalar::encode_short_group(scheme, src, dst, &lines);
        let symbols = src.len() / 3 * 4;
        if symbols <= lines.first {
            // SAFETY: the caller vouches for the CPU, and these groups are all on one line.
            return unsafe { Avx512::enter::<Plain>(scheme, src, dst, ()) };
        }
        // Any wider line holds the same text, and this keeps the sums below from overflowing.
        let lines = Lines { width: lines.width.min(symbols), ..lines };
        // SAFETY: the caller vouches for the CPU, and `dst` is exactly the room for these groups.
        // `first` is below `symbols` and at most the old width, so it is at most the new one.
        unsafe {
            match lines.ending {
                _ if lines.width < wide_lines::NARROWEST => {
                    narrow_lines::encode(scheme, src, dst, &lines)
                }
                LineEnding::Lf => wide_lines::encode::<1>(scheme, src, dst, &lines),
                LineEnding::Crlf => wide_lines::encode::<2>(scheme, src, dst, &lines),
            }
        }
    }
}
