//! Encoding loops for backends without masked loads and stores.

use super::{Encode, MARGIN, Vector};
use crate::kernel::{Lines, Output, Scheme, scalar};

/// The input length from which the unrolled loop pays for its set-up.
pub(in crate::kernel) const LONG: usize = 160;

/// Encodes from group `group` to the end.
///
/// # Safety
/// The lengths are those of `Backend::encode`, and `src` has at least `SHORTEST` bytes.
#[inline(always)]
pub(in crate::kernel) unsafe fn finish<E: Encode>(
    encoder: &E,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    mut group: usize,
) {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: `dst` has over 16 bytes. A vector with a character after it is all whole groups.
    unsafe {
        // Symbols overwrite these where they are not wanted.
        to.add(dst.len() - 2).cast::<[u8; 2]>().write([scheme.pad; 2]);
        while group * 4 + E::Vector::LEN < dst.len() {
            encoder.encode_exact(from.add(group * 3), to.add(group * 4));
            group += E::Vector::LEN / 4;
        }
        encoder.encode_last(src, dst);
    }
}

/// # Safety
/// As for `finish`.
#[inline(always)]
pub(in crate::kernel) unsafe fn all<E: Encode>(
    encoder: &E,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) {
    let groups = E::Vector::LEN / 4;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: every vector lies within the whole groups, for which `dst` has room. The inner ones
    // start two groups or more into `src`, and end `MARGIN` bytes or more before its end.
    unsafe {
        if src.len() < 2 * E::Vector::LEN {
            return finish(encoder, scheme, src, dst, 0);
        }
        encoder.encode_exact(from, to);
        let mut group = groups;
        if src.len() >= 1024 {
            // Stepping back to an aligned address keeps the stores within cache lines.
            group -= (to.addr() / 4 % groups).min(groups - 2);
        }
        while (group + 4 * groups) * 3 + MARGIN <= src.len() {
            encoder.encode_four(from.add(group * 3), to.add(group * 4));
            group += 4 * groups;
        }
        finish(encoder, scheme, src, dst, group);
    }
}

/// Whether every line is whole groups, and every full one at least a vector.
#[inline(always)]
pub(in crate::kernel) fn suits_lines<V: Vector>(lines: &Lines) -> bool {
    lines.first.is_multiple_of(4) && lines.width.is_multiple_of(4) && lines.width >= V::LEN
}

/// Encodes each line in place. Its last vector overlaps the one before, to end with the line.
///
/// # Safety
/// The lengths are those of `Backend::encode_lines`, `suits_lines` holds, and `encode` is this
/// backend's.
#[inline(always)]
pub(in crate::kernel) unsafe fn encode_lines<E: Encode>(
    encoder: &E,
    encode: unsafe fn(&Scheme, &[u8], &mut Output),
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    lines: &Lines,
) {
    let symbols = E::Vector::LEN;
    let ending = lines.ending.as_bytes();
    let (width, line_bytes) = (lines.width, lines.width / 4 * 3);
    let (mut read, mut written) = (lines.first / 4 * 3, lines.first);
    // SAFETY: the slices are whole groups and exactly the room for them.
    unsafe { encode(scheme, &src[..read], &mut dst[..written]) };

    while read < src.len() {
        while read >= MARGIN && read + line_bytes + MARGIN <= src.len() {
            // SAFETY: a full line remains with a margin on either side, so `dst` has room for an
            // ending and the line. No vector reaches past the line's end.
            unsafe {
                let (from, to) = (src.as_ptr().add(read), dst.as_mut_ptr().add(written));
                // After a one-byte ending, the line overwrites the second byte.
                to.cast::<[u8; 2]>().write([ending[0], b'\n']);
                let to = to.add(ending.len()).cast::<u8>();
                let (mut group, last) = (0, (width - symbols) / 4);
                while group * 4 + 4 * symbols <= width {
                    encoder.encode_four(from.add(group * 3), to.add(group * 4));
                    group += symbols;
                }
                if group * 4 < width {
                    while group < last {
                        encoder.encode_inner(from.add(group * 3), to.add(group * 4));
                        group += symbols / 4;
                    }
                    encoder.encode_inner(from.add(last * 3), to.add(last * 4));
                }
            }
            (read, written) = (read + line_bytes, written + ending.len() + width);
        }

        // A line at either end of the input, where there is no margin.
        scalar::write(&mut dst[written..], ending);
        written += ending.len();
        let groups = line_bytes.min(src.len() - read) / 3;
        // SAFETY: the slices are whole groups and exactly the room for them.
        unsafe { encode(scheme, &src[read..][..groups * 3], &mut dst[written..][..groups * 4]) };
        (read, written) = (read + groups * 3, written + groups * 4);
    }
}
