//! Encoding each line in place, for backends that cannot spread a vector around an ending.

use super::{Encode, MARGIN};
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::{EncodeScheme, Lines, Moved, Output, scalar};
use core::marker::PhantomData;

/// The longest line that is not worth a call of the plain kernel.
const SHORT_LINE: usize = 128;

/// Does what `EncodeScheme::encode_lines` says, into exactly the room for it.
pub(super) struct Wrapped<E, const WIDTH: usize>(PhantomData<E>);

impl<E: Encode, const WIDTH: usize> Routine for Wrapped<E, WIDTH> {
    type Scheme = EncodeScheme;
    type With<'a> = Lines;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, lines: Lines) {
        if (lines.first | lines.width).is_multiple_of(4) && lines.width >= E::Vector::LEN {
            // SAFETY: passed on from the caller, and the lines were just checked.
            unsafe { encode::<E, WIDTH>(&E::new(scheme), scheme, src, dst, &lines) }
        } else {
            scalar::encode_staged(scheme, src, dst, lines);
        }
    }
}

/// # Safety
/// The lengths are those of `Wrapped`. Every line is whole groups, and every full one at least a
/// vector. So is the text, then, since `EncodeScheme::encode_lines` lets no line be wider.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn encode<E: Encode, const WIDTH: usize>(
    encoder: &E,
    scheme: &EncodeScheme,
    src: &[u8],
    dst: &mut Output,
    lines: &Lines,
) {
    let (len, ending) = (E::Vector::LEN, lines.ending.as_bytes());
    // The text's last vector goes first, and finishes a last line that is shorter. The lines before
    // overwrite the rest of it.
    let (last_bytes, last_symbols) = (src.len() - len / 4 * 3, dst.len() - len);
    // SAFETY: each slice is one vector's worth.
    unsafe {
        encoder.encode_exact(src[last_bytes..].as_ptr(), dst[last_symbols..].as_mut_ptr().cast())
    };

    let (mut moved, mut groups) = (Moved::NONE, lines.first / 4);
    loop {
        // A line at either end of the input, where there is no margin.
        let (line, text) =
            (&src[moved.read..][..groups * 3], &mut dst[moved.written..][..groups * 4]);
        if E::IS_COMMON && (len..=SHORT_LINE).contains(&text.len()) {
            // SAFETY: `text` is at least a vector, and `line` is its bytes.
            unsafe { short_line(encoder, line.as_ptr(), text.as_mut_ptr().cast(), groups) };
        } else {
            scheme.encode(line, text);
        }
        moved += Moved { read: groups * 3, written: groups * 4 };

        if moved.read >= MARGIN {
            // SAFETY: passed on from the caller, and `moved` is at the end of a line.
            unsafe {
                if WIDTH == 0 {
                    moved = single_lines(encoder, src, dst, moved, lines.width, ending);
                } else if lines.width == WIDTH && len == 16 {
                    moved = single_lines(encoder, src, dst, moved, WIDTH, ending);
                } else if lines.width == WIDTH {
                    moved = pairs_of_lines::<E, WIDTH>(encoder, src, dst, moved, ending);
                }
            }
        }
        if moved.read == src.len() {
            return;
        }
        // Byte by byte, since a copy of varying length is a call.
        dst[moved.written].write(ending[0]);
        moved.written += ending.len();
        dst[moved.written - 1].write(b'\n');
        if moved.written >= last_symbols {
            return;
        }
        groups = lines.width.min(dst.len() - moved.written) / 4;
    }
}

/// # Safety
/// `groups` make at least a vector. Their bytes at `src` are readable, and symbols at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn short_line<E: Encode>(encoder: &E, src: *const u8, dst: *mut u8, groups: usize) {
    let step = E::Vector::LEN / 4;
    let (mut group, last) = (0, groups - step);
    // SAFETY: no vector starts after `last`, which ends with the line.
    unsafe {
        while group < last {
            encoder.encode_exact(src.add(group * 3), dst.add(group * 4));
            group += step;
        }
        encoder.encode_exact(src.add(last * 3), dst.add(last * 4));
    }
}

