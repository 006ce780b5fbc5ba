//! Reading a config file's bytes, however an editor saved them.
//!
//! This file names nothing else in the program, so that a fuzz target can include it.

use any64::Config;

/// Far more than ten keys need, and little enough that parsing stays in a few megabytes.
pub const MAX_LEN: usize = 16 << 10;

/// Parses TOML or JSON, in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
///
/// With a message that says where the fault is. It may quote the file, unescaped.
pub fn parse(bytes: &[u8]) -> Result<Config, String> {
    if bytes.len() > MAX_LEN {
        return Err(format!("too large for a config file: the limit is {} KiB", MAX_LEN >> 10));
    }
    let text = to_text(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_start_matches('\u{FEFF}');
    if text.contains('\0') {
        return Err("not a text in UTF-8 or UTF-16; save the config as UTF-8".to_owned());
    }
    match text.trim_start().get(..2) {
        Some("``") => {
            return Err("it starts with a Markdown fence; remove the ``` lines".to_owned());
        }
        Some("//" | "/*") => {
            return Err("JSON has no comments; remove them, or use TOML".to_owned());
        }
        _ => {}
    }
    parse_text(text).map_err(|message| match pasted_character(text) {
        Some((line, character)) => {
            format!(
                "{message} (line {line} holds U+{:04X}; retype it in ASCII)",
                u32::from(character)
            )
        }
        None => message,
    })
}

/// The first character outside a comment that is not ASCII, such as a no-break space, and its line.
fn pasted_character(text: &str) -> Option<(usize, char)> {
    (1..).zip(text.lines()).find_map(|(number, line)| {
        let mut code = line.chars().take_while(|&character| character != '#');
        Some((number, code.find(|character| !character.is_ascii())?))
    })
}

fn parse_text(text: &str) -> Result<Config, String> {
    // No TOML document starts with a brace, or is a JSON value.
    if text.trim_start().starts_with('{') || serde_json::from_str::<serde_json::Value>(text).is_ok()
    {
        return serde_json::from_str(text).map_err(|error| format!("invalid JSON config: {error}"));
    }
    toml::from_str(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        format!(
            "invalid TOML config: {} at line {line} column {column}",
            error.message().trim_end()
        )
    })
}

/// Keys and values are ASCII, so what a lossy conversion spoils is a comment or was wrong anyway.
fn to_text(bytes: &[u8]) -> String {
    let read_unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    // Half a unit becomes a NUL, which is refused.
    let units = bytes.chunks(2).map(|unit| unit.try_into().map_or(0, read_unit));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}
