//! Keeping the optimiser from removing a wipe, or from branching on a secret.

use core::{mem::MaybeUninit, ptr};

/// Returns `value`, and hides from the compiler where it came from.
///
/// A loop may OR its faults into one word, and test that at the end. Without this, the compiler could
/// test each fault as it comes, and leave the loop at the first.
#[inline(always)]
pub(crate) fn opaque<T: Copy>(value: T) -> T {
    // SAFETY: `value` is a local, so it is aligned and initialised.
    unsafe { ptr::read_volatile(&value) }
}

/// Zeroes the last `len` bytes of `room`, or all that it has, even if nothing reads them again.
#[inline(always)]
pub(crate) fn wipe_end<const N: usize>(room: &mut MaybeUninit<[u8; N]>, len: usize) {
    // A call of an unknown function cannot be left out, and this one is as quick as `memset`.
    let zero: fn(&mut MaybeUninit<[u8; N]>, usize) = |room, len| {
        // SAFETY: `len` is at most `N`, so these are bytes of `room`, which is borrowed exclusively.
        unsafe { room.as_mut_ptr().cast::<u8>().add(N - len).write_bytes(0, len) }
    };
    opaque(zero)(room, len.min(N));
}

/// Zeroes `bytes`, even if nothing reads them again.
#[inline(always)]
pub(crate) fn wipe(bytes: &mut [u8]) {
    let zero: fn(&mut [u8]) = |bytes| bytes.fill(0);
    opaque(zero)(bytes);
}
