//! Shows that a call leaves nothing of a secret on the stack, in any form.
//!
//! Each call runs on a painted stack of its own. Inputs with the same public facts must leave the
//! same bytes there, which rules out bytes, symbols, six-bit values and words of faults alike. And
//! the wipe must reach below every frame, even if that frame happens to hold no secret today.

use crate::calls::{Call, Mode, codecs};
use crate::families::Family;
use any64::{Backend, Codec};
use std::{cell::Cell, mem, ops::Range, ptr};

const STACK: usize = 64 << 10;
const PAINT: u8 = 0xA5;
/// How much must be untouched below the wipe.
const CLEARANCE: usize = 128;
/// The wipe's own call of `memset`, which is the deepest frame of all.
const MEMSET: usize = 32;
/// The most stack that an optimised call may take.
const LIMIT: usize = 2 << 10;

pub fn check(families: &[Family]) -> bool {
    Backend::available().filter(|&backend| !check_on(backend, families)).count() == 0
}

fn check_on(backend: Backend, families: &[Family]) -> bool {
    let codecs = codecs().map(|codec| codec.with_backend(backend));
    let (mut passed, mut deepest) = (true, 0);
    let (mut caught_residue, mut caught_depth) = (false, false);
    for family in families {
        let stacks = stacks_after(family, &codecs[family.codec]);
        let wipe = longest_zeros(&stacks[0]);
        let residue = residue(family, &stacks, &wipe);
        // The allocator may go deeper, and sees no secret.
        let is_shallow = !family.call.allocates() && has_frame_below(&stacks[0], &wipe);
        if family.mode == Mode::Ordinary {
            caught_residue |= residue.is_some();
            caught_depth |= is_shallow;
            continue;
        }
        if let Some([first, other]) = &residue {
            println!("{backend}: RESIDUE after {family}, either\n  {first:02x?}\n  {other:02x?}");
        }
        if is_shallow {
            println!("{backend}: the wipe is too SHALLOW for {family}");
        }
        let is_greedy = !cfg!(debug_assertions) && wipe.end - untouched(&stacks[0]) > LIMIT;
        if is_greedy {
            println!("{backend}: over {LIMIT} bytes of STACK for {family}");
        }
        passed &= residue.is_none() && !is_shallow && !is_greedy;
        deepest = deepest.max(wipe.len());
    }
    if !(caught_residue && caught_depth) {
        println!("{backend}: the stack check is BLIND, since the ordinary calls passed it");
        passed = false;
    }
    println!("{backend}: compared the stacks; a call wipes up to {deepest} bytes");
    passed
}

/// The bytes that differ between the first stack and the one that is least like it.
fn residue(family: &Family, stacks: &[Vec<u8>], wipe: &Range<usize>) -> Option<[Vec<u8>; 2]> {
    // An array that was decoded is the result, and lies in the caller's frames.
    let end = if family.call == Call::DecodeArray && family.succeeds { wipe.end } else { STACK };
    let first = &stacks[0][..end];
    let unlike = stacks.iter().filter(|other| other[..end] != *first).map(|other| {
        let (first, other) = first.iter().zip(other).filter(|(one, other)| one != other).unzip();
        [first, other]
    });
    unlike.max_by_key(|[bytes, _]: &[Vec<u8>; 2]| bytes.len())
}

fn has_frame_below(stack: &[u8], wipe: &Range<usize>) -> bool {
    let start = (wipe.start - CLEARANCE).max(untouched(stack) + MEMSET).min(wipe.start);
    // The probes of a large frame write zeros.
    stack[start..wipe.start].iter().any(|&byte| byte != PAINT && byte != 0)
}

/// How many bytes at the deep end still hold the paint.
fn untouched(stack: &[u8]) -> usize {
    const PAGE: [u8; 1024] = [PAINT; _];
    let pages = stack.chunks(PAGE.len()).take_while(|page| **page == PAGE).count();
    assert!(pages > 0, "the stack is too small");
    let start = pages * PAGE.len();
    start + stack[start..].iter().take_while(|&&byte| byte == PAINT).count()
}

fn longest_zeros(stack: &[u8]) -> Range<usize> {
    let (mut start, mut longest) = (untouched(stack), STACK..STACK);
    for run in stack[start..].split(|&byte| byte != 0) {
        if run.len() > longest.len() {
            longest = start..start + run.len();
        }
        start += run.len() + 1;
    }
    longest
}

/// The stack after each of the family's inputs. All start from the same registers and addresses.
fn stacks_after(family: &Family, codec: &Codec) -> Vec<Vec<u8>> {
    thread_local!(static CALL: Cell<*mut ()> = const { Cell::new(ptr::null_mut()) });

    extern "C" fn enter() {
        // SAFETY: `stacks_after` has just pointed `CALL` at its `call`, and waits for this to return.
        unsafe { (*CALL.get().cast::<&mut dyn FnMut()>())() }
    }

    let (mut src, mut dst) = (family.inputs[0].clone(), vec![0; family.room]);
    let (mut stack, mut stacks) = (vec![PAINT; STACK], Vec::with_capacity(family.inputs.len() + 1));
    // SAFETY: a context is plain data.
    let (mut outer, mut inner): (libc::ucontext_t, libc::ucontext_t) = unsafe { mem::zeroed() };
    // SAFETY: this only fills the context, and nothing ever returns to this point.
    assert!(unsafe { libc::getcontext(&raw mut inner) } == 0);
    // The first call may take other paths, in the allocator and the dynamic linker.
    for input in family.inputs[..1].iter().chain(&family.inputs) {
        src.copy_from_slice(input);
        stack.fill(PAINT);
        let mut succeeded = !family.succeeds;
        let mut call: &mut dyn FnMut() =
            &mut || succeeded = family.call.make(family.mode, codec, &src, &mut dst);
        CALL.set((&raw mut call).cast());
        inner.uc_stack.ss_sp = stack.as_mut_ptr().cast();
        inner.uc_stack.ss_size = STACK;
        inner.uc_link = &raw mut outer;
        // SAFETY: both contexts stay in place until the switch returns, and nothing else uses
        // `stack` meanwhile. Every call runs on a thread of that size.
        unsafe {
            libc::makecontext(&raw mut inner, enter, 0);
            assert!(libc::swapcontext(&raw mut outer, &raw const inner) == 0);
        }
        assert_eq!(succeeded, family.succeeds, "{family}");
        stacks.push(stack.clone());
    }
    stacks.split_off(1)
}
