//! The encoding loop for backends without masked loads and stores.

use crate::kernel::generic::{Encode, MARGIN, Vector};
use crate::kernel::{Output, Scheme};

/// The input length from which the unrolled loop pays for its set-up.
pub(in crate::kernel) const LONG: usize = 160;

/// About how many bytes encoding `src` reads and writes.
#[inline(always)]
pub(in crate::kernel) const fn traffic(src: &[u8]) -> usize {
    (src.len() / 3).saturating_mul(7)
}

/// Does what `Backend::encode` says, for short inputs.
///
/// # Safety
/// The lengths are those of `Backend::encode`, and `src` has at least `SHORTEST` bytes.
#[inline(always)]
pub(in crate::kernel) unsafe fn short<E: Encode>(
    encoder: &E,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        if dst.len() <= E::Vector::LEN {
            write_pads(scheme, dst);
            encoder.encode_last(src, dst);
        } else {
            finish(encoder, scheme, src, dst, 0);
        }
    }
}

/// Symbols overwrite these where they are not wanted.
///
/// # Safety
/// `dst` has two bytes or more.
#[inline(always)]
unsafe fn write_pads(scheme: &Scheme, dst: &mut Output) {
    // SAFETY: passed on from the caller.
    unsafe { dst.as_mut_ptr().add(dst.len() - 2).cast::<[u8; 2]>().write([scheme.pad; 2]) }
}

/// Encodes from group `group` to the end.
///
/// # Safety
/// The lengths are those of `Backend::encode`, and `src` has at least `SHORTEST` bytes.
#[inline(always)]
unsafe fn finish<E: Encode>(
    encoder: &E,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    mut group: usize,
) {
    // SAFETY: `dst` has over 16 bytes. A vector with a character after it is all whole groups.
    unsafe {
        write_pads(scheme, dst);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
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
        // Eight at a time measured 4% over four. Prefetching gained nothing while data fit the cache.
        while (group + 8 * groups) * 3 + MARGIN <= src.len() {
            for _ in 0..2 {
                encoder.encode_four(from.add(group * 3), to.add(group * 4));
                group += 4 * groups;
            }
        }
        if (group + 4 * groups) * 3 + MARGIN <= src.len() {
            encoder.encode_four(from.add(group * 3), to.add(group * 4));
            group += 4 * groups;
        }
        finish(encoder, scheme, src, dst, group);
    }
}
