//! Decoding: `vpermi2b`, `vpternlogd`, `vpmaddubsw`, `vpmaddwd`, `vpermb`.

use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, masks, register};
use crate::kernel::arch::cache;
use crate::kernel::generic::{Vector, decode::Decode};
use crate::kernel::{DecodeScheme, MIME_WIDTH, Output, bytes_in};
use crate::options::BitOrder;

/// The input length from which aligning the output pays for its set-up.
const LONG: usize = 2048;

/// How far ahead input is fetched from memory. That measured 5% faster, but slower within the cache.
const AHEAD: usize = 4096;

/// The `vpternlogd` table for `a | b | c`.
const ANY_OF_THREE: i32 = 0xFE;

/// By bit order: the weights that join sextets in pairs, then pairs in groups.
const WEIGHTS: &[[i32; 2]; 2] =
    &[[(64 | 1 << 8) * 0x1_0001, 4096 | 1 << 16], [(1 | 64 << 8) * 0x1_0001, 1 | 4096 << 16]];

/// By bit order: the lanes of two merged vectors that hold output from its byte 0, 16 and 32 on.
const PACK: &[[Register; 3]; 2] = &[pack(BitOrder::Msb), pack(BitOrder::Lsb)];

/// By bit order and by line: the lanes that hold its output, in its merged start and in the merged
/// ends of four lines.
static PACK_LINE: [[Register; 4]; 2] = [pack_line(BitOrder::Msb), pack_line(BitOrder::Lsb)];
const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;

/// The lane that holds `byte` of the output of merged vectors.
const fn lane_of(order: BitOrder, byte: usize) -> usize {
    match order {
        BitOrder::Msb => byte / 3 * 4 + 2 - byte % 3,
        BitOrder::Lsb => byte / 3 * 4 + byte % 3,
    }
}

const fn pack(order: BitOrder) -> [Register; 3] {
    const fn from(order: BitOrder, first: usize) -> Register {
        register!(|lane| lane_of(order, first + lane))
    }
    [from(order, 0), from(order, 16), from(order, 32)]
}

/// Where the store for each of four lines starts. The last ends with its line, and so starts in the
/// end of the one before.
const fn line_store(line: usize) -> usize {
    if line < 3 { line * LINE_BYTES } else { 4 * LINE_BYTES - 64 }
}

const fn pack_line(order: BitOrder) -> [Register; 4] {
    // A line's end is its last four groups, the first of which is also in its start.
    const fn of(order: BitOrder, line: usize) -> Register {
        register!(|lane| {
            let byte = line_store(line) + lane;
            let (line, byte) = (byte / LINE_BYTES, byte % LINE_BYTES);
            lane_of(order, byte) + if byte < 48 { 0 } else { 16 * line + 4 }
        })
    }
    [of(order, 0), of(order, 1), of(order, 2), of(order, 3)]
}

/// By the symbols in the last vector: the lanes that get bytes.
static BYTE_LANES: Masks = masks!(|symbols| bytes_in(symbols));

pub(in crate::kernel::arch::avx512) struct Decoder {
    low: __m512i,
    high: __m512i,
    weights: [__m512i; 2],
    pack: [__m512i; 3],
    pack_line: [__m512i; 4],
}

impl Decoder {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(scheme: &DecodeScheme, order: BitOrder) -> Self {
        let values = scheme.values.as_ptr();
        let (weights, pack) = (&WEIGHTS[order as usize], &PACK[order as usize]);
        let line = &PACK_LINE[order as usize];
        // SAFETY: the caller vouches for the CPU, and these are 128 of the table's 256 bytes.
        unsafe {
            Self {
                low: Avx512::load(values).0,
                high: Avx512::load(values.add(64)).0,
                weights: [_mm512_set1_epi32(weights[0]), _mm512_set1_epi32(weights[1])],
                pack: [pack[0].load(), pack[1].load(), pack[2].load()],
                pack_line: [line[0].load(), line[1].load(), line[2].load(), line[3].load()],
            }
        }
    }

