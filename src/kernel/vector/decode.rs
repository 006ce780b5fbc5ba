//! The decoding loop for backends without masked loads and stores.

use super::{DecodeLast, Vector};
use crate::kernel::{Output, Scheme, scalar};

/// The input length from which checking four vectors at once pays for its set-up.
pub(in crate::kernel) const LONG: usize = 160;

/// # Safety
/// The CPU runs `V`'s backend, and four vectors at `src` are readable.
#[inline(always)]
pub(in crate::kernel) unsafe fn load_four<V: Vector>(src: *const u8) -> [V; 4] {
    // SAFETY: passed on from the caller.
    unsafe {
        [
            V::load(src),
            V::load(src.add(V::LEN)),
            V::load(src.add(2 * V::LEN)),
            V::load(src.add(3 * V::LEN)),
        ]
    }
}

/// About how many bytes decoding `src` reads and writes.
#[inline(always)]
pub(in crate::kernel) const fn traffic(src: &[u8]) -> usize {
    src.len() / 4 * 7
}

/// Decodes from group `group`, as `Backend::decode` does.
///
/// # Safety
/// The lengths are those of `Backend::decode`, and `src` has at least `SHORTEST` bytes.
#[inline(always)]
pub(in crate::kernel) unsafe fn finish<D: DecodeLast>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    mut group: usize,
) -> usize {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: `decoder` proves the CPU. Each vector lies within `src`, and `dst` has room for its
    // bytes.
    unsafe {
        while group * 4 + D::Vector::LEN < src.len() {
            if !decoder.decode_one(Vector::load(from.add(group * 4)), to.add(group * 3)) {
                return find_stop(scheme, src, dst, group);
            }
            group += D::Vector::LEN / 4;
        }
        if decoder.decode_last(src, dst) { src.len() } else { find_stop(scheme, src, dst, group) }
    }
}

/// Decodes the groups before the stop in a vector that has one.
#[cold]
#[inline(never)]
fn find_stop(scheme: &Scheme, src: &[u8], dst: &mut Output, group: usize) -> usize {
    group * 4 + scalar::decode(scheme, &src[group * 4..], &mut dst[group * 3..])
}

/// # Safety
/// As for `finish`.
#[inline(always)]
pub(in crate::kernel) unsafe fn all<D: DecodeLast>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    let mut group = 0;
    // SAFETY: `decoder` proves the CPU. The vectors lie within `src`, and `dst` has room for their
    // bytes.
    unsafe {
        while (group + D::Vector::LEN) * 4 < src.len()
            && decoder.decode_four(load_four(from.add(group * 4)), to.add(group * 3))
        {
            group += D::Vector::LEN;
        }
        finish(decoder, scheme, src, dst, group)
    }
}
