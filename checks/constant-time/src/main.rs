//! Checks the constant-time calls, as this build compiles them.

mod calls;
mod families;
mod heap;
mod stack;
mod traced;
mod traces;

use any64::Backend;
use std::{env, process::ExitCode};

const USAGE: &str = "usage: constant-time wiping | traces
  wiping  no call leaves anything of a secret on the stack, or frees any when it fails
  traces  no branch and no address depends on a secret; needs valgrind on x86-64";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let passed = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["wiping"] => {
            let families = families::all();
            stack::check(&families) & heap::check(&families)
        }
        ["traces"] => traces::check(&families::all()),
        // What `traces` starts under valgrind.
        ["traced", name] => {
            let backend = Backend::available().find(|backend| backend.name() == name);
            traced::run(backend.expect("this CPU lacks the backend"));
            true
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
