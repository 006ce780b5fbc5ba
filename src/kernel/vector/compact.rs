//! Decoding text with ignored bytes anywhere: gather the symbols, then run the plain kernel on them.

use super::{SetTest, Vector, low_bits};
use crate::kernel::{Moved, Output, Scheme, whole_groups};
use core::mem::MaybeUninit;

/// Symbols per round: enough that the stores have retired when the plain kernel reads them back.
const BATCH: usize = 4096;
/// Bytes per step, one for each bit of a mask.
const BLOCK: usize = 64;
/// A round may overshoot by a block, and its last store by another.
type Stage = [MaybeUninit<u8>; BATCH + 2 * BLOCK];
/// Without `vpcompressb`, copying this many runs of symbols whole is cheaper than compacting them.
const FEW_RUNS: usize = 4;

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

/// Tells symbols, ignored bytes and stops apart.
struct Sorter<V> {
    symbols: SetTest<V>,
    listed: V,
    /// Every bit if the bytes listed are the ignored ones, and none if they are the stops.
    flip: u64,
}

impl<V: Vector> Sorter<V> {
    /// Bits for the symbols and for the stops in a block.
    ///
    /// # Safety
    /// `BLOCK` bytes at `src` are readable.
    #[inline(always)]
    unsafe fn sort(&self, src: *const u8) -> (u64, u64) {
        let (mut others, mut listed) = (0, 0);
        for index in 0..BLOCK / V::LEN {
            // SAFETY: `self` proves the CPU, and the vector is within the block.
            let text = unsafe { V::load(src.add(index * V::LEN)) };
            others |= self.symbols.outsiders(text) << (index * V::LEN);
            listed |= self.listed.shuffle(text).equal_bits(text) << (index * V::LEN);
        }
        (!others, others & (listed ^ self.flip))
    }
}

/// Writes the bytes of a block whose bits are set in `keep` side by side, and returns their number.
///
/// # Safety
/// The CPU runs `V`'s backend. `BLOCK` bytes at `src` are readable, and as many at `dst` writable.
#[inline(always)]
unsafe fn compact<V: Vector>(keep: u64, src: *const u8, dst: *mut u8) -> usize {
    let mut kept = 0;
    for index in 0..BLOCK / V::LEN {
        let lanes = keep >> (index * V::LEN) & low_bits(V::LEN);
        // SAFETY: passed on from the caller. No store starts later than its load.
        kept += unsafe { V::load(src.add(index * V::LEN)).store_kept(lanes, dst.add(kept)) };
    }
    kept
}

/// `compact` where `keep` has `FEW_RUNS` or fewer, which begin at `starts`. Each is copied with
/// whatever follows it, for the next to overwrite.
///
/// # Safety
/// As for `compact`, with two blocks at either address.
#[inline(always)]
unsafe fn copy_runs<V: Vector>(keep: u64, mut starts: u64, src: *const u8, dst: *mut u8) -> usize {
    while starts != 0 {
        let before = starts.wrapping_sub(1) & !starts;
        let (from, to) = (starts.trailing_zeros() as usize, (keep & before).count_ones() as usize);
        for index in 0..BLOCK / V::LEN {
            // SAFETY: passed on from the caller, since both offsets are below `BLOCK`.
            unsafe { V::load(src.add(from + index * V::LEN)).store(dst.add(to + index * V::LEN)) };
        }
        starts &= starts.wrapping_sub(1);
    }
    keep.count_ones() as usize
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
    let Some(last) = src.len().checked_sub(BLOCK) else {
        return gather_short(scheme, src, stage);
    };
    let (from, to) = (src.as_ptr(), stage.as_mut_ptr().cast::<u8>());
    let mut moved = Moved::default();
    // SAFETY: the caller vouches for the CPU. The first loop leaves two blocks of `src` and the
    // second one block. Each step starts before `BATCH`, two blocks before the end of `stage`.
    unsafe {
        let sorter = Sorter {
            symbols: SetTest::<V>::new(scheme.alphabet.set()),
            listed: V::table(&scheme.ignored.listed),
            flip: if scheme.ignored.is_inverted { 0 } else { u64::MAX },
        };
        while moved.read + BLOCK <= last && moved.written < wanted {
            let (text, room) = (from.add(moved.read), to.add(moved.written));
            let (keep, stops) = sorter.sort(text);
            if stops != 0 {
                break;
            }
            let starts = keep & !(keep << 1);
            moved.written += if V::LEN < BLOCK && starts.count_ones() as usize <= FEW_RUNS {
                copy_runs::<V>(keep, starts, text, room)
            } else {
                compact::<V>(keep, text, room)
            };
            moved.read += BLOCK;
        }

        // The block with the stop in it, or the last ones, which may overlap.
        let mut stops = 0;
        while stops == 0 && moved.read < src.len() && moved.written < wanted {
            let start = moved.read.min(last);
            let keep;
            (keep, stops) = sorter.sort(from.add(start));
            let before_stop = stops.wrapping_sub(1) & !stops;
            let fresh = before_stop & u64::MAX << (moved.read - start);
            moved.written += compact::<V>(keep & fresh, from.add(start), to.add(moved.written));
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
