//! Encoding into lines of under 64 symbols: `vpexpandb` spreads the symbols around the endings.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, first_lanes};
use crate::kernel::contract::{EncodeScheme, Lines, Output};
use crate::kernel::generic::{Routine, Vector, encode::is_wrapped_text};
use crate::options::LineEnding;

/// Where the line endings fall in each vector of output.
struct Endings {
    /// Bit `i` is set where `i` is a multiple of `period`.
    pattern: u64,
    /// The length of a line with its ending.
    period: usize,
    /// The distance to the next LF, below `period`.
    next: usize,
    /// The lanes of this vector that get LFs.
    feeds: u64,
}

impl Endings {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(lines: &Lines) -> Self {
        let ending = lines.ending.as_bytes().len();
        let period = lines.width + ending;
        let (mut pattern, mut span) = (1u64, period);
        while span < 64 {
            pattern |= pattern << span;
            span *= 2;
        }
        let next = lines.first + ending - 1;
        Self { pattern, period, next, feeds: Self::feeds(pattern, next) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn feeds(pattern: u64, next: usize) -> u64 {
        if next < 64 { pattern << next } else { 0 }
    }

    /// Returns the lanes of the LFs and of the CRs in this vector, and moves on to the next vector.
    /// `step` is the distance to that, modulo the period.
    ///
    /// The last lane has a CR if the next vector starts with an LF. That is wrong if the next vector
    /// starts under 64 characters on, but then the last lane is not stored.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn advance<const CRLF: bool>(&mut self, step: usize) -> (u64, u64) {
        let feeds = self.feeds;
        // `(next - step) mod period`, without a branch: of the two, one has wrapped around and is huge.
        let nearer = self.next.wrapping_sub(step);
        self.next = nearer.min(nearer.wrapping_add(self.period));
        self.feeds = Self::feeds(self.pattern, self.next);
        let returns = feeds >> 1 | self.feeds << 63;
        (feeds, if CRLF { returns } else { 0 })
    }
}

/// An `EncodeLinesFn` for lines of under 64 symbols.
pub(super) struct NarrowLines;

impl Routine for NarrowLines {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        debug_assert!(is_wrapped_text(src, dst, &lines) && lines.width < 64);
        // SAFETY: the caller vouches for the CPU.
        let encoder = unsafe { Encoder::new(scheme, scheme.bit_order) };
        let (pad, endings) = (scheme.pads[0], Endings::new(&lines));
        // SAFETY: the caller vouches for the length of `dst`.
        unsafe {
            match lines.ending {
                LineEnding::Lf => wrap::<false>(encoder, pad, src, dst, endings),
                LineEnding::Crlf => wrap::<true>(encoder, pad, src, dst, endings),
            }
        }
    }
}

/// Writes the text with one aligned store per 64 characters.
///
/// # Safety
/// `dst` has exactly the room for the text of `src` with these `endings`. `CRLF` says whether they
/// are CRLF.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn wrap<const CRLF: bool>(
    encoder: Encoder,
    pad: u8,
    src: &[u8],
    dst: &mut Output,
    mut endings: Endings,
) {
    let (room, to) = (dst.len(), dst.as_mut_ptr().cast::<u8>());
    let (mut place, mut written) = (Place::START, 0);
    let vector_step = 64 % endings.period;
    while written < room {
        // A masked store, up to the next aligned address or to the end of the text.
        let count = (64 - (to.addr() + written) % 64).min(room - written);
        let lanes = endings.advance::<CRLF>(count % endings.period);
        // SAFETY: `encoder` proves the CPU.
        let (text, symbols) = unsafe { expand(encoder.encode_padded(src, place, pad), lanes) };
        // SAFETY: likewise.
        let stored = unsafe { first_lanes(count) };
        // SAFETY: the mask takes only lanes for which `dst` has room.
        unsafe { _mm512_mask_storeu_epi8(to.add(written).cast(), stored, text) };
        place = place.after((symbols & stored).count_ones() as usize);
        written += count;

        while place.byte() + 64 <= src.len() {
            // SAFETY: `encoder` proves the CPU, and the loop's condition covers the load.
            let bytes = unsafe { Avx512::load(src.as_ptr().add(place.byte())).0 };
            let lanes = endings.advance::<CRLF>(vector_step);
            let symbols = encoder.skipping(place.phase()).encode(bytes);
            // SAFETY: `encoder` proves the CPU.
            let (text, symbols) = unsafe { expand(symbols, lanes) };
            debug_assert!(written + 64 <= room);
            // SAFETY: the 64 bytes that are left make more than 64 characters, so `dst` has room.
            unsafe { _mm512_storeu_si512(to.add(written).cast(), text) };
            place = place.after(symbols.count_ones() as usize);
            written += 64;
        }
    }
}

/// Spreads `symbols` around LFs and CRs in the lanes given. Also returns the lanes that got symbols.
///
/// # Safety
/// The CPU runs this backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn expand(symbols: __m512i, (feeds, returns): (u64, u64)) -> (__m512i, u64) {
    let lanes = !(feeds | returns);
    // SAFETY: passed on from the caller.
    unsafe {
        let (feed, carriage) = (_mm512_set1_epi8(b'\n' as i8), _mm512_set1_epi8(b'\r' as i8));
        let endings = _mm512_mask_blend_epi8(returns, feed, carriage);
        (_mm512_mask_expand_epi8(endings, lanes, symbols), lanes)
    }
}
