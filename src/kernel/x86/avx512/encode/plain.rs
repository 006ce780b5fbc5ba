//! Encoding on one line.

use super::place::Place;
use super::steps::Encoder;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, masks};
use crate::kernel::arch::cache;
use crate::kernel::contract::{EncodeScheme, Output, groups_of, is_text_len};
use crate::kernel::generic::{Routine, Vector, bounds::Bounds};
use crate::options::BitOrder;

/// The input length from which unrolling and aligning pay for their set-up.
const ALIGN_FROM_BYTES: usize = 512;

/// By the number of bytes in the last vector: the lanes that get symbols, and not pads.
static SYMBOL_LANES: Masks = masks!(|bytes| groups_of::<3>(bytes * 4));

/// An `EncodeFn`. It encodes short inputs in `msb` order itself, which needs no stack frame and no
/// choice of constants, and hands all others to `General`.
pub(in crate::kernel::arch::avx512) struct Plain;

impl Routine for Plain {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        debug_assert!(is_text_len(dst.len(), src));
        // SAFETY: passed on from the caller, and `last` gets at most 48 bytes.
        unsafe {
            match (scheme.bit_order, src.len()) {
                (order @ BitOrder::Msb, len @ ..=48) => {
                    let bounds = &Bounds::new(src, dst);
                    let (input, output) =
                        ((src.as_ptr(), len), (dst.as_mut_ptr().cast(), dst.len()));
                    Encoder::new(scheme, order).last(scheme.pads[0], bounds, input, output)
                }
                (order @ BitOrder::Msb, ..ALIGN_FROM_BYTES) => {
                    Encoder::new(scheme, order).finish(scheme.pads[0], src, dst, 0)
                }
                _ => Avx512::enter::<General>(scheme, src, dst, ()),
            }
        }
    }
}

/// An `EncodeFn` for any length and bit order.
struct General;

impl Routine for General {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        let (head, total) = (64 - dst.as_ptr().addr() % 64, src.len() + dst.len());
        // SAFETY: the caller vouches for the CPU.
        let encoder = unsafe { Encoder::new(scheme, scheme.bit_order) };
        let mut written = 0;
        if src.len() >= ALIGN_FROM_BYTES {
            // One unaligned vector covers the symbols before `head`.
            let bounds = &Bounds::new(src, dst);
            // SAFETY: both slices are far longer than a vector.
            unsafe { encoder.whole::<1, false>(bounds, src.as_ptr(), dst.as_mut_ptr().cast()) };
            // SAFETY: `dst` is aligned at `head`, and the caller vouches for the lengths.
            written = unsafe {
                if cache::is_exceeded_by(total) {
                    encoder.aligned::<true>(src, dst, head)
                } else {
                    encoder.aligned::<false>(src, dst, head)
                }
            };
        }
        // SAFETY: the symbols written are all from whole groups.
        unsafe { encoder.finish(scheme.pads[0], src, dst, written / 4) };
    }
}

