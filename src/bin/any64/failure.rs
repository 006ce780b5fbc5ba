//! Messages for standard error.

use crate::text::Fault;
use clap::error::{ContextKind, ContextValue};
use std::{fmt::Display, io, path::Path};

/// Why the program stops early.
pub enum Failure {
    /// The reader has all that it wants, so there is nothing to report.
    ClosedPipe,
    Message(String),
}

impl Failure {
    /// One line about the file or flag called `name`.
    pub fn about(name: &str, what: impl Display) -> Self {
        Self::Message(format!("{name}: {}", escape(&what.to_string())))
    }

    pub fn invalid(name: &str, fault: Fault) -> Self {
        Self::about(name, format_args!("invalid input at {fault}"))
    }

    pub fn io(name: &str, error: &io::Error) -> Self {
        Self::about(name, describe(error))
    }

    pub fn write(name: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::about(name, format_args!("write error: {}", describe(error))),
        }
    }

    pub fn usage(mut error: clap::Error) -> Self {
        for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue] {
            if let Some(ContextValue::String(word)) = error.get(kind) {
                error.insert(kind, ContextValue::String(escape(word)));
            }
        }
        // This tip quotes the user's word as it was typed.
        error.remove(ContextKind::Suggested);
        let text = error.render().to_string();
        Self::Message(text.trim_start_matches("error: ").trim_end().to_owned())
    }
}

/// How messages refer to a file.
pub fn name_of(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name += &escape(chunk.valid());
        name += &chunk.invalid().escape_ascii().to_string();
    }
    name
}

/// Keeps `text` from breaking the line or commanding the terminal.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '\\' | '\'' | '"' => escaped.push(character),
            _ => escaped.extend(character.escape_debug()),
        }
    }
    escaped
}

pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().to_owned()
}
