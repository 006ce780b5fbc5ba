//! `--per-line`: each line is a text of its own.

use super::advice::Cause;
use super::error::{Error, Problem};
use super::reader::Reader;
use super::source::MAX_LINE;
use super::strict;
use any64::{Ignore, LineEnding};
use memchr::memchr2;

/// Under `--strict`, each line must have `ending`.
pub fn decode(reader: &mut Reader, ending: LineEnding) -> Result<(), Error> {
    let is_saved = reader.codec.ignore() != Ignore::Nothing;
    if is_saved {
        reader.detect_encoding()?;
    }
    let plain = reader.codec.with_wrap(0).with_ignore(Ignore::Nothing);
    reader.body.has_line_feed = Some(false);
    while reader.peek()?.is_some() {
        let position = reader.source.position();
        // Most lines are short, at hand, and nothing but a value.
        reader.body.reserve(MAX_LINE)?;
        let text = reader.source.text();
        match memchr2(b'\r', b'\n', &text[..text.len().min(MAX_LINE)]) {
            Some(len) if reader.body.push_value(&plain, &text[..len]) => reader.source.advance(len),
            found => {
                if found.is_none() {
                    reader.body.flush()?;
                }
                if is_saved {
                    reader.enter_data_url()?;
                }
                reader.data()?;
                reader.finish()?;
                reader.body.reserve(0)?;
            }
        }
        if reader.body.has_line_feed.take_if(|found| *found).is_some() {
            reader.warn(position, Problem::BreakInValue, Cause::BinaryValue);
        }
        reader.body.push_line_feed();
        if reader.source.text() == b"\r" {
            reader.body.flush()?;
        }
        if reader.mode.strict {
            strict::pass_ending(reader, ending)?;
        } else {
            reader.source.skip_ending()?;
        }
    }
    Ok(())
}
