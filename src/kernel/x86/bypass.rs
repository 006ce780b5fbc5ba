//! Storing past the cache for AVX2 and SSSE3, whose own stores cannot be aligned.
//!
//! The kernel fills a small buffer, which is then copied out in whole cache lines. That measured 10
//! to 40% faster than ordinary stores.

#[cfg(target_arch = "x86")]
use core::arch::x86::{_mm_loadu_si128, _mm_stream_si128};
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::{_mm_loadu_si128, _mm_stream_si128};

use super::cache;
use crate::kernel::generic::PastCache;
use crate::kernel::{DecodeScheme, EncodeScheme, Output};
use core::mem::MaybeUninit;

/// Output per round: whole groups of either kind, and whole cache lines. A quarter measured slower.
const ROUND: usize = 1536;
// Or else the kernel would hand each round back to this module.
const _: () = assert!(ROUND / 3 * 7 < cache::LEAST);

/// Lies within one page. Where it did not, one store across the edge in each round halved the speed.
#[repr(align(2048))]
struct Stage([MaybeUninit<u8>; ROUND + 4]);
const _: () = assert!(size_of::<Stage>() == align_of::<Stage>());

/// `encode`, if `src` and its text cannot stay in the cache.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn encoder(src: &[u8]) -> Option<PastCache<EncodeScheme, ()>> {
    if cache::is_exceeded_by((src.len() / 3).saturating_mul(7)) { Some(encode) } else { None }
}

/// `decode`, if `src` and its bytes cannot stay in the cache.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn decoder(src: &[u8]) -> Option<PastCache<DecodeScheme, usize>> {
    if cache::is_exceeded_by(src.len() / 4 * 7) { Some(decode) } else { None }
}

#[inline(never)]
fn encode(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    #[inline(never)]
    fn encode_at(scheme: &EncodeScheme, src: &[u8], group: usize, dst: &mut Output) {
        let rest = &src[group * 3..];
        scheme.encode(&rest[..rest.len().min(dst.len().div_ceil(4) * 3)], dst);
    }

    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let mut written = dst.as_ptr().addr().wrapping_neg() % 64;
    encode_at(scheme, src, 0, &mut dst[..64]);
    // Borrowing each round apart leaves the bytes already streamed alone until the fence.
    for round in dst[written..].as_chunks_mut().0 {
        let read = written / 4 * 3;
        if src.len() - read < stage.0.len() / 4 * 3 {
            break;
        }
        encode_at(scheme, src, written / 4, &mut stage.0);
        let input = src.as_ptr().wrapping_add(read);
        // SAFETY: the kernel filled the stage, `written` is aligned, and the fence follows.
        unsafe { copy_round(&stage.0[written % 4..], round, input, ROUND / 4 * 3) };
        written += ROUND;
    }
    cache::fence();
    encode_at(scheme, src, written / 4, &mut dst[written / 4 * 4..]);
}

#[inline(never)]
fn decode(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> usize {
    const TEXT: usize = ROUND / 3 * 4;

    #[inline(never)]
    fn decode_at(
        scheme: &DecodeScheme,
        src: &[u8],
        read: usize,
        most: usize,
        dst: &mut Output,
    ) -> usize {
        let rest = &src[read..];
        scheme.decode(&rest[..rest.len().min(most)], dst)
    }

    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let head = cache::groups_to_line(dst) * 4;
    let mut read = decode_at(scheme, src, 0, head, dst);
    for round in dst[head / 4 * 3..].as_chunks_mut().0 {
        if read < head || decode_at(scheme, src, read, TEXT, &mut stage.0) < TEXT {
            break;
        }
        // SAFETY: the kernel filled this much, `head` aligned the output, and the fence follows.
        unsafe { copy_round(&stage.0, round, src.as_ptr().wrapping_add(read), TEXT) };
        read += TEXT;
    }
    cache::fence();
    // What is left is short, or has a stop within one round.
    read + decode_at(scheme, src, read, TEXT, &mut dst[read / 4 * 3..])
}

/// Copies the round made of `len` bytes at `input`. Meanwhile it fetches the input of the round
/// after next, so that memory is read and written at once.
///
/// # Safety
/// `stage` starts with a round of initialised bytes, `dst` is aligned
/// to 64, and a fence comes before its bytes are touched again.
#[inline(never)]
unsafe fn copy_round(
    stage: &Output,
    dst: &mut [MaybeUninit<u8>; ROUND],
    input: *const u8,
    len: usize,
) {
    let (ahead, stride) = (input.wrapping_add(2 * len), len / (ROUND / 64));
    let lines = stage.as_chunks::<64>().0.iter().zip(dst.as_chunks_mut::<64>().0);
    for (index, (from, to)) in lines.enumerate() {
        // A stride is over half a line and under two.
        cache::prefetch(ahead.wrapping_add(index * stride));
        cache::prefetch(ahead.wrapping_add(index * stride + stride / 2));
        for offset in (0..64).step_by(16) {
            // SAFETY: passed on from the caller, for whole vectors. SSE2 is on in this module.
            unsafe {
                let bytes = _mm_loadu_si128(from.as_ptr().add(offset).cast());
                _mm_stream_si128(to.as_mut_ptr().add(offset).cast(), bytes)
            };
        }
    }
}
