//! Explain: the likely cause of a fault, as a pure function of the bytes around it.
//!
//! The first row of `table` whose signs all show gives the words.

mod scene;
mod table;

pub use scene::{Scene, first_stray, is_assignment, is_no_value};
pub use table::{ASSIGNMENT, NO_VALUE, PSQL, PSQL_ADVICE, RESTORE_OR_SKIP, VALUES, VALUES_ADVICE};

use super::error::{Fault, Problem};
use regex_lite::Regex;
use std::sync::LazyLock;
use table::{Row, Sign, TABLE};

/// `fault`, with its likely cause if the table has one.
pub fn fault(scene: &Scene, fault: Fault) -> Fault {
    let row = rows().find(|(row, pattern)| fits(row, pattern, scene, Some(fault.problem)));
    row.map_or(fault, |(row, _)| fault.because(row.cause).advise(row.advice))
}

/// The cause, if there is one, that makes it wrong to skip what is not data in the scene's line.
pub fn why_not_to_skip(scene: &Scene) -> Option<&'static Row> {
    let mut rows = rows().filter(|(row, _)| row.spoils_skipping);
    rows.find(|(row, pattern)| fits(row, pattern, scene, None)).map(|(row, _)| row)
}

fn rows() -> impl Iterator<Item = (&'static Row, &'static Regex)> {
    static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
        TABLE.iter().map(|row| Regex::new(row.line).expect("the pattern is valid")).collect()
    });
    TABLE.iter().zip(PATTERNS.iter())
}

fn fits(row: &Row, pattern: &Regex, scene: &Scene, problem: Option<Problem>) -> bool {
    let shows = |sign: &Sign| match (sign, problem) {
        (Sign::Unexpected(bytes), Some(Problem::Unexpected(byte))) => bytes.contains(&byte),
        (Sign::Verdict(kinds), Some(Problem::Decoding(error))) => kinds.contains(&error.kind()),
        (Sign::Hint(word), Some(Problem::Decoding(error))) => {
            error.hint().is_some_and(|hint| hint.contains(word))
        }
        (Sign::Stray(bytes), _) => scene.has_stray(bytes),
        (Sign::Is(test), _) => test(scene),
        _ => false,
    };
    // A line of data alone has nothing to skip.
    (!row.spoils_skipping || !scene.is_line_data())
        && row.signs.iter().all(shows)
        && pattern.is_match(&String::from_utf8_lossy(scene.line))
}
