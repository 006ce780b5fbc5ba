//! Functions that are compiled for one instruction set, and tables that choose among them.
//!
//! Instruction sets are numbered in levels, from `SCALAR` to the target's `TOP_LEVEL`. A CPU at one level
//! has all those below it.

use super::{Output, arch, fill};
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{mem::MaybeUninit, ptr};

/// The level of every CPU.
pub(crate) const SCALAR: u8 = 1;
/// A table has a slot for each level. Slot 0 serves until one is chosen.
pub(crate) const SLOTS: usize = arch::TOP_LEVEL as usize + 1;

/// The body of a function that is compiled with the features of `Cpu`. It gets that set's token.
pub(crate) trait Routine {
    type Cpu: Token;
    /// What it looks things up in, such as an alphabet's tables.
    type Scheme;
    /// Any further argument.
    type With;
    type Outcome;

    fn run(
        cpu: Self::Cpu,
        scheme: &Self::Scheme,
        src: &[u8],
        out: &mut Output,
        with: Self::With,
    ) -> Self::Outcome;
}

/// A compiled `Routine`. It takes its room as a slice, and returns how much of it is left. Those travel in
/// registers, whereas an `Output` would be passed in memory.
type Compiled<Scheme, With, Outcome> =
    unsafe fn(&Scheme, &[u8], &mut [MaybeUninit<u8>], With) -> (usize, Outcome);

/// Proof that the CPU has an instruction set.
///
/// # Safety
/// A value exists only on a CPU at `LEVEL` or above. `enter` needs no more than such a CPU, and only passes
/// its arguments to `run_in` and returns the result.
pub(crate) unsafe trait Token: Copy {
    const LEVEL: u8;

    /// Makes the token, and runs `R` with the instruction set enabled.
    ///
    /// # Safety
    /// The CPU is at `LEVEL` or above.
    unsafe fn enter<R: Routine<Cpu = Self>>(
        scheme: &R::Scheme,
        src: &[u8],
        room: &mut [MaybeUninit<u8>],
        with: R::With,
    ) -> (usize, R::Outcome);
}

/// Runs `R` on `room`, and returns how much of it is left. All before that is now initialised, and no
/// uninitialised byte was stored.
#[inline(always)]
pub(super) fn run_in<R: Routine>(
    cpu: R::Cpu,
    scheme: &R::Scheme,
    src: &[u8],
    room: &mut [MaybeUninit<u8>],
    with: R::With,
) -> (usize, R::Outcome) {
    let (_, (outcome, left)) = fill(
        room,
        #[inline(always)]
        |out| (R::run(cpu, scheme, src, out, with), out.room()),
    );
    (left, outcome)
}

/// The token of every CPU.
#[derive(Clone, Copy)]
pub(crate) struct Scalar;

// SAFETY: `enter` enables no feature.
unsafe impl Token for Scalar {
    const LEVEL: u8 = SCALAR;

    #[inline(never)]
    unsafe fn enter<R: Routine<Cpu = Self>>(
        scheme: &R::Scheme,
        src: &[u8],
        room: &mut [MaybeUninit<u8>],
        with: R::With,
    ) -> (usize, R::Outcome) {
        run_in::<R>(Self, scheme, src, room, with)
    }
}

/// A routine that this CPU runs.
pub(crate) struct Runnable<Scheme, With, Outcome>(Compiled<Scheme, With, Outcome>);

/// `R`, which `_cpu` proves that this CPU runs.
#[inline(always)]
pub(crate) fn runnable<R: Routine>(_cpu: R::Cpu) -> Runnable<R::Scheme, R::With, R::Outcome> {
    Runnable(R::Cpu::enter::<R>)
}

