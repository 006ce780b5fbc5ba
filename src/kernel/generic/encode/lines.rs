//! Encoding each line in place, for backends that cannot spread a vector around an ending.

use super::{Encode, MARGIN};
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{EncodeScheme, Lines, Output, scalar};
use core::marker::PhantomData;

/// Does what `EncodeScheme::encode_lines` says, into exactly the room for it.
pub(super) struct Wrapped<E, const WIDTH: usize>(PhantomData<E>);

impl<E: Encode, const WIDTH: usize> Routine for Wrapped<E, WIDTH> {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        // With the width a constant, the lines unroll and run a third faster.
        let width = if WIDTH == 0 { lines.width } else { WIDTH };
        if lines.width != width
            || !(lines.first | width).is_multiple_of(4)
            || width < E::Vector::LEN
        {
            return scalar::encode_staged(scheme, src, dst, lines);
        }
        let (ending, bytes) = (lines.ending.as_bytes(), width / 4 * 3);
        let mut text = Text {
            from: src.as_ptr(),
            left: src.len(),
            to: dst.as_mut_ptr().cast(),
            ending: [ending[0], b'\n'],
            gap: ending.len(),
        };
        // SAFETY: the caller vouches for the CPU and for the room. More than the first line follows,
        // and each later step leaves the margin that it asks for. What is left at last is one line,
        // whose room ends with `dst`.
        unsafe {
            if lines.first < width {
                text.plain_line(scheme, lines.first);
            }
            let encoder = E::new(scheme);
            while text.left >= bytes + MARGIN {
                text.line(&encoder, width);
                while const { WIDTH > 0 && E::Vector::LEN == 32 } && text.left >= 2 * bytes + MARGIN
                {
                    text.two_lines::<E, WIDTH>(&encoder);
                }
            }
            if text.left > bytes {
                text.plain_line(scheme, width);
            }
            let written = text.to.offset_from_unsigned(dst.as_ptr().cast());
            let last = src.get_unchecked(src.len() - text.left..);
            scheme.encode_unchecked(last, dst.get_unchecked_mut(written..));
        }
    }
}

/// What is left to encode, from the start of a line.
//
// Invariant: `left` bytes at `from` are readable, and their text at `to` writable.
struct Text {
    from: *const u8,
    left: usize,
    to: *mut u8,
    /// After a one-byte ending, the next line overwrites the second.
    ending: [u8; 2],
    gap: usize,
}

impl Text {
    /// Moves past so many `lines` of `width`, and their endings.
    ///
    /// # Safety
    /// They are whole groups, and more bytes follow.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pass(&mut self, lines: usize, width: usize) {
        let bytes = lines * (width / 4 * 3);
        // SAFETY: passed on from the caller.
        unsafe {
            (self.from, self.to) = (self.from.add(bytes), self.to.add(lines * (width + self.gap)))
        };
        self.left -= bytes;
    }

    /// # Safety
    /// The two bytes from `offset` on are in the text, and are the ending or written later.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn end_line(&self, offset: usize) {
        // SAFETY: passed on from the caller.
        unsafe { self.to.add(offset).cast::<[u8; 2]>().write(self.ending) }
    }

    /// Writes a line by the plain routine, and its ending.
    ///
    /// # Safety
    /// As for `pass`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn plain_line(&mut self, scheme: &EncodeScheme, width: usize) {
        // SAFETY: the line is whole groups, and a symbol follows its ending.
        unsafe {
            let line = core::slice::from_raw_parts(self.from, width / 4 * 3);
            scheme.encode_unchecked(line, core::slice::from_raw_parts_mut(self.to.cast(), width));
            self.end_line(width);
            self.pass(1, width);
        }
    }

    /// Writes a line and its ending. The last vector overlaps the one before.
    ///
    /// # Safety
    /// The line is whole groups and at least a vector, and `MARGIN` bytes follow it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn line<E: Encode>(&mut self, encoder: &E, width: usize) {
        let (len, mut group) = (E::Vector::LEN, 0);
        // SAFETY: each vector lies within the line. A margin before one is needed only with 32 lanes,
        // where all but the first and the last start a vector or more into the line.
        unsafe {
            // Few lines hold four wider vectors.
            while const { E::Vector::LEN == 16 } && group * 4 + 4 * len <= width {
                encoder.encode_four(self.from.add(group * 3), self.to.add(group * 4));
                group += len;
            }
            if const { E::Vector::LEN > 16 } {
                encoder.encode_exact(self.from, self.to);
                group = len / 4;
            }
            while group * 4 + len <= width {
                encoder.encode_inner(self.from.add(group * 3), self.to.add(group * 4));
                group += len / 4;
            }
            if group * 4 < width {
                let (from, to) = (self.from.add((width - len) / 4 * 3), self.to.add(width - len));
                if const { E::Vector::LEN > 16 } {
                    encoder.encode_exact(from, to)
                } else {
                    encoder.encode_inner(from, to)
                }
            }
            self.end_line(width);
            self.pass(1, width);
        }
    }

    /// Writes two lines of PEM's or MIME's width, and their endings.
    ///
    /// # Safety
    /// Vectors have 32 lanes, and `MARGIN` bytes lie on either side of the lines.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn two_lines<E: Encode, const WIDTH: usize>(&mut self, encoder: &E) {
        // SAFETY: passed on from the caller. The margin after the lines makes five symbols or more.
        unsafe {
            encoder.encode_two_lines::<WIDTH>(self.from, self.to, self.ending, self.gap);
            self.pass(2, WIDTH);
        }
    }
}
