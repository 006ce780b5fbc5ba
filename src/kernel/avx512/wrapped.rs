//! Encoding into lines, with one aligned store per 64 characters.

use super::encode::{Encoder, Place};
use super::isa::*;
use super::{Avx512, Register, first_lanes, register};
use crate::kernel::vector::Vector;
use crate::kernel::{Lines, Output, Scheme, unlikely};
use crate::options::LineEnding;

/// By the ending's length less one, and by the lane where it starts: indexes that put it among a
/// vector's symbols. Those from 64 on pick from `CR_LF`.
static INSERTIONS: [[Register; 64]; 2] = [insertions(1), insertions(2)];
const CR_LF: &Register = &register!(|lane| b"\r\n"[lane % 2]);

const fn insertions(gap: usize) -> [Register; 64] {
    let mut all = [const { Register([0; 64]) }; 64];
    let mut start = 0;
    while start < 64 {
        all[start] = register!(|lane| match lane.checked_sub(start) {
            None => lane,
            Some(past) if past < gap => 64 + 2 - gap + past,
            Some(_) => lane - gap,
        });
        start += 1;
    }
    all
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
        let mut comb = Self { teeth, period, next: 0, feeds: 0 };
        comb.set_next(lines.first + ending - 1);
        comb
    }

    #[inline(always)]
    fn set_next(&mut self, next: usize) {
        (self.next, self.feeds) = (next, if next < 64 { self.teeth << next } else { 0 });
    }

    /// `lanes` modulo the period, without a division for wide lines.
    #[inline(always)]
    fn step(&self, lanes: usize) -> usize {
        if lanes < self.period { lanes } else { lanes % self.period }
    }

    /// The lanes of the LFs and of the CRs in this vector. Moves on by a `step`.
    ///
    /// A CR in the last lane is right only for a step of a whole vector.
    #[inline(always)]
    fn advance<const GAP: usize>(&mut self, step: usize) -> (u64, u64) {
        let feeds = self.feeds;
        // Of these two, the one that did not wrap around is the smaller.
        let nearer = self.next.wrapping_sub(step);
        self.set_next(nearer.min(nearer.wrapping_add(self.period)));
        let returns = feeds >> 1 | self.feeds << 63;
        (feeds, if GAP == 2 { returns } else { 0 })
    }
}

/// # Safety
/// The CPU runs this backend, and the lengths are those of `Backend::encode_lines`.
#[inline(always)]
pub(super) unsafe fn encode(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
    // SAFETY: passed on from the caller.
    unsafe {
        let encoder = Encoder::new(scheme, scheme.bit_order);
        match lines.ending {
            LineEnding::Lf => wrap::<1>(encoder, src, dst, Comb::new(lines)),
            LineEnding::Crlf => wrap::<2>(encoder, src, dst, Comb::new(lines)),
        }
    }
}

