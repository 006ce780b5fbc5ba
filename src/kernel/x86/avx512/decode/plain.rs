//! Decoding text on one line.

use super::Decoder;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, masks};
use crate::kernel::arch::cache;
use crate::kernel::contract::{DecodeScheme, Output, bytes_in};
use crate::kernel::generic::{Routine, Vector, decode::Decode};
use crate::options::BitOrder;

/// The text length from which aligning the output pays for its set-up.
const ALIGN_FROM_TEXT: usize = 2048;

/// How far ahead input is fetched from memory. That measured 5% faster, but slower within the cache.
const PREFETCH_DISTANCE: usize = 4096;

/// By the symbols in the last vector: the lanes that get bytes.
static BYTE_LANES: Masks = masks!(|symbols| bytes_in(symbols));

/// A `DecodeFn`. It takes short, valid texts in `msb` order, for which it needs neither a stack frame
/// nor a lookup of its constants, and hands the rest on.
pub(super) struct Plain;

impl Routine for Plain {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller.
        unsafe {
            let is_done = match (scheme.bit_order, src.len()) {
                (order @ BitOrder::Msb, len @ ..=64) => Decoder::load(scheme, order).last::<1>(
                    src.as_ptr(),
                    len,
                    dst.as_mut_ptr().cast(),
                ),
                (order @ BitOrder::Msb, ..ALIGN_FROM_TEXT) => {
                    Decoder::load(scheme, order).finish(src, dst, 0).is_ok()
                }
                _ => false,
            };
            if is_done { src.len() } else { Avx512::enter::<General>(scheme, src, dst, ()) }
        }
    }
}

/// A `DecodeFn`.
struct General;

impl Routine for General {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: the first four vectors are well within both slices, and cover the groups before
        // `head`, which aligns the output. The rest is passed on from the caller.
        unsafe {
            let (decoder, mut group) = (Decoder::new(scheme), 0);
            if src.len() >= ALIGN_FROM_TEXT
                && decoder.decode_four(load(src.as_ptr()), dst.as_mut_ptr().cast())
            {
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
}

impl Decoder {
    /// Turns each four vectors of `values` into three full stores, with two-source permutes.
    ///
    /// # Safety
    /// Their bytes at `dst` are writable. With `BYPASS`, they are aligned, and a fence follows.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub(super) unsafe fn store_fours<const BYPASS: bool>(&self, values: &[__m512i], dst: *mut u8) {
        for (round, four) in values.as_chunks::<4>().0.iter().enumerate() {
            for index in 0..3 {
                let (front, back) =
                    (self.merge_sextets(four[index]), self.merge_sextets(four[index + 1]));
                // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
                unsafe {
                    let bytes = self.pack_two(front, back, self.lanes[index]);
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
            let mut values = [self.translate_lanes(lanes, end); N];
            for index in 0..N - 1 {
                text[index] = Avx512::load(src.add(index * 64));
                values[index] = self.translate(text[index].0);
            }
            if !self.are_symbols(text, values) {
                return false;
            }
            for (index, values) in values.into_iter().enumerate() {
                let (to, bytes) = (dst.add(index * 48), self.pack(self.merge_sextets(values)));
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
    /// The lengths are those of a `DecodeFn`, and `group` starts within `src` or just past it.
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
                let others = Avx512(self.signs(text, values)).sign_bits() | !lanes;
                let groups = others.trailing_zeros() as usize / 4;
                _mm512_mask_storeu_epi8(
                    to.add(group * 3).cast(),
                    BYTE_LANES.get(groups * 4),
                    self.pack(self.merge_sextets(values)),
                );
                group += groups;
                if others != 0 {
                    return group * 4;
                }
            }
        }
    }

    /// Decodes eight vectors at a time from group `group`, and returns the group it stopped at. One
    /// check for so many measured 5% faster than one for four.
    ///
    /// # Safety
    /// The lengths are those of a `DecodeFn`, and `dst` is aligned to 64 at `group`.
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
                        cache::prefetch(
                            from.wrapping_add(group * 4 + PREFETCH_DISTANCE + line * 64),
                        );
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
pub(super) unsafe fn load<const N: usize>(src: *const u8) -> [Avx512; N] {
    // SAFETY: passed on from the caller.
    unsafe { src.cast::<[Avx512; N]>().read_unaligned() }
}
