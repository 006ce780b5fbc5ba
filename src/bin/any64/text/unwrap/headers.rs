//! The headers between a BEGIN line and the data.

use super::skip_empty_lines;
use crate::text::armour::{self, Armour};
use crate::text::class::Classes;
use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::position::{last_line, line_len};
use crate::text::source::MAX_LINE;

/// A line of several words, all shorter than this, is text rather than data with a stray space.
const LONG_WORD: usize = 12;
const ADVICE: &str = "put an empty line just after the headers, and give each a name and a colon";

/// Moves from the line after BEGIN to the first line of data. A header runs on where the next line is
/// indented in PEM, and after a backslash in SSH.
pub fn skip(reader: &mut Reader, armour: Armour) -> Result<(), Fault> {
    let classes = &reader.rules.classes;
    // The indent of the header that the next line may continue, and the first line that did.
    let (mut header_indent, mut continuation, mut runs_on) = (None, None, false);
    let mut has_empty_line = false;
    while !reader.source.peek(1).is_empty() {
        let line = reader.source.peek_line();
        let indent = classes.indent(line);
        let is_empty = indent == line.len();
        let is_indented = armour == Armour::Pem && header_indent.is_some_and(|it| indent > it);
        if runs_on
            || is_empty
            || is_header(&line[indent..], armour == Armour::Pgp && !has_empty_line)
        {
            (header_indent, continuation) = ((!is_empty).then_some(indent), None);
        } else if is_indented && armour::marker(classes, line, None).is_none() {
            continuation.get_or_insert_with(|| reader.source.position());
        } else {
            break;
        }
        reader.source.skip_line();
        runs_on = armour == Armour::Ssh && {
            let passed = reader.source.passed_since(0);
            passed[last_line(passed)..].trim_ascii_end().ends_with(b"\\")
        };
        reader.source.skip_ending();
        if is_empty {
            has_empty_line = true;
            skip_empty_lines(reader);
        }
    }
    if let Some(position) = continuation {
        let fault = Fault::new(position, "an indented line follows a header");
        return Err(fault.because("it may continue the header, or be data").advise(ADVICE));
    }
    let needs_empty_line =
        armour == Armour::Pgp || (armour == Armour::Pem && header_indent.is_some());
    if needs_empty_line && !has_empty_line { check_broken_header(reader, armour) } else { Ok(()) }
}

/// Whether `line` starts a header, and is not data with a stray colon. Where only headers can stand,
/// the name may be anything.
fn is_header(line: &[u8], has_any_name: bool) -> bool {
    let Some(colon) = memchr::memchr(b':', line).filter(|&at| at > 0) else { return false };
    let (name, value) = (&line[..colon], &line[colon + 1..]);
    // SSH's private headers start with `x-`.
    let is_private = name.starts_with(b"x-") && name.iter().all(u8::is_ascii_graphic);
    let is_name = is_private || name.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'-');
    match value {
        [b' ' | b'\t', _, ..] => is_name || has_any_name,
        _ => is_name && (name.contains(&b'-') || (name.len() < 20 && value.len() < 2)),
    }
}

/// An empty line should have ended the headers, and has not. If one is still to come, with data
/// after it, the lines before it may be a header that was folded or has lost its colon.
fn check_broken_header(reader: &mut Reader, armour: Armour) -> Result<(), Fault> {
    let classes = &reader.rules.classes;
    let text = reader.source.peek(MAX_LINE);
    if !has_data_after_empty_line(classes, armour, text) {
        return Ok(());
    }
    let line = text[..line_len(text)][classes.indent(text)..].trim_ascii_end();
    let mut words = line.split(|&byte| byte == b' ');
    let is_text = words.clone().count() > 1 && words.all(|word| word.len() < LONG_WORD);
    let fault =
        reader.fault("this line is no header, but comes before the empty line that ends them");
    let fault = fault.because("it may be a broken header, or data").advise(ADVICE);
    if is_text {
        return Err(fault);
    }
    reader.warn(fault);
    Ok(())
}

/// Whether the block that `text` starts in has an empty line, and data after that.
fn has_data_after_empty_line(classes: &Classes, armour: Armour, mut text: &[u8]) -> bool {
    let mut has_empty_line = false;
    while !text.is_empty() {
        let (line, rest) = text.split_at(line_len(text));
        if armour::marker(classes, line, Some(armour)).is_some() {
            break;
        } else if classes.indent(line) == line.len() {
            has_empty_line = true;
        } else if has_empty_line {
            return true;
        }
        text = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
    }
    false
}
