//! Decoding a text with few ignored bytes where it lies, before the general loop takes over.
//!
//! Each ignored byte costs a branch, and a vector that is spliced around it. With one in a hundred, that is
//! 1.6 times as fast as the general loop where the branch is predicted, and as fast where it is not.

use super::steps::{Decode, put_groups};
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::lanes::splice;
use crate::raw::{Output, Simd, load};

/// The most ignored bytes for one vector.
const MOST: usize = 3;
/// It goes on while at most one byte in so many is ignored, beside the first few.
const SPACING: usize = 64;
const FIRST_FEW: usize = 8;

/// Decodes whole vectors of symbols, and returns the text that is left.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn decode_sparse<'a, D: Decode>(
    decoder: &D,
    scheme: &DecodeScheme,
    mut text: &'a [u8],
    out: &mut Output,
) -> &'a [u8] {
    let (cpu, len) = (decoder.cpu(), D::Cpu::LEN);
    // An ignored byte may come only where no more text than this is left.
    let mut earliest = text.len() + FIRST_FEW * SPACING;
    while let Some(window) = text.get(..len + MOST)
        && out.room() >= len / 4 * 3
    {
        let (mut values, mut skipped) = (decoder.translate(load(window, 0)), 0);
        while let others @ 1.. = cpu.sign_bits(values) {
            let lane = others.trailing_zeros() as usize % len;
            let is_too_soon =
                skipped + others.count_ones() as usize > MOST || text.len() > earliest;
            if is_too_soon || !scheme.ignored.contains(window[lane + skipped]) {
                return text;
            }
            (skipped, earliest) = (skipped + 1, earliest.saturating_sub(SPACING));
            values = splice(cpu, values, lane, decoder.translate(load(window, skipped)));
        }
        put_groups(cpu, decoder.pack(values), out);
        text = &text[len + skipped..];
    }
    text
}
