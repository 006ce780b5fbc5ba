//! Encoding into lines of under 64 symbols: `vpexpandb` spreads the symbols around the endings.

use super::{Encoder, place::Place};
use crate::kernel::arch::avx512::Vector;
use crate::kernel::contract::{EncodeScheme, Lines};
use crate::options::LineEnding;
use crate::raw::{Output, Routine, arch::Avx512, load};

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
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = usize;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, src: &[u8], out: &mut Output, first: usize) {
        let lines = scheme.lines(first);
        let (encoder, endings) =
            (Encoder::new(cpu, scheme, scheme.bit_order), Endings::new(&lines));
        match lines.ending {
            LineEnding::Lf => wrap::<false>(encoder, scheme.pad, src, out, endings),
            LineEnding::Crlf => wrap::<true>(encoder, scheme.pad, src, out, endings),
        }
    }
}

/// Writes the text with one aligned store per 64 characters.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn wrap<const CRLF: bool>(
    encoder: Encoder,
    pad: u8,
    src: &[u8],
    out: &mut Output,
    mut endings: Endings,
) {
    let (cpu, mut place, vector_step) = (encoder.cpu, Place::START, 64 % endings.period);
    while out.room() > 0 {
        // A masked store, up to the next aligned address or to the end of the text.
        let count = (64 - out.address() % 64).min(out.room());
        let lanes = endings.advance::<CRLF>(count % endings.period);
        let (text, symbols) = expand(cpu, encoder.encode_padded(src, place, pad), lanes);
        cpu.put_first(out, text, count);
        place = place.after((symbols & cpu.first_lanes(count)).count_ones() as usize);

        while place.byte() + 64 <= src.len() && out.room() >= 64 {
            let symbols = encoder.skipping(place.phase()).encode(load(src, place.byte()));
            let (text, symbols) = expand(cpu, symbols, endings.advance::<CRLF>(vector_step));
            out.put(text);
            place = place.after(symbols.count_ones() as usize);
        }
    }
}

/// Spreads `symbols` around LFs and CRs in the lanes given. Also returns the lanes that got symbols.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn expand(cpu: Avx512, symbols: Vector, (feeds, returns): (u64, u64)) -> (Vector, u64) {
    let lanes = !(feeds | returns);
    let endings = cpu.vpblendmb(returns, cpu.vpbroadcastb(b'\n'), cpu.vpbroadcastb(b'\r'));
    (cpu.vpexpandb(lanes, endings, symbols), lanes)
}
