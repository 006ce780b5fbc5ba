//! Each call of the layer is right, or panics, and it panics only when it should.
//!
//! Slices start or end at a page that faults, so a stray load or store stops the tests.

#[cfg(any(unix, windows))]
#[path = "../../../tests/suite/guarded.rs"]
#[allow(dead_code, reason = "the suite uses the rest")]
mod guarded;
#[cfg(any64_vectors = "neon")]
mod neon;
mod output;
mod plain;
mod routine;
#[cfg(any(any64_vectors = "x86", any64_vectors = "neon", any64_vectors = "simd128"))]
mod simd;
#[cfg(any64_vectors = "x86")]
mod x86;

use core::{cell::Cell, mem::MaybeUninit, ops::DerefMut};
use fastrand::Rng;
use std::panic::{self, AssertUnwindSafe};
use std::{sync::Once, vec::Vec};

const ROUNDS: usize = 1000;

fn seeded() -> Rng {
    Rng::with_seed(64)
}

fn random_bytes(random: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.u8(..)).collect()
}

/// A length to try against `limit`: within it, next to it, or so large that a sum or a cast would wrap.
fn around(random: &mut Rng, limit: usize) -> usize {
    match random.u8(..12) {
        0 => usize::MAX - random.usize(..300),
        1 => (1 << random.u32(8..usize::BITS)) + random.usize(..=limit),
        2..6 => (limit + random.usize(..3)).saturating_sub(1),
        _ => random.usize(..=limit),
    }
}

/// Memory between two pages that fault. WebAssembly has no such pages, and gets plain memory.
fn pages() -> impl DerefMut<Target = [u8]> {
    #[cfg(any(unix, windows))]
    return guarded::Guarded::new(4096);
    #[cfg(not(any(unix, windows)))]
    return std::vec![0; 4096];
}

/// A copy of `bytes` at the start or at the end of `pages`.
fn at_an_edge<'a>(random: &mut Rng, pages: &'a mut [u8], bytes: &[u8]) -> &'a mut [u8] {
    let start = if random.bool() { 0 } else { pages.len() - bytes.len() };
    let copy = &mut pages[start..][..bytes.len()];
    copy.copy_from_slice(bytes);
    copy
}

/// # Safety
/// No uninitialised byte is stored through the result.
unsafe fn as_uninit(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: the layout is the same, and the bytes stay initialised.
    unsafe { &mut *(&raw mut *bytes as *mut [MaybeUninit<u8>]) }
}

/// Demands that `call` returns if it `is_valid`, and else that it panics. Where a panic would abort, only
/// valid calls are made.
#[track_caller]
fn attempt<T>(is_valid: bool, call: impl FnOnce() -> T) -> Option<T> {
    std::thread_local!(static EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();

    if is_valid {
        return Some(call());
    }
    if cfg!(panic = "unwind") {
        // Thousands of messages and backtraces would be slow, and would bury that of a real failure.
        HOOK.call_once(|| {
            let report = panic::take_hook();
            panic::set_hook(std::boxed::Box::new(move |info| {
                if !EXPECTED.get() {
                    report(info);
                }
            }));
        });
        let before = EXPECTED.replace(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(call));
        EXPECTED.set(before);
        let Err(message) = outcome else { panic!("the call should have panicked") };
        // A release build has no checks of overflow, so the layer must not rely on them.
        assert!(!message.downcast_ref::<&str>().is_some_and(|text| text.contains("overflow")));
    }
    None
}
