//! Blocks of armour, and the comments around them.

use super::{data, headers};
use crate::text::armour::{self, Armour, Marker};
use crate::text::class::{Class, Classes};
use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::position::{Position, is_line_break, line_len, lines};
use crate::text::rules::Envelope;
use crate::text::sink::CRC_24;
use crate::text::source::{MAX_LINE, TWO_DASHES, WIDE_CHARACTER};

/// A line of base64 this long is no word of a comment.
const LONG_LINE: usize = 40;
/// A line shorter than `---END` is neither armour nor meant as such.
const SHORTEST_MARKER: usize = 6;
/// How far the first BEGIN line is sought in a text that is not bare data.
const SEARCH: u64 = 64 << 20;
const SEARCH_NOTE: &str = "a BEGIN line is sought in the first 64 MiB only";

pub const NO_END: &str = "this BEGIN line has no END line";
pub const NO_BEGIN: &str = "this END line has no BEGIN line";
const SHARED_LINE: Words =
    ("text shares a line with BEGIN or END", "put BEGIN and END on lines of their own");

/// A line outside the blocks that is more than a comment.
enum Notable {
    Begin(Armour, Vec<u8>),
    SignedText,
    /// Skipping it may lose data. This is the problem, and the way out.
    Objection(Words),
}

type Words = (&'static str, &'static str);

/// Decodes every block. If there is none, the `fault` that the text has as bare data stands.
pub fn decode(reader: &mut Reader, fault: Fault) -> Result<(), Fault> {
    let mut next = Some(first_block(reader, fault)?);
    while let Some((line, position)) = next {
        next = match line {
            Notable::Begin(armour, label) => {
                block(reader, armour, label, position)?;
                find(reader, u64::MAX, true)
            }
            Notable::SignedText => signature(reader),
            Notable::Objection((problem, advice)) => {
                return Err(Fault::new(position, problem).advise(advice));
            }
        };
    }
    Ok(())
}

/// Finds the first BEGIN line, and returns it or else the first objection to what came before it.
fn first_block(reader: &mut Reader, fault: Fault) -> Result<(Notable, Position), Fault> {
    let (mut objection, until) = (None, reader.source.passed + SEARCH);
    let begin = loop {
        match find(reader, until, objection.is_none()) {
            Some(begin @ (Notable::Begin(..), _)) => break begin,
            Some((Notable::SignedText, _)) => break signature(reader).ok_or(fault)?,
            Some(first) => objection = Some(first),
            None if reader.source.passed < until || !fault.advice.is_empty() => return Err(fault),
            None => return Err(Fault { advice: SEARCH_NOTE, ..fault }),
        }
    };
    reader.sink.discard();
    Ok(objection.unwrap_or(begin))
}

/// Moves past signed text, which may hold anything, and the BEGIN line of its signature.
fn signature(reader: &mut Reader) -> Option<(Notable, Position)> {
    loop {
        let (line, position) = find(reader, u64::MAX, false)?;
        // The signer puts `- ` before each line of the text that starts with a dash.
        let is_quoted = reader.source.passed_since(position.offset).starts_with(b"- ");
        if matches!(line, Notable::Begin(..)) && !is_quoted {
            return Some((line, position));
        }
    }
}

/// Skips comments up to a notable line, if that starts before the offset `until`. It moves past a
/// marker, and what follows that in its line is next judged as a line of its own.
fn find(reader: &mut Reader, until: u64, may_object: bool) -> Option<(Notable, Position)> {
    let Reader { source, rules, .. } = reader;
    let (classes, is_utf16) = (&rules.classes, source.utf16.is_some());
    let mut is_line_start = true;
    while source.passed < until {
        let text = source.peek_lines();
        let (len, from) = (text.len(), if is_line_start { 0 } else { line_len(text) });
        is_line_start = is_line_break(*text.last()?);
        let found = lines(&text[from..]).find_map(|(start, line)| {
            line.get(..SHORTEST_MARKER)?;
            let line = &line[..line.len().min(MAX_LINE)];
            let content = without_mark(line.trim_ascii_start(), is_utf16);
            let (notable, marker_len) = match armour::marker(classes, content, None) {
                Some((Marker::Begin(armour, label), len)) => (Notable::Begin(armour, label), len),
                Some((Marker::SignedText, len)) => (Notable::SignedText, len),
                _ if !may_object => return None,
                Some(_) => (Notable::Objection((NO_BEGIN, "")), 0),
                None => (Notable::Objection(objection(classes, content, is_utf16)?), 0),
            };
            Some((from + start + line.len() - content.len(), notable, marker_len))
        });
        source.advance(found.as_ref().map_or(len, |(start, ..)| *start));
        if let Some((_, notable, marker_len)) = found.filter(|_| source.passed < until) {
            let position = source.position();
            source.advance(marker_len);
            return Some((notable, position));
        }
    }
    None
}

