//! Logs the address of each instruction, by the trap flag: Linux signals after every one.

use libc::{REG_RIP, SA_SIGINFO, SIGTRAP, c_int, sigaction, siginfo_t, ucontext_t};
use std::io::{BufWriter, Write, stderr};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{arch::asm, mem, ptr};

static ADDRESSES: [AtomicUsize; 1 << 20] = [const { AtomicUsize::new(0) }; _];
static STEPS: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    /// The linker puts this at the address that the program's file calls zero.
    static __ehdr_start: u8;
}

/// Runs `work`, and prints each instruction's address in the program's file to standard error.
pub fn log(work: &mut dyn FnMut()) {
    // SAFETY: the handler has the signature for `SA_SIGINFO`, and touches only atomics. The flag
    // changes nothing but that it is called.
    unsafe {
        let handler = note as *const () as usize;
        let action = sigaction { sa_sigaction: handler, sa_flags: SA_SIGINFO, ..mem::zeroed() };
        assert_eq!(sigaction(SIGTRAP, &action, ptr::null_mut()), 0);
        asm!("pushfq", "bts qword ptr [rsp], 8", "popfq");
        work();
        asm!("pushfq", "btr qword ptr [rsp], 8", "popfq");
    }
    let (base, mut log) = ((&raw const __ehdr_start).addr(), BufWriter::new(stderr()));
    for address in &ADDRESSES[..STEPS.swap(0, Relaxed)] {
        writeln!(log, "{:x}", address.load(Relaxed).wrapping_sub(base)).unwrap();
    }
}

extern "C" fn note(_: c_int, _: *mut siginfo_t, context: &ucontext_t) {
    let next = context.uc_mcontext.gregs[REG_RIP as usize];
    ADDRESSES[STEPS.fetch_add(1, Relaxed)].store(next as usize, Relaxed);
}
