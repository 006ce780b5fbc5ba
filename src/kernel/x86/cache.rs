//! When and how x86 kernels bypass the cache.
//!
//! A non-temporal store goes straight to memory, without reading its cache line first. That is faster
//! where the output would not have stayed in the cache anyway.

#[cfg(target_arch = "x86")]
use core::arch::x86::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};

use super::cpuid;
use crate::kernel::contract::Output;
use core::sync::atomic::{AtomicUsize, Ordering};

/// The largest cache size that is believed. One core rarely has the use of more, whatever the chip
/// reports.
const MOST: usize = 32 << 20;
/// Work up to this size never bypasses the cache, so the CPU need not be asked. Tests lower it, to
/// reach the bypassing loops with short inputs.
pub(super) const LEAST: usize = if cfg!(any64_small_cache) { 4 << 10 } else { 4 << 20 };

/// The cache's size, or 0 until it is asked for.
static SIZE: AtomicUsize = AtomicUsize::new(0);

/// A test for `is_exceeded_by` that makes no call, so that its caller needs no stack frame. Until the
/// cache's size is known, it is true of any long input.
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
    // Multiplying by 43 divides by 3, modulo 64, since 3 × 43 is 129.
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
