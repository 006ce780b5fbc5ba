//! Pointers into slices, for steps that take no lengths. A build with debug assertions checks that
//! each step's bytes lie within the slice, so that a test fails at the step that is wrong.

use crate::kernel::contract::Output;

/// The address of the `len` bytes at `offset` in `src`.
///
/// # Safety
/// They lie within `src`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn readable(src: &[u8], offset: usize, len: usize) -> *const u8 {
    debug_assert!(fits(offset, len, src.len()), "a load leaves the input");
    // SAFETY: passed on from the caller.
    unsafe { src.as_ptr().add(offset) }
}

/// The address of the `len` bytes at `offset` in `dst`.
///
/// # Safety
/// They lie within `dst`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn writable(dst: &mut Output, offset: usize, len: usize) -> *mut u8 {
    debug_assert!(fits(offset, len, dst.len()), "a store leaves the output");
    // SAFETY: passed on from the caller.
    unsafe { dst.as_mut_ptr().add(offset).cast() }
}

/// The two slices of a call, for the assertions of loops that move pointers and keep no offsets.
/// Without debug assertions nothing reads it, and it costs nothing.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Bounds {
    src: *const [u8],
    dst: *const Output,
}

impl Bounds {
    #[inline(always)]
    pub fn new(src: &[u8], dst: &Output) -> Self {
        Self { src, dst }
    }

    /// Whether the `len` bytes at `from` all lie within the input.
    #[inline]
    pub fn can_read(&self, from: *const u8, len: usize) -> bool {
        fits(from.addr().wrapping_sub(self.src.addr()), len, self.src.len())
    }

    /// Whether the `len` bytes at `to` all lie within the output.
    #[inline]
    pub fn can_write(&self, to: *mut u8, len: usize) -> bool {
        fits(to.addr().wrapping_sub(self.dst.addr()), len, self.dst.len())
    }
}

#[inline]
fn fits(offset: usize, len: usize, total: usize) -> bool {
    offset <= total && len <= total - offset
}
