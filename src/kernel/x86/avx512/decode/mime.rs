//! Decoding lines of 76 symbols. A line's start, its first 64 symbols, fills a vector. Its end, the last 16,
//! shares one with the ends of three other lines.

use super::steps::{Decoder, lane_of};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, register};
use crate::kernel::contract::{DecodeScheme, Layout, MIME_WIDTH, Moved, Output};
use crate::kernel::generic::bounds::Bounds;
use crate::kernel::generic::{Routine, Vector, decode::Decode};
use crate::options::BitOrder;

/// 57.
const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;
/// Where a line's end starts: its last four groups, the first of which is also in its start.
const END: usize = MIME_WIDTH - 16;

/// By bit order and by line: the lanes that hold its output, in its merged start and in the merged
/// ends of four lines.
static PACK_LINE: [[Register; 4]; 2] = [pack_line(BitOrder::Msb), pack_line(BitOrder::Lsb)];

/// Where the store for each of four lines starts. The first three start with their lines. The last
/// ends with its line, and so starts in the end of the one before.
const fn line_store(line: usize) -> usize {
    if line < 3 { line * LINE_BYTES } else { 4 * LINE_BYTES - 64 }
}

const fn pack_line(order: BitOrder) -> [Register; 4] {
    const fn of(order: BitOrder, line: usize) -> Register {
        register!(|lane| {
            let byte = line_store(line) + lane;
            let (line, byte) = (byte / LINE_BYTES, byte % LINE_BYTES);
            lane_of(order, byte) + if byte < 48 { 0 } else { 16 * line + 4 }
        })
    }
    [of(order, 0), of(order, 1), of(order, 2), of(order, 3)]
}

/// A `DecodeLinesFn` that takes the lines to be `MIME_WIDTH` wide, with endings of `GAP` bytes.
pub(super) struct MimeLines<const GAP: usize>;

impl<const GAP: usize> Routine for MimeLines<GAP> {
    type Scheme = DecodeScheme;
    type With<'a> = Layout;
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, _: Layout) -> Moved {
        let period = MIME_WIDTH + GAP;
        let lines = (src.len() / period).min(dst.len() / LINE_BYTES);
        let Some(&ending) = src.get(MIME_WIDTH..).and_then(<[u8]>::first_chunk::<GAP>) else {
            return Moved::NONE;
        };
        let bounds = Bounds::new(src, dst);
        // `left` lines at `from` are readable with their endings, and their bytes at `to` writable.
        let (mut from, mut to, mut left) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>(), lines);
        let [a, b, c, d] = &PACK_LINE[scheme.bit_order as usize];
        // SAFETY: the caller vouches for the CPU.
        let (decoder, pack) =
            unsafe { (Decoder::new(scheme), [a.load(), b.load(), c.load(), d.load()]) };
        // SAFETY: each round takes four of the lines that are left.
        unsafe {
            while left >= 4
                && end_in(ending, bounds, from, 4)
                && four_lines(&decoder, pack, bounds, from, period, to)
            {
                (from, to, left) = (from.add(4 * period), to.add(4 * LINE_BYTES), left - 4);
            }
        }
        // SAFETY: each round takes one of the lines that are left.
        unsafe {
            while left > 0
                && end_in(ending, bounds, from, 1)
                && one_line(&decoder, pack[0], bounds, from, to)
            {
                (from, to, left) = (from.add(period), to.add(LINE_BYTES), left - 1);
            }
        }
        Moved { read: (lines - left) * period, written: (lines - left) * LINE_BYTES }
    }
}

/// Whether so many `lines` all have this `ending`.
///
/// # Safety
/// They are readable at `src`, with their endings.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn end_in<const GAP: usize>(
    ending: [u8; GAP],
    bounds: Bounds,
    src: *const u8,
    lines: usize,
) -> bool {
    debug_assert!(bounds.can_read(src, lines * (MIME_WIDTH + GAP)));
    for line in 0..lines {
        // SAFETY: passed on from the caller.
        let found =
            unsafe { &*src.add(line * (MIME_WIDTH + GAP) + MIME_WIDTH).cast::<[u8; GAP]>() };
        if *found != ending {
            return false;
        }
    }
    true
}

/// # Safety
/// Four lines at `src`, `period` apart, are readable, and 228 bytes at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn four_lines(
    decoder: &Decoder,
    pack: [__m512i; 4],
    bounds: Bounds,
    src: *const u8,
    period: usize,
    dst: *mut u8,
) -> bool {
    debug_assert!(
        bounds.can_read(src, 3 * period + MIME_WIDTH) && bounds.can_write(dst, 4 * LINE_BYTES)
    );
    // SAFETY: `decoder` proves the CPU, and no load ends past byte 76 of its line.
    let text = unsafe {
        let [a, b, c, d] = [src, src.add(period), src.add(2 * period), src.add(3 * period)];
        let ends = _mm512_broadcast_i32x4(_mm_loadu_si128(a.add(END).cast()));
        let ends = _mm512_inserti32x4::<1>(ends, _mm_loadu_si128(b.add(END).cast()));
        let ends = _mm512_inserti32x4::<2>(ends, _mm_loadu_si128(c.add(END).cast()));
        let ends = _mm512_inserti32x4::<3>(ends, _mm_loadu_si128(d.add(END).cast()));
        [Avx512::load(a), Avx512::load(b), Avx512::load(c), Avx512::load(d), Avx512(ends)]
    };
    let Some([starts @ .., ends]) = decoder.translate_all(text) else {
        return false;
    };
    let ends = decoder.merge_sextets(ends);
    for (line, start) in starts.into_iter().enumerate() {
        let bytes = decoder.pack_two(decoder.merge_sextets(start), ends, pack[line]);
        // SAFETY: the stores end at bytes 64, 121, 178 and 228.
        unsafe { _mm512_storeu_si512(dst.add(line_store(line)).cast(), bytes) };
    }
    true
}

/// # Safety
/// 76 bytes at `src` are readable, and 57 at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn one_line(
    decoder: &Decoder,
    pack: __m512i,
    bounds: Bounds,
    src: *const u8,
    dst: *mut u8,
) -> bool {
    debug_assert!(bounds.can_read(src, MIME_WIDTH) && bounds.can_write(dst, LINE_BYTES));
    // SAFETY: `decoder` proves the CPU, and the loads end at bytes 64 and 76.
    let text = unsafe {
        [Avx512::load(src), Avx512(_mm512_broadcast_i32x4(_mm_loadu_si128(src.add(END).cast())))]
    };
    let Some([start, end]) = decoder.translate_all(text) else {
        return false;
    };
    let bytes = decoder.pack_two(decoder.merge_sextets(start), decoder.merge_sextets(end), pack);
    // SAFETY: the mask takes 57 bytes.
    unsafe { _mm512_mask_storeu_epi8(dst.cast(), Masks::FIRST.get(LINE_BYTES), bytes) };
    true
}
