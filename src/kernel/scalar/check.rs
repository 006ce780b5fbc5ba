//! Checking text without decoding it.

use crate::alphabet::INVALID;
use crate::kernel::contract::{DecodeScheme, Tally};

/// A run of so many ignored bytes ends a `GatherFn` or a `TallyFn`.
pub(super) const LONG_RUN: usize = 64;

/// How many symbols `src` starts with.
#[inline(never)]
pub(in crate::kernel) fn span(scheme: &DecodeScheme, src: &[u8]) -> usize {
    let (values, mut text) = (&scheme.values, src);
    while let [a, b, c, d, rest @ ..] = text
        && (values[*a as usize] | values[*b as usize] | values[*c as usize] | values[*d as usize])
            & INVALID
            == 0
    {
        text = rest;
    }
    while let [byte, rest @ ..] = text
        && scheme.is_symbol(*byte)
    {
        text = rest;
    }
    src.len() - text.len()
}

/// How many ignored bytes `src` starts with.
#[inline(always)]
pub(in crate::kernel) fn span_ignored(scheme: &DecodeScheme, src: &[u8]) -> usize {
    let mut text = src;
    while let [byte, rest @ ..] = text
        && scheme.skips(*byte)
    {
        text = rest;
    }
    src.len() - text.len()
}

/// Does what a `TallyFn` does.
#[inline(never)]
pub(in crate::kernel) fn tally(scheme: &DecodeScheme, src: &[u8]) -> Tally {
    let mut tally = Tally::NONE;
    loop {
        let symbols = span(scheme, &src[tally.read..]);
        let rest = &src[tally.read + symbols..];
        let ignored = span_ignored(scheme, &rest[..rest.len().min(LONG_RUN)]);
        (tally.read, tally.symbols) = (tally.read + symbols + ignored, tally.symbols + symbols);
        if ignored == 0 || ignored == LONG_RUN {
            return tally;
        }
    }
}
