//! The decoding loop for backends without masked loads and stores.

use crate::kernel::generic::{DecodeLast, Vector};
use crate::kernel::{Output, Scheme, bytes_in, scalar};

/// The input length from which aligning the output and loading ahead pay for their set-up.
pub(in crate::kernel) const LONG: usize = 1024;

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

/// Does what `Backend::decode` says, for short inputs.
///
/// # Safety
/// The lengths are those of `Backend::decode`, and `src` has at least `SHORTEST` bytes.
#[inline(always)]
pub(in crate::kernel) unsafe fn short<D: DecodeLast>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { finish(decoder, scheme, src, dst, 0) }
}

/// Decodes from group `group`, as `Backend::decode` does.
///
/// # Safety
/// As for `short`, and `group` starts within `src`.
#[inline(always)]
unsafe fn finish<D: DecodeLast>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    group: usize,
) -> usize {
    let len = D::Vector::LEN;
    // SAFETY: `decoder` proves the CPU. Each vector lies within the `left` symbols at `from`, and
    // `dst` has room for their bytes at `to`.
    unsafe {
        let (mut from, mut to) =
            (src.as_ptr().add(group * 4), dst.as_mut_ptr().cast::<u8>().add(group * 3));
        let mut left = src.len() - group * 4;
        'stop: {
            if src.len() <= len {
                if decoder.decode_last::<true>(src, dst) {
                    return src.len();
                }
                break 'stop;
            }
            while left > 4 * len {
                if !decoder.decode_four(load_four(from), to) {
                    break 'stop;
                }
                (from, to, left) = (from.add(4 * len), to.add(3 * len), left - 4 * len);
            }
            for index in 0..3 {
                if left <= (index + 1) * len {
                    break;
                }
                if !decoder
                    .decode_one(Vector::load(from.add(index * len)), to.add(index * len / 4 * 3))
                {
                    break 'stop;
                }
            }
            if decoder.decode_last::<false>(src, dst) {
                return src.len();
            }
        }
        find_stop(scheme, src, dst.get_unchecked_mut(..bytes_in(src.len())), (src.len() - left) / 4)
    }
}

/// Decodes the groups before a stop that is within four vectors of `group`.
#[cold]
#[inline(never)]
fn find_stop(scheme: &Scheme, src: &[u8], dst: &mut Output, group: usize) -> usize {
    group * 4 + scalar::decode(scheme, &src[group * 4..], &mut dst[group * 3..])
}

/// # Safety
/// As for `short`.
#[inline(always)]
pub(in crate::kernel) unsafe fn all<D: DecodeLast>(
    decoder: &D,
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let len = D::Vector::LEN;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    let mut group = 0;
    // SAFETY: `decoder` proves the CPU. The vectors lie within `src`, and `dst` has room for their
    // bytes.
    unsafe {
        if D::RUNS_AHEAD && src.len() >= LONG && decoder.decode_one(Vector::load(from), to) {
            // So many groups bring the output to a multiple of four.
            group = len / 4 - 4 + to.addr() % 4;
            let mut text = load_four(from.add(group * 4));
            while (group + 2 * len) * 4 <= src.len()
                && decoder.decode_and_load(
                    &mut text,
                    from.add((group + len) * 4),
                    to.add(group * 3),
                )
            {
                group += len;
            }
        }
        finish(decoder, scheme, src, dst, group)
    }
}
