//! Checking text without decoding it.

use crate::alphabet::INVALID;
use crate::kernel::contract::{DecodeScheme, Tally};

/// Does what a `SpanFn` does.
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

/// Does what a `TallyFn` does.
#[inline(never)]
pub(in crate::kernel) fn tally(scheme: &DecodeScheme, src: &[u8]) -> Tally {
    let mut tally = Tally { read: 0, symbols: 0 };
    loop {
        let run = span(scheme, &src[tally.read..]);
        (tally.read, tally.symbols) = (tally.read + run, tally.symbols + run);
        if tally.read == src.len() || !scheme.ignored.contains(src[tally.read]) {
            return tally;
        }
        tally.read += 1;
    }
}
