//! Encoding each line in place, for backends that cannot spread a vector around an ending.

use super::{Encode, MARGIN, plain};
use crate::kernel::contract::{EncodeScheme, Lines, MIME_WIDTH, Output, PlainEncoder};
use crate::kernel::generic::loops::EncodeLoops;
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::scalar;
use core::{marker::PhantomData, slice};

/// An `EncodeLinesFn`, which is quickest on lines of `WIDTH` unless that is 0.
pub(in crate::kernel) struct Wrapped<E, const WIDTH: usize>(PhantomData<E>);

impl<E: EncodeLoops, const WIDTH: usize> Routine for Wrapped<E, WIDTH> {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        let width = if WIDTH == 0 { lines.width } else { WIDTH };
        let is_in_groups = lines.width == width && (lines.first | width).is_multiple_of(4);
        if !is_in_groups || width < E::Vector::LEN {
            // SAFETY: passed on from the caller.
            let plain = unsafe { PlainEncoder::new(scheme, plain::<E>()) };
            return scalar::encode_staged(plain, src, dst, lines);
        }

        let (ending, bytes) = (lines.ending.as_bytes(), width / 4 * 3);
        let room = dst.as_mut_ptr_range();
        let mut text = LineWriter {
            from: src.as_ptr(),
            left: src.len(),
            to: room.start.cast(),
            end: room.end.cast(),
            ending: [ending[0], b'\n'],
            gap: ending.len(),
        };
        // SAFETY: the caller vouches for the CPU, and that `dst` is exactly the text. Every line is
        // whole groups, and a full one is at least a vector. The text goes on past the first line,
        // and each condition says what follows the next. What is left at last is one line.
        unsafe {
            if lines.first < width {
                text.plain_line::<E>(scheme, lines.first);
            }
            let encoder = E::new(scheme);
            while text.left >= bytes + MARGIN {
                text.line(&encoder, width);
                if const { WIDTH == MIME_WIDTH } {
                    encoder.more_mime_lines(&mut text);
                }
            }
            if text.left > bytes {
                text.plain_line::<E>(scheme, width);
            }
            let room = text.end.offset_from_unsigned(text.to);
            text.encode_plain::<E>(scheme, text.left, room);
        }
    }
}

/// What is left to encode, from the start of a line.
///
/// Invariant: `left` bytes at `from` are readable, and their text is exactly the writable room from
/// `to` to `end`. So a line of whole groups with `n` bytes after it, one or more, has room for its
/// symbols, its ending and more than `n` characters.
pub(in crate::kernel) struct LineWriter {
    pub from: *const u8,
    pub left: usize,
    pub to: *mut u8,
    end: *mut u8,
    /// The first `gap` bytes are the ending, and the next line overwrites the rest.
    pub ending: [u8; 2],
    /// 1 or 2.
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
        // SAFETY: by the invariant, both stay within their slices.
        unsafe {
            (self.from, self.to) = (self.from.add(bytes), self.to.add(lines * (width + self.gap)))
        };
        self.left -= bytes;
        debug_assert!(self.left > 0 && self.to < self.end);
    }

    /// Writes the ending of the next line, and moves past it.
    ///
    /// # Safety
    /// As for `pass`, of one line.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn end_line(&mut self, width: usize) {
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
        let (from, to, len) = (self.from, self.to, E::Vector::LEN);
        let mut group = 0;
        // SAFETY: each vector ends at symbol `width` or before, so the line has its bytes and its
        // room, and the margin follows. Each inner one starts `MARGIN_BEFORE` or more into the line.
        unsafe {
            if const { E::MARGIN_BEFORE > 0 } {
                encoder.encode_exact(from, to);
                group = len / 4;
            }
            // Few lines hold four wider vectors.
            while const { E::Vector::LEN == 16 } && group * 4 + 4 * len <= width {
                encoder.encode_four(from.add(group * 3), to.add(group * 4));
                group += len;
            }
            while group * 4 + len <= width {
                encoder.encode_inner(from.add(group * 3), to.add(group * 4));
                group += len / 4;
            }
            if group * 4 < width {
                let last = (width - len) / 4;
                if const { E::MARGIN_BEFORE > 0 } {
                    encoder.encode_exact(from.add(last * 3), to.add(last * 4));
                } else {
                    encoder.encode_inner(from.add(last * 3), to.add(last * 4));
                }
            }
            self.end_line(width);
        }
    }
}
