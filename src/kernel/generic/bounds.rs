//! Pointers into slices, for steps that take no lengths. A build with debug assertions checks that
//! each step's bytes lie within the slice, so that a test fails at the step that is wrong.

use crate::kernel::contract::Output;

/// The address of the `len` bytes at `offset` in `src`.
///
/// # Safety
/// They lie within `src`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn readable(src: &[u8], offset: usize, len: usize) -> *const u8 {
    debug_assert!(offset <= src.len() && len <= src.len() - offset, "a load leaves the input");
    // SAFETY: passed on from the caller.
    unsafe { src.as_ptr().add(offset) }
}

/// The address of the `len` bytes at `offset` in `dst`.
///
/// # Safety
/// They lie within `dst`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn writable(dst: &mut Output, offset: usize, len: usize) -> *mut u8 {
    debug_assert!(offset <= dst.len() && len <= dst.len() - offset, "a store leaves the output");
    // SAFETY: passed on from the caller.
    unsafe { dst.as_mut_ptr().add(offset).cast() }
}

/// Whether the `len` bytes at `start` all lie within `slice`.
#[inline]
pub(in crate::kernel) fn is_within<T>(slice: *const [T], start: *const u8, len: usize) -> bool {
    const { assert!(size_of::<T>() == 1) };
    let offset = start.addr().wrapping_sub(slice.addr());
    offset <= slice.len() && len <= slice.len() - offset
}
