//! The shapes of a saved file: bare data, a `data:` URL, or blocks of armour with text around them.

use super::advice::Cause;
use super::body::CRC_24;
use super::class::{Class, Classes, is_line_break, last_line};
use super::envelope::{self, Armour, Marker};
use super::error::{Fault, Position};
use super::reader::Reader;
use super::source::{HALF_CHARACTER, LOOK_AHEAD, MAX_LINE, TWO_DASHES, WIDE_CHARACTER};

/// A line of base64 this long is no word of a comment.
const LONG_LINE: usize = 40;
/// How far the first BEGIN line is sought in a text that is not bare data.
const SEARCH: u64 = 64 << 20;
const SEARCH_NOTE: &str = " (a BEGIN line is sought in the first 64 MiB only)";
const NO_LIMIT: u64 = u64::MAX;

const NO_END: &str = "this BEGIN line has no END line";
const NO_BEGIN: &str = "this END line has no BEGIN line";
const WRONG_LABEL: &str = "this END line's label is not that of its BEGIN line";
const WRONG_SUM: &str = "the checksum does not match the data";
const SHARED_LINE: &str = "text shares a line with BEGIN or END";

/// A BEGIN line that was passed: its kind, its label and its place.
type Begin = (Armour, Vec<u8>, Position);

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    reader.detect_encoding();
    skip_empty_lines(reader);
    reader.begin_saved();
    let is_data = is_plainly_data(&reader.classes, reader.source.peek_line().trim_ascii());
    if reader.finds_armour() && !reader.is_url && !is_data {
        // The start is tried as bare data, with nothing written. Only if that fails is there armour.
        let start = reader.source.position();
        reader.source.peek(LOOK_AHEAD + MAX_LINE);
        if let Err(fault) = bare(reader, start.offset + LOOK_AHEAD as u64) {
            reader.source.rewind(start);
            let mut next = Some(first_block(reader, fault)?);
            while let Some(begin) = next {
                block(reader, begin)?;
                next = skip_to_block(reader, NO_LIMIT)?;
            }
            return Ok(());
        }
    }
    bare(reader, NO_LIMIT).and_then(|()| reader.finish())
}

/// Decodes up to `until`, and refuses armour.
fn bare(reader: &mut Reader, until: u64) -> Result<(), Fault> {
    let Some((marker, _)) = reader.data(until)? else { return Ok(()) };
    let (problem, cause) = match marker {
        Marker::SignedText if until < NO_LIMIT => (NO_END, Cause::LostLines),
        Marker::End(..) => (NO_BEGIN, reader.garbling_cause().unwrap_or(Cause::LostLines)),
        _ => ("this BEGIN line follows base64, or too much text (256 KiB)", Cause::FarArmour),
    };
    Err(reader.fault(problem, cause))
}

/// Stops at the start of a line, so that its blanks can still be judged.
fn skip_empty_lines(Reader { source, classes, .. }: &mut Reader) {
    let is_empty =
        |&&it: &&u8| is_line_break(it) || (classes.is_margin(it) && !b"-_+/".contains(&it));
    loop {
        let text = source.peek(MAX_LINE);
        let len = text.iter().take_while(is_empty).count();
        match last_line(&text[..len]) {
            0 if len < text.len() || len == 0 => return,
            lines => source.advance_lines(if lines > 0 { lines } else { len }, 1),
        }
    }
}

/// Moves past the first BEGIN line. Without one, the `fault` in the bare data stands.
fn first_block(reader: &mut Reader, fault: Fault) -> Result<Begin, Fault> {
    let (mut objection, until) = (None, reader.source.passed + SEARCH);
    loop {
        match skip_to_block(reader, until) {
            Ok(Some(begin)) => {
                reader.forget();
                return objection.map_or(Ok(begin), Err);
            }
            Ok(None) if objection.is_some() || reader.source.passed < until => {
                return Err(fault);
            }
            Ok(None) => return Err(Fault { note: SEARCH_NOTE, ..fault }),
            Err(new) => objection = objection.or(Some(new)),
        }
        reader.skip_line(until);
    }
}

/// Skips the text before, between or after blocks, and the BEGIN line that ends it. Signed text
/// lifts the limit `until`.
fn skip_to_block(reader: &mut Reader, mut until: u64) -> Result<Option<Begin>, Fault> {
    let mut is_signed = false;
    while reader.source.skip(until, |byte| byte.is_ascii_whitespace()).is_some() {
        let (position, line) = (reader.source.position(), reader.source.peek_line().to_vec());
        // Where files were joined, each may have its byte-order mark.
        let has_wide_mark =
            reader.source.utf16.is_some() && line.starts_with(&[WIDE_CHARACTER, b'-']);
        if has_wide_mark || line.starts_with("\u{FEFF}".as_bytes()) {
            reader.source.advance(if has_wide_mark { 1 } else { 3 });
            continue;
        }
        match envelope::marker(&reader.classes, &line, None) {
            Some((Marker::Begin(armour, label), len))
                if !(is_signed && line.starts_with(b"- ")) =>
            {
                reader.source.advance(len);
                return Ok(Some((armour, label, position)));
            }
            _ if is_signed => {}
            Some((Marker::SignedText, _)) => (is_signed, until) = (true, NO_LIMIT),
            Some(_) => return Err(reader.fault(NO_BEGIN, Cause::LostLines)),
            None => objection_to(reader, line.trim_ascii_end()).map_or(Ok(()), Err)?,
        }
        reader.skip_line(until);
    }
    Ok(None)
}

