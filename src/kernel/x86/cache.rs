//! When x86 kernels bypass the cache.
//!
//! A non-temporal store goes straight to memory, without reading its cache line first. That is faster
//! where the output would not have stayed in the cache anyway.

use crate::raw::arch::cpuid;
use core::sync::atomic::{AtomicUsize, Ordering};

/// The largest cache size that is believed. One core rarely has the use of more, whatever the chip
/// reports.
const MOST: usize = 32 << 20;
/// Work up to this size never bypasses the cache, so the CPU need not be asked. Tests lower it, to
/// reach the bypassing loops with short inputs.
const LEAST: usize = if cfg!(any64_small_cache) { 4 << 10 } else { 4 << 20 };
/// How far ahead input is fetched from memory. That measured 5% faster, but slower within the cache.
pub(super) const PREFETCH_DISTANCE: usize = 4096;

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
        let size = largest_cache().unwrap_or(MOST).clamp(LEAST, MOST);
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

/// The size in bytes of the largest cache, if the CPU tells.
fn largest_cache() -> Option<usize> {
    const INTEL_LEAF: u32 = 4;
    const AMD_LEAF: u32 = 0x8000_001D;
    let mut largest = None;
    for leaf in [INTEL_LEAF, AMD_LEAF] {
        let mut index = 0;
        while let cache = cpuid(leaf, index)
            && cache.eax & 0x1F != 0
            && index < 8
        {
            // The size is ways × partitions × the line's size × sets, and the CPU reports each minus one.
            let set = [cache.ebx >> 22, cache.ebx >> 12 & 0x3FF, cache.ebx & 0xFFF];
            let size = set.into_iter().fold(u64::from(cache.ecx) + 1, |size, less_one| {
                size.saturating_mul(u64::from(less_one) + 1)
            });
            largest = largest.max(Some(usize::try_from(size).unwrap_or(usize::MAX)));
            index += 1;
        }
    }
    largest
}
