//! Encoding: `vpermb`, `vpmultishiftqb`, `vpermb`.
//!
//! Each 64-bit lane gets eight bytes, of which its eight symbols need six. The two to spare let a
//! vector start at any symbol, so the output can be aligned and lines can have any width.

use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, masks, register};
use crate::kernel::generic::Vector;
use crate::kernel::{EncodeScheme, Output, arch::cache, groups_of};
use crate::options::BitOrder;

/// The input length from which unrolling and aligning pay for their set-up.
const LONG: usize = 512;

/// By bit order: lane `q` gets bytes `6q` to `6q + 7`, as one number in that order.
const SPREAD: &[Register; 2] =
    &[register!(|lane| lane / 8 * 6 + 7 - lane % 8), register!(|lane| lane / 8 * 6 + lane % 8)];

/// By bit order and by `Place::phase`: where each sextet starts in its lane.
const SHIFTS: &[[Register; 4]; 2] = &[shifts(BitOrder::Msb), shifts(BitOrder::Lsb)];

const fn shifts(order: BitOrder) -> [Register; 4] {
    const fn from(order: BitOrder, phase: usize) -> Register {
        register!(|lane| {
            let start = phase * 2 + lane % 8 * 6;
            match order {
                BitOrder::Msb => 58 - start,
                BitOrder::Lsb => start,
            }
        })
    }
    [from(order, 0), from(order, 1), from(order, 2), from(order, 3)]
}

/// By the bytes in the last vector: the lanes that get symbols.
static SYMBOL_LANES: Masks = masks!(|bytes| groups_of::<3>(bytes * 4));

/// Where a symbol starts in the input, counted in pairs of bits.
#[derive(Clone, Copy)]
pub(super) struct Place(usize);

impl Place {
    pub const START: Self = Self(0);

    /// The place with the same phase in `byte`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn in_byte(self, byte: usize) -> Self {
        Self(byte * 4 + self.phase())
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn after(self, symbols: usize) -> Self {
        Self(self.0 + 3 * symbols)
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn byte(self) -> usize {
        self.0 / 4
    }

    /// The pairs of bits before it in its byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn phase(self) -> usize {
        self.0 % 4
    }
}

/// A value of this type proves that the CPU runs this backend.
#[derive(Clone, Copy)]
pub(super) struct Encoder {
    spread: __m512i,
    shifts: __m512i,
    symbols: __m512i,
    all_shifts: &'static [Register; 4],
}

impl Encoder {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn new(scheme: &EncodeScheme, order: BitOrder) -> Self {
        let all_shifts = &SHIFTS[order as usize];
        // SAFETY: the caller vouches for the CPU, and there are 64 symbols.
        unsafe {
            Self {
                spread: SPREAD[order as usize].load(),
                shifts: all_shifts[0].load(),
                symbols: Avx512::load(scheme.symbols.as_ptr()).0,
                all_shifts,
            }
        }
    }

    /// An encoder for vectors that start at `place`, and are loaded from its byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn starting_at(self, place: Place) -> Self {
        // SAFETY: `self` proves the CPU.
        let shifts = unsafe { self.all_shifts[place.phase()].load() };
        Self { shifts, ..self }
    }

    /// `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe {
            _mm512_multishift_epi64_epi8(self.shifts, _mm512_permutexvar_epi8(self.spread, bytes))
        }
    }

    /// The symbols for `bytes`. The lookup takes only the low six bits of each index.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.split_sextets(bytes), self.symbols) }
    }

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
                let text = self.translate(Avx512::load(src.add(48 * index)).0);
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
    /// `bytes` at `src` are readable, at most 48. `room` at `dst` is writable, and is their length
    /// in `EncodeScheme::encode`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn last(self, pad: u8, src: *const u8, bytes: usize, dst: *mut u8, room: usize) {
        // SAFETY: the masks take only the lanes that the caller vouches for.
        unsafe {
            let input = _mm512_maskz_loadu_epi8(Masks::FIRST.get(bytes), src.cast());
            let pads = _mm512_set1_epi8(pad.cast_signed());
            let text = _mm512_mask_blend_epi8(SYMBOL_LANES.get(bytes), pads, self.translate(input));
            _mm512_mask_storeu_epi8(dst.cast(), Masks::FIRST.get(room), text);
        }
    }

    /// Encodes from group `group` to the end.
    ///
    /// # Safety
    /// The lengths are those of `EncodeScheme::encode`, and `group` starts within `src` or just past it.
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
                _mm512_storeu_si512(to.cast(), self.translate(input));
            }
            self.last(pad, from.add(4 * 48), bytes - 4 * 48, to.add(4 * 64), room - 4 * 64);
        }
    }

    /// Encodes four vectors at a time from symbol `written`, and returns the symbol it stopped at.
    ///
    /// # Safety
    /// The lengths are those of `EncodeScheme::encode`, and `dst` is aligned to 64 at `written`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn aligned<const BYPASS: bool>(
        self,
        src: &[u8],
        dst: &mut Output,
        mut written: usize,
    ) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let start = Place::START.after(written);
        let (encoder, mut read) = (self.starting_at(start), start.byte());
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

/// Returns whether it encoded `src`. With the bit order fixed, its constants need no lookup.
///
/// # Safety
/// The CPU runs this backend, and the lengths are those of `EncodeScheme::encode`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn short(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) -> bool {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast());
    // SAFETY: passed on from the caller.
    unsafe {
        match (scheme.bit_order, src.len()) {
            (order @ BitOrder::Msb, ..=48) => {
                Encoder::new(scheme, order).last(scheme.pads[0], from, src.len(), to, dst.len())
            }
            (order @ BitOrder::Msb, ..LONG) => {
                Encoder::new(scheme, order).finish(scheme.pads[0], src, dst, 0)
            }
            _ => return false,
        }
    }
    true
}

/// # Safety
/// As for `short`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn general(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    // SAFETY: the first vector is well within both slices, and covers the symbols before `head`.
    // The rest is passed on from the caller.
    unsafe {
        let encoder = Encoder::new(scheme, scheme.bit_order);
        let mut written = 0;
        if src.len() >= LONG {
            encoder.whole::<1, false>(src.as_ptr(), dst.as_mut_ptr().cast());
            let head = 64 - dst.as_ptr().addr() % 64;
            written = if cache::is_exceeded_by(src.len() + dst.len()) {
                encoder.aligned::<true>(src, dst, head)
            } else {
                encoder.aligned::<false>(src, dst, head)
            };
        }
        encoder.finish(scheme.pads[0], src, dst, written / 4);
    }
}
