//! The counts of a run, and their text: a row to a line, as `label | name count | name count`.

use crate::ours::COLUMNS;
use std::{fmt, str::FromStr};

/// Each contestant's name, and its instructions for one call.
pub type Counts = Vec<(String, u64)>;

pub struct Tally {
    pub rows: Vec<(String, Counts)>,
}

impl Tally {
    pub fn row(&self, label: &str) -> Option<&Counts> {
        self.rows.iter().find(|(other, _)| other == label).map(|(_, counts)| counts)
    }
}

pub fn count_of(counts: &Counts, name: &str) -> Option<u64> {
    counts.iter().find(|(other, _)| other == name).map(|&(_, count)| count)
}

pub fn best_peer(counts: &Counts) -> Option<(&str, u64)> {
    let all = counts.iter().map(|(name, count)| (name.as_str(), *count));
    all.filter(|(name, _)| !COLUMNS.contains(name)).min_by_key(|&(_, count)| count)
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (label, counts) in &self.rows {
            let cells: String = counts.iter().map(|(name, n)| format!(" | {name} {n}")).collect();
            writeln!(formatter, "{label}{cells}")?;
        }
        Ok(())
    }
}

impl FromStr for Tally {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let count = |cell: &str| {
            let (name, count) = cell.rsplit_once(' ')?;
            Some((name.to_owned(), count.parse().ok()?))
        };
        let row = |line: &str| {
            let (label, cells) = line.split_once(" | ")?;
            Some((label.to_owned(), cells.split(" | ").map(count).collect::<Option<_>>()?))
        };
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        let rows = lines.map(|line| row(line).ok_or_else(|| format!("{line:?} is not a row")));
        Ok(Self { rows: rows.collect::<Result<_, _>>()? })
    }
}
