//! Decoding text with ignored bytes in it: the choice of method for each stretch.

use super::check::CHUNK;
use super::gather::{BATCH, Gather, Gathering, Skim};
use super::spliced::Spliced;
use crate::kernel::contract::*;
use crate::kernel::generic::{Vector, loops::DecodeLoops};
use core::ops::Range;

/// Symbols in the first round. It checks each byte, so that frequent stops do not waste a round each.
const FIRST_BATCH: usize = 1024;
/// Texts so long that gathering them costs less than a plain try that fails: 13 to 20% less.
const BRIEF: Range<usize> = CHUNK..4 * CHUNK;
/// With fewer ignored bytes than one in this many, most chunks have none, and a branch pays.
const SPARSE: usize = 128;
/// Wider lines are not worth measuring: the plain kernel and gathering take them in turns.
const MAX_WIDTH: usize = 1024;

type RoundFn<Outcome> = unsafe fn(&DecodeScheme, &[u8], &mut Output, &mut Gathering) -> Outcome;

/// One backend's routines. Calling them by pointer lets every backend share the code below.
struct Steps {
    plain: DecodeFn,
    span: SpanFn,
    lines: DecodeLinesFn,
    spliced: RoutineFn<DecodeScheme, (usize, Layout), Moved>,
    skim: RoundFn<usize>,
    gather: RoundFn<()>,
}

/// A `DecodeSpacedFn`.
///
/// # Safety
/// As that type says.
pub(in crate::kernel) unsafe fn spaced<D: DecodeLoops>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    (): (),
) -> Moved {
    let steps = const {
        &Steps {
            plain: D::PLAIN,
            span: D::SPAN,
            lines: D::LINES,
            spliced: D::Vector::enter::<Spliced<D>>,
            skim: D::Vector::enter::<Skim<D>>,
            gather: D::Vector::enter::<Gather<D::Vector>>,
        }
    };
    Stretches { scheme, steps }.decode(src, dst)
}

// Invariant: the CPU runs `steps`, which fit `scheme`. All but `plain` take any lengths.
#[derive(Clone, Copy)]
struct Stretches<'a> {
    scheme: &'a DecodeScheme,
    steps: &'static Steps,
}

impl Stretches<'_> {
    /// Takes each stretch of `src` in the cheapest way that fits it: plain, as lines, or gathered.
    #[inline(never)]
    fn decode(self, src: &[u8], dst: &mut Output) -> Moved {
        let Self { scheme, steps } = self;
        let mut round = Gathering::new();
        let mut moved = Moved::NONE;
        let (mut batch, mut skims, mut is_sparse) = (FIRST_BATCH, false, false);
        let mut irregular_rounds = 0usize;
        loop {
            // Tries that fail thin out, which spares AVX-512 a tenth of its instructions.
            if irregular_rounds < 2 || irregular_rounds.is_multiple_of(8) {
                let direct = self.direct(&src[moved.read..], &mut dst[moved.written..]);
                moved += direct;
                if direct.read >= BATCH {
                    (batch, skims, irregular_rounds) = (FIRST_BATCH, false, 0);
                }
            }
            irregular_rounds += 1;

            let room = &mut dst[moved.written..];
            round.begin(moved.read, whole_groups(batch, room.len()), is_sparse);
            // SAFETY: by the invariant.
            let early = unsafe {
                let early = if skims { (steps.skim)(scheme, src, room, &mut round) } else { 0 };
                (steps.gather)(scheme, src, room, &mut round);
                early
            };
            let (text, kept) = (&src[moved.read..round.read()], round.kept());
            let symbols = whole_groups(kept.len(), room.len());
            if early + self.plain(&kept[early..symbols], &mut room[early / 4 * 3..]) < symbols {
                // Only skimming lets a stop through. Checked rounds write the same bytes, and report them.
                assert!(skims);
                skims = false;
                continue;
            }

            moved.written += symbols / 4 * 3;
            moved.read += give_back(scheme, text, kept.len() - symbols);
            if symbols < batch {
                return moved;
            }
            is_sparse = text.len() - kept.len() < batch / SPARSE;
            (batch, skims) = (BATCH, !scheme.ignored.is_inverted);
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn plain(self, src: &[u8], dst: &mut Output) -> usize {
        // SAFETY: by the invariant.
        unsafe { PlainDecoder::new(self.scheme, self.steps.plain) }.decode(src, dst)
    }

    /// Decodes what it can where it lies: as regular lines, or else as plain text.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn direct(self, src: &[u8], dst: &mut Output) -> Moved {
        match self.regular_lines(src, dst) {
            Moved { read: 0, .. } if !BRIEF.contains(&src.len()) => {
                Moved::groups(self.plain(&src[..whole_groups(src.len(), dst.len())], dst))
            }
            moved => moved,
        }
    }

    /// Takes the first full line as a guess at the layout, and decodes for as long as that holds.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn regular_lines(self, src: &[u8], dst: &mut Output) -> Moved {
        if src.len() < 2 * CHUNK {
            return Moved::NONE;
        }
        let Layout { width: first, gap } = self.measure_line(src);
        if gap == 0 {
            return Moved::NONE;
        }
        let second = self.measure_line(&src[first + gap..]);
        let layout = Layout { width: second.width, gap };

        let mut head = Moved::groups(first);
        let is_usual = matches!((layout.width, gap), (PEM_WIDTH, _) | (MIME_WIDTH, ..=2));
        if !(is_usual && first.is_multiple_of(4) && head.written <= dst.len() && second.gap == gap)
        {
            // SAFETY: by the invariant.
            return unsafe { (self.steps.spliced)(self.scheme, src, dst, (first, layout)) };
        }
        assert!(self.plain(&src[..first], dst) == first);
        head.read += gap;
        let (text, room) = (&src[head.read..], &mut dst[head.written..]);
        // SAFETY: by the invariant.
        head += unsafe { (self.steps.lines)(self.scheme, text, room, layout) };
        head
    }

    /// How many symbols `src` starts with, and how many ignored bytes follow, as far as a layout goes.
    #[inline(never)]
    fn measure_line(self, src: &[u8]) -> Layout {
        let start = &src[..src.len().min(MAX_WIDTH)];
        // SAFETY: by the invariant.
        let width = unsafe { (self.steps.span)(self.scheme, start, &mut [], ()) };
        let mut gap = 0;
        while gap < Layout::MAX_GAP
            && src.get(width + gap).is_some_and(|&byte| self.scheme.skips(byte))
        {
            gap += 1;
        }
        Layout { width, gap }
    }
}

/// The length of `text` without the last `kept` bytes that are not ignored.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn give_back(scheme: &DecodeScheme, text: &[u8], mut kept: usize) -> usize {
    let mut len = text.len();
    while kept > 0 {
        len -= 1;
        kept -= usize::from(!scheme.skips(text[len]));
    }
    len
}
