//! Every public call runs on a small thread, on every backend.
//!
//! Frames are largest at opt-level 0, as in a dependent's debug build: set
//! `CARGO_PROFILE_DEV_OPT_LEVEL=0`. With `--cfg any64_small_cache`, the long cases also reach the
//! loops that store past the cache. An overflow aborts the test, and the thread's name says where.

#![cfg(feature = "std")]
#![cfg(not(any(miri, target_family = "wasm")))]

mod calls;

use std::thread;

const STACK: usize = 64 << 10;

#[test]
fn every_call_runs_on_a_small_thread() {
    for (backend, cases) in calls::cases_by_backend() {
        for call in calls::CALLS {
            let run = || {
                let mut room = vec![0; calls::ROOM];
                for case in cases.iter().filter(|case| call.takes(case)) {
                    assert!((call.is_right)(case, &mut room), "wrong for {}", case.label);
                }
            };
            let small = thread::Builder::new().name(format!("{} on {backend}", call.name));
            thread::scope(|scope| {
                small.stack_size(STACK).spawn_scoped(scope, run).unwrap().join().unwrap();
            });
        }
    }
}
