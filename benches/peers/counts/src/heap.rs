//! An allocator whose count, and whose blocks' alignment, do not depend on what ran before.
//!
//! With `malloc`, a stream's count moves by over 10% with the state of the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::{cell::Cell, ptr};

const PAGE: usize = 4096;

/// Rounds sizes up to a power of two, and keeps freed blocks for the next request.
struct Recycler;

#[global_allocator]
static HEAP: Recycler = Recycler;

thread_local! {
    /// By the logarithm of its size, the latest freed block. Each starts with the address of the next.
    static FREED: [Cell<*mut u8>; 64] = const { [const { Cell::new(ptr::null_mut()) }; 64] };
}

fn class(layout: Layout) -> usize {
    layout.size().max(size_of::<*mut u8>()).next_power_of_two().ilog2() as usize
}

// SAFETY: a block comes from `System`, has its class's size and a page's alignment, and is either
// handed out or on one list. Larger alignments are refused.
unsafe impl GlobalAlloc for Recycler {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.align() > PAGE {
            return ptr::null_mut();
        }
        FREED.with(|freed| {
            let latest = &freed[class(layout)];
            if !latest.get().is_null() {
                // SAFETY: `dealloc` wrote the address there.
                return latest.replace(unsafe { latest.get().cast::<*mut u8>().read() });
            }
            let block = Layout::from_size_align(1 << class(layout), PAGE);
            // SAFETY: the size is not zero.
            block.map_or(ptr::null_mut(), |block| unsafe { System.alloc(block) })
        })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let next = FREED.with(|freed| freed[class(layout)].replace(block));
        // SAFETY: the block is free, aligned, and large enough for an address.
        unsafe { block.cast::<*mut u8>().write(next) }
    }
}
