//! `--per-line`: each line is a text of its own.

use super::class::Class;
use super::decode::Reader;
use super::error::Fault;
use super::rules::Envelope;
use super::source::MAX_LINE;
use super::{doubt, spaces, strict, unwrap};
use any64::{DataUrl, Ignore};

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    let rules = reader.rules;
    let is_saved = rules.codec.ignore() != Ignore::Nothing;
    if is_saved {
        unwrap::detect_encoding(reader);
    }
    reader.sink.has_line_feed = Some(false);
    loop {
        if !reader.source.has_line() {
            reader.sink.flush();
        }
        if reader.sink.failure.is_some() || reader.source.peek(1).is_empty() {
            return Ok(());
        }
        if !take_short_value(reader) {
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

/// Decodes the line in one call, if it is short, bare and valid. That is several times as quick.
fn take_short_value(reader: &mut Reader) -> bool {
    let Reader { rules, source, sink, .. } = reader;
    let is_early = source.passed < MAX_LINE as u64;
    let line = source.peek_line();
    let (len, classes) = (line.len(), &rules.classes);
    let (indent, rest) = line.split_at(classes.run(Class::Blank, line));
    if rest.is_empty() && len < MAX_LINE {
        source.advance(len);
        return true;
    }
    let end = rest.iter().rposition(|&it| classes.of(it) != Class::Blank).map_or(0, |at| at + 1);
    let (value, margin) = rest.split_at(end);
    let needs_full_reading = match rules.codec.ignore() {
        Ignore::Nothing => false,
        Ignore::LineBreaks => {
            rules.space_may_be_plus() && spaces::margins_fill(indent, value, margin)
        }
        // Only the first lines are searched for bytes that should not have been skipped.
        _ => is_early || DataUrl::__prefix_len(&line[classes.indent(line)..]).is_ok(),
    };
    if len == MAX_LINE || needs_full_reading {
        return false;
    }
    let Ok(written) = rules.codec.decode_slice(value, sink.room()) else { return false };
    sink.keep(written);
    if let Some((problem, cause)) = doubt::not_a_value(rules, value) {
        let warning = reader.fault(problem).because(cause);
        reader.warn(warning);
    }
    reader.source.advance(len);
    true
}
