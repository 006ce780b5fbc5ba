//! When and how x86 kernels store past the cache.

#[cfg(target_arch = "x86")]
use core::arch::x86::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};

use super::cpuid;
use crate::kernel::contract::Output;
use core::sync::atomic::{AtomicUsize, Ordering};

/// One core rarely has the use of more, whatever the whole chip reports.
const MOST: usize = 32 << 20;
/// Below this, the cache's size is not even asked for. Tests lower it, to bypass on short inputs.
pub(super) const LEAST: usize = if cfg!(any64_small_cache) { 4 << 10 } else { 4 << 20 };

/// The cache's size, or 0 until it is asked for.
static SIZE: AtomicUsize = AtomicUsize::new(0);

/// `is_exceeded_by` without a call: until that has asked for the size, any long input may.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn may_be_exceeded_by(bytes: usize) -> bool {
    bytes > LEAST && bytes > SIZE.load(Ordering::Relaxed)
}

/// Whether input and output of `bytes` in all cannot stay in the cache.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn is_exceeded_by(bytes: usize) -> bool {
    #[cold]
    fn detect() -> usize {
        let size = cpuid::largest_cache().unwrap_or(MOST).clamp(LEAST, MOST);
        SIZE.store(size, Ordering::Relaxed);
        size
    }

    bytes > LEAST
        && (cfg!(any64_small_cache)
            || match SIZE.load(Ordering::Relaxed) {
                0 => bytes > detect(),
                size => bytes > size,
            })
}

/// How many groups of three bytes, below 64, take `dst` to the start of a cache line.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn groups_to_line(dst: &Output) -> usize {
    // 3 × 43 is 1, modulo 64.
    dst.as_ptr().addr().wrapping_neg().wrapping_mul(43) % 64
}

/// Starts to fetch the line at `address`, which may be anywhere.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn prefetch(address: *const u8) {
    // SAFETY: this module is built only where SSE2 is on, and a prefetch never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

/// Must follow bypassing stores before anything else touches their bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn fence() {
    // SAFETY: this module is built only where SSE2 is on.
    unsafe { _mm_sfence() }
}
