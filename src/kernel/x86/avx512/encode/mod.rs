//! The encoding routines.

mod narrow_lines;
mod plain;
mod wide_lines;

use super::Avx512;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{EncodeScheme, Lines, Output};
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
        // SAFETY: passed on from the caller.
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