impl<Scheme, With, Outcome> Runnable<Scheme, With, Outcome> {
    /// Runs the routine on the next `len` bytes of `out`, which keeps what it writes.
    #[inline(always)]
    pub fn call(
        &self,
        scheme: &Scheme,
        src: &[u8],
        out: &mut Output,
        len: usize,
        with: With,
    ) -> Outcome {
        let room = ptr::slice_from_raw_parts_mut(out.spare(len) as *mut MaybeUninit<u8>, len);
        // SAFETY: the CPU runs the routine, and `room` lies within that of `out`. By the contract of
        // `Token`, `left` is at most `len`, all before it is initialised, and no uninitialised byte was
        // stored.
        unsafe {
            let (left, outcome) = self.0(scheme, src, &mut *room, with);
            out.advance(len - left);
            outcome
        }
    }

    /// Runs the routine with no room.
    #[inline(always)]
    pub fn read(&self, scheme: &Scheme, src: &[u8], with: With) -> Outcome {
        // SAFETY: the CPU runs the routine.
        unsafe { self.0(scheme, src, &mut [], with).1 }
    }
}

/// A routine for a `Table`, with the level that it needs.
pub(crate) struct Entry<Scheme, With, Outcome> {
    compiled: Compiled<Scheme, With, Outcome>,
    level: u8,
}

pub(crate) const fn entry<R: Routine>() -> Entry<R::Scheme, R::With, R::Outcome> {
    Entry { compiled: R::Cpu::enter::<R>, level: R::Cpu::LEVEL }
}

impl<Scheme, With, Outcome> Clone for Entry<Scheme, With, Outcome> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Scheme, With, Outcome> Copy for Entry<Scheme, With, Outcome> {}

/// One routine in each level's version.
//
// Invariant: the routine in a slot needs no level above the slot's number, or else only `SCALAR`.
pub(crate) struct Table<Scheme, With, Outcome>([Compiled<Scheme, With, Outcome>; SLOTS]);

impl<Scheme, With, Outcome> Table<Scheme, With, Outcome> {
    /// It panics if an entry needs more than its slot gives. For a static, that is a compile error.
    pub const fn new(entries: [Entry<Scheme, With, Outcome>; SLOTS]) -> Self {
        let (mut table, mut slot) = ([entries[0].compiled; SLOTS], 0);
        while slot < SLOTS {
            assert!(entries[slot].level == SCALAR || entries[slot].level as usize <= slot);
            table[slot] = entries[slot].compiled;
            slot += 1;
        }
        Self(table)
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Runnable<Scheme, With, Outcome> {
        // SAFETY: a slot's index is at most `TOP_LEVEL`, so it lies within the table. The CPU has that
        // level, and the routine there needs no more.
        Runnable(unsafe { *(&raw const self.0 as *const Compiled<_, _, _>).add(slot.index()) })
    }
}

/// A level that this CPU has, or `AUTOMATIC`.
//
// Invariant, here and for `CHOSEN`: the number is at most what `detect_level` gives, and at most
// `TOP_LEVEL`. Only `available` makes a new number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot(u8);

static CHOSEN: AtomicUsize = AtomicUsize::new(0);

impl Slot {
    /// Stands for the slot that was last chosen, and for slot 0 until then.
    pub const AUTOMATIC: Self = Self(0);

    /// The levels that this CPU has, from the top down.
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        (SCALAR..arch::detect_level().min(arch::TOP_LEVEL) + 1).rev().map(Self)
    }

    /// Makes `AUTOMATIC` stand for this slot, except in an unoptimised build.
    #[inline]
    pub fn choose(self) {
        CHOSEN.store(self.0 as usize, Ordering::Relaxed);
    }

    /// The level, or 0 for `AUTOMATIC`.
    #[inline(always)]
    pub const fn level(self) -> u8 {
        self.0
    }

    /// This slot, or the one that `AUTOMATIC` stands for.
    #[inline(always)]
    pub fn resolved(self) -> Self {
        Self(self.index() as u8)
    }

    /// Its place in an array of `SLOTS`.
    #[inline(always)]
    pub fn index(self) -> usize {
        match self.0 {
            // Unoptimised, an atomic load is a chain of calls. Slot 0 is safe on any CPU.
            0 if arch::TOP_LEVEL > SCALAR && !cfg!(any64_unoptimised) => {
                CHOSEN.load(Ordering::Relaxed)
            }
            level => level as usize,
        }
    }
}
