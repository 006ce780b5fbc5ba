//! Encoding: `vpermb`, `vpmultishiftqb`, `vpermb`.
//!
//! Each 64-bit lane gets eight bytes, of which its eight symbols need six. The two to spare let a
//! vector start at any symbol, so the output can be aligned and lines can have any width.

use super::isa::*;
use super::{Avx512, Register, first_lanes, register};
use crate::kernel::vector::Vector;
use crate::kernel::{Lines, Output, Scheme, cache, groups_of};
use crate::options::{BitOrder, LineEnding};

/// The input length from which unrolling and aligning pay for their set-up.
pub(super) const LONG: usize = 512;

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

/// Where a symbol starts in the input, counted in pairs of bits.
#[derive(Clone, Copy)]
struct Place(usize);

impl Place {
    #[inline(always)]
    fn after(self, symbols: usize) -> Self {
        Self(self.0 + 3 * symbols)
    }

    #[inline(always)]
    fn byte(self) -> usize {
        self.0 / 4
    }

    /// The pairs of bits before it in its byte.
    #[inline(always)]
    fn phase(self) -> usize {
        self.0 % 4
    }
}

/// A value of this type proves that the CPU runs this backend.
#[derive(Clone, Copy)]
struct Encoder {
    spread: __m512i,
    shifts: __m512i,
    symbols: __m512i,
    all_shifts: &'static [Register; 4],
}

impl Encoder {
    /// # Safety
    /// The CPU runs this backend.
    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Self {
        let all_shifts = &SHIFTS[scheme.bit_order as usize];
        // SAFETY: the caller vouches for the CPU, and there are 64 symbols.
        unsafe {
            Self {
                spread: SPREAD[scheme.bit_order as usize].load(),
                shifts: all_shifts[0].load(),
                symbols: Avx512::load(scheme.alphabet.symbols().as_ptr()).0,
                all_shifts,
            }
        }
    }

    /// An encoder for vectors that start at `place`, and are loaded from its byte.
    #[inline(always)]
    fn starting_at(self, place: Place) -> Self {
        // SAFETY: `self` proves the CPU.
        let shifts = unsafe { self.all_shifts[place.phase()].load() };
        Self { shifts, ..self }
    }

    /// `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`
    #[inline(always)]
    fn split_sextets(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe {
            _mm512_multishift_epi64_epi8(self.shifts, _mm512_permutexvar_epi8(self.spread, bytes))
        }
    }

    /// The symbols for `bytes`. The lookup takes only the low six bits of each index.
    #[inline(always)]
    fn translate(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.split_sextets(bytes), self.symbols) }
    }

    /// Encodes from byte `read`, where a group starts, to the end.
    ///
    /// # Safety
    /// The lengths are those of `Backend::encode`, `read` is at most `src.len()`, and `written` is
    /// four thirds of it.
    #[inline(always)]
    unsafe fn finish(
        self,
        pad: u8,
        src: &[u8],
        dst: &mut Output,
        mut read: usize,
        mut written: usize,
    ) {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: while over 64 characters remain, so do over 48 bytes. After that at most 48 remain,
        // and the masks take only the lanes that each slice has left.
        unsafe {
            while written + 64 < dst.len() {
                let bytes = _mm512_maskz_loadu_epi8(first_lanes(48), from.add(read).cast());
                _mm512_storeu_si512(to.add(written).cast(), self.translate(bytes));
                (read, written) = (read + 48, written + 64);
            }
            let left = src.len() - read;
            let bytes = _mm512_maskz_loadu_epi8(first_lanes(left), from.add(read).cast());
            let symbols = first_lanes(groups_of::<3>(left * 4));
            let pads = _mm512_set1_epi8(pad.cast_signed());
            let text = _mm512_mask_blend_epi8(symbols, pads, self.translate(bytes));
            _mm512_mask_storeu_epi8(to.add(written).cast(), first_lanes(dst.len() - written), text);
        }
    }

    /// Encodes four vectors at a time from symbol `written`, and returns the symbol it stopped at.
    ///
    /// # Safety
    /// The lengths are those of `Backend::encode`, and `dst` is aligned to 64 at `written`.
    #[inline(always)]
    unsafe fn aligned<const BYPASS: bool>(
        self,
        src: &[u8],
        dst: &mut Output,
        mut written: usize,
    ) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let start = Place(0).after(written);
        let (encoder, mut read) = (self.starting_at(start), start.byte());
        while read + 3 * 48 + 64 <= src.len() {
            for index in 0..4 {
                // SAFETY: the loop's condition covers the loads. Their 208 bytes make over 256
                // symbols, so `dst` has room. The fence below follows the bypassing stores.
                unsafe {
                    let text = encoder.translate(Avx512::load(from.add(read + 48 * index)).0);
                    if BYPASS {
                        _mm512_stream_si512(to.add(written + 64 * index).cast(), text);
                    } else {
                        _mm512_storeu_si512(to.add(written + 64 * index).cast(), text);
                    }
                }
            }
            (read, written) = (read + 4 * 48, written + 4 * 64);
        }
        if BYPASS {
            cache::fence();
        }
        written
    }
}

/// # Safety
/// The CPU runs this backend, and the lengths are those of `Backend::encode`.
#[inline(always)]
pub(super) unsafe fn short(scheme: &Scheme, src: &[u8], dst: &mut Output) {
    // SAFETY: passed on from the caller.
    unsafe { Encoder::new(scheme).finish(scheme.pad, src, dst, 0, 0) }
}

