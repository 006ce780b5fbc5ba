//! Encoding one line at a time, straight into the output, for backends that cannot spread a vector around an ending.

use super::{Encode, EncodeLoops, MARGIN, is_wrapped_text, plain, steps};
use crate::kernel::contract::{EncodeScheme, Lines, MIME_WIDTH, Output, PlainEncoder};
use crate::kernel::generic::bounds::Bounds;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::scalar;
use core::{marker::PhantomData, slice};

/// An `EncodeLinesFn`. Its loop is unrolled for lines of `WIDTH`, or takes any width if `WIDTH` is 0.
pub(super) struct Wrapped<E, const WIDTH: usize>(PhantomData<E>);

impl<E: EncodeLoops, const WIDTH: usize> Routine for Wrapped<E, WIDTH> {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        debug_assert!(is_wrapped_text(src, dst, &lines));
        let width = if WIDTH == 0 { lines.width } else { WIDTH };
        let is_in_groups = lines.width == width && (lines.first | width).is_multiple_of(4);
        if !is_in_groups || width < E::Vector::LEN {
            // SAFETY: passed on from the caller.
            let plain = unsafe { PlainEncoder::new(scheme, plain::<E>()) };
            return scalar::encode_staged(plain, src, dst, lines);
        }

        let (ending, bytes) = (lines.ending.as_bytes(), width / 4 * 3);
        let (bounds, room) = (Bounds::new(src, dst), dst.as_mut_ptr_range());
        let mut text = LineWriter {
            bounds,
            from: src.as_ptr(),
            left: src.len(),
            to: room.start.cast(),
            end: room.end.cast(),
            ending: [ending[0], b'\n'],
            gap: ending.len(),
        };
        if lines.first < width {
            // SAFETY: the first line is whole groups, and the caller vouches that a byte follows it.
            unsafe { text.plain_line::<E>(scheme, lines.first) };
        }
        // SAFETY: passed on from the caller.
        let encoder = unsafe { E::new(scheme) };
        while text.left >= bytes + MARGIN {
            // SAFETY: the line is whole groups and at least a vector, and a margin follows it.
            unsafe { text.line(&encoder, width) };
            if const { WIDTH == MIME_WIDTH } {
                // SAFETY: the lines have MIME's width, and a full one was just passed.
                unsafe { encoder.more_mime_lines(&mut text) };
            }
        }
        if text.left > bytes {
            // SAFETY: the line is whole groups, and a byte follows it.
            unsafe { text.plain_line::<E>(scheme, width) };
        }
        // SAFETY: what is left is one line, so its room holds no ending.
        unsafe {
            text.encode_plain::<E>(scheme, text.left, text.end.offset_from_unsigned(text.to))
        };
    }
}

/// What is left to encode, from the start of a line.
///
/// Invariant: `left` bytes at `from` are readable, and their text is exactly the writable room from
/// `to` to `end`. Text is longer than its bytes. So if `n` bytes follow a line, the room after that
/// line's ending is more than `n`.
pub(in crate::kernel) struct LineWriter {
    pub bounds: Bounds,
    pub from: *const u8,
    pub left: usize,
    pub to: *mut u8,
    end: *mut u8,
    /// Both bytes are always stored. Where the ending is one, the next line overwrites the second.
    pub ending: [u8; 2],
    /// The ending's length: 1 or 2.
    pub gap: usize,
}

impl LineWriter {
    /// Moves past so many `lines` of `width`, and their endings.
    ///
    /// # Safety
    /// The next lines are so wide, are whole groups, and have a byte after them.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn pass(&mut self, lines: usize, width: usize) {
        let bytes = lines * (width / 4 * 3);
        debug_assert!(bytes < self.left);
        debug_assert!(self.bounds.can_write(self.to, lines * (width + self.gap) + 1));
        // SAFETY: by the invariant, both stay within their slices.
        unsafe {
            (self.from, self.to) = (self.from.add(bytes), self.to.add(lines * (width + self.gap)))
        };
        self.left -= bytes;
    }

    /// Writes the ending of the next line, and moves past it.
    ///
    /// # Safety
    /// As for `pass`, of one line.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn end_line(&mut self, width: usize) {
        debug_assert!(self.bounds.can_write(self.to, width + 2));
        // SAFETY: by the invariant, the line has room for an ending and a character after it.
        unsafe {
            self.to.add(width).cast::<[u8; 2]>().write(self.ending);
            self.pass(1, width);
        }
    }

    /// Encodes the next `bytes` by the plain routine, into the next `room` characters.
    ///
    /// # Safety
    /// The CPU runs `E`, which fits `scheme`. So many bytes are left, and `room` is their text's length.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_plain<E: EncodeLoops>(
        &self,
        scheme: &EncodeScheme,
        bytes: usize,
        room: usize,
    ) {
        debug_assert!(
            self.bounds.can_read(self.from, bytes) && self.bounds.can_write(self.to, room)
        );
        // SAFETY: by the invariant, both slices are left. The rest is passed on from the caller.
        unsafe {
            let dst = slice::from_raw_parts_mut(self.to.cast(), room);
            plain::<E>()(scheme, slice::from_raw_parts(self.from, bytes), dst, ());
        }
    }

    /// Writes the next line by the plain routine, and its ending.
    ///
    /// # Safety
    /// The CPU runs `E`, which fits `scheme`. The line has `width` symbols, is whole groups, and has
    /// a byte after it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn plain_line<E: EncodeLoops>(&mut self, scheme: &EncodeScheme, width: usize) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.encode_plain::<E>(scheme, width / 4 * 3, width);
            self.end_line(width);
        }
    }

    /// Writes the next line and its ending. The last vector overlaps the one before.
    ///
    /// # Safety
    /// The line has `width` symbols, is whole groups and at least a vector, and has `MARGIN` bytes
    /// after it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn line<E: Encode>(&mut self, encoder: &E, width: usize) {
        let (from, to, len, bounds) = (self.from, self.to, E::Vector::LEN, &self.bounds);
        debug_assert!(width.is_multiple_of(4) && width >= len);
        debug_assert!(self.left >= width / 4 * 3 + MARGIN);
        let mut group = 0;
        if const { E::MARGIN_BEFORE > 0 } {
            // SAFETY: the line is at least a vector.
            unsafe { steps::exact(encoder, bounds, from, to) };
            group = len / 4;
        }
        // Only for vectors of 16 bytes, since few lines are as long as four wider ones.
        while const { E::Vector::LEN == 16 } && group * 4 + 4 * len <= width {
            // SAFETY: these are within the line, and after the first vector if they read before it.
            unsafe { steps::four(encoder, bounds, from.add(group * 3), to.add(group * 4)) };
            group += len;
        }
        while group * 4 + len <= width {
            // SAFETY: likewise.
            unsafe { steps::inner(encoder, bounds, from.add(group * 3), to.add(group * 4)) };
            group += len / 4;
        }
        if group * 4 < width {
            let last = (width - len) / 4;
            // SAFETY: this vector ends with the line. It may start too early for a margin before it.
            unsafe {
                if const { E::MARGIN_BEFORE > 0 } {
                    steps::exact(encoder, bounds, from.add(last * 3), to.add(last * 4));
                } else {
                    steps::inner(encoder, bounds, from.add(last * 3), to.add(last * 4));
                }
            }
        }
        // SAFETY: the margin follows the line.
        unsafe { self.end_line(width) };
    }
}
