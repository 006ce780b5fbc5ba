//! What the optimiser must not see through: wiping, and the word of faults.

use core::{mem::MaybeUninit, ptr};

/// `faults`, of which the compiler now knows nothing. So it cannot test their parts one by one, or
/// leave a loop at the first.
#[inline(always)]
pub(crate) fn opaque(faults: u64) -> u64 {
    // SAFETY: it is a local.
    unsafe { ptr::read_volatile(&faults) }
}

/// Zeroes `room`, even if nothing reads it again.
pub(crate) fn wipe(room: &mut [MaybeUninit<u8>]) {
    for slot in room {
        // SAFETY: it comes from a reference.
        unsafe { ptr::write_volatile(slot, MaybeUninit::new(0)) };
    }
}

/// A buffer for part of a secret, which is wiped when it is dropped.
#[repr(C, align(8))]
pub(crate) struct Stage<const LEN: usize>(pub [u8; LEN]);

impl<const LEN: usize> Drop for Stage<LEN> {
    #[inline]
    fn drop(&mut self) {
        const { assert!(LEN.is_multiple_of(8)) };
        let words = ptr::from_mut(self).cast::<u64>();
        for index in 0..LEN / 8 {
            // SAFETY: the buffer is so many aligned words.
            unsafe { words.add(index).write_volatile(0) };
        }
    }
}
