//! Decoding text with ignored bytes in it: the choice of method for each stretch.

use super::gather::{BATCH, BLOCK, Gathering, Stage};
use crate::kernel::{Moved, Output, Scheme, whole_groups};
use core::{mem::MaybeUninit, ops::Range};

/// Symbols in the first round. It checks each byte, so that frequent stops do not waste a round each.
const FIRST_BATCH: usize = 1024;
/// Texts so long that gathering them costs less than a plain try that fails.
const BRIEF: Range<usize> = BLOCK..4 * BLOCK;
/// With fewer ignored bytes than one in this many, most blocks have none, and a branch pays.
const SPARSE: usize = 128;

/// Takes each stretch of `src` in the cheapest way that fits it: plain, as lines, or compacted.
///
/// # Safety
/// The routines are one backend's, from the modules of their names. `decode` does what
/// `Backend::decode` says, and is passed lengths that suit it.
#[inline(always)]
pub(in crate::kernel) unsafe fn decode(
    decode: impl Fn(&[u8], &mut Output) -> usize,
    decode_lines: impl Fn(&[u8], &mut Output) -> Moved,
    skim: impl Fn(&mut Gathering<'_>, &mut Output) -> usize,
    gather: impl Fn(&mut Gathering<'_>),
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> Moved {
    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let mut moved = Moved::default();
    let (mut batch, mut skims, mut is_sparse) = (FIRST_BATCH, false, false);
    let mut irregular_rounds = 0usize;
    loop {
        // A try that fails costs a tenth of a round, so tries thin out.
        if irregular_rounds < 2 || irregular_rounds.is_multiple_of(8) {
            let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
            let mut direct = decode_lines(text, room);
            if direct.read == 0 && !BRIEF.contains(&text.len()) {
                let symbols = whole_groups(text.len(), room.len());
                direct = Moved::groups(decode(&text[..symbols], room));
            }
            moved += direct;
            if direct.read >= BATCH {
                (batch, skims, irregular_rounds) = (FIRST_BATCH, false, 0);
            }
        }
        irregular_rounds += 1;

        let room = &mut dst[moved.written..];
        let wanted = whole_groups(batch, room.len());
        let mut round = Gathering::new(src, moved.read, &mut stage, wanted, is_sparse);
        let early = if skims { skim(&mut round, room) } else { 0 };
        gather(&mut round);
        let (text, kept) = (&src[moved.read..round.read()], round.kept());
        let symbols = whole_groups(kept.len(), room.len());
        if early + decode(&kept[early..symbols], &mut room[early / 4 * 3..]) < symbols {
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

/// The length of `text` without the last `kept` bytes that are not ignored.
#[inline(always)]
fn give_back(scheme: &Scheme, text: &[u8], mut kept: usize) -> usize {
    let mut len = text.len();
    while kept > 0 {
        len -= 1;
        kept -= usize::from(!scheme.skips(text[len]));
    }
    len
}