    /// Symbols to values. A byte is a symbol if neither it nor its value has the sign bit set.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, text: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutex2var_epi8(self.low, text, self.high) }
    }

    /// The values of `N` vectors, if they are all symbols.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate_all<const N: usize>(&self, text: [Avx512; N]) -> Option<[__m512i; N]> {
        let mut values = [text[0].0; N];
        for index in 0..N {
            values[index] = self.translate(text[index].0);
        }
        are_symbols(text, values).then_some(values)
    }

    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to `[ccdddddd bbbbcccc aaaaaabb 00000000]`
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(&self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_madd_epi16(_mm512_maddubs_epi16(values, self.weights[0]), self.weights[1]) }
    }

    /// The 48 bytes for `values`, then 16 of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pack(&self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.pack[0], self.merge_sextets(values)) }
    }

    /// Turns each four vectors of `values` into three full stores, with two-source permutes.
    ///
    /// # Safety
    /// Their bytes at `dst` are writable. With `BYPASS`, they are aligned, and a fence follows.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_fours<const BYPASS: bool>(&self, values: &[__m512i], dst: *mut u8) {
        for (round, four) in values.as_chunks::<4>().0.iter().enumerate() {
            for index in 0..3 {
                let (front, back) =
                    (self.merge_sextets(four[index]), self.merge_sextets(four[index + 1]));
                // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
                unsafe {
                    let bytes = _mm512_permutex2var_epi8(front, self.pack[index], back);
                    let to = dst.add(64 * (3 * round + index)).cast();
                    if BYPASS {
                        _mm512_stream_si512(to, bytes)
                    } else {
                        _mm512_storeu_si512(to, bytes)
                    }
                }
            }
        }
    }

    /// Decodes the last `N` vectors of a text, or nothing if they are not all symbols.
    ///
    /// # Safety
    /// `len` symbols at `src` are readable, and their bytes at `dst` writable. They fill `N - 1`
    /// vectors, and no more than `N`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn last<const N: usize>(&self, src: *const u8, len: usize, dst: *mut u8) -> bool {
        let left = len - (N - 1) * 64;
        // SAFETY: masks keep the last vector within both slices. The stores before it are either
        // masked to their own bytes, or followed by 48 more.
        unsafe {
            let lanes = Masks::FIRST.get(left);
            let end = _mm512_maskz_loadu_epi8(lanes, src.add((N - 1) * 64).cast());
            let mut text = [Avx512(end); N];
            let mut values = [_mm512_maskz_permutex2var_epi8(lanes, self.low, end, self.high); N];
            for index in 0..N - 1 {
                text[index] = Avx512::load(src.add(index * 64));
                values[index] = self.translate(text[index].0);
            }
            if !are_symbols(text, values) {
                return false;
            }
            for (index, values) in values.into_iter().enumerate() {
                let (to, bytes) = (dst.add(index * 48), self.pack(values));
                match N - index {
                    1 => _mm512_mask_storeu_epi8(to.cast(), BYTE_LANES.get(left), bytes),
                    2 => _mm512_mask_storeu_epi8(to.cast(), BYTE_LANES.get(64), bytes),
                    _ => _mm512_storeu_si512(to.cast(), bytes),
                }
            }
        }
        true
    }

    /// Decodes from group `group` to the end, or else returns a group at or before the first stop.
    ///
    /// # Safety
    /// The lengths are those of `DecodeScheme::decode`, and `group` starts within `src` or just past it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn finish(&self, src: &[u8], dst: &mut Output, group: usize) -> Result<(), usize> {
        let mut left = src.len() - group * 4;
        // SAFETY: each step takes at most the `left` symbols at `from`, and `dst` has room for their
        // bytes at `to`.
        let is_done = unsafe {
            let (mut from, mut to) =
                (src.as_ptr().add(group * 4), dst.as_mut_ptr().add(group * 3).cast::<u8>());
            loop {
                if left <= 4 * 64 {
                    break match left {
                        ..=64 => self.last::<1>(from, left, to),
                        65..=128 => self.last::<2>(from, left, to),
                        129..=192 => self.last::<3>(from, left, to),
                        _ => self.last::<4>(from, left, to),
                    };
                }
                if !self.decode_four(load(from), to) {
                    break false;
                }
                (from, left, to) = (from.add(4 * 64), left - 4 * 64, to.add(4 * 48));
            }
        };
        if is_done { Ok(()) } else { Err((src.len() - left) / 4) }
    }

    /// Decodes from group `group` up to the first group with a stop, and returns where that starts.
    ///
    /// # Safety
    /// As for `finish`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn find_stop(&self, src: &[u8], dst: &mut Output, mut group: usize) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the masks take only the symbols that `src` has left, and the bytes of those.
        unsafe {
            loop {
                let lanes = Masks::FIRST.get((src.len() - group * 4).min(64));
                let text = _mm512_maskz_loadu_epi8(lanes, from.add(group * 4).cast());
                let values = self.translate(text);
                let others = Avx512(_mm512_or_si512(text, values)).sign_bits() | !lanes;
                let groups = others.trailing_zeros() as usize / 4;
                _mm512_mask_storeu_epi8(
                    to.add(group * 3).cast(),
                    BYTE_LANES.get(groups * 4),
                    self.pack(values),
                );
                group += groups;
                if others != 0 {
                    return group * 4;
                }
            }
        }
    }

    /// How many symbols `src` starts with.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) fn span(&self, src: &[u8]) -> usize {
        let mut read = 0;
        // SAFETY: `self` proves the CPU. The condition covers the whole vectors, and the mask takes
        // only the bytes that `src` has left.
        unsafe {
            while read + 4 * 64 <= src.len()
                && self.translate_all::<4>(load(src.as_ptr().add(read))).is_some()
            {
                read += 4 * 64;
            }
            loop {
                let lanes = Masks::FIRST.get((src.len() - read).min(64));
                let text = _mm512_maskz_loadu_epi8(lanes, src.as_ptr().add(read).cast());
                let stops = Avx512(_mm512_or_si512(text, self.translate(text))).sign_bits();
                if stops | !lanes != 0 {
                    return read + (stops | !lanes).trailing_zeros() as usize;
                }
                read += 64;
            }
        }
    }

    /// Decodes eight vectors at a time from group `group`, and returns the group it stopped at. One
    /// check for so many measured 5% faster than one for four.
    ///
    /// # Safety
    /// The lengths are those of `DecodeScheme::decode`, and `dst` is aligned to 64 at `group`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn aligned<const BYPASS: bool>(
        &self,
        src: &[u8],
        dst: &mut Output,
        mut group: usize,
    ) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the loop's condition covers the loads, `dst` has room for their bytes, and the
        // fence follows the bypassing stores.
        unsafe {
            while group * 4 + 8 * 64 <= src.len()
                && let Some(values) = self.translate_all::<8>(load(from.add(group * 4)))
            {
                if BYPASS {
                    for line in 0..8 {
                        cache::prefetch(from.wrapping_add(group * 4 + AHEAD + line * 64));
                    }
                }
                self.store_fours::<BYPASS>(&values, to.add(group * 3));
                group += 8 * 16;
            }
        }
        if BYPASS {
            cache::fence();
        }
        group
    }
}

