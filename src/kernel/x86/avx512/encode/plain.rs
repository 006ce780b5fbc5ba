//! Encoding on one line.

use super::place::Place;
use super::steps::Encoder;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, masks};
use crate::kernel::arch::cache;
use crate::kernel::contract::{EncodeScheme, Output, groups_of};
use crate::kernel::generic::{Routine, Vector};
use crate::options::BitOrder;

/// The input length from which unrolling and aligning pay for their set-up.
const ALIGN_FROM_BYTES: usize = 512;

/// By the bytes in the last vector: the lanes that get symbols.
static SYMBOL_LANES: Masks = masks!(|bytes| groups_of::<3>(bytes * 4));

/// An `EncodeFn`. It takes short inputs in `msb` order, for which it needs neither a stack frame nor
/// a lookup of its constants, and hands the rest on.
pub(in crate::kernel::arch::avx512) struct Plain;

impl Routine for Plain {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller.
        unsafe {
            match (scheme.bit_order, src.len()) {
                (order @ BitOrder::Msb, len @ ..=48) => {
                    let (from, room, to) = (src.as_ptr(), dst.len(), dst.as_mut_ptr().cast());
                    Encoder::new(scheme, order).last(scheme.pads[0], from, len, to, room)
                }
                (order @ BitOrder::Msb, ..ALIGN_FROM_BYTES) => {
                    Encoder::new(scheme, order).finish(scheme.pads[0], src, dst, 0)
                }
                _ => Avx512::enter::<General>(scheme, src, dst, ()),
            }
        }
    }
}

/// An `EncodeFn`.
struct General;

impl Routine for General {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        let (head, total) = (64 - dst.as_ptr().addr() % 64, src.len() + dst.len());
        // SAFETY: the first vector is well within both slices, and covers the symbols before `head`,
        // which aligns the output. The rest is passed on from the caller.
        unsafe {
            let encoder = Encoder::new(scheme, scheme.bit_order);
            let mut written = 0;
            if src.len() >= ALIGN_FROM_BYTES {
                encoder.whole::<1, false>(src.as_ptr(), dst.as_mut_ptr().cast());
                written = if cache::is_exceeded_by(total) {
                    encoder.aligned::<true>(src, dst, head)
                } else {
                    encoder.aligned::<false>(src, dst, head)
                };
            }
            encoder.finish(scheme.pads[0], src, dst, written / 4);
        }
    }
}

impl Encoder {
    /// Encodes `N` whole vectors.
    ///
    /// # Safety
    /// 64 bytes at each multiple of 48 are readable, and the symbols writable. With `BYPASS`, they
    /// are aligned, and a fence follows.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn whole<const N: usize, const BYPASS: bool>(self, src: *const u8, dst: *mut u8) {
        for index in 0..N {
            // SAFETY: passed on from the caller.
            unsafe {
                let text = self.encode(Avx512::load(src.add(48 * index)).0);
                if BYPASS {
                    _mm512_stream_si512(dst.add(64 * index).cast(), text);
                } else {
                    _mm512_storeu_si512(dst.add(64 * index).cast(), text);
                }
            }
        }
    }

    /// Encodes the end of the input, and pads it.
    ///
    /// # Safety
    /// `bytes` at `src` are readable, at most 48. `room` at `dst` is writable, and is the length
    /// of their text, padded or not.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn last(self, pad: u8, src: *const u8, bytes: usize, dst: *mut u8, room: usize) {
        // SAFETY: the masks take only the lanes that the caller vouches for.
        unsafe {
            let input = _mm512_maskz_loadu_epi8(Masks::FIRST.get(bytes), src.cast());
            let pads = _mm512_set1_epi8(pad.cast_signed());
            let text = _mm512_mask_blend_epi8(SYMBOL_LANES.get(bytes), pads, self.encode(input));
            _mm512_mask_storeu_epi8(dst.cast(), Masks::FIRST.get(room), text);
        }
    }

    /// Encodes from group `group` to the end.
    ///
    /// # Safety
    /// The lengths are those of an `EncodeFn`, and `group` starts within `src` or just past it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn finish(self, pad: u8, src: &[u8], dst: &mut Output, group: usize) {
        let (mut bytes, mut room) = (src.len() - group * 3, dst.len() - group * 4);
        // SAFETY: each step leaves some of the `bytes`, so its symbols are within the `room`. The
        // conditions cover the loads.
        unsafe {
            let (mut from, mut to) =
                (src.as_ptr().add(group * 3), dst.as_mut_ptr().add(group * 4).cast::<u8>());
            while bytes >= 3 * 48 + 64 {
                self.whole::<4, false>(from, to);
                (from, bytes, to, room) =
                    (from.add(4 * 48), bytes - 4 * 48, to.add(4 * 64), room - 4 * 64);
            }
            for index in 0..4 {
                let (from, to) = (from.add(index * 48), to.add(index * 64));
                if bytes <= (index + 1) * 48 {
                    return self.last(pad, from, bytes - index * 48, to, room - index * 64);
                }
                let input = _mm512_maskz_loadu_epi8(Masks::FIRST.get(48), from.cast());
                _mm512_storeu_si512(to.cast(), self.encode(input));
            }
            self.last(pad, from.add(4 * 48), bytes - 4 * 48, to.add(4 * 64), room - 4 * 64);
        }
    }

    /// Encodes four vectors at a time from symbol `written`, and returns the symbol it stopped at.
    ///
    /// # Safety
    /// The lengths are those of an `EncodeFn`, and `dst` is aligned to 64 at `written`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn aligned<const BYPASS: bool>(
        self,
        src: &[u8],
        dst: &mut Output,
        mut written: usize,
    ) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let start = Place::START.after(written);
        let (encoder, mut read) = (self.skipping(start.phase()), start.byte());
        while read + 3 * 48 + 64 <= src.len() {
            // SAFETY: the loop's condition covers the loads. Their 208 bytes make over 256 symbols,
            // so `dst` has room. The fence below follows the bypassing stores.
            unsafe { encoder.whole::<4, BYPASS>(from.add(read), to.add(written)) };
            (read, written) = (read + 4 * 48, written + 4 * 64);
        }
        if BYPASS {
            cache::fence();
        }
        written
    }
}
