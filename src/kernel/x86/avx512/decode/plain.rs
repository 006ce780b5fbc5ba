//! Decoding text on one line.

use super::steps::Decoder;
use super::vectors::{BYTE_LANES, load};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks};
use crate::kernel::arch::cache;
use crate::kernel::contract::{DecodeScheme, Output, bytes_in};
use crate::kernel::generic::bounds::{Bounds, readable, writable};
use crate::kernel::generic::{Routine, Vector, decode::Decode};
use crate::options::BitOrder;

/// The text length from which aligning the output pays for its set-up.
const ALIGN_FROM_TEXT: usize = 2048;

/// How far ahead input is fetched from memory. That measured 5% faster, but slower within the cache.
const PREFETCH_DISTANCE: usize = 4096;

/// A `DecodeFn`. It takes short texts in `msb` order, for which it needs neither a stack frame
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
            match (scheme.bit_order, src.len()) {
                (order @ BitOrder::Msb, len @ ..=64) => {
                    let bounds = Bounds::new(src, dst);
                    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast());
                    if Decoder::load(scheme, order).last::<1>(bounds, from, len, to) {
                        len
                    } else {
                        0
                    }
                }
                (order @ BitOrder::Msb, ..ALIGN_FROM_TEXT) => {
                    Decoder::load(scheme, order).finish(src, dst, 0)
                }
                _ => Avx512::enter::<General>(scheme, src, dst, ()),
            }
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
        // SAFETY: the caller vouches for the CPU.
        let decoder = unsafe { Decoder::new(scheme) };
        let mut group = 0;
        if src.len() >= ALIGN_FROM_TEXT {
            // SAFETY: four vectors are well within both slices.
            if !unsafe { decoder.decode_four(load(readable(src, 0, 256)), writable(dst, 0, 192)) } {
                return 0;
            }
            // Those four cover the groups before `head`, where the output is aligned.
            let head = (cache::groups_to_line(dst) + 63) % 64 + 1;
            // SAFETY: the lengths are passed on from the caller.
            group = unsafe {
                if cache::is_exceeded_by(src.len() + bytes_in(src.len())) {
                    decoder.aligned::<true>(src, dst, head)
                } else {
                    decoder.aligned::<false>(src, dst, head)
                }
            };
        }
        // SAFETY: the lengths are passed on from the caller, and `group` starts within `src`.
        unsafe { decoder.finish(src, dst, group) }
    }
}

impl Decoder {
    /// Decodes the last `N` vectors of a text, or nothing if they are not all symbols.
    ///
    /// # Safety
    /// `len` symbols at `src` are readable, and their bytes at `dst` writable. They fill `N - 1`
    /// vectors, and no more than `N`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn last<const N: usize>(
        &self,
        bounds: Bounds,
        src: *const u8,
        len: usize,
        dst: *mut u8,
    ) -> bool {
        debug_assert!(((N - 1) * 64..=N * 64).contains(&len));
        debug_assert!(bounds.can_read(src, len) && bounds.can_write(dst, bytes_in(len)));
        let left = len - (N - 1) * 64;
        // SAFETY: the mask keeps the last vector within the text.
        let (lanes, end) = unsafe {
            let lanes = Masks::FIRST.get(left);
            (lanes, _mm512_maskz_loadu_epi8(lanes, src.add((N - 1) * 64).cast()))
        };
        let mut text = [Avx512(end); N];
        let mut values = [self.translate_lanes(lanes, end); N];
        for index in 0..N - 1 {
            // SAFETY: the vectors before the last are whole.
            text[index] = unsafe { Avx512::load(src.add(index * 64)) };
            values[index] = self.translate(text[index].0);
        }
        if !self.are_symbols(text, values) {
            return false;
        }
        for (index, values) in values.into_iter().enumerate() {
            let bytes = self.pack(self.merge_sextets(values));
            // SAFETY: the last two stores are masked to their own bytes, and 48 more follow any other.
            unsafe {
                let to = dst.add(index * 48);
                match N - index {
                    1 => _mm512_mask_storeu_epi8(to.cast(), BYTE_LANES.get(left), bytes),
                    2 => _mm512_mask_storeu_epi8(to.cast(), BYTE_LANES.get(64), bytes),
                    _ => _mm512_storeu_si512(to.cast(), bytes),
                }
            }
        }
        true
    }

    /// Decodes from group `group` on, and returns what a `DecodeFn` does.
    ///
    /// # Safety
    /// The lengths are those of a `DecodeFn`, and `group` starts within `src` or just past it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn finish(&self, src: &[u8], dst: &mut Output, group: usize) -> usize {
        debug_assert!(group * 4 <= src.len() && dst.len() >= bytes_in(src.len()));
        let (bounds, mut left) = (Bounds::new(src, dst), src.len() - group * 4);
        // SAFETY: each step takes at most the `left` symbols at `from`, and `dst` has room for their
        // bytes at `to`.
        let is_done = unsafe {
            let (mut from, mut to) =
                (src.as_ptr().add(group * 4), dst.as_mut_ptr().add(group * 3).cast::<u8>());
            loop {
                if left <= 4 * 64 {
                    break match left {
                        ..=64 => self.last::<1>(bounds, from, left, to),
                        65..=128 => self.last::<2>(bounds, from, left, to),
                        129..=192 => self.last::<3>(bounds, from, left, to),
                        _ => self.last::<4>(bounds, from, left, to),
                    };
                }
                debug_assert!(bounds.can_read(from, 4 * 64) && bounds.can_write(to, 4 * 48));
                if !self.decode_four(load(from), to) {
                    break false;
                }
                (from, left, to) = (from.add(4 * 64), left - 4 * 64, to.add(4 * 48));
            }
        };
        if is_done { src.len() } else { src.len() - left }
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
        debug_assert!((dst.as_ptr().addr() + group * 3).is_multiple_of(64));
        while group * 4 + 8 * 64 <= src.len()
            // SAFETY: `self` proves the CPU, and the vectors lie within `src`.
            && let Some(values) = self.translate_all::<8>(unsafe { load(readable(src, group * 4, 8 * 64)) })
        {
            if BYPASS {
                for line in 0..8 {
                    let ahead = group * 4 + PREFETCH_DISTANCE + line * 64;
                    cache::prefetch(src.as_ptr().wrapping_add(ahead));
                }
            }
            // SAFETY: `dst` has room for the bytes, each round keeps it aligned, and the fence follows.
            unsafe { self.store_fours::<BYPASS>(&values, writable(dst, group * 3, 8 * 48)) };
            group += 8 * 16;
        }
        if BYPASS {
            cache::fence();
        }
        group
    }
}
