//! Storing past the cache for AVX2 and SSSE3, whose own stores cannot be aligned.
//!
//! The kernel fills a small buffer, which is then copied out in whole cache lines. That measured 10
//! to 40% faster than ordinary stores.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::{cache, cpuid::Level};
use crate::kernel::generic::PastCache;
use crate::kernel::{DecodeScheme, EncodeScheme, Output};
use core::mem::MaybeUninit;

type Byte = MaybeUninit<u8>;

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
/// `stage` starts with a round of initialised bytes, `dst` is aligned to 64, and a fence comes before
/// its bytes are touched again.
#[inline(never)]
unsafe fn copy_round(
    stage: &Output,
    dst: &mut [MaybeUninit<u8>; ROUND],
    input: *const u8,
    len: usize,
) {
    let (ahead, stride) = (input.wrapping_add(2 * len), len / (ROUND / 64));
    let (from, to) = (stage[..ROUND].as_ptr(), dst.as_mut_ptr());
    // SAFETY: passed on from the caller. Each copy is one line, and the wider one is detected.
    unsafe {
        if Level::Avx2.is_supported() {
            stream_wide(from, to, ahead, stride);
        } else {
            stream(from, to, ahead, stride, |from, to| _mm_stream_si128(to, _mm_loadu_si128(from)));
        }
    }
}

/// Stores of 32 bytes measured 7% faster than those of 16.
///
/// # Safety
/// As for `stream`, and the CPU has AVX.
#[target_feature(enable = "avx")]
unsafe fn stream_wide(from: *const Byte, to: *mut Byte, ahead: *const u8, stride: usize) {
    // SAFETY: passed on from the caller.
    unsafe {
        stream(from, to, ahead, stride, |from, to| {
            _mm256_stream_si256(to, _mm256_loadu_si256(from))
        })
    }
}

/// Calls `copy` for each vector of a round, and fetches `stride` bytes of `ahead` for each line.
///
/// # Safety
/// A round at `from` and at `to` lies within one allocation each.
#[inline(always)]
unsafe fn stream<V>(
    from: *const Byte,
    to: *mut Byte,
    ahead: *const u8,
    stride: usize,
    copy: impl Fn(*const V, *mut V),
) {
    for line in 0..ROUND / 64 {
        cache::prefetch(ahead.wrapping_add(line * stride));
        if stride > 64 {
            cache::prefetch(ahead.wrapping_add(line * stride + 64));
        }
        for offset in (0..64).step_by(size_of::<V>()) {
            // SAFETY: passed on from the caller.
            unsafe { copy(from.add(line * 64 + offset).cast(), to.add(line * 64 + offset).cast()) }
        }
    }
}
