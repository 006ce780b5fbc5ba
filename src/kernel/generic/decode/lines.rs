//! Decoding regular lines of whole groups, where they lie.

use super::steps::Decode;
use crate::kernel::contract::{DecodeScheme, Layout, Moved, Output, PEM_WIDTH};
use crate::kernel::generic::bounds::Bounds;
use crate::kernel::generic::{Routine, Vector};
use core::marker::PhantomData;

/// A `DecodeLinesFn`.
pub(in crate::kernel) struct WholeLines<D>(PhantomData<D>);

impl<D: Decode> Routine for WholeLines<D> {
    type Scheme = DecodeScheme;
    type With<'a> = Layout;
    type Outcome = Moved;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        let Some(mut text) = LineReader::new(src, dst, layout) else { return Moved::NONE };
        // SAFETY: passed on from the caller.
        let decoder = unsafe { D::new(scheme) };
        text.pem_lines(&decoder);
        let symbols = text.single_lines(&decoder);
        let mut moved = text.moved();
        moved += Moved::groups(symbols);
        moved
    }
}

/// What is left of both slices, from the start of a line.
//
// Invariants: `left` bytes at `from` are readable, and `room` at `to` writable. The width is whole
// groups, 16 symbols or more, and the gap is 1 to `MAX_GAP`. Their sum is at most a slice's length.
pub(in crate::kernel) struct LineReader<'a> {
    from: *const u8,
    left: usize,
    to: *mut u8,
    room: usize,
    layout: Layout,
    /// The eight bytes that end with the first line's ending, little-endian.
    ending: u64,
    /// The slices' lengths.
    lengths: Moved,
    pub bounds: Bounds,
    slices: PhantomData<(&'a [u8], &'a mut Output)>,
}

impl<'a> LineReader<'a> {
    /// `None` unless the layout keeps the invariants, and `src` holds a line and its ending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(src: &'a [u8], dst: &'a mut Output, layout: Layout) -> Option<Self> {
        let (Layout { width, gap }, left, room) = (layout, src.len(), dst.len());
        if !(width.is_multiple_of(4) && width >= 16 && (1..=Layout::MAX_GAP).contains(&gap))
            || left.saturating_sub(gap) < width
        {
            return None;
        }
        let bounds = Bounds::new(src, dst);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast());
        // SAFETY: `src` holds the line and its ending, which are over eight bytes.
        let ending = unsafe { word_before(from.add(width + gap)) };
        let lengths = Moved { read: left, written: room };
        Some(Self { from, left, to, room, layout, ending, lengths, bounds, slices: PhantomData })
    }

    /// How far it has come.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn moved(&self) -> Moved {
        Moved { read: self.lengths.read - self.left, written: self.lengths.written - self.room }
    }

    /// Where the next `lines` start, and where their bytes go, if all end as the first did. Then
    /// `lines * (width + gap)` bytes are readable at the one, and `lines * (width / 4 * 3)` writable at
    /// the other.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn peek(&self, lines: usize) -> Option<(*const u8, *mut u8)> {
        let Layout { width, gap } = self.layout;
        if self.left < lines.saturating_mul(width + gap) || self.room < lines * (width / 4 * 3) {
            return None;
        }
        debug_assert!(self.bounds.can_read(self.from, lines * (width + gap)));
        debug_assert!(self.bounds.can_write(self.to, lines * (width / 4 * 3)));
        for line in 1..lines + 1 {
            // SAFETY: the word lies within a line that is left, and its ending.
            let found = unsafe { word_before(self.from.add(line * (width + gap))) };
            if found >> (64 - 8 * gap) != self.ending >> (64 - 8 * gap) {
                return None;
            }
        }
        Some((self.from, self.to))
    }

    /// Moves over `lines` that have been decoded.
    ///
    /// # Safety
    /// `peek` has just found these `lines`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn pass(&mut self, lines: usize) {
        let Layout { width, gap } = self.layout;
        let (read, written) = (lines * (width + gap), lines * (width / 4 * 3));
        debug_assert!(read <= self.left && written <= self.room);
        // SAFETY: `peek` saw that so much is left of each slice.
        unsafe { (self.from, self.to) = (self.from.add(read), self.to.add(written)) };
        (self.left, self.room) = (self.left - read, self.room - written);
    }

    /// Decodes four vectors at a time, if the lines have PEM's width. That gains 25 to 40%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pem_lines<D: Decode>(&mut self, decoder: &D) {
        let (len, Layout { width, gap }) = (D::Vector::LEN, self.layout);
        let lines = 4 * len / PEM_WIDTH;
        while width == PEM_WIDTH
            && let Some((from, to)) = self.peek(lines)
        {
            let is_decoded = if lines == 1 {
                // SAFETY: the line is four vectors, and has room.
                unsafe { decoder.decode_four_at(from, to) }
            } else {
                // SAFETY: `decoder` proves the CPU, and a vector lies within the first line.
                let mut text = [unsafe { D::Vector::load(from) }; 4];
                for (index, vector) in text.iter_mut().enumerate() {
                    let offset = index * len + index * len / PEM_WIDTH * gap;
                    debug_assert!(self.bounds.can_read(from, offset + len));
                    // SAFETY: the vector lies within one of the lines.
                    *vector = unsafe { Vector::load(from.add(offset)) };
                }
                // SAFETY: the lines are four vectors, and have room.
                unsafe { decoder.decode_four(text, to) }
            };
            if !is_decoded {
                break;
            }
            // SAFETY: `peek` found them.
            unsafe { self.pass(lines) };
        }
    }

    /// Decodes a line at a time, and returns how many symbols it took of the one that it stopped in.
    /// The last vector of each overlaps the one before.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn single_lines<D: Decode>(&mut self, decoder: &D) -> usize {
        let (len, width) = (D::Vector::LEN, self.layout.width);
        while width >= len
            && let Some((from, to)) = self.peek(1)
        {
            let mut group = 0;
            // Few lines hold four wider vectors.
            while const { D::Vector::LEN == 16 }
                && group * 4 + 4 * len <= width
                // SAFETY: the vectors lie within the line, which has room.
                && unsafe { decoder.decode_four_at(from.add(group * 4), to.add(group * 3)) }
            {
                group += len;
            }
            while group * 4 < width {
                let start = group.min((width - len) / 4);
                debug_assert!(start * 4 + len <= width);
                // SAFETY: `decoder` proves the CPU. The vector lies within the line, which has room.
                let is_decoded = unsafe {
                    decoder.decode_one(Vector::load(from.add(start * 4)), to.add(start * 3))
                };
                if !is_decoded {
                    return group * 4;
                }
                group += len / 4;
            }
            // SAFETY: `peek` found it.
            unsafe { self.pass(1) };
        }
        0
    }
}

/// # Safety
/// The eight bytes before `end` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn word_before(end: *const u8) -> u64 {
    // SAFETY: passed on from the caller.
    u64::from_le(unsafe { end.sub(8).cast::<u64>().read_unaligned() })
}