/// # Safety
/// The CPU runs this backend, and `N` vectors at `src` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn load<const N: usize>(src: *const u8) -> [Avx512; N] {
    // SAFETY: passed on from the caller.
    unsafe { src.cast::<[Avx512; N]>().read_unaligned() }
}

/// Whether no sign bit is set in `text` or its `values`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn are_symbols<const N: usize>(text: [Avx512; N], values: [__m512i; N]) -> bool {
    // SAFETY: `text` proves the CPU.
    unsafe {
        let mut signs = _mm512_or_si512(text[0].0, values[0]);
        for index in 1..N {
            signs = _mm512_ternarylogic_epi32::<ANY_OF_THREE>(signs, text[index].0, values[index]);
        }
        Avx512(signs).sign_bits() == 0
    }
}

impl Decode for Decoder {
    type Vector = Avx512;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe { Self::load(scheme, scheme.bit_order) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_one(&self, text: Avx512, dst: *mut u8) -> bool {
        let Some([values]) = self.translate_all([text]) else {
            return false;
        };
        // SAFETY: the caller vouches for 48 bytes.
        unsafe { _mm512_mask_storeu_epi8(dst.cast(), Masks::FIRST.get(48), self.pack(values)) };
        true
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_four(&self, text: [Avx512; 4], dst: *mut u8) -> bool {
        let Some(values) = self.translate_all(text) else {
            return false;
        };
        // SAFETY: passed on from the caller.
        unsafe { self.store_fours::<false>(&values, dst) };
        true
    }

    const IS_QUICK: bool = true;
    const MIME_LINES: [usize; 3] = [4, 0, 0];

    /// Each line's start fills a vector, and their ends share a fifth.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_mime_lines(&self, _: usize, src: *const u8, gap: usize, dst: *mut u8) -> bool {
        let period = MIME_WIDTH + gap;
        // SAFETY: `self` proves the CPU, and the loads are within the lines. Each store's excess
        // falls where the next one writes, and the last has none.
        unsafe {
            let [a, b, c, d] = [src, src.add(period), src.add(2 * period), src.add(3 * period)];
            let end = MIME_WIDTH - 16;
            let ends = _mm512_broadcast_i32x4(_mm_loadu_si128(a.add(end).cast()));
            let ends = _mm512_inserti32x4::<1>(ends, _mm_loadu_si128(b.add(end).cast()));
            let ends = _mm512_inserti32x4::<2>(ends, _mm_loadu_si128(c.add(end).cast()));
            let ends = _mm512_inserti32x4::<3>(ends, _mm_loadu_si128(d.add(end).cast()));
            let text =
                [Avx512::load(a), Avx512::load(b), Avx512::load(c), Avx512::load(d), Avx512(ends)];
            let Some([starts @ .., ends]) = self.translate_all(text) else {
                return false;
            };
            let ends = self.merge_sextets(ends);
            for (line, start) in starts.into_iter().enumerate() {
                let bytes =
                    _mm512_permutex2var_epi8(self.merge_sextets(start), self.pack_line[line], ends);
                _mm512_storeu_si512(dst.add(line_store(line)).cast(), bytes);
            }
        }
        true
    }
}

/// Returns whether it decoded all of `src`. With the bit order fixed, its constants need no lookup.
///
/// # Safety
/// The CPU runs this backend, and the lengths are those of `DecodeScheme::decode`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn short(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> bool {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast());
    // SAFETY: passed on from the caller.
    unsafe {
        match (scheme.bit_order, src.len()) {
            (order @ BitOrder::Msb, ..=64) => {
                Decoder::load(scheme, order).last::<1>(from, src.len(), to)
            }
            (order @ BitOrder::Msb, ..LONG) => {
                Decoder::load(scheme, order).finish(src, dst, 0).is_ok()
            }
            _ => false,
        }
    }
}

/// # Safety
/// As for `short`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn general(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> usize {
    // SAFETY: the first four vectors are well within both slices, and cover the groups before
    // `head`, which aligns the output. The rest is passed on from the caller.
    unsafe {
        let decoder = Decoder::load(scheme, scheme.bit_order);
        let mut group = 0;
        if src.len() >= LONG && decoder.decode_four(load(src.as_ptr()), dst.as_mut_ptr().cast()) {
            let head = (cache::groups_to_line(dst) + 63) % 64 + 1;
            group = if cache::is_exceeded_by(src.len() + bytes_in(src.len())) {
                decoder.aligned::<true>(src, dst, head)
            } else {
                decoder.aligned::<false>(src, dst, head)
            };
        }
        match decoder.finish(src, dst, group) {
            Ok(()) => src.len(),
            Err(group) => decoder.find_stop(src, dst, group),
        }
    }
}
