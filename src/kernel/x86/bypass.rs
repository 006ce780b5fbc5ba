//! Storing past the cache for AVX2 and SSSE3, whose own stores cannot be aligned.
//!
//! The kernel fills a small buffer, which is then copied out in whole cache lines. That measured 10
//! to 40% faster than ordinary stores.

#[cfg(target_arch = "x86")]
use core::arch::x86::{_mm_loadu_si128, _mm_stream_si128};
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::{_mm_loadu_si128, _mm_stream_si128};

use super::cache;
use crate::kernel::routines::{Encode, Reading};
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
pub(super) fn encoder(src: &[u8]) -> Option<Encode> {
    if cache::is_exceeded_by((src.len() / 3).saturating_mul(7)) { Some(encode) } else { None }
}

/// `decode`, if `src` and its bytes cannot stay in the cache.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn decoder(src: &[u8]) -> Option<Reading<(), usize>> {
    if cache::is_exceeded_by(src.len() / 4 * 7) { Some(decode) } else { None }
}

#[inline(never)]
fn encode(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let mut written = dst.as_ptr().addr().wrapping_neg() % 64;
    scheme.encode(&src[..48], &mut dst[..64]);
    // Borrowing each round apart leaves the bytes already streamed alone until the fence.
    let mut rounds = dst[written..].as_chunks_mut().0.iter_mut();
    while let Some(bytes) = src[written / 4 * 3..].get(..stage.0.len() / 4 * 3)
        && let Some(round) = rounds.next()
    {
        scheme.encode(bytes, &mut stage.0);
        // SAFETY: the kernel filled the stage, `written` is aligned, and the fence follows.
        unsafe { copy_round(&stage.0[written % 4..], round, bytes) };
        written += ROUND;
    }
    cache::fence();
    scheme.encode(&src[written / 4 * 3..], &mut dst[written / 4 * 4..]);
}

#[inline(never)]
fn decode(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let head = cache::groups_to_line(dst) * 4;
    let mut read = scheme.decode(&src[..head], dst);
    let mut rounds = dst[head / 4 * 3..].as_chunks_mut().0.iter_mut();
    while read >= head
        && let Some(text) = src[read..].get(..ROUND / 3 * 4)
        && scheme.decode(text, &mut stage.0) == text.len()
        && let Some(round) = rounds.next()
    {
        // SAFETY: the kernel filled this much, `head` aligned the output, and the fence follows.
        unsafe { copy_round(&stage.0, round, text) };
        read += text.len();
    }
    cache::fence();
    // What is left is short, or has a stop within one round.
    let rest = &src[read..];
    read + scheme.decode(&rest[..rest.len().min(ROUND / 3 * 4)], &mut dst[read / 4 * 3..])
}

/// Copies one round. Meanwhile it fetches the input of the round after next, so that memory is read
/// and written at once.
///
/// # Safety
/// `stage` starts with a round of initialised bytes, `dst` is aligned
/// to 64, and a fence comes before its bytes are touched again.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn copy_round(stage: &Output, dst: &mut [MaybeUninit<u8>; ROUND], input: &[u8]) {
    let (ahead, stride) =
        (input.as_ptr().wrapping_add(2 * input.len()), input.len() / (ROUND / 64));
    let lines = stage.as_chunks::<64>().0.iter().zip(dst.as_chunks_mut::<64>().0);
    for (index, (from, to)) in lines.enumerate() {
        for offset in (0..stride).step_by(64) {
            cache::prefetch(ahead.wrapping_add(index * stride + offset));
        }
        for offset in (0..64).step_by(16) {
            // SAFETY: passed on from the caller, for whole vectors. SSE2 is on in this module.
            unsafe {
                let bytes = _mm_loadu_si128(from.as_ptr().add(offset).cast());
                _mm_stream_si128(to.as_mut_ptr().add(offset).cast(), bytes)
            };
        }
    }
}
