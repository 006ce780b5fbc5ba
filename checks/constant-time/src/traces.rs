//! Shows that secrets with the same public facts run the same instructions on the same addresses.
//!
//! For each backend the program starts itself under valgrind's lackey, which prints every
//! instruction, load and store. The ordinary calls must fail the comparison.

use crate::calls::{Call, Mode};
use crate::families::Family;
use crate::traced;
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::{env, thread, time::Duration};

/// Valgrind has no AVX-512.
const BACKENDS: [&str; 3] = ["avx2", "ssse3", "scalar"];

/// One call's trace.
#[derive(Clone, Copy, PartialEq)]
struct Trace {
    lines: usize,
    hash: u64,
}

pub fn check(families: &[Family]) -> bool {
    thread::scope(|scope| {
        let checks = BACKENDS.map(|backend| scope.spawn(move || check_on(backend, families)));
        checks.map(|check| check.join().unwrap()) == [true; BACKENDS.len()]
    })
}

fn check_on(backend: &str, families: &[Family]) -> bool {
    let all = trace(backend, families);
    assert_eq!(all.len(), families.iter().map(|family| family.inputs.len()).sum());
    let (mut rest, mut passed, mut caught) = (&all[..], true, Vec::new());
    for family in families {
        let traces = rest.split_off(..family.inputs.len()).unwrap();
        assert!(traces.len() > 1 && traces[0].lines > 20, "{family} compares nothing");
        let Some(odd) = traces.iter().position(|trace| *trace != traces[0]) else { continue };
        if family.mode == Mode::Ordinary {
            caught.push(family.call);
        } else {
            let [first, other] = [0, odd].map(|index| family.inputs[index].escape_ascii());
            println!("{backend}: LEAK in {family}, between\n  {first}\n  {other}");
            passed = false;
        }
    }
    for call in Call::ALL.into_iter().filter(|call| !caught.contains(call)) {
        println!("{backend}: the check is BLIND, since the ordinary {call:?} passed it");
        passed = false;
    }
    let lines: usize = all.iter().map(|trace| trace.lines).sum();
    println!(
        "{backend}: compared {} calls in {} families, {lines} lines of trace; {} ordinary families leak",
        all.len(),
        families.len(),
        caught.len(),
    );
    passed
}

/// The trace for each input of each family.
fn trace(backend: &str, families: &[Family]) -> Vec<Trace> {
    let mut child = Command::new("valgrind")
        // Chasing would merge the two sides of some short branches.
        .args(["-q", "--tool=lackey", "--trace-mem=yes", "--basic-counts=no"])
        .args(["--vex-guest-chase=no", "--log-fd=1"])
        .arg(env::current_exe().unwrap())
        .args(["traced", backend])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("valgrind did not start");
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let script = traced::script(families);
    let writer = thread::spawn(move || stdin.write_all(&script));

    let (mut reader, mut line) = (BufReader::with_capacity(1 << 16, stdout), Vec::new());
    let (mut marker, mut current, mut traces) = (Vec::new(), None, Vec::new());
    while reader.read_until(b'\n', &mut line).unwrap() > 0 {
        if let Some(store) = line.strip_prefix(traced::ANNOUNCEMENT.as_bytes()) {
            marker = store.to_vec();
        } else if line == marker {
            match current.take() {
                None => current = Some((0, DefaultHasher::new())),
                Some((lines, hasher)) => traces.push(Trace { lines, hash: hasher.finish() }),
            }
        } else if let Some((lines, hasher)) = &mut current {
            *lines += 1;
            hasher.write(&line);
        }
        line.clear();
        // Lackey writes each line by itself, and waking for each takes longer than the tracing.
        if reader.buffer().is_empty() {
            thread::sleep(Duration::from_millis(1));
        }
    }
    assert!(child.wait().unwrap().success(), "the traced run failed on {backend}");
    writer.join().unwrap().unwrap();
    traces
}
