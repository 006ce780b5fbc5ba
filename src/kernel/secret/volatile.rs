//! What the optimiser must not see through: wiping, and the word of faults.

use core::{mem::MaybeUninit, ptr};

/// `value`, of which the compiler now knows nothing. So it cannot test the parts of a word of faults
/// one by one, or leave a loop at the first.
#[inline(always)]
pub(crate) fn opaque<T: Copy>(value: T) -> T {
    // SAFETY: it is a local.
    unsafe { ptr::read_volatile(&value) }
}

/// Zeroes `room`, even if nothing reads it again.
#[inline(always)]
pub(crate) fn wipe(room: &mut [MaybeUninit<u8>]) {
    // A call of an unknown function cannot be left out, and this one is as quick as `memset`.
    let zero: fn(&mut [MaybeUninit<u8>]) = |room| {
        // SAFETY: it comes from a reference.
        unsafe { room.as_mut_ptr().write_bytes(0, room.len()) }
    };
    opaque(zero)(room);
}
