//! Overwriting the stack that a call used, whatever the compiler chose to keep there.
//!
//! Frames differ with the target, the compiler and its settings, so each routine reports how deep
//! its own lies. Once they have returned, `wipe_stack` takes their place and zeroes down to there.

use super::{opaque, wipe};
use crate::kernel::contract::Output;
use crate::kernel::generic::Routine;
use core::{marker::PhantomData, mem::MaybeUninit};

/// Room for the frames below a routine's own. Optimised, whatever handles a secret is inlined, and
/// only small helpers remain. Unoptimised, every step is a call. `.ci/constant-time` fails if any
/// frame lies deeper.
const HELPER_FRAMES: usize = if cfg!(any64_unoptimised) { 8 << 10 } else { 128 };

/// An address on the stack, which grows down.
#[derive(Clone, Copy)]
#[must_use = "the stack must be wiped down to it"]
pub(crate) struct Floor(usize);

impl Floor {
    /// Above every frame.
    pub const NONE: Self = Self(usize::MAX);

    /// Lowers it to cover `other` too.
    #[inline(always)]
    pub fn include(&mut self, other: Self) {
        self.0 = self.0.min(other.0);
    }
}

/// Runs `R`, and also returns a floor below its frames. If it calls a function that is too large for
/// the margin, `EXTRA` makes room for that.
pub(in crate::kernel) struct Measured<R, const EXTRA: usize = 0>(PhantomData<R>);

impl<R: Routine, const EXTRA: usize> Routine for Measured<R, EXTRA> {
    type Scheme = R::Scheme;
    type With<'a> = R::With<'a>;
    type Outcome = (R::Outcome, Floor);

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(
        scheme: &R::Scheme,
        src: &[u8],
        dst: &mut Output,
        with: R::With<'_>,
    ) -> Self::Outcome {
        // SAFETY: passed on from the caller.
        let outcome = unsafe { R::run(scheme, src, dst, with) };
        // The subtraction also rules out a tail call, which would come after the frame is gone.
        (outcome, Floor(below_caller().wrapping_sub(HELPER_FRAMES + EXTRA)))
    }
}

/// An address below the caller's whole frame. A function that makes a call has no red zone.
#[inline(never)]
fn below_caller() -> usize {
    opaque(this_frame())
}

/// An address in the frame of the function that this is inlined into.
#[inline(always)]
fn this_frame() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

/// Zeroes the stack from the caller's frame down to `floor`. The caller itself must hold no secret.
#[inline(always)]
pub(crate) fn wipe_stack(floor: Floor) {
    // A frame's size is fixed. The small one keeps optimised calls within 2 KiB of stack.
    const SMALL: usize = 1920;
    const LARGE: usize = 16 << 10;
    if this_frame().wrapping_sub(floor.0) <= SMALL {
        zero_frame::<SMALL>(floor);
    } else {
        zero_frame::<LARGE>(floor);
    }
}

/// Zeroes as much of a frame of `LEN` bytes as lies above `floor`.
#[inline(never)]
fn zero_frame<const LEN: usize>(floor: Floor) {
    let mut frame = MaybeUninit::<[MaybeUninit<u8>; LEN]>::uninit();
    // SAFETY: its bytes need no value. An array expression would fill them, if unoptimised.
    let frame = unsafe { frame.assume_init_mut() };
    let depth = frame.as_ptr_range().end.addr().wrapping_sub(floor.0);
    wipe(&mut frame[LEN - depth.min(LEN)..]);
}
