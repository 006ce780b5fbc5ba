//! Unwrap: finds the data in a saved file, which is bare, a `data:` URL, or blocks of armour.

mod blocks;
mod data;
mod headers;
mod url;

pub use data::data;
pub use url::begin_bare_or_url;

use super::armour::Marker;
use super::decode::Reader;
use super::error::Fault;
use super::position::{is_line_break, last_line};
use super::rules::Envelope;
use super::source::{LOOK_AHEAD, MAX_LINE};

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    detect_encoding(reader);
    skip_empty_lines(reader);
    begin_bare_or_url(reader);
    let first_line = reader.source.peek_line().trim_ascii();
    if reader.envelope != Envelope::Bare
        || !reader.rules.seeks_armour()
        || blocks::is_plainly_data(&reader.rules.classes, first_line)
    {
        return unarmoured(reader).and_then(|()| reader.finish());
    }
    // The start is tried as bare data. It is all at hand, so nothing is read or written meanwhile.
    // Only if it is not bare data can it be the comment before a block of armour.
    let start = reader.source.position();
    reader.source.peek(LOOK_AHEAD + MAX_LINE);
    match unarmoured(reader) {
        Err(fault) if reader.source.passed - start.offset < LOOK_AHEAD as u64 => {
            reader.source.rewind(start);
            blocks::decode(reader, fault)
        }
        result => result.and_then(|()| reader.finish()),
    }
}

/// Drops a byte-order mark and recognises UTF-16. Call it first, if at all.
pub fn detect_encoding(Reader { source, rules, .. }: &mut Reader) {
    source.detect_encoding(rules.classes.is_data(0), rules.skips_garbage());
}

/// Decodes to the end of the input, and refuses armour.
fn unarmoured(reader: &mut Reader) -> Result<(), Fault> {
    Err(match data(reader)? {
        None => return Ok(()),
        Some((Marker::SignedText, _)) => reader.fault(blocks::NO_END),
        Some((Marker::End(..), _)) => reader.fault(blocks::NO_BEGIN),
        Some(_) => (reader.fault("this BEGIN line follows base64, or too much text (256 KiB)"))
            .because("what came before was taken for data")
            .advise("if it is a comment, remove it"),
    })
}

/// Moves past lines that hold nothing but margin. It stops at the start of a line, so that the
/// spaces there can still be judged.
fn skip_empty_lines(Reader { source, rules, .. }: &mut Reader) {
    // With `-i`, another alphabet's symbols are left for `doubt` to see.
    let is_margin = |byte: u8| rules.classes.is_margin(byte) && !b"-_+/".contains(&byte);
    loop {
        let text = source.peek_lines();
        // Whether more of a long line is at hand depends on how reads were cut.
        let text = &text[..text.len().min(MAX_LINE)];
        let len = text.iter().take_while(|&&byte| is_line_break(byte) || is_margin(byte)).count();
        match last_line(&text[..len]) {
            0 => return,
            len => source.advance(len),
        }
    }
}
