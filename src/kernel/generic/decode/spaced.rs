//! Decoding text with ignored bytes in it: the choice of method for each stretch.

use super::Decode;
use super::check::BLOCK;
use super::gather::{BATCH, Gather, Gathering, Skim};
use super::spliced::Spliced;
use crate::kernel::generic::Vector;
use crate::kernel::routines::Reading;
use crate::kernel::{DecodeScheme, Layout, MIME_WIDTH, Moved, Output, PEM_WIDTH, whole_groups};
use core::ops::Range;

/// Symbols in the first round. It checks each byte, so that frequent stops do not waste a round each.
const FIRST_BATCH: usize = 1024;
/// Texts so long that gathering them costs less than a plain try that fails.
const BRIEF: Range<usize> = BLOCK..4 * BLOCK;
/// With fewer ignored bytes than one in this many, most blocks have none, and a branch pays.
const SPARSE: usize = 128;
/// Wider lines are not worth measuring: the plain kernel and gathering take them in turns.
const MAX_WIDTH: usize = 1024;

type Round<Outcome> = unsafe fn(&DecodeScheme, &[u8], &mut Output, &mut Gathering) -> Outcome;

/// The routines that only this module calls, all of one backend.
struct Steps {
    spliced: Option<Reading<(usize, Layout), Moved>>,
    skim: Option<Round<usize>>,
    gather: Round<()>,
}

/// Does what `DecodeScheme::decode_spaced` says.
///
/// # Safety
/// The CPU runs `D`'s backend.
pub(super) unsafe fn decode<D: Decode>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    (): (),
) -> Moved {
    let steps = const {
        &Steps {
            spliced: if D::IS_QUICK { Some(D::Vector::enter::<Spliced<D>>) } else { None },
            skim: if D::IS_QUICK { Some(D::Vector::enter::<Skim<D>>) } else { None },
            gather: D::Vector::enter::<Gather<D::Vector>>,
        }
    };
    // SAFETY: passed on from the caller.
    unsafe { by_stretch(scheme, src, dst, steps) }
}

/// Takes each stretch of `src` in the cheapest way that fits it: plain, as lines, or gathered.
///
/// # Safety
/// The CPU runs `steps`.
#[inline(never)]
unsafe fn by_stretch(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, steps: &Steps) -> Moved {
    let mut round = Gathering::new();
    let mut moved = Moved::NONE;
    let (mut batch, mut skim, mut is_sparse) = (FIRST_BATCH, None::<Round<usize>>, false);
    let mut irregular_rounds = 0usize;
    loop {
        // A try that fails costs a tenth of a round, so tries thin out.
        if irregular_rounds < 2 || irregular_rounds.is_multiple_of(8) {
            let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
            // SAFETY: passed on from the caller.
            let mut direct = unsafe { regular_lines(scheme, text, room, steps) };
            if direct.read == 0 && !BRIEF.contains(&text.len()) {
                let symbols = whole_groups(text.len(), room.len());
                direct = Moved::groups(scheme.decode(&text[..symbols], room));
            }
            moved += direct;
            if direct.read >= BATCH {
                (batch, skim, irregular_rounds) = (FIRST_BATCH, None, 0);
            }
        }
        irregular_rounds += 1;

        let room = &mut dst[moved.written..];
        let wanted = whole_groups(batch, room.len());
        round.begin(moved.read, wanted, is_sparse);
        // SAFETY: passed on from the caller. These take any lengths.
        let early = unsafe {
            let early = skim.map_or(0, |skim| skim(scheme, src, room, &mut round));
            (steps.gather)(scheme, src, room, &mut round);
            early
        };
        let (text, kept) = (&src[moved.read..round.read()], round.kept());
        let symbols = whole_groups(kept.len(), room.len());
        if early + scheme.decode(&kept[early..symbols], &mut room[early / 4 * 3..]) < symbols {
            // Only skimming lets a stop through. Checked rounds write the same bytes, and report them.
            assert!(skim.take().is_some());
            continue;
        }

        moved.written += symbols / 4 * 3;
        moved.read += give_back(scheme, text, kept.len() - symbols);
        if symbols < batch {
            return moved;
        }
        is_sparse = text.len() - kept.len() < batch / SPARSE;
        (batch, skim) = (BATCH, steps.skim.filter(|_| !scheme.ignored.is_inverted));
    }
}

/// Takes the first full line as a guess at the layout, and decodes for as long as that holds.
///
/// # Safety
/// The CPU runs `steps`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn regular_lines(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    steps: &Steps,
) -> Moved {
    if src.len() < 2 * BLOCK {
        return Moved::NONE;
    }
    let (first, gap) = measure_line(scheme, src);
    if gap == 0 {
        return Moved::NONE;
    }
    let (width, second_gap) = measure_line(scheme, &src[first + gap..]);
    let layout = Layout { width, gap };

    let mut head = Moved::groups(first);
    let is_usual = matches!((width, gap), (PEM_WIDTH, _) | (MIME_WIDTH, ..=2));
    if (is_usual || steps.spliced.is_none())
        && first.is_multiple_of(4)
        && head.written <= dst.len()
        && second_gap == gap
    {
        assert!(scheme.decode(&src[..first], dst) == first);
        head.read += gap;
        head += scheme.decode_lines(&src[head.read..], &mut dst[head.written..], layout);
        return head;
    }
    // SAFETY: passed on from the caller.
    steps
        .spliced
        .map_or(Moved::NONE, |spliced| unsafe { spliced(scheme, src, dst, (first, layout)) })
}

/// How many symbols `src` starts with, and how many ignored bytes follow, as far as a layout goes.
#[inline(never)]
fn measure_line(scheme: &DecodeScheme, src: &[u8]) -> (usize, usize) {
    let width = scheme.span(&src[..src.len().min(MAX_WIDTH)]);
    let mut gap = 0;
    while gap < Layout::MAX_GAP && src.get(width + gap).is_some_and(|&byte| scheme.skips(byte)) {
        gap += 1;
    }
    (width, gap)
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
