//! The encoding routines.

mod narrow_lines;
mod plain;
mod wide_lines;

use super::Avx512;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{EncodeScheme, Lines, Output, scalar};
use crate::options::LineEnding;

/// Does what `EncodeScheme::encode` says. It hands long inputs on, and so needs no stack frame.
pub(super) struct Short;

impl Routine for Short {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller.
        unsafe {
            if !plain::short(scheme, src, dst) {
                Avx512::enter::<General>(scheme, src, dst, ());
            }
        }
    }
}

/// Does what `EncodeScheme::encode` says.
struct General;

impl Routine for General {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller.
        unsafe { plain::general(scheme, src, dst) }
    }
}

/// Does what `EncodeScheme::encode_lines` says, into exactly the room for it.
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
            return scheme.encode(src, dst);
        }
        // Any wider line holds the same text, and this keeps the sums below from overflowing.
        let lines = Lines { width: lines.width.min(symbols), ..lines };
        // SAFETY: the caller vouches for the CPU, and `dst` is exactly the room for these groups.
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
