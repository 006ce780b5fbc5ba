//! `--per-line`: each line is a text of its own.

use super::advice::Cause;
use super::class::{Class, Classes};
use super::error::Fault;
use super::reader::{Reader, no_value};
use super::source::MAX_LINE;
use super::strict;
use any64::{Ignore, LineEnding};
use memchr::memchr2;

/// Under `--strict`, each line must have `ending`.
pub fn decode(reader: &mut Reader, ending: LineEnding) -> Result<(), Fault> {
    if reader.codec.ignore() != Ignore::Nothing {
        reader.detect_encoding();
    }
    let plain = reader.codec.with_wrap(0).with_ignore(Ignore::Nothing).with_concatenated(false);
    reader.body.has_line_feed = Some(false);
    while reader.peek().is_some() {
        // Most lines are short, at hand, and nothing but a value.
        let (position, text) = (reader.source.position(), reader.source.text());
        let line = memchr2(b'\r', b'\n', &text[..text.len().min(MAX_LINE)]).map(|len| &text[..len]);
        match line.map(|line| (line.len(), value_in(&reader.classes, line))) {
            Some((len, value))
                if no_value(value).is_none() && reader.body.push_value(&plain, value) =>
            {
                reader.source.advance(len);
            }
            _ => {
                if line.is_none() {
                    reader.body.flush();
                }
                reader.begin_saved();
                reader.data(u64::MAX)?;
                reader.finish()?;
            }
        }
        if reader.body.has_line_feed.take_if(|found| *found).is_some() {
            reader.warn(position.fault("this value holds a line feed", Cause::BinaryValue));
        }
        reader.body.push_line_feed();
        if reader.source.text() == b"\r" {
            reader.body.flush();
        }
        if reader.mode.strict {
            strict::pass_ending(reader, ending)?;
        } else {
            reader.source.skip_ending();
        }
    }
    Ok(())
}

/// `line` without the blanks at its ends, if it is then whole groups. Otherwise they may be symbols.
fn value_in<'a>(classes: &Classes, line: &'a [u8]) -> &'a [u8] {
    let rest = &line[classes.run(Class::Blank, line)..];
    let len = rest.iter().rposition(|&it| classes.of(it) != Class::Blank).map_or(0, |at| at + 1);
    if len.is_multiple_of(4) { &rest[..len] } else { line }
}
