//! Encoding into lines of any width: `vpexpandb` spreads the symbols around the endings.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, first_lanes};
use crate::kernel::contract::{EncodeScheme, Lines, Output};
use crate::kernel::generic::Vector;
use crate::options::LineEnding;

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
    #[cfg_attr(not(any64_unoptimised), inline(always))]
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

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn feeds(teeth: u64, next: usize) -> u64 {
        if next < 64 { teeth << next } else { 0 }
    }

    /// The lanes of the LFs and of the CRs in this vector. Moves on by `step`, which is below the period.
    ///
    /// A CR in the last lane is right only for a step of a whole vector.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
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
/// The CPU runs this backend. `src` is whole groups, of more symbols than the first line and no fewer
/// than a full one, and `dst` is exactly the room for their text. The first line is no wider than the
/// rest.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn encode(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: &Lines) {
    // SAFETY: passed on from the caller.
    unsafe {
        let encoder = Encoder::new(scheme, scheme.bit_order);
        match lines.ending {
            LineEnding::Lf => wrap::<false>(encoder, src, dst, Comb::new(lines)),
            LineEnding::Crlf => wrap::<true>(encoder, src, dst, Comb::new(lines)),
        }
    }
}

/// One aligned store per 64 characters.
///
/// # Safety
/// `dst` has exactly the room for the symbols of `src` and the endings that `comb` describes. `CRLF`
/// says whether those are CRLF.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn wrap<const CRLF: bool>(encoder: Encoder, src: &[u8], dst: &mut Output, mut comb: Comb) {
    let (from, len, room, to) = (src.as_ptr(), src.len(), dst.len(), dst.as_mut_ptr().cast::<u8>());
    // `place` follows the symbols stored, so its byte is within `src` or just past it.
    let (mut place, mut written) = (Place::START, 0);
    let vector_step = 64 % comb.period;
    while written < room {
        // The head, which aligns the output, or a part of the tail.
        let count = (64 - (to.addr() + written) % 64).min(room - written);
        let left = (len - place.byte()).min(64);
        // SAFETY: `encoder` proves the CPU, and the masks take only the lanes that each slice has left.
        unsafe {
            let bytes = _mm512_maskz_loadu_epi8(first_lanes(left), from.add(place.byte()).cast());
            let endings = comb.advance::<CRLF>(count % comb.period);
            let (text, symbols) = expand(encoder.starting_at(place), bytes, endings);
            _mm512_mask_storeu_epi8(to.add(written).cast(), first_lanes(count), text);
            place = place.after((symbols & first_lanes(count)).count_ones() as usize);
        }
        written += count;

        while place.byte() + 64 <= len {
            // SAFETY: `encoder` proves the CPU. The condition covers the load. Its bytes make over 64
            // more characters, and `dst` has room for all.
            unsafe {
                let bytes = Avx512::load(from.add(place.byte())).0;
                let endings = comb.advance::<CRLF>(vector_step);
                let (text, symbols) = expand(encoder.starting_at(place), bytes, endings);
                _mm512_storeu_si512(to.add(written).cast(), text);
                place = place.after(symbols.count_ones() as usize);
            }
            written += 64;
        }
    }
}

/// The text for `bytes` with endings in the lanes given, and the lanes that got symbols.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn expand(encoder: Encoder, bytes: __m512i, (feeds, returns): (u64, u64)) -> (__m512i, u64) {
    let symbols = !(feeds | returns);
    // SAFETY: `encoder` proves the CPU.
    unsafe {
        let (feed, carriage) = (_mm512_set1_epi8(b'\n' as i8), _mm512_set1_epi8(b'\r' as i8));
        let endings = _mm512_mask_blend_epi8(returns, feed, carriage);
        (_mm512_mask_expand_epi8(endings, symbols, encoder.encode(bytes)), symbols)
    }
}
