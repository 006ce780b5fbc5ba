//! Storing past the cache, with non-temporal stores.
//!
//! Those must be aligned, and AVX2's own stores cannot be. So the plain routine fills a small buffer,
//! which is then copied out in whole cache lines.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use crate::kernel::arch::cache;
use crate::kernel::contract::{Output, PlainDecoder, PlainEncoder};
use core::mem::MaybeUninit;

/// Output per round: whole groups of either kind, and whole cache lines. A quarter measured slower.
const ROUND: usize = 1536;
// Or else the plain routine would hand each round back to this module.
const _: () = assert!((ROUND + 4) / 3 * 7 < cache::LEAST);

/// Lies within one page. Where it did not, one store across the edge in each round halved the speed.
#[repr(align(2048))]
struct Stage([MaybeUninit<u8>; ROUND + 4]);
const _: () = assert!(size_of::<Stage>() == align_of::<Stage>());

/// Does what an `EncodeFn` does, for more than a round.
#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn encode(plain: PlainEncoder, src: &[u8], dst: &mut Output) {
    #[inline(never)]
    fn encode_at(plain: PlainEncoder, src: &[u8], group: usize, dst: &mut Output) {
        let rest = &src[group * 3..];
        plain.encode(&rest[..rest.len().min(dst.len().div_ceil(4) * 3)], dst);
    }

    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let mut written = dst.as_ptr().addr().wrapping_neg() % 64;
    encode_at(plain, src, 0, &mut dst[..64]);
    // Borrowing each round apart leaves the bytes already streamed alone until the fence.
    for round in dst[written..].as_chunks_mut().0 {
        let read = written / 4 * 3;
        if src.len() - read < stage.0.len() / 4 * 3 {
            break;
        }
        encode_at(plain, src, written / 4, &mut stage.0);
        let input = src.as_ptr().wrapping_add(read);
        // SAFETY: the routine filled the stage, `written` is aligned, and the fence follows.
        unsafe { copy_round(&stage.0[written % 4..], round, input, ROUND / 4 * 3) };
        written += ROUND;
    }
    cache::fence();
    encode_at(plain, src, written / 4, &mut dst[written / 4 * 4..]);
}

/// Does what a `DecodeFn` does, for more than a round.
#[inline(never)]
#[target_feature(enable = "avx2")]
pub(super) fn decode(plain: PlainDecoder, src: &[u8], dst: &mut Output) -> usize {
    const TEXT: usize = ROUND / 3 * 4;

    #[inline(never)]
    fn decode_at(plain: PlainDecoder, rest: &[u8], most: usize, dst: &mut Output) -> usize {
        plain.decode(&rest[..rest.len().min(most)], dst)
    }

    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let head = cache::groups_to_line(dst) * 4;
    let mut read = decode_at(plain, src, head, dst);
    for round in dst[head / 4 * 3..].as_chunks_mut().0 {
        if read < head || decode_at(plain, &src[read..], TEXT, &mut stage.0) < TEXT {
            break;
        }
        // SAFETY: the routine filled this much, `head` aligned the output, and the fence follows.
        unsafe { copy_round(&stage.0, round, src.as_ptr().wrapping_add(read), TEXT) };
        read += TEXT;
    }
    cache::fence();
    // What is left is short, or has a byte that is no symbol within one round.
    read + decode_at(plain, &src[read..], TEXT, &mut dst[read / 4 * 3..])
}

/// Copies the round made of `len` bytes at `input`. Meanwhile it fetches the input of the round
/// after next, so that memory is read and written at once.
///
/// # Safety
/// `stage` starts with a round of initialised bytes, `dst` is aligned to 64, and a fence comes before
/// its bytes are touched again.
#[inline(never)]
#[target_feature(enable = "avx2")]
unsafe fn copy_round(
    stage: &Output,
    dst: &mut [MaybeUninit<u8>; ROUND],
    input: *const u8,
    len: usize,
) {
    debug_assert!(dst.as_ptr().addr().is_multiple_of(64));
    let (ahead, stride) = (input.wrapping_add(2 * len), len / (ROUND / 64));
    let (from, to) = (stage[..ROUND].as_ptr(), dst.as_mut_ptr());
    for line in 0..ROUND / 64 {
        cache::prefetch(ahead.wrapping_add(line * stride));
        if stride > 64 {
            cache::prefetch(ahead.wrapping_add(line * stride + 64));
        }
        for offset in [line * 64, line * 64 + 32] {
            // SAFETY: both vectors lie within a round, and the caller vouches for the rest.
            unsafe {
                _mm256_stream_si256(
                    to.add(offset).cast(),
                    _mm256_loadu_si256(from.add(offset).cast()),
                )
            }
        }
    }
}
