//! Reading a config file's bytes, however an editor saved them.
//!
//! This file names nothing else in the program, so that a fuzz target can include it.

use any64::Config;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::Read;

/// Far more than ten keys need, and little enough that parsing stays in a few megabytes.
pub const MAX_LEN: usize = 16 << 10;

/// Parses TOML or JSON, in UTF-8, or in UTF-16 with a byte-order mark.
///
/// # Errors
///
/// With a message that says where the fault is. It may quote the file, unescaped.
pub fn parse(bytes: &[u8]) -> Result<Config, String> {
    if bytes.len() > MAX_LEN {
        return Err(format!("too large for a config file: the limit is {} KiB", MAX_LEN >> 10));
    }
    let mut text = Vec::new();
    let mut reader = DecodeReaderBytesBuilder::new().strip_bom(true).build(bytes);
    reader.read_to_end(&mut text).map_err(|error| error.to_string())?;
    // Keys and values are ASCII, so what a lossy conversion spoils is a comment or was wrong anyway.
    let text = &String::from_utf8_lossy(&text).replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0') {
        return Err("neither UTF-8 nor UTF-16 with a byte-order mark; save it as UTF-8".to_owned());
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
