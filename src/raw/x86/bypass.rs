//! Non-temporal stores, which go past the cache straight to memory.

use super::intrinsics::{_MM_HINT_T0, _mm_prefetch, _mm_sfence};
use crate::raw::Output;

const LINE: usize = 64;

/// An output that takes whole cache lines, from a token's method `stream`.
//
// Invariant: the cursor is aligned to `LINE`. Nothing else reaches the output until the fence in `drop`.
pub(crate) struct Bypass<'a, 'scope>(&'a mut Output<'scope>);

/// Lets `write` store past the cache. It panics unless `out` stands at the start of a cache line.
///
/// Such stores need a fence before anything else touches their bytes. `write` only borrows the `Bypass`, so
/// it cannot forget it, and the fence in `drop` runs even after a panic.
#[inline(always)]
pub(crate) fn bypass_cache<T>(out: &mut Output, write: impl FnOnce(&mut Bypass) -> T) -> T {
    assert!(out.address().is_multiple_of(LINE));
    write(&mut Bypass(out))
}

impl Bypass<'_, '_> {
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.0.room()
    }

    /// Moves past the next `T`, and returns its address, which is aligned to a cache line.
    ///
    /// # Safety
    /// The caller initialises it at once.
    #[inline(always)]
    pub(super) unsafe fn claim<T>(&mut self) -> *mut T {
        const { assert!(size_of::<T>().is_multiple_of(LINE)) };
        let to = self.0.spare(size_of::<T>());
        // SAFETY: `spare` found the room, and the caller initialises it.
        unsafe { self.0.advance(size_of::<T>()) };
        to.cast()
    }
}

impl Drop for Bypass<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the parent module asserts that SSE2 is on.
        unsafe { _mm_sfence() }
    }
}

/// Starts to fetch the cache line at `offset` in `src`, or past its end.
#[inline(always)]
pub(crate) fn prefetch(src: &[u8], offset: usize) {
    // SAFETY: the parent module asserts that SSE2 is on, and a prefetch never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(src.as_ptr().wrapping_add(offset).cast()) }
}
