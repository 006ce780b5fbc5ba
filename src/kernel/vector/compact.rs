//! Decoding text with ignored bytes anywhere: gather the symbols, then run the plain kernel on them.

use super::{SetTest, Vector, low_bits};
use crate::kernel::{Moved, Output, Scheme, whole_groups};
use core::mem::MaybeUninit;

/// Symbols per round: enough that the stores have retired when the plain kernel reads them back.
const BATCH: usize = 4096;
/// A round may overshoot by a vector.
type Stage = [MaybeUninit<u8>; BATCH + 64];

/// Takes each stretch of `src` in the cheapest way that fits it: plain, as lines, or compacted.
///
/// # Safety
/// The CPU runs `V`'s backend, and `decode` and `decode_lines` are that backend's.
#[inline(always)]
pub(in crate::kernel) unsafe fn decode_spaced<V: Vector>(
    decode: unsafe fn(&Scheme, &[u8], &mut Output) -> usize,
    decode_lines: unsafe fn(&Scheme, &[u8], &mut Output) -> Moved,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> Moved {
    let mut stage: Stage = [MaybeUninit::uninit(); _];
    let mut moved = Moved::default();
    loop {
        // SAFETY: the caller vouches for the CPU, and `whole_groups` leaves room for the bytes.
        unsafe {
            let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
            let lines = decode_lines(scheme, text, room);
            if lines.read > 0 {
                moved += lines;
            } else {
                let symbols = whole_groups(text.len(), room.len());
                moved += Moved::groups(decode(scheme, &text[..symbols], room));
            }
        }

        let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
        let wanted = whole_groups(BATCH, room.len());
        // SAFETY: the caller vouches for the CPU, and `wanted` is at most `BATCH`.
        let gathered = unsafe { gather::<V>(scheme, text, &mut stage, wanted) };
        let symbols = whole_groups(gathered.written, room.len());
        // SAFETY: `gather` wrote these bytes of `stage`, and `whole_groups` leaves room for theirs.
        let decoded = unsafe {
            let staged = core::slice::from_raw_parts(stage.as_ptr().cast(), symbols);
            decode(scheme, staged, room)
        };
        // Callers take `written` bytes as initialised.
        assert!(decoded == symbols);

        moved.written += symbols / 4 * 3;
        moved.read += give_back(scheme, &text[..gathered.read], gathered.written - symbols);
        if symbols < BATCH {
            return moved;
        }
    }
}

/// The length of `text` without its last `symbols` symbols.
#[inline(always)]
fn give_back(scheme: &Scheme, text: &[u8], mut symbols: usize) -> usize {
    let mut len = text.len();
    while symbols > 0 {
        len -= 1;
        symbols -= usize::from(scheme.alphabet.contains(text[len]));
    }
    len
}

/// Copies symbols to `stage` until it has `wanted` or more, or a byte is neither one nor ignored.
///
/// # Safety
/// The CPU runs `V`'s backend, and `wanted` is at most `BATCH`.
#[inline(always)]
unsafe fn gather<V: Vector>(
    scheme: &Scheme,
    src: &[u8],
    stage: &mut Stage,
    wanted: usize,
) -> Moved {
    let mut moved = Moved::default();
    if src.len() < V::LEN {
        return gather_short(scheme, src, stage);
    }
    // SAFETY: the caller vouches for the CPU. No load starts later than a vector before the end of
    // `src`, and no store later than `BATCH`, a vector before the end of `stage`.
    unsafe {
        let symbols = SetTest::<V>::new(scheme.alphabet.set());
        let ignored = SetTest::<V>::new(&scheme.ignored);
        let (from, to) = (src.as_ptr(), stage.as_mut_ptr().cast::<u8>());
        let (last, all) = (src.len() - V::LEN, low_bits(V::LEN));
        while moved.read <= last && moved.written < wanted {
            let text = V::load(from.add(moved.read));
            let others = symbols.outsiders_of_ascii(text);
            if others & ignored.outsiders(text) != 0 {
                break;
            }
            moved.written += text.store_kept(others ^ all, to.add(moved.written));
            moved.read += V::LEN;
        }

        // The vector with the stop in it, or the last one, which overlaps the one before.
        if moved.read < src.len() && moved.written < wanted {
            let start = moved.read.min(last);
            let text = V::load(from.add(start));
            let others = symbols.outsiders_of_ascii(text);
            let stops = others & ignored.outsiders(text);
            let before_stop = stops.wrapping_sub(1) & !stops & all;
            let fresh = before_stop & u64::MAX << (moved.read - start);
            moved.written += text.store_kept(fresh & !others, to.add(moved.written));
            moved.read = start + before_stop.trailing_ones() as usize;
        }
    }
    moved
}

fn gather_short(scheme: &Scheme, src: &[u8], stage: &mut Stage) -> Moved {
    let mut moved = Moved::default();
    for &byte in src {
        if scheme.alphabet.contains(byte) {
            stage[moved.written].write(byte);
            moved.written += 1;
        } else if !scheme.ignored.contains(byte) {
            break;
        }
        moved.read += 1;
    }
    moved
}
