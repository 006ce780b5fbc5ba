//! The decoding routines.

mod plain;

pub(super) use plain::Decoder;

use super::Avx512;
use crate::kernel::generic::decode::Decode;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{DecodeScheme, Output};

/// Does what `DecodeScheme::decode` says. It hands long inputs on, and so needs no stack frame.
pub(super) struct Short;

impl Routine for Short {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller.
        unsafe {
            if plain::short(scheme, src, dst) {
                src.len()
            } else {
                Avx512::enter::<General>(scheme, src, dst, ())
            }
        }
    }
}

/// Does what `DecodeScheme::decode` says.
struct General;

impl Routine for General {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller.
        unsafe { plain::general(scheme, src, dst) }
    }
}

/// Does what `DecodeScheme::span` says.
pub(super) struct Span;

impl Routine for Span {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller.
        unsafe { Decoder::new(scheme) }.span(src)
    }
}