/// `line` without a byte-order mark, which each of several files may bring when they are joined.
fn without_mark(line: &[u8], is_utf16: bool) -> &[u8] {
    match line {
        [WIDE_CHARACTER, b'-', ..] if is_utf16 => &line[1..],
        _ => line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii_start(),
    }
}

/// Why skipping `line`, which is outside the blocks and is no marker, may lose data; and the way out.
fn objection(classes: &Classes, line: &[u8], is_utf16: bool) -> Option<Words> {
    let line = line.trim_ascii_end();
    // UTF-16 that is read as ASCII has a NUL beside each character.
    let has_nul = memchr::memchr_iter(0, line).any(|at| line.get(at + 1).is_some_and(|&it| it > 0));
    let dashes = line.iter().take_while(|&&byte| byte == b'-').count();
    let is_malformed = line[dashes..].starts_with(b"BEGIN") || line[dashes..].starts_with(b"END");
    let hides_block = || {
        armour::find_in_line(line, line.len()).is_some_and(|(_, len)| {
            let mut words = line[len..].split(|byte| !byte.is_ascii_alphanumeric());
            line[0] != b'#' && (line[len..].starts_with(b"\\") || words.any(|it| it.len() >= 16))
        })
    };
    if has_nul || (is_utf16 && line.contains(&TWO_DASHES)) {
        Some(("the file seems to hold a mix of encodings, or binary data", ""))
    } else if dashes >= 3 && is_malformed {
        Some((
            "this line is not armour of the form -----BEGIN LABEL----- or -----END LABEL-----",
            "",
        ))
    } else if line.contains(&b'-') && hides_block() {
        Some(SHARED_LINE)
    } else if is_plainly_data(classes, line) {
        Some((
            "base64 stands outside the armour, and may be more data, or a comment",
            "remove it, or decode it apart from the armour",
        ))
    } else {
        None
    }
}

/// Whether `line` is long and base64. It leaves out hexadecimal, even after a name, and most paths.
pub fn is_plainly_data(classes: &Classes, line: &[u8]) -> bool {
    let is_group = |group: &[u8]| {
        let symbols = classes.run(Class::Symbol, group);
        let pads = classes.run(Class::Pad, &group[symbols..]);
        symbols + pads == group.len() && (pads == 0 || symbols >= 2)
    };
    let is_hexadecimal = || {
        let value = line.splitn(2, |&byte| byte == b'=').last().unwrap_or(line);
        value.len() >= 16
            && value.iter().all(u8::is_ascii_hexdigit)
            && value.iter().any(u8::is_ascii_digit)
    };
    let capitals = || line.iter().filter(|byte| byte.is_ascii_uppercase()).count();
    let is_path = || line.contains(&b'/') && capitals() + 1 < line.len() / 8;
    line.len() >= LONG_LINE && line.chunks(4).all(is_group) && !is_hexadecimal() && !is_path()
}

/// Decodes from the end of a BEGIN marker to the end of its END marker.
fn block(
    reader: &mut Reader,
    armour: Armour,
    label: Vec<u8>,
    position: Position,
) -> Result<(), Fault> {
    let next = reader.source.skip(|byte| reader.rules.classes.is_margin(byte));
    if next.is_some_and(|next| !is_line_break(next)) {
        return Err(reader.fault(SHARED_LINE.0).advise(SHARED_LINE.1));
    }
    reader.source.skip_ending();
    if armour != Armour::Uuencode && !reader.rules.classes.is_data(b':') {
        headers::skip(reader, armour)?;
    }
    reader.begin(Envelope::Armour(armour));
    reader.sink.checksum = (armour == Armour::Pgp).then(|| CRC_24.digest());
    let end = Marker::End(armour, label);
    loop {
        let (marker, len) = data(reader)?.ok_or(Fault::new(position, NO_END))?;
        match marker {
            Marker::Checksum(sum) => {
                if reader.sink.checksum.take().is_some_and(|ours| ours.finalize() != sum) {
                    let fault = reader.fault("the checksum does not match the data");
                    reader.warn(
                        fault.because("the block may have been changed since it was written"),
                    );
                }
            }
            _ if marker == end => return reader.finish().map(|()| reader.source.advance(len)),
            Marker::End(..) => {
                return Err(reader.fault("this END line's label is not that of its BEGIN line"));
            }
            _ => return Err(Fault::new(position, NO_END)),
        }
        reader.source.advance(len);
    }
}