/// `GAP` is the ending's length.
///
/// # Safety
/// `dst` has exactly the room for the symbols of `src` and the endings that `comb` describes.
#[inline(always)]
unsafe fn wrap<const GAP: usize>(encoder: Encoder, src: &[u8], dst: &mut Output, mut comb: Comb) {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    let (mut place, mut written) = (Place::START, 0);
    let vector_step = comb.step(64);
    // SAFETY: `place` follows the symbols stored, so its byte is within `src` or just past it. Every
    // load and store is either masked to its slice or guarded by the inner loop's condition.
    unsafe {
        while written < dst.len() {
            // A vector at either end.
            let count = (64 - to.add(written).addr() % 64).min(dst.len() - written);
            let left = (src.len() - place.byte()).min(64);
            let bytes = _mm512_maskz_loadu_epi8(first_lanes(left), from.add(place.byte()).cast());
            let endings = comb.advance::<GAP>(comb.step(count));
            let (text, symbols) = expand(encoder.starting_at(place), bytes, endings);
            _mm512_mask_storeu_epi8(to.add(written).cast(), first_lanes(count), text);
            place = place.after((symbols & first_lanes(count)).count_ones() as usize);
            written += count;

            if comb.period >= 64 + GAP {
                if comb.next + 1 >= GAP && place.byte() + WIDE_REACH <= src.len() {
                    written += wide::<GAP>(encoder, src, &mut place, to.add(written), &mut comb);
                }
                continue;
            }
            while place.byte() + 64 <= src.len() {
                // 64 more bytes make over 64 more characters.
                let bytes = Avx512::load(from.add(place.byte())).0;
                let endings = comb.advance::<GAP>(vector_step);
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

/// The input that a step of `wide` may read: two vectors, for an ending that straddles them.
const WIDE_REACH: usize = 48 + 64;

/// Encodes lines of which no vector holds two endings, and returns how much it wrote.
///
/// The symbols' phase repeats after four endings, so four lines unroll with their shifts in
/// registers. With a table of permutes in place of masks, that measured twice as fast as `expand`.
///
/// # Safety
/// `dst` has room for the text from `place` on, which does not start within an ending. Lines are 64
/// symbols or more, and `src` has `WIDE_REACH` bytes or more.
#[inline(always)]
unsafe fn wide<const GAP: usize>(
    encoder: Encoder,
    src: &[u8],
    place: &mut Place,
    dst: *mut u8,
    comb: &mut Comb,
) -> usize {
    let places = [0, 1, 2, 3, 4].map(|line| place.after(line * (64 - GAP)));
    let mut encoders = [encoder; 5];
    for line in 0..5 {
        encoders[line] = encoder.starting_at(places[line % 4]);
    }
    // Distances are in table bytes, 64 to a lane, so that they index it as they are.
    let (mut ending, stride) = ((comb.next + 1 - GAP) * 64, (comb.period - 64) * 64);
    // SAFETY: `encoder` proves the CPU. Each step starts `WIDE_REACH` bytes or more before the end of
    // `src`, and those make over 128 characters. The table is read only for a lane below 64.
    unsafe {
        let (from, last) = (src.as_ptr(), src.len() - WIDE_REACH);
        let (mut read, mut written) = (place.byte(), 0);
        let stopped = 'text: loop {
            for line in 0..4 {
                let step = places[line + 1].byte() - places[line].byte();
                loop {
                    if read > last {
                        break 'text places[line];
                    }
                    let symbols = encoders[line].translate(Avx512::load(from.add(read)).0);
                    if ending <= (64 - GAP) * 64 {
                        let text = insert::<GAP>(symbols, ending);
                        _mm512_storeu_si512(dst.add(written).cast(), text);
                        (read, written, ending) = (read + step, written + 64, ending + stride);
                        break;
                    }
                    unlikely();
                    if ending < 64 * 64 {
                        // The next vector starts with the last symbol again, and the LF replaces it.
                        let next =
                            encoders[line + 1].translate(Avx512::load(from.add(read + step)).0);
                        let feed = _mm512_set1_epi8(b'\n'.cast_signed());
                        _mm512_storeu_si512(
                            dst.add(written).cast(),
                            insert::<GAP>(symbols, ending),
                        );
                        _mm512_storeu_si512(
                            dst.add(written + 64).cast(),
                            _mm512_mask_blend_epi8(1, next, feed),
                        );
                        (read, written) = (read + step + 48, written + 2 * 64);
                        ending = ending + stride - 64 * 64;
                        break;
                    }
                    _mm512_storeu_si512(dst.add(written).cast(), symbols);
                    [read, written, ending] =
                        [read + 48, written + 64, ending - 64 * 64].map(opaque);
                }
            }
        };
        *place = stopped.in_byte(read);
        comb.set_next(ending / 64 + GAP - 1);
        written
    }
}

/// `symbols` with an ending among them.
///
/// # Safety
/// The CPU runs this backend, and `offset` is 64 times the lane where the ending starts.
#[inline(always)]
unsafe fn insert<const GAP: usize>(symbols: __m512i, offset: usize) -> __m512i {
    // SAFETY: the table has a register for each lane.
    unsafe {
        let insertion = &*INSERTIONS[GAP - 1].as_ptr().byte_add(offset);
        _mm512_permutex2var_epi8(symbols, insertion.load(), CR_LF.load())
    }
}

/// `value`, hidden from the optimiser. It otherwise derives a dozen counters from three, and spills.
#[inline(always)]
fn opaque(mut value: usize) -> usize {
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags))
    };
    value
}
