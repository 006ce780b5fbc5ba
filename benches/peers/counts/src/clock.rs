//! Under Bochs the time-stamp counter goes up by one for each instruction.

use std::arch::{asm, x86_64::_rdtsc};
use std::hint::black_box;

/// Whether it does so here.
pub fn counts_instructions() -> bool {
    let spin = |turns: usize| {
        // SAFETY: it only counts a register down to zero.
        ticks(&mut || unsafe { asm!("2: dec {0}", "jnz 2b", inout(reg) turns => _) })
    };
    // An interrupt may spoil one try.
    (0..4).filter(|_| spin(501).wrapping_sub(spin(1)) == 1000).count() >= 3
}

/// The instructions of two calls less those of one, which leaves out the cost of asking.
pub fn one_call(repeat: &mut dyn FnMut(usize)) -> Option<u64> {
    let once = steady(&mut || repeat(1))?;
    steady(&mut || repeat(2))?.checked_sub(once)
}

/// The first count that comes twice. That leaves out a first run's page faults, and the timer's
/// interrupt, which comes every six million instructions.
fn steady(work: &mut dyn FnMut()) -> Option<u64> {
    let mut counts = [0; 24];
    for run in 0..counts.len() {
        counts[run] = ticks(work);
        if counts[..run].contains(&counts[run]) {
            return Some(counts[run]);
        }
    }
    None
}

#[inline(never)]
fn ticks(work: &mut dyn FnMut()) -> u64 {
    // SAFETY: every x86-64 CPU has the instruction.
    let now = || unsafe { _rdtsc() };
    let start = now();
    black_box(work)();
    now() - start
}
