//! Looks for what a call leaves of a secret in dead stack frames and in freed memory.

use crate::calls::{Call, KEY, Mode, codecs};
use any64::Backend;
use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::asm;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A secret is this over and over, so that a piece of it is known wherever it was cut.
const PATTERN: [u8; 3] = [0xD3, 0x9A, 0x6E];
/// The shortest piece that counts. A register that the compiler spills on the scalar backend is less.
const PIECE: usize = 12;
/// Deeper than any call goes.
const DEPTH: usize = 8 << 10;

static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static WAS_FREED: AtomicBool = AtomicBool::new(false);

/// While it is watching, it hands out zeroed memory, and notes any that comes back otherwise.
pub struct Inspecting;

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

/// What `call` leaves below the stack pointer, and whether it frees memory that is not zero.
#[inline(never)]
fn left_by(call: &mut dyn FnMut()) -> (Vec<u8>, bool) {
    let mut stack = vec![0; DEPTH];
    WAS_FREED.store(false, Relaxed);
    IS_WATCHING.store(true, Relaxed);
    // SAFETY: without `nostack`, the memory below the stack pointer is the assembly's to use.
    unsafe {
        asm!("mov rdi, rsp", "sub rdi, rcx", "rep stosb", inout("rcx") DEPTH => _, out("rdi") _, in("al") 0u8);
        call();
        asm!("mov rsi, rsp", "sub rsi, rcx", "rep movsb", inout("rcx") DEPTH => _, out("rsi") _, inout("rdi") stack.as_mut_ptr() => _);
    }
    IS_WATCHING.store(false, Relaxed);
    (stack, WAS_FREED.load(Relaxed))
}

/// Whether the call leaves a piece of `len` bytes or of their text on the stack, and whether it
/// fails and leaves anything on the heap.
fn leaves(mode: Mode, call: Call, codec: &any64::Codec, len: usize, is_valid: bool) -> [bool; 2] {
    let bytes = PATTERN.repeat(len)[..len].to_vec();
    let mut text = codec.encode(&bytes).into_bytes();
    if !is_valid {
        text.extend(b"A");
    }
    let (mut dst, mut succeeded) =
        (vec![0; if call.encodes() { 2 * len } else { KEY.max(len / 2) }], false);
    let src = if call.encodes() { &bytes } else { &text };
    let (stack, was_freed) = left_by(&mut || succeeded = call.make(mode, codec, src, &mut dst));

    let pieces = [PATTERN.repeat(PIECE / 3), codec.encode(PATTERN).repeat(PIECE / 4).into_bytes()];
    // An array that was decoded is the result.
    let pieces = &pieces[usize::from(succeeded && call == Call::DecodeArray)..];
    [
        stack.windows(PIECE).any(|found| pieces.iter().any(|piece| piece == found)),
        was_freed && !succeeded,
    ]
}

pub fn check() {
    let mut caught = [false; 2];
    for backend in Backend::available() {
        for codec in codecs().map(|codec| codec.with_backend(backend)) {
            for (call, len) in
                Call::ALL.into_iter().flat_map(|call| [30, KEY, 600].map(|len| (call, len)))
            {
                for is_valid in [true, false] {
                    let left = leaves(Mode::ConstantTime, call, &codec, len, is_valid);
                    assert_eq!(
                        left, [false; 2],
                        "[stack, heap] after {call:?} of {len} with {codec:?}"
                    );
                    let [stack, heap] = leaves(Mode::Ordinary, call, &codec, len, is_valid);
                    caught = [caught[0] | stack, caught[1] | heap];
                }
            }
        }
    }
    assert_eq!(caught, [true; 2], "the check is blind, since the ordinary calls passed it");
    println!("no call leaves {PIECE} bytes of a secret on the stack, or frees any when it fails");
}
