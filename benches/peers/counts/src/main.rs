//! Counts the instructions of any64's calls and its peers', under Bochs. `.ci/counts` runs it.

mod clock;
mod gate;
mod heap;
mod ours;
#[cfg(feature = "peers")]
mod peers;
mod rows;
mod tally;

use harness::{Contestant, Direction::Encode, Race};
use rows::Row;
use std::{env, error::Error, fs, process::ExitCode, thread};
use tally::{Counts, Tally};

const USAGE: &str = "usage: counts take [PART...] | check OLD NEW [PART...]";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = run(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    outcome.inspect_err(|error| eprintln!("counts: {error}")).map_or(1, |()| 0).into()
}

fn run(arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    let read = |path: &str| -> Result<Tally, String> {
        let text = fs::read_to_string(path).map_err(|error| error.to_string());
        text.and_then(|text| text.parse()).map_err(|error| format!("{path}: {error}"))
    };
    match arguments {
        ["take", parts @ ..] => {
            // The main thread's stack starts wherever the arguments end, and alignment moves counts.
            let tally = thread::scope(|scope| scope.spawn(|| take(parts)).join());
            print!("{}", tally.map_err(|_| "a row could not be counted")??);
        }
        ["check", old, new, parts @ ..] => {
            let mut old = read(old)?;
            old.rows.retain(|(label, _)| is_chosen(label, parts));
            gate::check(&old, &read(new)?, !parts.is_empty())?;
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn is_chosen(label: &str, parts: &[&str]) -> bool {
    parts.is_empty() || parts.iter().any(|part| label.to_lowercase().contains(&part.to_lowercase()))
}

fn take(parts: &[&str]) -> Result<Tally, &'static str> {
    if !clock::counts_instructions() {
        return Err("this CPU's time-stamp counter does not count instructions: run .ci/counts");
    }
    // The race's own loop, around a call that does nothing.
    let idle = Race::new(vec![Encode.job(vec![], vec![])], Contestant::new("idle", |_, _| 0), []);
    let overhead = count("the loop", idle, 0)[0].1;
    let chosen = rows::all().into_iter().filter(|row| is_chosen(&row.label(), parts));
    let rows: Vec<_> =
        chosen.map(|row| (row.label(), count(&row.label(), race(row), overhead))).collect();
    if rows.is_empty() { Err("no row's label holds that") } else { Ok(Tally { rows }) }
}

fn race(row: Row) -> Race {
    let jobs = row.jobs();
    let mut contestants = ours::contestants(row).into_iter();
    let first = contestants.next().expect("the scalar backend runs everywhere");
    #[cfg(feature = "peers")]
    let contestants = contestants.chain(peers::contestants(row, &jobs));
    Race::new(jobs, first, contestants)
}

fn count(label: &str, race: Race, overhead: u64) -> Counts {
    let mut counts = Counts::new();
    race.observe(label, |name, repeat| {
        let Some(count) = clock::one_call(repeat) else {
            panic!("{label}: {name} has no steady count")
        };
        counts.push((name.into(), count - overhead));
    });
    counts
}
