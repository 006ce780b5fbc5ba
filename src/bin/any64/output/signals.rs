//! Clearing up when a signal ends the program.
//!
//! The handler does it itself. A thread could be too late: Ctrl-C also ends the program that writes
//! our input, and the job would take that for the input's end, and succeed.

#![allow(unsafe_code)]

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::low_level::{emulate_default_handler, register};
use std::ffi::{CString, c_int};
use std::os::unix::ffi::OsStrExt;
use std::sync::Once;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{mem, path::Path, ptr};

/// Null, or a box that is never freed.
static LAST_ACT: AtomicPtr<Act> = AtomicPtr::new(ptr::null_mut());

enum Act {
    Remove(CString),
    Say(String),
}

/// From now on, a signal removes the file at `path`.
pub fn remove(path: &Path) {
    if let Ok(path) = CString::new(path.as_os_str().as_bytes()) {
        plan(Act::Remove(path));
    }
}

/// From now on, a signal removes nothing, and prints `message`.
pub fn say(message: String) {
    plan(Act::Say(message));
}

fn plan(act: Act) {
    static HANDLERS: Once = Once::new();
    LAST_ACT.store(Box::into_raw(Box::new(act)), Ordering::Release);
    HANDLERS.call_once(|| {
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ] {
            if !is_ignored(signal) {
                // SAFETY: `end` takes no lock, allocates nothing and makes only calls that a handler
                // may. If it cannot be registered, the signal still ends the program.
                let _ = unsafe { register(signal, move || end(signal)) };
            }
        }
    });
}

fn end(signal: c_int) {
    // SAFETY: by the rule of `LAST_ACT`.
    let _ = match unsafe { LAST_ACT.load(Ordering::Acquire).as_ref() } {
        Some(Act::Remove(path)) => rustix::fs::unlink(path.as_c_str()),
        Some(Act::Say(text)) => {
            rustix::io::write(rustix::stdio::stderr(), text.as_bytes()).map(drop)
        }
        None => Ok(()),
    };
    let _ = emulate_default_handler(signal);
}

/// Whether the program was started with `signal` ignored, as by `nohup`.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new one the call only reads the old.
    unsafe {
        let mut old: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut old) == 0 && old.sa_sigaction == libc::SIG_IGN
    }
}
