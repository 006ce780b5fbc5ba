//! The spellings that GNU `base64` accepts and clap does not.

use any64::Ignore;
use clap::{Arg, Command};
use std::ffi::{OsStr, OsString};
use std::{fs, num::IntErrorKind::PosOverflow};

/// Any start of one of these names means it, whatever other flags there are.
const NAMES: [&str; 5] = ["decode", "ignore-garbage", "wrap", "help", "version"];

/// Expands GNU's abbreviations, and joins the flags whose value is optional to that value.
pub fn spell_out(command: &Command, words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut words = words.peekable();
    let mut spelled = Vec::from_iter(words.next());
    while let Some(mut word) = words.next() {
        if word == "--" {
            spelled.push(word);
            break;
        }
        if let Some(long) = word.to_str().and_then(|word| word.strip_prefix("--")) {
            word = match words.next_if(|next| is_optional_value(long, next)) {
                Some(value) => format!("--{long}={}", value.display()).into(),
                None => expand(long).into(),
            };
        }
        // A value may look like a flag.
        let value = words.next_if(|_| awaits_value(command, &word));
        spelled.push(word);
        spelled.extend(value);
    }
    spelled.extend(words);
    spelled
}

fn is_optional_value(flag: &str, word: &OsStr) -> bool {
    word.to_str().is_some_and(|word| match flag {
        // A word that is neither a flag nor a file fails either way, so it may as well be a typo.
        "ignore" => {
            word.parse::<Ignore>().is_ok()
                || (!word.starts_with('-') && matches!(fs::exists(word), Ok(false)))
        }
        "concatenated" => word.to_ascii_lowercase().parse::<bool>().is_ok(),
        _ => false,
    })
}

fn expand(long: &str) -> String {
    let (name, value) = long.split_at(long.find('=').unwrap_or(long.len()));
    let is_ours = name.is_empty() || (name == "ignore" && !value.is_empty());
    let full = NAMES.into_iter().find(|full| !is_ours && full.starts_with(name));
    format!("--{}{value}", full.unwrap_or(name))
}

fn awaits_value(command: &Command, word: &OsStr) -> bool {
    let needs_value = |arg: &&Arg| arg.get_action().takes_values() && !arg.is_require_equals_set();
    let flags = || command.get_arguments().filter(needs_value);
    let word = word.to_string_lossy();
    if let Some(long) = word.strip_prefix("--") {
        return flags().any(|arg| {
            arg.get_long_and_visible_aliases().is_some_and(|names| names.contains(&long))
        });
    }
    // In a cluster, the first letter that takes a value takes the rest of the word as that.
    let letters: Vec<char> =
        flags().filter_map(Arg::get_short_and_visible_aliases).flatten().collect();
    word.starts_with('-') && word.find(&letters[..]) == Some(word.len() - 1)
}

/// Reads a width as `strtoimax` does. One that is too large for it means no wrapping.
pub fn parse_width(word: &str) -> Result<usize, &'static str> {
    match word.trim_ascii_start().parse::<i64>() {
        Ok(width @ 0..) => Ok(width.try_into().unwrap_or(usize::MAX)),
        Err(error) if *error.kind() == PosOverflow && is_number(word) => Ok(0),
        _ => Err("invalid wrap size; give a whole number of columns, or 0 for one line"),
    }
}

/// Parsing reports an overflow before it has seen every character.
fn is_number(word: &str) -> bool {
    word.trim_ascii_start().bytes().skip(1).all(|byte| byte.is_ascii_digit())
}
