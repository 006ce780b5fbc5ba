//! Shows that a call that fails frees only zeros.

use crate::calls::{Call, Mode, codecs};
use crate::families::Family;
use any64::Backend;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static WAS_FREED: AtomicBool = AtomicBool::new(false);

/// While it is watching, it hands out zeroed memory, and notes any that comes back otherwise.
struct Inspecting;

#[global_allocator]
static ALLOCATOR: Inspecting = Inspecting;

// SAFETY: every call goes on to `System`.
unsafe impl GlobalAlloc for Inspecting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: passed on from the caller.
        unsafe {
            if IS_WATCHING.load(Relaxed) {
                System.alloc_zeroed(layout)
            } else {
                System.alloc(layout)
            }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: passed on from the caller, and a watched block was initialised.
        unsafe {
            if IS_WATCHING.load(Relaxed)
                && (0..layout.size()).any(|at| block.add(at).read_volatile() != 0)
            {
                WAS_FREED.store(true, Relaxed);
            }
            System.dealloc(block, layout);
        }
    }
}

pub fn check(families: &[Family]) -> bool {
    let mut passed = true;
    for backend in Backend::available() {
        let codecs = codecs().map(|codec| codec.with_backend(backend));
        let frees_data = |mode, family: &Family| {
            WAS_FREED.store(false, Relaxed);
            IS_WATCHING.store(true, Relaxed);
            for text in &family.inputs {
                Call::Decode.make(mode, &codecs[family.codec], text, &mut []);
            }
            IS_WATCHING.store(false, Relaxed);
            WAS_FREED.load(Relaxed)
        };
        let mut failing =
            families.iter().filter(|family| family.call == Call::Decode && !family.succeeds);
        for family in failing.clone().filter(|family| frees_data(Mode::ConstantTime, family)) {
            println!("{backend}: a secret is FREED by {family}");
            passed = false;
        }
        if !failing.any(|family| frees_data(Mode::Ordinary, family)) {
            println!("{backend}: the heap check is BLIND, since the ordinary call passed it");
            passed = false;
        }
    }
    passed
}