/// Writes an ending and a line at a time. The last vector of each overlaps the one before.
///
/// # Safety
/// As for `encode`, and `moved` is at the end of a line, `MARGIN` bytes or more into `src`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn single_lines<E: Encode>(
    encoder: &E,
    src: &[u8],
    dst: &mut Output,
    mut moved: Moved,
    width: usize,
    ending: &[u8],
) -> Moved {
    let (len, bytes) = (E::Vector::LEN, width / 4 * 3);
    while src.len() - moved.read >= bytes + MARGIN {
        // SAFETY: a full line remains with a margin on either side, so `dst` has room for it and its
        // ending. No store reaches past its end.
        unsafe {
            let from = src.as_ptr().add(moved.read);
            let to = start_line(dst.as_mut_ptr().add(moved.written).cast(), ending);
            if whole_vectors(encoder, from, to, width) < width {
                encoder.encode_inner(from.add(bytes - len / 4 * 3), to.add(width - len));
            }
        }
        moved += Moved { read: bytes, written: ending.len() + width };
    }
    moved
}

/// Writes two endings and two lines at a time, so that what whole vectors leave of both lines can
/// share one more. With the width a constant, the lines unroll and run a third faster.
///
/// # Safety
/// As for `single_lines`, with lines of `WIDTH`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn pairs_of_lines<E: Encode, const WIDTH: usize>(
    encoder: &E,
    src: &[u8],
    dst: &mut Output,
    mut moved: Moved,
    ending: &[u8],
) -> Moved {
    const { assert!(WIDTH % E::Vector::LEN <= 16) };
    let (len, width, bytes) = (E::Vector::LEN, WIDTH, WIDTH / 4 * 3);
    while (src.len() - moved.read) / 2 >= bytes + MARGIN {
        // SAFETY: two full lines remain with a margin on either side, so `dst` has room for them
        // and their endings. No store reaches past its line's end.
        unsafe {
            let (from, to) = (src.as_ptr().add(moved.read), dst.as_mut_ptr().add(moved.written));
            let from = [from, from.add(bytes)];
            let to = [
                start_line(to.cast(), ending),
                start_line(to.add(ending.len() + width).cast(), ending),
            ];
            whole_vectors(encoder, from[0], to[0], width);
            whole_vectors(encoder, from[1], to[1], width);
            if !width.is_multiple_of(len) {
                let blocks = [from[0].add(bytes - 12), from[1].add(bytes - 12)];
                encoder.encode_blocks(blocks, [to[0].add(width - 16), to[1].add(width - 16)]);
            }
        }
        moved += Moved { read: 2 * bytes, written: 2 * (ending.len() + width) };
    }
    moved
}

/// Writes `ending`, and returns where the line starts.
///
/// # Safety
/// Two bytes at `dst` are writable, and the line will be written next.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn start_line(dst: *mut u8, ending: &[u8]) -> *mut u8 {
    // SAFETY: passed on from the caller. After a one-byte ending, the line overwrites the second.
    unsafe {
        dst.cast::<[u8; 2]>().write([ending[0], b'\n']);
        dst.add(ending.len())
    }
}

/// Returns how many symbols it wrote.
///
/// # Safety
/// As for `Encode::encode_inner` on as many vectors as fit in `width`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn whole_vectors<E: Encode>(
    encoder: &E,
    src: *const u8,
    dst: *mut u8,
    width: usize,
) -> usize {
    let (len, mut group) = (E::Vector::LEN, 0);
    // SAFETY: passed on from the caller.
    unsafe {
        // Few lines hold four wider vectors.
        while len == 16 && group * 4 + 4 * len <= width {
            encoder.encode_four(src.add(group * 3), dst.add(group * 4));
            group += len;
        }
        while group * 4 + len <= width {
            encoder.encode_inner(src.add(group * 3), dst.add(group * 4));
            group += len / 4;
        }
    }
    group * 4
}
