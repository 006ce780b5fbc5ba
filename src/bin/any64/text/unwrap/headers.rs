//! The headers between a BEGIN line and the data.

use crate::text::armour::{self, Armour};
use crate::text::class::Classes;
use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::position::{is_line_break, line_len};
use crate::text::source::MAX_LINE;

/// Moves from the line after BEGIN to the first line of data.
///
/// A header runs on where the next line is indented in PEM, and after a backslash in SSH. An empty
/// line ends PEM's and PGP's headers.
pub fn skip(reader: &mut Reader, armour: Armour) -> Result<(), Fault> {
    let Reader { source, rules, .. } = reader;
    let classes = &rules.classes;
    // The indent of the last header, until an empty line has come.
    let mut open_header = None;
    let (mut runs_on, mut has_empty_line) = (false, false);
    while !source.peek(1).is_empty() {
        let line = source.peek_line();
        let indent = classes.indent(line);
        let is_empty = indent == line.len();
        let is_folded = armour == Armour::Pem && open_header.is_some_and(|it| indent > it);
        if is_empty {
            (open_header, has_empty_line) = (None, true);
        } else if !runs_on && armour::marker(classes, line, None).is_some() {
            break;
        } else if !runs_on && !is_folded {
            if !is_header(classes, &line[indent..]) {
                break;
            }
            open_header = Some(indent);
        }
        source.skip_line();
        runs_on = armour == Armour::Ssh && source.passed_since(0).ends_with(b"\\");
        source.skip_ending();
        if is_empty {
            source.skip(is_line_break);
        }
    }
    let is_broken = match armour {
        Armour::Pem => open_header.is_some(),
        Armour::Pgp if has_empty_line => open_header.is_some(),
        Armour::Pgp => open_header.is_some() || has_gap(classes, source.peek(MAX_LINE)),
        _ => false,
    };
    if is_broken {
        let fault = reader.fault("no empty line ends the headers here");
        return Err(fault.because("a header may be broken, or taken for data").advise(
            "put each header on one line, with a name and a colon, and an empty line after the last",
        ));
    }
    Ok(())
}

/// Whether `line` starts a header, and is not data with a stray colon.
fn is_header(classes: &Classes, line: &[u8]) -> bool {
    let Some(colon @ 1..) = memchr::memchr(b':', line) else { return false };
    let name = &line[..colon];
    matches!(line.get(colon + 1), Some(b' ' | b'\t'))
        || name.iter().any(|&byte| byte == b'-' && !classes.is_data(byte))
        // An editor may have trimmed the space before an empty value.
        || matches!(name, b"Comment" | b"Subject" | b"Version")
}

/// Whether the PGP block that `text` starts in has an empty line with data after it. By the grammar,
/// what comes before that line is then headers.
fn has_gap(classes: &Classes, mut text: &[u8]) -> bool {
    let mut has_empty_line = false;
    while !text.is_empty() {
        let (line, rest) = text.split_at(line_len(text));
        if armour::marker(classes, line, Some(Armour::Pgp)).is_some() {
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