/// Why skipping `line`, which is outside the blocks, may lose data.
fn objection_to(reader: &Reader, line: &[u8]) -> Option<Fault> {
    // Text in another encoding than the file's, such as another block, cannot be read.
    let foreign = (0..line.len()).find(|&at| match line[at..] {
        [TWO_DASHES | HALF_CHARACTER, ..] => reader.source.utf16.is_some(),
        _ => matches!(line[at..], [0, 1..=255, ..]),
    });
    let hides_block = envelope::find(line, line.len(), None).is_some_and(|(_, len)| {
        let mut words = line[len..].split(|byte| !byte.is_ascii_alphanumeric());
        line[0] != b'#' && (line[len..].starts_with(b"\\") || words.any(|word| word.len() >= 16))
    });
    let (problem, cause) = match foreign {
        Some(at) => (reader.problem_with(line[at]), Cause::MixedEncodings),
        _ if envelope::is_malformed(line) => {
            ("this line is not well-formed armour".into(), Cause::ArmourForm)
        }
        _ if hides_block => (SHARED_LINE.into(), Cause::ArmourOnOneLine),
        _ if !is_plainly_data(&reader.classes, line) => return None,
        _ => ("base64 stands outside the armour".into(), Cause::DataOrComment),
    };
    Some(reader.source.position().plus(foreign.unwrap_or(0)).fault(problem, cause))
}

/// Decodes from the end of a BEGIN marker to the end of its END marker.
fn block(reader: &mut Reader, (armour, label, position): Begin) -> Result<(), Fault> {
    let next = reader.source.skip(NO_LIMIT, |byte| reader.classes.is_margin(byte));
    if next.is_some_and(|next| !is_line_break(next)) {
        return Err(reader.fault(SHARED_LINE, Cause::ArmourOnOneLine));
    }
    reader.source.skip_ending();
    if armour != Armour::Uuencode && !reader.classes.is_data(b':') {
        skip_headers(reader, armour)?;
    }
    let line = reader.source.peek_line().trim_ascii();
    if line.len() >= 16 && hex_digits(line) >= line.len() / 4 {
        reader.warn(reader.fault("the block holds hexadecimal", Cause::Hexadecimal));
    }
    reader.begin(Some(armour), false);
    reader.body.checksum = (armour == Armour::Pgp).then(|| CRC_24.digest());
    let end = Marker::End(armour, label);
    loop {
        let (marker, len) =
            reader.data(NO_LIMIT)?.ok_or(position.fault(NO_END, Cause::LostLines))?;
        let ours = reader.body.checksum.clone().map(|checksum| checksum.finalize());
        match marker {
            Marker::Checksum(sum) if ours == Some(sum) => {}
            Marker::Checksum(_) => reader.warn(reader.fault(WRONG_SUM, Cause::DamagedBlock)),
            _ if marker == end => return reader.finish().map(|()| reader.source.advance(len)),
            Marker::End(..) => return Err(reader.fault(WRONG_LABEL, Cause::JoinedBlocks)),
            _ => return Err(position.fault(NO_END, Cause::LostLines)),
        }
        reader.source.advance(len);
    }
}

/// Moves from the line after BEGIN to the first line of data. A header runs on where the next line is
/// indented in PEM, and after a backslash in SSH.
fn skip_headers(reader: &mut Reader, armour: Armour) -> Result<(), Fault> {
    // The indent of the header that the next line may continue, and the first line that did.
    let (mut header_indent, mut continuation, mut runs_on) = (None, None, false);
    while !reader.source.peek(1).is_empty() {
        let (position, line) = (reader.source.position(), reader.source.peek_line());
        let indent = line.iter().take_while(|&&byte| reader.classes.is_margin(byte)).count();
        let is_indented = armour == Armour::Pem && header_indent.is_some_and(|it| indent > it);
        if runs_on || indent == line.len() || envelope::is_header(&line[indent..]) {
            (header_indent, continuation) = ((indent < line.len()).then_some(indent), None);
        } else if is_indented && envelope::marker(&reader.classes, line, None).is_none() {
            continuation.get_or_insert(position);
        } else {
            break;
        }
        reader.skip_line(NO_LIMIT);
        let (text, at) = reader.source.with_history();
        runs_on =
            armour == Armour::Ssh && text[last_line(&text[..at])..at].trim_ascii().ends_with(b"\\");
        reader.source.skip_ending();
    }
    let problem = "an indented line follows a header";
    continuation.map_or(Ok(()), |line: Position| Err(line.fault(problem, Cause::HeaderOrData)))
}

/// How many decimal digits `text` has, if it is all hexadecimal.
fn hex_digits(text: &[u8]) -> usize {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    if text.iter().all(u8::is_ascii_hexdigit) { digits.count() } else { 0 }
}

/// Whether `line` is long and base64. It leaves out hexadecimal, even after a name, and most paths.
fn is_plainly_data(classes: &Classes, line: &[u8]) -> bool {
    let is_group = |group: &[u8]| {
        let symbols = classes.run(Class::Symbol, group);
        let pads = classes.run(Class::Pad, &group[symbols..]);
        symbols + pads == group.len() && (pads == 0 || symbols >= 2)
    };
    let value = line.splitn(2, |&byte| byte == b'=').last().unwrap_or(line);
    let capitals = || line.iter().filter(|byte| byte.is_ascii_uppercase()).count();
    (line.len() >= LONG_LINE && line.chunks(4).all(is_group))
        && (hex_digits(value) == 0 || value.len() < 16)
        && !(line.contains(&b'/') && capitals() + 1 < line.len() / 8)
}
