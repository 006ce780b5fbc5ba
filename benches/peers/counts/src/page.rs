//! Writes docs/figures/avx512-instructions.md.

use crate::ours::{COLUMNS, TYPED};
use crate::rows::{self, Call, Form, Row};
use crate::tally::{Counts, Tally, best_peer, count_of};
use figures::Setting;
use harness::{DIRECTIONS, Table};
use std::path::Path;

/// The size at which a call's set-up no longer shows.
const LONG: usize = 100_000;
/// The size from which any64 should run fewer instructions than any peer.
const SHORTEST: usize = 8;

pub fn write(tally: &Tally) -> Result<String, String> {
    let counted = |row: Row| {
        let counts = tally.row(&row.label()).ok_or_else(|| format!("no {}", row.label()))?;
        Ok((row, counts))
    };
    let rows = rows::all().into_iter().map(counted).collect::<Result<Vec<_>, String>>()?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..");
    let Setting { compiler, commit, peers, .. } =
        Setting::find(&root, &rivals::NAMES, include_str!("../../Cargo.lock"));

    let raced = rows.iter().filter(|(row, all)| row.len >= SHORTEST && best_peer(all).is_some());
    let losses: Vec<_> = raced.clone().filter(|(_, counts)| is_loss(counts)).copied().collect();
    let raced = raced.count();
    let wins = raced - losses.len();
    Ok(format!(
        include_str!("page.md"),
        long = long(&rows),
        raced = raced,
        wins = wins,
        losses = if losses.is_empty() { "".into() } else { format!("\n{}", table(&losses)) },
        all = table(&rows),
        commit = commit,
        compiler = compiler,
        peers = peers,
    ))
}

/// Whether a peer is level with the AVX-512 kernel or ahead, in either way of calling it.
fn is_loss(counts: &Counts) -> bool {
    let ours = count_of(counts, TYPED).max(count_of(counts, "avx512"));
    best_peer(counts).is_some_and(|(_, peer)| Some(peer) <= ours)
}

fn table(rows: &[(Row, &Counts)]) -> String {
    let mut table =
        Table::new(["Call"].into_iter().chain(COLUMNS).chain(["Best peer", "Its count"]));
    for (row, counts) in rows {
        let ours = COLUMNS.map(|name| count_of(counts, name).map_or("".into(), |n| n.to_string()));
        let peer = best_peer(counts).map(|(name, count)| [name.into(), count.to_string()]);
        table.row([row.label()].into_iter().chain(ours).chain(peer.unwrap_or_default()));
    }
    table.finish()
}

/// Every contestant's instructions for 64 characters of a long text.
fn long(rows: &[(Row, &Counts)]) -> String {
    let both = DIRECTIONS.map(|direction| {
        let wanted = (direction, Call::Slice, Form::Standard, LONG);
        let found =
            rows.iter().find(|(row, _)| (row.direction, row.call, row.form, row.len) == wanted);
        found.expect("long slices are counted").1
    });
    let mut table = Table::new(["", "Encode", "÷ avx512", "Decode", "÷ avx512"]);
    let mut contestants: Vec<_> = both[1].iter().filter(|(name, _)| name != TYPED).collect();
    contestants.sort_by_key(|(name, count)| (!COLUMNS.contains(&name.as_str()), *count));
    for (name, _) in contestants {
        let cells = both.into_iter().flat_map(|counts| {
            let [count, ours] = [name, "avx512"].map(|name| count_of(counts, name).unwrap() as f64);
            [format!("{:.1}", count * 48.0 / LONG as f64), format!("{:.2}", count / ours)]
        });
        let owner = if COLUMNS.contains(&name.as_str()) { "any64, " } else { "" };
        table.row([format!("{owner}{name}")].into_iter().chain(cells));
    }
    table.finish()
}
