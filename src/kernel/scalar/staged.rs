//! Wrapped encoding at any width, for kernels that cannot start a line in the middle of a group.

#![forbid(unsafe_code)]

use crate::kernel::{Lines, Output, scalar};
use core::mem::MaybeUninit;

/// Small enough to stay in the first-level cache, so that memory is still crossed only once.
const STAGE: usize = 4096;

/// Runs `encode` into a stack buffer, and copies that out line by line.
#[inline]
pub(in crate::kernel) fn encode_staged(
    encode: impl Fn(&[u8], &mut Output),
    src: &[u8],
    dst: &mut Output,
    lines: &Lines,
) {
    let ending = lines.ending.as_bytes();
    let mut stage = [MaybeUninit::uninit(); STAGE];
    let (mut left, mut written) = (lines.first, 0);
    for bytes in src.chunks(STAGE / 4 * 3) {
        let symbols = &mut stage[..bytes.len() / 3 * 4];
        encode(bytes, symbols);
        let mut symbols = &*symbols;
        while !symbols.is_empty() {
            if left == 0 {
                scalar::write(&mut dst[written..], ending);
                written += ending.len();
                left = lines.width;
            }
            let (line, rest) = symbols.split_at(left.min(symbols.len()));
            dst[written..][..line.len()].copy_from_slice(line);
            written += line.len();
            left -= line.len();
            symbols = rest;
        }
    }
}
