//! Decoding regular lines of any width, where they lie.
//!
//! A vector that holds a break is spliced from two loads, one on either side of the ending. That is
//! twice as fast as gathering.

use super::Decode;
use crate::kernel::contract::{DecodeScheme, Layout, Moved, Output};
use crate::kernel::generic::{Routine, Vector, low_bits};
use core::marker::PhantomData;

const MAX_GAP: usize = Layout::MAX_GAP;

/// Decodes whole vectors of symbols for as long as the text keeps a layout. That comes with the
/// length of the first line, whose ending is ignored bytes. It takes any lengths and any layout, and
/// needs only a CPU that runs `D`, which fits the scheme.
pub(super) struct Spliced<D>(PhantomData<D>);

impl<D: Decode> Routine for Spliced<D> {
    type Scheme = DecodeScheme;
    type With<'a> = (usize, Layout);
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(
        scheme: &DecodeScheme,
        src: &[u8],
        dst: &mut Output,
        (first, Layout { width, gap }): (usize, Layout),
    ) -> Moved {
        match src.get(first..).and_then(<[u8]>::first_chunk) {
            Some(&ending) if (1..=MAX_GAP).contains(&gap) && width >= D::Vector::LEN => {
                let (ending, ending_mask) = (u64::from_le_bytes(ending), low_bits(8 * gap));
                let cursor = Cursor { read: 0, left: first, mismatch: 0 };
                // SAFETY: the caller vouches for the CPU.
                let decoder = unsafe { D::new(scheme) };
                decode(&decoder, src, dst, Breaks { width, gap, ending, ending_mask }, cursor)
            }
            _ => Moved::NONE,
        }
    }
}

struct Breaks {
    /// At least a vector, so that no vector holds two breaks.
    width: usize,
    /// At most `MAX_GAP`.
    gap: usize,
    /// `gap` ignored bytes, little-endian.
    ending: u64,
    ending_mask: u64,
}

impl Breaks {
    /// Zero under `ending_mask` if the ending is at `text`.
    ///
    /// # Safety
    /// `MAX_GAP` bytes at `text` are readable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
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
    /// The CPU runs `V`'s backend, and `V::LEN + MAX_GAP` bytes at `src + self.read` are readable. It
    /// advances by no more.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn next<V: Vector>(&mut self, breaks: &Breaks, src: *const u8) -> V {
        // SAFETY: `gap` is at most `MAX_GAP`, and the word is read only if `left` is below `LEN`.
        unsafe {
            let at = src.add(self.read);
            let mut text = V::load(at);
            if self.left < V::LEN {
                self.mismatch |= breaks.difference(at.add(self.left));
                text = text.splice(self.left, V::load(at.add(breaks.gap)));
                self.read += breaks.gap;
                self.left += breaks.width;
            }
            self.read += V::LEN;
            self.left -= V::LEN;
            text
        }
    }
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn decode<D: Decode>(
    decoder: &D,
    src: &[u8],
    dst: &mut Output,
    breaks: Breaks,
    mut cursor: Cursor,
) -> Moved {
    let (reach, bytes) = (D::Vector::LEN + MAX_GAP, D::Vector::LEN / 4 * 3);
    let mut moved = Moved { read: cursor.read, written: 0 };
    let (Some(last_read), Some(last_written)) =
        (src.len().checked_sub(4 * reach), dst.len().checked_sub(4 * bytes))
    else {
        return moved;
    };
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: `decoder` proves the CPU, and `cursor.read` is `moved.read`. Each `next` reads and
    // advances by at most `reach`, and the conditions leave four times that, and room for four vectors.
    unsafe {
        while moved.read <= last_read && moved.written <= last_written {
            let mut ahead = cursor;
            let text = [
                ahead.next(&breaks, from),
                ahead.next(&breaks, from),
                ahead.next(&breaks, from),
                ahead.next(&breaks, from),
            ];
            if ahead.mismatch & breaks.ending_mask != 0
                || !decoder.decode_four(text, to.add(moved.written))
            {
                break;
            }
            cursor = Cursor { mismatch: 0, ..ahead };
            moved.read = cursor.read;
            moved.written += 4 * bytes;
        }
    }
    moved
}
