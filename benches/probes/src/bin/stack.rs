//! Measures the most stack that each public call uses, and fails if that exceeds the limit.
//!
//! A call runs on a stack that was painted first, and the lowest byte changed shows how deep it went.

#[path = "../../../../tests/calls/mod.rs"]
mod calls;

use any64::Ignore;
use calls::{CALLS, Call, Case};
use std::{mem, process::ExitCode, ptr};

/// An unoptimised call must run on a thread of 64 KiB, which needs some for itself.
const UNOPTIMISED_LIMIT: usize = 56 << 10;
const OPTIMISED_LIMIT: usize = 2 << 10;
/// The calls that hold to the optimised limit, so that bad input cannot overflow a small stack.
const FRUGAL: [&str; 4] =
    ["validate", "decoded_len", "encode_slice, too small", "decode_slice, too small"];

const STACK: usize = 2 << 20;
const PAINT: [u8; 4096] = [0xA5; 4096];

struct Row {
    label: String,
    call: &'static Call,
    /// Whether its codecs skip whitespace and its texts are valid, unless it takes every case.
    kind: Option<[bool; 2]>,
}

impl Row {
    fn takes(&self, case: &Case) -> bool {
        let kind = [case.codec.ignore() != Ignore::Nothing, case.is_valid];
        self.call.takes(case) && self.kind.is_none_or(|own| own == kind)
    }
}

fn unoptimised_rows() -> Vec<Row> {
    CALLS.iter().map(|call| Row { label: call.name.into(), call, kind: None }).collect()
}

fn optimised_rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for name in FRUGAL {
        let call = CALLS.iter().find(|call| call.name == name).expect("it is one of the calls");
        for (codec, skips) in [("one line", false), ("skipping", true)] {
            for (text, is_valid) in [("valid", true), ("invalid", false)] {
                let label = format!("{name}: {codec}, {text}");
                rows.push(Row { label, call, kind: Some([skips, is_valid]) });
            }
        }
    }
    rows
}

fn main() -> ExitCode {
    let (heading, rows, limit) = if cfg!(debug_assertions) {
        ("Unoptimised", unoptimised_rows(), UNOPTIMISED_LIMIT)
    } else {
        ("Optimised", optimised_rows(), OPTIMISED_LIMIT)
    };
    let backends: Vec<_> = calls::cases_by_backend().collect();
    let names: Vec<&str> = backends.iter().map(|(name, _)| *name).collect();
    println!("| {heading}: bytes of stack | {} | Limit |", names.join(" | "));
    println!("|{}", "---|".repeat(names.len() + 2));

    let (mut stack, mut room) = (vec![PAINT[0]; STACK], vec![0; calls::ROOM]);
    let overhead = depth(&mut stack, &mut || {});
    let mut status = ExitCode::SUCCESS;
    for row in rows {
        let mut deepest = Vec::new();
        for (backend, cases) in &backends {
            let measure = |case: &Case| {
                let mut is_right = false;
                let bytes =
                    depth(&mut stack, &mut || is_right = (row.call.is_right)(case, &mut room));
                assert!(is_right, "{} on {backend} is wrong for {}", row.label, case.label);
                (bytes - overhead, case.label.clone())
            };
            deepest.extend(cases.iter().filter(|case| row.takes(case)).map(measure).max());
        }
        // No text is invalid for an encoding call.
        let Some((most, case)) = deepest.iter().max() else { continue };
        let cells: Vec<String> = deepest.iter().map(|(bytes, _)| bytes.to_string()).collect();
        let mut verdict = limit.to_string();
        if *most > limit {
            verdict += &format!(" **exceeded** for {case}");
            status = ExitCode::FAILURE;
        }
        println!("| {} | {} | {verdict} |", row.label, cells.join(" | "));
    }
    status
}

/// How many bytes of the painted `stack` it takes to run `call`. The paint is restored.
fn depth(stack: &mut [u8], mut call: &mut dyn FnMut()) -> usize {
    static mut CALL: *mut () = ptr::null_mut();

    extern "C" fn enter() {
        // SAFETY: `depth` has just pointed `CALL` at its `call`, and waits for this to return.
        unsafe { (*CALL.cast::<&mut dyn FnMut()>())() }
    }

    // SAFETY: the program has one thread. Both contexts stay in place until the switch returns,
    // and nothing else uses `stack` meanwhile. It is far more than any call needs.
    unsafe {
        let (mut outer, mut inner): (libc::ucontext_t, libc::ucontext_t) = mem::zeroed();
        CALL = (&raw mut call).cast();
        assert!(libc::getcontext(&raw mut inner) == 0);
        inner.uc_stack.ss_sp = stack.as_mut_ptr().cast();
        inner.uc_stack.ss_size = stack.len();
        inner.uc_link = &raw mut outer;
        libc::makecontext(&raw mut inner, enter, 0);
        assert!(libc::swapcontext(&raw mut outer, &raw const inner) == 0);
    }

    let pages = stack.chunks(PAINT.len()).take_while(|page| **page == PAINT).count();
    assert!(pages > 0, "the stack is too small");
    let used = &mut stack[pages * PAINT.len()..];
    let untouched = used.iter().take_while(|&&byte| byte == PAINT[0]).count();
    used.fill(PAINT[0]);
    used.len() - untouched
}
