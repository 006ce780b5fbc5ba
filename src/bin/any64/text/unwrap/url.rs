//! `data:` URLs, as browsers read them.

use crate::text::class::{Classes, FORM_FEED};
use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::position::is_line_break;
use crate::text::rules::Envelope;
use crate::text::source::MAX_LINE;
use any64::{DataUrl, DataUrlError};

/// Begins a text here, past the prefix of a `data:` URL if one comes next.
pub fn begin_bare_or_url(reader: &mut Reader) {
    let len = prefix_len(reader);
    reader.source.advance(len.unwrap_or(0));
    reader.begin(if len.is_some() { Envelope::Url } else { Envelope::Bare });
}

/// The length of the prefix, unless it could be data itself. Garbage may come first, such as a quote.
fn prefix_len(Reader { source, rules, .. }: &mut Reader) -> Option<usize> {
    let line = source.peek_line();
    let indent = rules.classes.indent(line);
    let len = match DataUrl::__prefix_len(&line[indent..]) {
        // A URL may be wrapped anywhere.
        Err(DataUrlError::NoComma) if !rules.mode.per_line => {
            DataUrl::__prefix_len(&source.peek(MAX_LINE)[indent..])
        }
        result => result,
    };
    let prefix = &source.text()[indent..][..len.ok()?];
    let may_be_data =
        prefix.iter().all(|&it| it.is_ascii_whitespace() || rules.classes.is_data(it));
    (!may_be_data).then_some(indent + prefix.len())
}

/// Undoes the percent-escapes in `text`, and cuts it off at a `#` or any other `%`.
///
/// Each escape becomes two form feeds and its byte. The decoder skips form feeds, and so every
/// character keeps its place. An escaped line break is a form feed too, since it ends no line.
pub fn unescape(classes: &Classes, text: &mut Vec<u8>) {
    let mut from = 0;
    while let Some(at) = memchr::memchr2(b'%', b'#', &text[from..]).map(|at| from + at) {
        from = at + 1;
        if classes.is_data(text[at]) {
            continue;
        }
        // The escape of a byte that the decoder would refuse is left, to be reported at its start.
        let is_valid =
            |&it: &u8| classes.is_data(it) || classes.is_margin(it) || it.is_ascii_whitespace();
        let Some(byte) = escaped_byte(&text[at..]).filter(is_valid) else {
            return text.truncate(at);
        };
        let byte = if is_line_break(byte) { FORM_FEED } else { byte };
        text[at..at + 3].copy_from_slice(&[FORM_FEED, FORM_FEED, byte]);
        from = at + 3;
    }
}

fn escaped_byte(text: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *text else { return None };
    Some((char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8)
}

/// Drops the fragment that `unescape` stopped at, or refuses the `%`. A browser would drop any
/// lines after a fragment too, but those may be data.
pub fn fragment(reader: &mut Reader) -> Result<(), Fault> {
    let text = reader.source.text();
    if text[0] == b'%' {
        let (byte, position) = (escaped_byte(text).unwrap_or(b'%'), reader.source.position());
        return Err(reader.unexpected(byte, position));
    }
    reader.source.skip_line();
    let is_skipped = |byte| reader.rules.classes.is_margin(byte) || is_line_break(byte);
    if reader.rules.mode.per_line || reader.source.skip(is_skipped).is_none() {
        return Ok(());
    }
    let fault = reader.fault("text follows the URL's fragment");
    Err(reader.explain(fault))
}
