//! Unwrap: finds the data in a saved file, which is bare, a `data:` URL, or blocks of armour.

mod blocks;
mod comment;
mod data;
mod headers;
mod lookalikes;
pub mod url;

pub use data::data;

use super::armour::Marker;
use super::decode::Reader;
use super::error::Fault;
use super::position::is_line_break;
use super::rules::Envelope;
use super::source::{LOOK_AHEAD, MAX_LINE};

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    reader.source.skip(is_line_break);
    if url::skip_prefix(reader)? {
        return url::decode(reader).and_then(|()| reader.finish());
    }
    reader.begin(Envelope::Bare);
    let first_line = reader.source.peek_line().trim_ascii();
    let may_be_comment =
        reader.rules.seeks_armour() && !comment::is_data(&reader.rules.classes, first_line);
    // The start is tried as bare data. It is all at hand, so nothing is read or written meanwhile.
    // Only if it is not bare data can it be the comment before a block of armour.
    reader.source.peek(if may_be_comment { LOOK_AHEAD + MAX_LINE } else { 0 });
    let lookalike = lookalikes::at_start(reader);
    let Err(fault) = unarmoured(reader) else {
        lookalike.map_or_else(|| reader.finish(), Err)?;
        return lookalikes::at_end(reader).map_or(Ok(()), Err);
    };
    let fault = lookalike.unwrap_or(fault);
    if !may_be_comment || reader.source.passed - reader.start.offset >= LOOK_AHEAD as u64 {
        return Err(fault);
    }
    reader.source.rewind(reader.start);
    blocks::decode(reader, fault)
}

/// Decodes to the end of the input, and refuses armour.
fn unarmoured(reader: &mut Reader) -> Result<(), Fault> {
    Err(match data(reader)? {
        None => return Ok(()),
        Some((Marker::SignedText, _)) => reader.fault(blocks::NO_SIGNATURE),
        Some((Marker::End(..), _)) => reader.fault(blocks::NO_BEGIN),
        Some(_) => (reader.fault("this BEGIN line follows base64, or too much text (256 KiB)"))
            .advise("if that is a comment, remove it"),
    })
}
