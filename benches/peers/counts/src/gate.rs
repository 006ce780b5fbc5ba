//! Holds new counts against the committed ones.

use crate::ours::COLUMNS;
use crate::tally::{Counts, Tally, best_peer, count_of};

/// How much a count may grow, in percent.
const TOLERANCE: u64 = 5;

/// Prints the rows that differ or have peers, or else `shows_all`. Fails if a count has grown too
/// much, or is on one side only.
pub fn check(old: &Tally, new: &Tally, shows_all: bool) -> Result<(), String> {
    let gone = old.rows.iter().filter(|(label, _)| new.row(label).is_none());
    let (none, mut lines) = (Counts::new(), Vec::new());
    let (mut total, mut changed, mut faults) = (0, 0, 0);
    for (label, _) in new.rows.iter().chain(gone) {
        let [old, new] = [old, new].map(|tally| tally.row(label).unwrap_or(&none));
        let pairs = COLUMNS.map(|name| (count_of(old, name), count_of(new, name)));
        let differing = pairs.iter().filter(|(old, new)| old != new).count();
        total += pairs.iter().filter(|&&pair| pair != (None, None)).count();
        changed += differing;
        faults += pairs.iter().filter(|&&pair| !holds(pair)).count();
        let peer = best_peer(new).map(|(name, count)| format!("{count} {name}"));
        if shows_all || differing > 0 || peer.is_some() {
            let cells = [label.clone()].into_iter().chain(pairs.map(cell));
            lines.push(cells.chain([peer.unwrap_or_default()]).collect());
        }
    }
    if !lines.is_empty() {
        let has_peers = new.rows.iter().any(|(_, counts)| best_peer(counts).is_some());
        let headings = [""].into_iter().chain(COLUMNS).chain(has_peers.then_some("best peer"));
        lines.insert(0, headings.map(String::from).collect());
        print_aligned(&lines);
    }
    println!("{changed} of {total} instruction counts differ from the table");
    if faults == 0 {
        return Ok(());
    }
    Err(format!(
        "FAILED: the {faults} counts marked ! grew by over {TOLERANCE}%, or are on one side only. \
         If that is meant, run .ci/counts --write"
    ))
}

fn holds(pair: (Option<u64>, Option<u64>)) -> bool {
    match pair {
        (Some(old), Some(new)) => new * 100 <= old * (100 + TOLERANCE),
        (old, new) => old == new,
    }
}

fn cell(pair: (Option<u64>, Option<u64>)) -> String {
    let text = match pair {
        (None, None) => String::new(),
        (Some(old), None) => format!("{old} → none"),
        (None, Some(new)) => format!("none → {new}"),
        (Some(old), Some(new)) if old == new => new.to_string(),
        (Some(old), Some(new)) => {
            format!("{old} → {new} {:+.0}%", (new as f64 / old as f64 - 1.0) * 100.0)
        }
    };
    if holds(pair) { text } else { text + " !" }
}

fn print_aligned(lines: &[Vec<String>]) {
    let widths: Vec<usize> = (0..lines[0].len())
        .map(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0))
        .collect();
    for line in lines {
        let cells = line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        println!("{}", cells.collect::<String>().trim_end());
    }
}
