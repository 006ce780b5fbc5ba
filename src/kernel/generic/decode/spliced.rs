//! Decoding regular lines of any width where they lie, even those that end within groups, as OpenSSH's do.
//!
//! A vector that holds a line ending is spliced from two loads, one on either side of it. On long
//! texts that is 1.6 times as fast as the general loop.

use super::steps::Decode;
use crate::kernel::contract::{DecodeScheme, Layout, Moved, Output};
use crate::kernel::generic::bounds::{readable, writable};
use crate::kernel::generic::{Routine, Unmasked, Vector, low_bits};
use core::marker::PhantomData;

const MAX_GAP: usize = Layout::MAX_GAP;

/// A `DecodeLinesFn`. It takes four vectors at a time, and so may stop within a line.
pub(in crate::kernel) struct Spliced<D>(PhantomData<D>);

impl<D: Decode<Vector: Unmasked>> Routine for Spliced<D> {
    type Scheme = DecodeScheme;
    type With<'a> = Layout;
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        let (Layout { width, gap }, len) = (layout, D::Vector::LEN);
        let (Some(&ending), 1..=MAX_GAP, true, Some(last_read), Some(last_written)) = (
            src.get(width..).and_then(<[u8]>::first_chunk),
            gap,
            width >= len,
            src.len().checked_sub(4 * (len + MAX_GAP)),
            dst.len().checked_sub(3 * len),
        ) else {
            return Moved::NONE;
        };
        let ending = u64::from_le_bytes(ending);
        let mut cursor = Cursor { src, layout, ending, read: 0, left: width, mismatch: 0 };
        // SAFETY: passed on from the caller.
        let decoder = unsafe { D::new(scheme) };
        let mut moved = Moved::NONE;
        while moved.read <= last_read && moved.written <= last_written {
            // SAFETY: the cursor is at `moved.read`, and `last_read` leaves enough for four steps.
            let text = unsafe { [cursor.next(), cursor.next(), cursor.next(), cursor.next()] };
            if cursor.mismatch & low_bits(8 * gap) != 0
                // SAFETY: `last_written` leaves room for the bytes of four vectors.
                || !unsafe { decoder.decode_four(text, writable(dst, moved.written, 3 * len)) }
            {
                break;
            }
            moved = Moved { read: cursor.read, written: moved.written + 3 * len };
        }
        moved
    }
}

/// A place in regular lines.
//
// Invariant: the gap is at most `MAX_GAP`, and the width at least a vector, so no vector holds two
// endings.
struct Cursor<'a> {
    src: &'a [u8],
    layout: Layout,
    /// The eight bytes that start with the first ending, little-endian.
    ending: u64,
    read: usize,
    /// Symbols before the next ending.
    left: usize,
    /// The bits in which any ending so far, and the bytes after it, differed from `ending`.
    mismatch: u64,
}

impl Cursor<'_> {
    /// The next vector of symbols.
    ///
    /// # Safety
    /// The CPU runs `V`'s backend, and `V::LEN + MAX_GAP` bytes are left to read. It advances by no more.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn next<V: Unmasked>(&mut self) -> V {
        debug_assert!(self.layout.gap <= MAX_GAP && self.layout.width >= V::LEN);
        // SAFETY: passed on from the caller.
        let at = unsafe { readable(self.src, self.read, V::LEN + MAX_GAP) };
        // SAFETY: the vector is the start of those bytes.
        let mut text = unsafe { V::load(at) };
        if self.left < V::LEN {
            // SAFETY: a word from within the first vector, and a vector a gap later, end within them.
            let (ending, after) = unsafe {
                (at.add(self.left).cast::<u64>().read_unaligned(), V::load(at.add(self.layout.gap)))
            };
            self.mismatch |= u64::from_le(ending) ^ self.ending;
            text = text.splice(self.left, after);
            self.read += self.layout.gap;
            self.left += self.layout.width;
        }
        self.read += V::LEN;
        self.left -= V::LEN;
        text
    }
}
