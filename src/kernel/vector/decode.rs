//! The decoding loop for backends without masked loads and stores.

use super::{Decode, Vector};
use crate::kernel::{Output, Scheme, scalar};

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

/// # Safety
/// The lengths are those of `Backend::decode`, and `src` fills at least one vector.
#[inline(always)]
pub(in crate::kernel) unsafe fn decode<D: Decode>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let (symbols, bytes) = (D::Vector::LEN, D::Vector::LEN / 4 * 3);
    let whole = src.len() / 4 * 4;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    let (mut read, mut written) = (0, 0);
    // SAFETY: `decoder` proves the CPU. Every vector lies within the whole groups, and `written`
    // stays three quarters of `read`, for which `dst` has room.
    unsafe {
        while read + 4 * symbols <= whole
            && decoder.decode_four(load_four(from.add(read)), to.add(written))
        {
            (read, written) = (read + 4 * symbols, written + 4 * bytes);
        }
        while read < whole {
            // The last vector overlaps the one before.
            let start = read.min(whole - symbols);
            if !decoder.decode_one(Vector::load(from.add(start)), to.add(start / 4 * 3)) {
                break;
            }
            read = start + symbols;
        }
    }
    read + scalar::decode_tail(scheme, &src[read..], &mut dst[read / 4 * 3..])
}
