//! Decoding lines of 76 symbols.
//!
//! `store_groups_inner` writes up to 32 bytes for a vector's 24, and `store_groups_exact` only those.

use super::steps::{Avx2, Decoder, store_run};
use crate::kernel::contract::{DecodeScheme, Layout, MIME_WIDTH, Moved, Output};
use crate::kernel::generic::bounds::Bounds;
use crate::kernel::generic::decode::{Decode, LineReader, Translate};
use crate::kernel::generic::shuffle::Narrow;
use crate::kernel::generic::{Routine, Unmasked, Vector};

/// 57.
const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;
/// The text length from which aligning the output pays for the single lines that it takes.
const ALIGN_FROM_TEXT: usize = 2048;

/// A `DecodeLinesFn` that takes the lines to be `MIME_WIDTH` wide.
pub(super) struct MimeLines<const SHAPE: u8>;

impl<const SHAPE: u8> Routine for MimeLines<SHAPE> {
    type Scheme = DecodeScheme;
    type With<'a> = Layout;
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        let gap = layout.gap;
        // Each line moves the output on by one, modulo 4. A multiple of four gains 6 to 14%.
        let head =
            if src.len() < ALIGN_FROM_TEXT { 0 } else { dst.as_ptr().addr().wrapping_neg() % 4 };
        let Some(mut text) = LineReader::new(src, dst, Layout { width: MIME_WIDTH, gap }) else {
            return Moved::NONE;
        };
        // SAFETY: the caller vouches for the CPU.
        let (decoder, bounds) = (unsafe { Decoder::<SHAPE>::new(scheme) }, text.bounds);
        for _ in 0..head {
            // SAFETY: the step takes the line that `peek` found.
            unsafe {
                match text.peek(1) {
                    Some((from, to)) if one_line(&decoder, bounds, from, to) => text.pass(1),
                    _ => break,
                }
            }
        }
        // SAFETY: each step takes as many lines as `peek` found.
        unsafe {
            while let Some((from, to)) = text.peek(8)
                && eight_lines(&decoder, bounds, from, gap, to)
            {
                text.pass(8);
            }
            while let Some((from, to)) = text.peek(2)
                && two_lines(&decoder, bounds, from, gap, to)
            {
                text.pass(2);
            }
            if let Some((from, to)) = text.peek(1)
                && one_line(&decoder, bounds, from, to)
            {
                text.pass(1);
            }
        }
        text.moved()
    }
}

/// Three vectors, the last of which overlaps the one before. It gains 9% at 200 bytes.
///
/// # Safety
/// 76 bytes at `src` are readable, and 57 at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn one_line<const SHAPE: u8>(
    decoder: &Decoder<SHAPE>,
    bounds: Bounds,
    src: *const u8,
    dst: *mut u8,
) -> bool {
    debug_assert!(bounds.can_read(src, MIME_WIDTH) && bounds.can_write(dst, LINE_BYTES));
    // SAFETY: `decoder` proves the CPU, and the loads end at bytes 32, 64 and 76.
    let (a, b, c) = unsafe {
        (
            decoder.translate(Avx2::load(src)),
            decoder.translate(Avx2::load(src.add(32))),
            decoder.translate(Avx2::load(src.add(MIME_WIDTH - 32))),
        )
    };
    if a.or(b).or(c).sign_bits() != 0 {
        return false;
    }
    // SAFETY: the stores end at bytes 32, 40 and 57.
    unsafe {
        decoder.groups(a).store_groups_inner(dst);
        decoder.groups(b).store_first(dst.add(24), 16);
        decoder.groups(c).store_groups_exact(dst.add(LINE_BYTES - 24));
    }
    true
}

