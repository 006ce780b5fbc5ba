//! `--per-line`: each line is a text of its own.

use super::decode::Reader;
use super::error::Fault;
use super::rules::Envelope;
use super::source::MAX_LINE;
use super::{strict, unwrap};
use any64::Ignore;

pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    loop {
        if !reader.source.has_line() {
            reader.sink.flush();
        }
        if reader.sink.failure.is_some() || reader.source.peek(1).is_empty() {
            return Ok(());
        }
        if !take_short_value(reader) {
            take_any_value(reader)?;
        }
        reader.sink.end_line();
        // The LF that may follow a CR can be long in coming.
        if reader.source.text() == b"\r" {
            reader.sink.flush();
        }
        if reader.rules.mode.strict {
            let len = strict::ending_len(reader)?;
            reader.source.advance(len);
        } else {
            reader.source.skip_ending();
        }
    }
}

fn take_any_value(reader: &mut Reader) -> Result<(), Fault> {
    reader.begin(Envelope::Bare);
    if reader.rules.codec.ignore() == Ignore::Nothing {
        reader.take_all()?;
    } else if unwrap::url::skip_prefix(reader)? {
        unwrap::url::decode(reader)?;
    } else {
        unwrap::data(reader)?;
    }
    reader.finish()
}

/// Decodes the line in one call, if it is short, bare and valid. That is several times as quick.
fn take_short_value(Reader { rules, source, sink, .. }: &mut Reader) -> bool {
    let line = source.peek_line();
    let (len, value) = (line.len(), rules.classes.trim(line));
    let may_lack_plus = value.len() < len && !value.len().is_multiple_of(4) && line.contains(&b' ');
    // If garbage is skipped, a URL's prefix would be valid data.
    let may_be_url = rules.codec.ignore() == Ignore::Garbage && value.contains(&b':');
    if len == MAX_LINE || may_be_url || (may_lack_plus && rules.judges_spaces()) {
        return false;
    }
    if !value.is_empty() {
        let Ok(written) = rules.codec.decode_slice(value, sink.room()) else { return false };
        sink.keep(written);
    }
    source.advance(len);
    true
}
