//! `--per-line`: each line is a text of its own.

use super::class::{Class, Classes};
use super::decode::Reader;
use super::error::Fault;
use super::explain::is_no_value;
use super::position::line_len;
use super::rules::Envelope;
use super::source::MAX_LINE;
use super::{strict, unwrap};
use any64::{Codec, Ignore};

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    let rules = reader.rules;
    let is_saved = rules.codec.ignore() != Ignore::Nothing;
    if is_saved {
        unwrap::detect_encoding(reader);
    }
    let plain = rules.codec.with_wrap(0).with_ignore(Ignore::Nothing).with_concatenated(false);
    reader.sink.has_line_feed = Some(false);
    loop {
        if !reader.source.has_line() {
            reader.sink.flush();
        }
        if reader.sink.failure.is_some() || reader.source.peek(1).is_empty() {
            return Ok(());
        }
        if !take_plain_value(reader, &plain) {
            if is_saved {
                unwrap::begin_bare_or_url(reader);
                unwrap::data(reader)?;
            } else {
                reader.begin(Envelope::Bare);
                reader.take_all()?;
            }
            reader.finish()?;
        }
        if reader.sink.has_line_feed.take_if(|found| *found).is_some() {
            let fault = reader.fault("this line's value holds a line feed");
            reader.warn(fault.because("the output has more lines than the input"));
        }
        reader.sink.end_line();
        // The LF that may follow a CR can be long in coming.
        if reader.source.text() == b"\r" {
            reader.sink.flush();
        }
        if rules.mode.strict {
            let len = strict::ending_len(reader)?;
            reader.source.advance(len);
        } else {
            reader.source.skip_ending();
        }
    }
}

/// Decodes the line in one call, if it is at hand and is a value that leaves no doubt. Most are.
fn take_plain_value(Reader { rules, source, sink, .. }: &mut Reader, plain: &Codec) -> bool {
    let text = &source.text()[..source.text().len().min(MAX_LINE)];
    let len = line_len(text);
    let value = value_in(&rules.classes, &text[..len]);
    if len == text.len() || is_no_value(value) {
        return false;
    }
    let Ok(written) = plain.decode_slice(value, sink.room()) else { return false };
    sink.keep(written);
    source.advance(len);
    true
}

/// `line` without the blanks at its ends, if it is then whole groups. Otherwise they may be symbols.
fn value_in<'a>(classes: &Classes, line: &'a [u8]) -> &'a [u8] {
    let rest = &line[classes.run(Class::Blank, line)..];
    let len = rest.iter().rposition(|&it| classes.of(it) != Class::Blank).map_or(0, |at| at + 1);
    if len.is_multiple_of(4) { &rest[..len] } else { line }
}