impl Encoder {
    /// Encodes `N` whole vectors. With `BYPASS`, the stores go past the cache.
    ///
    /// # Safety
    /// 64 bytes for each vector, though it uses 48, and all the symbols are within `bounds`. With
    /// `BYPASS`, `to` is aligned to 64, and a fence follows.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn whole<const N: usize, const BYPASS: bool>(
        self,
        bounds: &Bounds,
        from: *const u8,
        to: *mut u8,
    ) {
        debug_assert!(bounds.can_read(from, (N - 1) * 48 + 64) && bounds.can_write(to, N * 64));
        debug_assert!(!BYPASS || to.addr().is_multiple_of(64));
        for index in 0..N {
            // SAFETY: `self` proves the CPU, and the caller vouches for the bytes.
            let text = self.encode(unsafe { Avx512::load(from.add(48 * index)).0 });
            // SAFETY: the caller vouches for the room, and for its alignment where that matters.
            unsafe {
                let to = to.add(64 * index).cast();
                if BYPASS { _mm512_stream_si512(to, text) } else { _mm512_storeu_si512(to, text) }
            }
        }
    }

    /// Encodes the last `bytes` of the input, and pads them, in one vector.
    ///
    /// # Safety
    /// `bytes` at `from` are within `bounds`, and are at most 48. So is `room` at `to`, which is the
    /// length of their text, padded or not.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn last(
        self,
        pad: u8,
        bounds: &Bounds,
        (from, bytes): (*const u8, usize),
        (to, room): (*mut u8, usize),
    ) {
        debug_assert!(bytes <= 48 && bounds.can_read(from, bytes));
        debug_assert!(room <= 64 && bounds.can_write(to, room));
        // SAFETY: `self` proves the CPU, and the mask takes only the `bytes`.
        let input = unsafe { _mm512_maskz_loadu_epi8(Masks::FIRST.get(bytes), from.cast()) };
        // SAFETY: `self` proves the CPU.
        let text = unsafe {
            let pads = _mm512_set1_epi8(pad.cast_signed());
            _mm512_mask_blend_epi8(SYMBOL_LANES.get(bytes), pads, self.encode(input))
        };
        // SAFETY: the mask takes only the `room`.
        unsafe { _mm512_mask_storeu_epi8(to.cast(), Masks::FIRST.get(room), text) };
    }

    /// Encodes from group `group` to the end, without aligning its stores.
    ///
    /// # Safety
    /// The lengths are those of an `EncodeFn`, and only whole groups come before `group`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn finish(self, pad: u8, src: &[u8], dst: &mut Output, group: usize) {
        debug_assert!(group * 3 <= src.len());
        let bounds = &Bounds::new(src, dst);
        let (mut bytes, mut room) = (src.len() - group * 3, dst.len() - group * 4);
        // SAFETY: both slices have those groups.
        let (mut from, mut to) =
            unsafe { (src.as_ptr().add(group * 3), dst.as_mut_ptr().add(group * 4).cast::<u8>()) };
        while bytes >= 3 * 48 + 64 {
            // SAFETY: the condition covers the loads, whose bytes make over four vectors of symbols.
            unsafe {
                self.whole::<4, false>(bounds, from, to);
                (from, to) = (from.add(4 * 48), to.add(4 * 64));
            }
            (bytes, room) = (bytes - 4 * 48, room - 4 * 64);
        }
        // At most five vectors are left. A constant count lets the compiler unroll the loop.
        for index in 0..4 {
            // SAFETY: the turns before have encoded this much.
            let (from, to) = unsafe { (from.add(index * 48), to.add(index * 64)) };
            if bytes <= (index + 1) * 48 {
                let (input, output) = ((from, bytes - index * 48), (to, room - index * 64));
                // SAFETY: these are what is left, which is at most 48 bytes.
                return unsafe { self.last(pad, bounds, input, output) };
            }
            debug_assert!(bounds.can_read(from, 48) && bounds.can_write(to, 64));
            // SAFETY: more than 48 bytes are left, so there is room for their 64 symbols.
            unsafe {
                let input = _mm512_maskz_loadu_epi8(Masks::FIRST.get(48), from.cast());
                _mm512_storeu_si512(to.cast(), self.encode(input));
            }
        }
        let (bytes, room) = (bytes - 4 * 48, room - 4 * 64);
        // SAFETY: these are what is left after those four vectors, which is 1 to 15 bytes.
        unsafe { self.last(pad, bounds, (from.add(4 * 48), bytes), (to.add(4 * 64), room)) };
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
        let (bounds, from, to) =
            (&Bounds::new(src, dst), src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let start = Place::START.after(written);
        let (encoder, mut read) = (self.skipping(start.phase()), start.byte());
        while read + 3 * 48 + 64 <= src.len() {
            // SAFETY: the loop's condition covers the loads. Their 208 bytes make over 256 symbols,
            // so `dst` has room. The fence below follows the bypassing stores.
            unsafe { encoder.whole::<4, BYPASS>(bounds, from.add(read), to.add(written)) };
            (read, written) = (read + 4 * 48, written + 4 * 64);
        }
        if BYPASS {
            cache::fence();
        }
        written
    }
}
