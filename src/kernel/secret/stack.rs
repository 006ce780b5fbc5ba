//! Overwriting the stack that a call used, whatever the compiler chose to keep there.
//!
//! The size of a frame differs with the target, the compiler and its settings, so each routine reports
//! how deep its own lies. Once the routines have returned, `wipe_stack` calls a function whose frame
//! lies where theirs did, and which zeroes it down to that depth.

use crate::raw::{Output, Routine, opaque, wipe_end};
use core::{marker::PhantomData, mem::MaybeUninit};

/// Room for the frames below a routine's own. Optimised, whatever handles a secret is inlined, and
/// only small helpers remain. Unoptimised, every step is a call. `.ci/constant-time` fails if any
/// frame lies deeper.
const HELPER_FRAMES: usize = if cfg!(any64_unoptimised) { 8 << 10 } else { 128 };

/// The lowest address on the stack that a call may have used. The stack grows down.
#[derive(Clone, Copy)]
#[must_use = "the stack must be wiped down to it"]
pub(crate) struct StackDepth(usize);

impl StackDepth {
    /// No stack used yet.
    pub const NONE: Self = Self(usize::MAX);

    /// That of the function that this is inlined into, and of its helpers.
    #[inline(always)]
    pub fn here() -> Self {
        // The subtraction also rules out a tail call, which would come after the frame is gone.
        Self(below_caller().wrapping_sub(HELPER_FRAMES))
    }

    /// Keeps the deeper of the two.
    #[inline(always)]
    pub fn include(&mut self, other: Self) {
        self.0 = self.0.min(other.0);
    }
}

/// Runs `R`, and also returns how deep its frames went. `EXTRA` is for a routine whose helpers need
/// more than `HELPER_FRAMES`.
pub(in crate::kernel) struct Measured<R, const EXTRA: usize = 0>(PhantomData<R>);

impl<R: Routine, const EXTRA: usize> Routine for Measured<R, EXTRA> {
    type Cpu = R::Cpu;
    type Scheme = R::Scheme;
    type With = R::With;
    type Outcome = (R::Outcome, StackDepth);

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: R::Cpu,
        scheme: &R::Scheme,
        src: &[u8],
        out: &mut Output,
        with: R::With,
    ) -> Self::Outcome {
        let outcome = R::run(cpu, scheme, src, out, with);
        (outcome, StackDepth(StackDepth::here().0.wrapping_sub(EXTRA)))
    }
}

/// An address below the caller's whole frame. Only a function that makes no call may keep data below its
/// stack pointer, in the "red zone", so calling this also rules that out.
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

/// Zeroes the stack from the caller's frame down to `depth`. The caller itself must hold no secret.
#[inline(always)]
pub(crate) fn wipe_stack(depth: StackDepth) {
    // A frame's size must be a constant, so there are two. The small one keeps optimised calls within
    // 2 KiB of stack.
    const SMALL: usize = 1984;
    const LARGE: usize = 16 << 10;
    if this_frame().wrapping_sub(depth.0) <= SMALL {
        zero_frame::<SMALL>(depth);
    } else {
        zero_frame::<LARGE>(depth);
    }
}

/// Zeroes as much of a frame of `LEN` bytes as lies above `depth`.
#[inline(never)]
fn zero_frame<const LEN: usize>(depth: StackDepth) {
    // Unoptimised, an array expression would fill the frame with whatever a register holds.
    let mut frame = MaybeUninit::<[u8; LEN]>::uninit();
    let used = (frame.as_ptr().addr() + LEN).wrapping_sub(depth.0);
    wipe_end(&mut frame, used);
}
