//! Decoding regular lines where they lie.
//!
//! The first full line gives a guess at the width and the ending. A vector that holds a break is
//! then spliced from two loads, one on either side of the ending. The loop ends when the guess fails.

use super::{Decode, SetTest, Vector, low_bits};
use crate::kernel::{Moved, Output, Scheme, scalar};

/// The longest ending, indentation included, that one word can compare.
const MAX_GAP: usize = 8;
/// Wider lines are not worth measuring: the plain kernel and compaction take them in turns.
const MAX_WIDTH: usize = 1024;
const PEM_WIDTH: usize = 64;

struct Layout {
    /// At least a vector, so that no vector holds two breaks.
    width: usize,
    gap: usize,
    /// `gap` ignored bytes, little-endian.
    ending: u64,
    ending_mask: u64,
}

impl Layout {
    /// Zero under `ending_mask` if the ending is at `text`.
    ///
    /// # Safety
    /// `MAX_GAP` bytes at `text` are readable.
    #[inline(always)]
    unsafe fn difference(&self, text: *const u8) -> u64 {
        // SAFETY: passed on from the caller.
        u64::from_le(unsafe { text.cast::<u64>().read_unaligned() }) ^ self.ending
    }
}

#[derive(Clone, Copy)]
struct Cursor {
    read: usize,
    /// Symbols before the next ending.
    left: usize,
    /// Not zero once an ending differed from the guess.
    mismatch: u64,
}

impl Cursor {
    /// # Safety
    /// The CPU runs `V`'s backend, and `V::LEN + MAX_GAP` bytes at `src + self.read` are readable.
    #[inline(always)]
    unsafe fn next<V: Vector>(&mut self, layout: &Layout, src: *const u8) -> V {
        // SAFETY: `gap` is at most `MAX_GAP`, and the word is read only if `left` is below `LEN`.
        unsafe {
            let at = src.add(self.read);
            let mut text = V::load(at);
            if self.left < V::LEN {
                self.mismatch |= layout.difference(at.add(self.left));
                text = text.splice(self.left, V::load(at.add(layout.gap)));
                self.read += layout.gap;
                self.left += layout.width;
            }
            self.read += V::LEN;
            self.left -= V::LEN;
            text
        }
    }
}

/// Decodes whole vectors of symbols for as long as `src` keeps the layout that it starts with.
#[inline(always)]
pub(in crate::kernel) fn decode<D: Decode>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> Moved {
    let (reach, bytes) = (D::Vector::LEN + MAX_GAP, D::Vector::LEN / 4 * 3);
    if src.len() < 4 * reach || dst.len() < 4 * bytes {
        return Moved::default();
    }
    // SAFETY: `decoder` proves the CPU.
    let Some((layout, mut cursor)) = (unsafe { guess::<D::Vector>(scheme, src) }) else {
        return Moved::default();
    };
    let mut moved = Moved::default();
    if layout.width == PEM_WIDTH && cursor.left.is_multiple_of(4) && cursor.left <= PEM_WIDTH {
        moved = decode_pem_lines(decoder, scheme, &layout, cursor.left, src, dst);
        cursor = Cursor { read: moved.read, left: 0, mismatch: 0 };
    }
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: each `next` reads and advances by at most `reach`, and the loop conditions leave that
    // much text and the room for its bytes.
    unsafe {
        while moved.read <= src.len() - 4 * reach && moved.written <= dst.len() - 4 * bytes {
            let mut ahead = cursor;
            let text = [
                ahead.next(&layout, from),
                ahead.next(&layout, from),
                ahead.next(&layout, from),
                ahead.next(&layout, from),
            ];
            if ahead.mismatch & layout.ending_mask != 0
                || !decoder.decode_four(text, to.add(moved.written))
            {
                break;
            }
            cursor = Cursor { mismatch: 0, ..ahead };
            moved.read = cursor.read;
            moved.written += 4 * bytes;
        }
        while moved.read <= src.len() - reach && moved.written <= dst.len() - bytes {
            let text = cursor.next(&layout, from);
            if cursor.mismatch & layout.ending_mask != 0
                || !decoder.decode_one(text, to.add(moved.written))
            {
                break;
            }
            moved.read = cursor.read;
            moved.written += bytes;
        }
    }
    moved
}

/// Takes the `first` symbols, then lines of whole vectors, which need no splicing. It stops before
/// an ending.
#[inline(always)]
fn decode_pem_lines<D: Decode>(
    decoder: &D,
    scheme: &Scheme,
    layout: &Layout,
    first: usize,
    src: &[u8],
    dst: &mut Output,
) -> Moved {
    let (len, period) = (D::Vector::LEN, layout.gap + PEM_WIDTH);
    let (lines, bytes) = (4 * len / PEM_WIDTH, 3 * len);
    let mut moved = Moved::groups(scalar::decode(scheme, &src[..first], dst));
    while moved.read + lines * period <= src.len() && moved.written + bytes <= dst.len() {
        // SAFETY: `decoder` proves the CPU. The loads lie within the lines and endings that the
        // loop's condition covers, and so does the room for their bytes.
        unsafe {
            let at = src.as_ptr().add(moved.read);
            let (mut text, mut mismatch) = ([D::Vector::load(at); 4], 0);
            for (index, vector) in text.iter_mut().enumerate() {
                let (line, column) =
                    (at.add(index * len / PEM_WIDTH * period), index * len % PEM_WIDTH);
                if column == 0 {
                    mismatch |= layout.difference(line);
                }
                *vector = Vector::load(line.add(layout.gap + column));
            }
            let to = dst.as_mut_ptr().add(moved.written).cast();
            if mismatch & layout.ending_mask != 0 || !decoder.decode_four(text, to) {
                break;
            }
        }
        moved += Moved { read: lines * period, written: bytes };
    }
    moved
}

/// # Safety
/// The CPU runs `V`'s backend.
#[inline(always)]
unsafe fn guess<V: Vector>(scheme: &Scheme, src: &[u8]) -> Option<(Layout, Cursor)> {
    // SAFETY: passed on from the caller.
    let symbols = unsafe { SetTest::<V>::new(scheme.alphabet.set()) };
    let left = symbol_run(&symbols, src)?;
    let ending = src[left..].first_chunk::<MAX_GAP>()?;
    let mut gap = 0;
    while gap < MAX_GAP && scheme.skips(ending[gap]) {
        gap += 1;
    }
    let width = symbol_run(&symbols, &src[left + gap..])?;
    if gap == 0 || width < V::LEN {
        return None;
    }
    let layout =
        Layout { width, gap, ending: u64::from_le_bytes(*ending), ending_mask: low_bits(8 * gap) };
    let cursor = Cursor { read: 0, left, mismatch: 0 };
    Some((layout, cursor))
}

/// The offset of the first byte that is not a symbol, if one is near.
#[inline(always)]
fn symbol_run<V: Vector>(symbols: &SetTest<V>, src: &[u8]) -> Option<usize> {
    let mut start = 0;
    while start + V::LEN <= src.len() && start <= MAX_WIDTH {
        // SAFETY: `symbols` proves the CPU, and the vector is within `src`.
        let others = symbols.outsiders(unsafe { V::load(src.as_ptr().add(start)) });
        if others != 0 {
            return Some(start + others.trailing_zeros() as usize);
        }
        start += V::LEN;
    }
    None
}