/// Five vectors, of which the middle one holds the first line's end and the second's start. It gains
/// 8% at 400 bytes.
///
/// # Safety
/// Two lines at `src` are readable, with `gap` bytes between them, and 114 bytes at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn two_lines<const SHAPE: u8>(
    decoder: &Decoder<SHAPE>,
    bounds: Bounds,
    src: *const u8,
    gap: usize,
    dst: *mut u8,
) -> bool {
    debug_assert!(
        bounds.can_read(src, 2 * MIME_WIDTH + gap) && bounds.can_write(dst, 2 * LINE_BYTES)
    );
    // SAFETY: `decoder` proves the CPU, and no load ends past byte 76 of its line.
    let (a, b, c, d, e) = unsafe {
        let second = src.add(MIME_WIDTH + gap);
        (
            decoder.translate(Avx2::load(src)),
            decoder.translate(Avx2::load(src.add(32))),
            decoder.translate(Avx2::load_blocks(src.add(MIME_WIDTH - 16), second)),
            decoder.translate(Avx2::load(second.add(12))),
            decoder.translate(Avx2::load(second.add(44))),
        )
    };
    if a.or(b).or(c).or(d.or(e)).sign_bits() != 0 {
        return false;
    }
    // SAFETY: the stores end at bytes 32, 56, 77, 98 and 114.
    unsafe {
        decoder.groups(a).store_groups_inner(dst);
        decoder.groups(b).store_groups_inner(dst.add(24));
        decoder.groups(c).store_groups_inner(dst.add(LINE_BYTES - 12));
        decoder.groups(d).store_groups_inner(dst.add(LINE_BYTES + 9));
        decoder.groups(e).store_groups_exact(dst.add(LINE_BYTES + 33));
    }
    true
}

/// Nineteen vectors without an overlap, which gains 6 to 17% over pairs of lines. Where it fails, it
/// may have written over the bytes of the groups before the byte that is no symbol.
///
/// # Safety
/// Eight lines at `src` are readable, with `gap` bytes between them, and 19 × 24 bytes at `dst`
/// writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn eight_lines<const SHAPE: u8>(
    decoder: &Decoder<SHAPE>,
    bounds: Bounds,
    src: *const u8,
    gap: usize,
    dst: *mut u8,
) -> bool {
    debug_assert!(bounds.can_read(src, 8 * MIME_WIDTH + 7 * gap) && bounds.can_write(dst, 19 * 24));
    // SAFETY: passed on from the caller. No `index + N` is over 18, and the last store ends the room.
    unsafe {
        let mut held = decoder.translate(spliced(src, gap, 0));
        let are_symbols = next::<SHAPE, 5>(decoder, &mut held, 0, src, gap, dst)
            && next::<SHAPE, 5>(decoder, &mut held, 5, src, gap, dst)
            && next::<SHAPE, 4>(decoder, &mut held, 10, src, gap, dst)
            && next::<SHAPE, 4>(decoder, &mut held, 14, src, gap, dst);
        if are_symbols {
            decoder.groups(held).store_groups_exact(dst.add(18 * 24));
        }
        are_symbols
    }
}

/// Checks the `N` vectors after the one at `index`, whose values are `held`. It stores all but the
/// last, and holds that, so that a store's excess always falls on valid groups.
///
/// # Safety
/// Eight lines at `src` are readable, with `gap` bytes between them, and 19 × 24 bytes at `dst`
/// writable. `index + N` is at most 18.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn next<const SHAPE: u8, const N: usize>(
    decoder: &Decoder<SHAPE>,
    held: &mut Avx2,
    index: usize,
    src: *const u8,
    gap: usize,
    dst: *mut u8,
) -> bool {
    debug_assert!(index + N <= 18);
    let mut values = [*held; N];
    for (step, vector) in values.iter_mut().enumerate() {
        // SAFETY: `decoder` proves the CPU, and this vector is at most the 18th after the first.
        *vector = decoder.translate(unsafe { spliced(src, gap, index + 1 + step) });
    }
    let mut signs = if index == 0 { held.or(values[0]) } else { values[0] };
    for &vector in &values[1..] {
        signs = signs.or(vector);
    }
    if signs.sign_bits() != 0 {
        return false;
    }
    let mut run = [*held; N];
    run[1..].copy_from_slice(&values[..N - 1]);
    // SAFETY: the stores end by byte 18 × 24 + 4.
    unsafe { store_run(decoder, run, dst.add(index * 24)) };
    *held = values[N - 1];
    true
}

/// The vector at `index` of the lines' symbols. Where a line ends within it, its second part comes from a
/// load past the ending.
///
/// # Safety
/// The CPU has AVX2. Eight lines at `src` are readable, with `gap` bytes between them, and `index` is
/// at most 18.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn spliced(src: *const u8, gap: usize, index: usize) -> Avx2 {
    debug_assert!(index <= 18);
    let (line, column) = (index * 32 / MIME_WIDTH, index * 32 % MIME_WIDTH);
    // SAFETY: the lines are 19 vectors. The first load starts with this one's first symbol, and the
    // second ends with its last.
    unsafe {
        let start = src.add(index * 32 + line * gap);
        let text = Avx2::load(start);
        if column + 32 <= MIME_WIDTH {
            text
        } else {
            text.splice(MIME_WIDTH - column, Avx2::load(start.add(gap)))
        }
    }
}
