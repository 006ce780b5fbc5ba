//! Storing past the cache for AVX2 and SSSE3, whose own stores cannot be aligned.
//!
//! The kernel fills a small buffer, which is then copied out in whole cache lines. That measured 10
//! to 40% faster than ordinary stores.

use super::cache;
use crate::kernel::Output;
use crate::kernel::generic::Vector;
use core::mem::MaybeUninit;

/// Output per round: whole groups of either kind, and whole cache lines. A quarter measured slower.
const ROUND: usize = 1536;
// Or else the kernel would hand each round back to this module.
const _: () = assert!(ROUND / 3 * 7 < cache::LEAST);

pub(in crate::kernel) trait Streaming: Vector {
    /// # Safety
    /// `LEN` aligned bytes at `dst` are writable, and a fence comes before they are touched again.
    unsafe fn stream(self, dst: *mut u8);
}

/// Lies within one page. Where it did not, one store across the edge in each round halved the speed.
#[repr(align(2048))]
struct Stage([MaybeUninit<u8>; ROUND + 4]);
const _: () = assert!(size_of::<Stage>() == align_of::<Stage>());

/// Does what `kernel`, a backend's `encode`, would. It passes lengths that suit `Backend::encode`.
///
/// # Safety
/// The CPU runs `V`'s backend, the lengths are those of `Backend::encode`, and `kernel` initialises
/// all of its output.
#[inline(always)]
pub(in crate::kernel) unsafe fn encode<V: Streaming>(
    kernel: impl Fn(&[u8], &mut Output),
    src: &[u8],
    dst: &mut Output,
) {
    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let mut written = dst.as_ptr().addr().wrapping_neg() % 64;
    kernel(&src[..48], &mut dst[..64]);
    // Borrowing each round apart leaves the bytes already streamed alone until the fence.
    let mut rounds = dst[written..].as_chunks_mut().0.iter_mut();
    while let Some(bytes) = src[written / 4 * 3..].get(..stage.0.len() / 4 * 3)
        && let Some(round) = rounds.next()
    {
        kernel(bytes, &mut stage.0);
        // SAFETY: the kernel filled the stage, `written` is aligned, and the fence follows.
        unsafe { copy_round::<V>(&stage.0[written % 4..], round, bytes) };
        written += ROUND;
    }
    cache::fence();
    kernel(&src[written / 4 * 3..], &mut dst[written / 4 * 4..]);
}

/// Does what `kernel`, a backend's `decode`, would. It passes lengths that suit `Backend::decode`.
///
/// # Safety
/// The CPU runs `V`'s backend, the lengths are those of `Backend::decode`, and `kernel` initialises
/// the bytes it reports.
#[inline(always)]
pub(in crate::kernel) unsafe fn decode<V: Streaming>(
    kernel: impl Fn(&[u8], &mut Output) -> usize,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let mut stage = Stage([MaybeUninit::uninit(); _]);
    let head = cache::groups_to_line(dst) * 4;
    let mut read = kernel(&src[..head], dst);
    let mut rounds = dst[head / 4 * 3..].as_chunks_mut().0.iter_mut();
    while read >= head
        && let Some(text) = src[read..].get(..ROUND / 3 * 4)
        && kernel(text, &mut stage.0) == text.len()
        && let Some(round) = rounds.next()
    {
        // SAFETY: the kernel filled this much, `head` aligned the output, and the fence follows.
        unsafe { copy_round::<V>(&stage.0, round, text) };
        read += text.len();
    }
    cache::fence();
    // What is left is short, or has a stop within one round.
    let rest = &src[read..];
    read + kernel(&rest[..rest.len().min(ROUND / 3 * 4)], &mut dst[read / 4 * 3..])
}

/// Copies one round. Meanwhile it fetches the input of the round after next, so that memory is read
/// and written at once.
///
/// # Safety
/// The CPU runs `V`'s backend. `stage` starts with a round of initialised bytes, `dst` is aligned
/// to 64, and a fence comes before its bytes are touched again.
#[inline(always)]
unsafe fn copy_round<V: Streaming>(
    stage: &Output,
    dst: &mut [MaybeUninit<u8>; ROUND],
    input: &[u8],
) {
    let (ahead, stride) =
        (input.as_ptr().wrapping_add(2 * input.len()), input.len() / (ROUND / 64));
    let lines = stage.as_chunks::<64>().0.iter().zip(dst.as_chunks_mut::<64>().0);
    for (index, (from, to)) in lines.enumerate() {
        for offset in (0..stride).step_by(64) {
            cache::prefetch(ahead.wrapping_add(index * stride + offset));
        }
        for offset in (0..64).step_by(V::LEN) {
            // SAFETY: passed on from the caller, for whole vectors.
            unsafe {
                V::load(from.as_ptr().add(offset).cast()).stream(to.as_mut_ptr().add(offset).cast())
            };
        }
    }
}
