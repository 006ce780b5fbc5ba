//! Decoding regular lines where they lie.
//!
//! The first full line gives a guess at the width and the ending. A vector that holds a break is
//! then spliced from two loads, one on either side of the ending. The loop ends when the guess fails.

use crate::kernel::generic::{Decode, SetTest, Vector, low_bits};
use crate::kernel::{Moved, Output, Scheme};

/// The longest ending, indentation included, that one word can compare.
const MAX_GAP: usize = 8;
/// Wider lines are not worth measuring: the plain kernel and compaction take them in turns.
const MAX_WIDTH: usize = 1024;
const PEM_WIDTH: usize = 64;
pub(in crate::kernel) const MIME_WIDTH: usize = 76;

struct Layout {
    /// At least a vector, so that no vector holds two breaks.
    width: usize,
    gap: usize,
    /// `gap` ignored bytes, little-endian.
    ending: u64,
    ending_mask: u64,
}

impl Layout {
    #[inline(always)]
    fn with_gap(&self, gap: usize) -> Self {
        Self { gap, ending_mask: low_bits(8 * gap), ..*self }
    }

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
///
/// `plain` is this backend's `decode`. It is passed whole groups with room for them.
#[inline(always)]
pub(in crate::kernel) fn decode<D: Decode>(
    decoder: &D,
    plain: impl Fn(&[u8], &mut Output) -> usize,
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
    let is_mime = D::TAKES_MIME_LINES && layout.width == MIME_WIDTH && layout.gap <= 2;
    if (is_mime || layout.width == PEM_WIDTH)
        && cursor.left.is_multiple_of(4)
        && cursor.left <= layout.width
    {
        // `dst` has room for four vectors, and so for a line, which `guess` found to be all symbols.
        const { assert!(!D::TAKES_MIME_LINES || 4 * D::Vector::LEN >= MIME_WIDTH) };
        let first = Moved::groups(cursor.left);
        assert!(plain(&src[..first.read], &mut dst[..first.written]) == first.read);
        // With a constant gap, each ending takes one comparison.
        moved = match (is_mime, layout.gap) {
            (true, 1) => {
                whole_lines::<D, MIME_WIDTH>(decoder, &layout.with_gap(1), first, src, dst)
            }
            (true, _) => {
                whole_lines::<D, MIME_WIDTH>(decoder, &layout.with_gap(2), first, src, dst)
            }
            (false, _) => whole_lines::<D, PEM_WIDTH>(decoder, &layout, first, src, dst),
        };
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

/// Goes on from `moved` by endings and lines of PEM's or MIME's width, which need no splicing.
#[inline(always)]
fn whole_lines<D: Decode, const WIDTH: usize>(
    decoder: &D,
    layout: &Layout,
    mut moved: Moved,
    src: &[u8],
    dst: &mut Output,
) -> Moved {
    let (len, period) = (D::Vector::LEN, layout.gap + WIDTH);
    let lines = if WIDTH == PEM_WIDTH { 4 * len / WIDTH } else { 4 };
    let step = Moved { read: lines * period, written: lines * WIDTH / 4 * 3 };
    let rounds =
        (src[moved.read..].len() / step.read).min(dst[moved.written..].len() / step.written);
    for _ in 0..rounds {
        // SAFETY: `decoder` proves the CPU. The loads lie within this round's lines and endings,
        // and `dst` has room for their bytes.
        unsafe {
            let (at, to) =
                (src.as_ptr().add(moved.read), dst.as_mut_ptr().add(moved.written).cast());
            for line in 0..lines {
                if layout.difference(at.add(line * period)) & layout.ending_mask != 0 {
                    return moved;
                }
            }
            let first = at.add(layout.gap);
            let is_done = if WIDTH == PEM_WIDTH {
                let mut text = [D::Vector::load(first); 4];
                for (index, vector) in text.iter_mut().enumerate() {
                    *vector =
                        Vector::load(first.add(index * len / WIDTH * period + index * len % WIDTH));
                }
                decoder.decode_four(text, to)
            } else {
                decoder.decode_mime_lines(first, period, to)
            };
            if !is_done {
                break;
            }
        }
        moved += step;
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