/// # Safety
/// As for `short`, and `src` has at least `LONG` bytes.
#[inline(always)]
pub(super) unsafe fn long(scheme: &Scheme, src: &[u8], dst: &mut Output) {
    // SAFETY: the first vector is well within both slices, and covers the symbols before `head`.
    // The rest is passed on from the caller.
    unsafe {
        let encoder = Encoder::new(scheme);
        let first = encoder.translate(Avx512::load(src.as_ptr()).0);
        _mm512_storeu_si512(dst.as_mut_ptr().cast(), first);
        let head = 64 - dst.as_ptr().addr() % 64;
        let written = if cache::is_exceeded_by(src.len() + dst.len()) {
            encoder.aligned::<true>(src, dst, head)
        } else {
            encoder.aligned::<false>(src, dst, head)
        };
        encoder.finish(scheme.pad, src, dst, written / 4 * 3, written / 4 * 4);
    }
}

/// Where the line endings fall in each vector of output.
struct Comb {
    /// Bit `i` is set where `i` is a multiple of `period`.
    teeth: u64,
    /// A line and its ending.
    period: usize,
    /// The distance to the next LF, below `period`.
    next: usize,
    /// The lanes of the LFs from there on.
    feeds: u64,
}

impl Comb {
    #[inline(always)]
    fn new(lines: &Lines) -> Self {
        let ending = lines.ending.as_bytes().len();
        let period = lines.width + ending;
        let (mut teeth, mut span) = (1u64, period);
        while span < 64 {
            teeth |= teeth << span;
            span *= 2;
        }
        let next = lines.first + ending - 1;
        Self { teeth, period, next, feeds: Self::feeds(teeth, next) }
    }

    #[inline(always)]
    fn feeds(teeth: u64, next: usize) -> u64 {
        if next < 64 { teeth << next } else { 0 }
    }

    /// The lanes of the LFs and of the CRs in this vector. Moves on by `step`, modulo the period.
    ///
    /// A CR in the last lane is right only for a step of a whole vector.
    #[inline(always)]
    fn advance<const CRLF: bool>(&mut self, step: usize) -> (u64, u64) {
        let feeds = self.feeds;
        // Of these two, the one that did not wrap around is the smaller.
        let nearer = self.next.wrapping_sub(step);
        self.next = nearer.min(nearer.wrapping_add(self.period));
        self.feeds = Self::feeds(self.teeth, self.next);
        let returns = feeds >> 1 | self.feeds << 63;
        (feeds, if CRLF { returns } else { 0 })
    }
}

/// # Safety
/// The CPU runs this backend, and the lengths are those of `Backend::encode_lines`.
#[inline(always)]
pub(super) unsafe fn wrapped(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
    // SAFETY: passed on from the caller.
    unsafe {
        match lines.ending {
            LineEnding::Lf => wrap::<false>(Encoder::new(scheme), src, dst, Comb::new(lines)),
            LineEnding::Crlf => wrap::<true>(Encoder::new(scheme), src, dst, Comb::new(lines)),
        }
    }
}

/// One aligned store per 64 characters: `vpexpandb` spreads the symbols around the endings.
///
/// # Safety
/// `dst` has exactly the room for the symbols of `src` and the endings that `comb` describes.
#[inline(always)]
unsafe fn wrap<const CRLF: bool>(encoder: Encoder, src: &[u8], dst: &mut Output, mut comb: Comb) {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    let (mut place, mut written) = (Place(0), 0);
    let vector_step = 64 % comb.period;
    // SAFETY: `place` follows the symbols stored, so its byte is within `src` or just past it. Every
    // load and store is either masked to its slice or guarded by the inner loop's condition.
    unsafe {
        while written < dst.len() {
            // A vector at either end.
            let count = (64 - to.add(written).addr() % 64).min(dst.len() - written);
            let left = (src.len() - place.byte()).min(64);
            let bytes = _mm512_maskz_loadu_epi8(first_lanes(left), from.add(place.byte()).cast());
            let endings = comb.advance::<CRLF>(count % comb.period);
            let (text, symbols) = expand(encoder.starting_at(place), bytes, endings);
            _mm512_mask_storeu_epi8(to.add(written).cast(), first_lanes(count), text);
            place = place.after((symbols & first_lanes(count)).count_ones() as usize);
            written += count;

            while place.byte() + 64 <= src.len() {
                // 64 more bytes make over 64 more characters.
                let bytes = Avx512::load(from.add(place.byte())).0;
                let endings = comb.advance::<CRLF>(vector_step);
                let (text, symbols) = expand(encoder.starting_at(place), bytes, endings);
                _mm512_storeu_si512(to.add(written).cast(), text);
                place = place.after(symbols.count_ones() as usize);
                written += 64;
            }
        }
    }
}

/// The text for `bytes` with endings in the lanes given, and the lanes that got symbols.
#[inline(always)]
fn expand(encoder: Encoder, bytes: __m512i, (feeds, returns): (u64, u64)) -> (__m512i, u64) {
    let symbols = !(feeds | returns);
    // SAFETY: `encoder` proves the CPU.
    unsafe {
        let (feed, carriage) = (_mm512_set1_epi8(b'\n' as i8), _mm512_set1_epi8(b'\r' as i8));
        let endings = _mm512_mask_blend_epi8(returns, feed, carriage);
        (_mm512_mask_expand_epi8(endings, symbols, encoder.translate(bytes)), symbols)
    }
}
