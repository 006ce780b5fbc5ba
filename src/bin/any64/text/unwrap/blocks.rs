//! Blocks of armour, and the comments around them.

use super::{comment, data, headers, lookalikes};
use crate::text::armour::{self, Armour, Marker, SIGNATURE};
use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::explain::OWN_LINES;
use crate::text::position::{Position, is_line_break};
use crate::text::rules::Envelope;
use crate::text::sink::CRC_24;
use crate::text::source::MAX_LINE;

/// A line shorter than `---END` is neither armour nor meant as such.
const SHORTEST_MARKER: usize = 6;
/// How far the first BEGIN line is sought in a text that is not bare data.
const SEARCH: u64 = 64 << 20;
const SEARCH_NOTE: &str = "a BEGIN line is sought in the first 64 MiB only";
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

const NO_END: &str = "this BEGIN line has no END line";
pub const NO_BEGIN: &str = "this END line has no BEGIN line";
pub const NO_SIGNATURE: &str = "this signed text has no signature";

/// A BEGIN marker that has just been passed.
struct Begin {
    armour: Armour,
    label: Vec<u8>,
    position: Position,
}

/// Decodes every block. If there is none, the `fault` that the text has as bare data stands.
pub fn decode(reader: &mut Reader, fault: Fault) -> Result<(), Fault> {
    let (mut objection, until) = (None, reader.source.passed + SEARCH);
    let mut next = loop {
        match next_block(reader, until) {
            Ok(Some(begin)) => break Some(begin),
            Ok(None) if reader.source.passed < until || !fault.advice.is_empty() => {
                return Err(fault);
            }
            Ok(None) => return Err(fault.advise(SEARCH_NOTE)),
            // It counts only if there is a block for this line to be a comment on.
            Err(fault) => objection = objection.or(Some(fault)),
        }
    };
    reader.sink.discard();
    objection.map_or(Ok(()), Err)?;
    while let Some(begin) = next {
        block(reader, begin)?;
        next = next_block(reader, u64::MAX)?;
    }
    Ok(())
}

/// Moves past comments and the next BEGIN marker, if that comes before the offset `until`. What
/// follows an END marker is judged as a line of its own. A comment that is refused is passed too.
fn next_block(reader: &mut Reader, until: u64) -> Result<Option<Begin>, Fault> {
    let Reader { source, rules, .. } = reader;
    let mut is_line_start = true;
    while source.skip(is_line_break).is_some() && source.passed < until {
        let line = source.peek_line();
        let len = line.len();
        if len < SHORTEST_MARKER {
            source.advance(len);
            continue;
        }
        // Each of several files may bring a mark when they are joined.
        let line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
        let mark_len = len - line.len();
        let objection = match armour::marker(&rules.classes, line, None).filter(|_| is_line_start) {
            Some((Marker::Begin(armour, label), end)) => {
                let position = source.position();
                source.advance(mark_len + end);
                return Ok(Some(Begin { armour, label, position }));
            }
            Some((Marker::SignedText, _)) => return signature(reader).map(Some),
            Some(_) => Some((NO_BEGIN, "")),
            None if is_line_start && comment::is_data(&rules.classes, line.trim_ascii()) => {
                Some(comment::DATA)
            }
            None => comment::hidden_data(line),
        };
        let fault = objection.map(|it| Fault::new(source.position(), it.0).advise(it.1));
        // A long line is judged in parts, which overlap so that no sign is cut in two.
        is_line_start = len < MAX_LINE;
        source.advance(if is_line_start { len } else { len - comment::LONGEST_SIGN });
        fault.map_or(Ok(()), Err)?;
    }
    Ok(None)
}

/// Moves past signed text, which may hold anything, and its signature's BEGIN marker. The signer
/// puts `- ` before a line that starts with a dash, so only that marker has the indent of the headers.
fn signature(Reader { source, rules, .. }: &mut Reader) -> Result<Begin, Fault> {
    let start = source.position();
    source.skip_line();
    source.skip_ending();
    let indent = rules.classes.indent(source.peek_line());
    loop {
        source.skip_line();
        source.skip(is_line_break).ok_or(Fault::new(start, NO_SIGNATURE))?;
        let line = source.peek_line();
        if line.get(indent..).is_some_and(|rest| rest.starts_with(SIGNATURE.as_bytes()))
            && let Some((Marker::Begin(armour, label), end)) =
                armour::marker(&rules.classes, line, None)
        {
            let position = source.position();
            source.advance(end);
            return Ok(Begin { armour, label, position });
        }
    }
}

/// Decodes from the end of a BEGIN marker to the end of its END marker.
fn block(reader: &mut Reader, Begin { armour, label, position }: Begin) -> Result<(), Fault> {
    if label.starts_with(b"OpenVPN Static key") {
        return Err(Fault::new(position, "OpenVPN's static key is hexadecimal, and not base64"));
    }
    let next = reader.source.skip(|byte| reader.rules.classes.is_margin(byte));
    if next.is_some_and(|next| !is_line_break(next)) {
        return Err(reader.fault("text shares a line with BEGIN").advise(OWN_LINES));
    }
    reader.source.skip_ending();
    if armour != Armour::Uuencode && !reader.rules.classes.is_data(b':') {
        headers::skip(reader, armour)?;
    }
    reader.begin(Envelope::Armour(armour));
    reader.sink.checksum = (armour == Armour::Pgp).then(|| CRC_24.digest());
    let mut ending = data(reader)?;
    lookalikes::template(reader).map_or(Ok(()), Err)?;
    if let Some((Marker::Checksum(sum), len)) = ending {
        let (line, last_symbol) = (reader.source.position(), reader.last_symbol);
        let is_right = reader.sink.checksum.take().is_some_and(|ours| ours.finalize() == sum);
        reader.source.advance(len);
        ending = data(reader)?;
        if !is_right || reader.last_symbol != last_symbol {
            return Err(Fault::new(line, "the checksum does not match the data"));
        }
    }
    match ending {
        Some((Marker::End(ours, name), len)) if ours == armour && name == label => {
            reader.finish().map(|()| reader.source.advance(len))
        }
        Some((Marker::End(..), _)) => {
            Err(reader.fault("this END line's label is not that of its BEGIN line"))
        }
        _ => Err(Fault::new(position, NO_END)),
    }
}
