//! The loop over the data, which stops only where the envelope has a say.

use crate::text::armour::{self, Marker};
use crate::text::class::{Class, Classes, FORM_FEED};
use crate::text::decode::Reader;
use crate::text::error::{Fault, Problem};
use crate::text::position::{is_line_break, line_len};
use crate::text::rules::Envelope;
use any64::Ignore;
use memchr::{memchr, memchr3};

const VERTICAL_TAB: u8 = 0x0B;

/// Decodes up to the end of the input or of a value's line, or up to a line of armour. It returns
/// that line's marker, and where in the line it ends.
pub fn data(reader: &mut Reader) -> Result<Option<(Marker, usize)>, Fault> {
    while let len @ 1.. = reader.piece().len() {
        if let Some(marker) = marker(reader) {
            return Ok(Some(marker));
        }
        let len = data_len(reader, len);
        match without_vertical_tabs(reader, len) {
            Some(text) => reader.take_instead(&text)?,
            None if len > 0 => reader.take(len)?,
            None => blanks(reader)?,
        }
    }
    Ok(None)
}

/// How many of the next `len` bytes come before any line of armour, and in bare data, before
/// any whitespace that may not be skipped.
fn data_len(Reader { rules, source, envelope, .. }: &Reader, len: usize) -> usize {
    let (classes, is_line_start) = (&rules.classes, source.is_at_line_start());
    let mut text = &source.text()[..len];
    // Any marker that can come in bare data holds a space, so most pieces need no other search.
    if *envelope == Envelope::Bare && memchr3(b' ', b'\t', FORM_FEED, text).is_none() {
        return len;
    }
    let from = if is_line_start { 0 } else { line_len(text) };
    if rules.seeks_armour()
        && let Some(start) = armour::find_line(classes, &text[from..], envelope.armour())
    {
        text = &text[..from + start];
    }
    if *envelope == Envelope::Bare && rules.codec.ignore() == Ignore::LineBreaks {
        return len_before_inner_blank(classes, text, is_line_start);
    }
    text.len()
}

/// The next `len` bytes with form feeds for vertical tabs, which RFC 7468 lets a block hold and the
/// decoder does not skip. `None` if there is nothing to change.
fn without_vertical_tabs(reader: &Reader, len: usize) -> Option<Vec<u8>> {
    let (classes, text) = (&reader.rules.classes, &reader.source.text()[..len]);
    reader.envelope.armour()?;
    memchr(VERTICAL_TAB, text)?;
    let skipped = text.iter().map(|&byte| if byte == VERTICAL_TAB { FORM_FEED } else { byte });
    (!classes.is_data(VERTICAL_TAB) && !classes.is_data(FORM_FEED)).then(|| skipped.collect())
}

fn marker(Reader { rules, source, envelope, .. }: &mut Reader) -> Option<(Marker, usize)> {
    let may_be_one = rules.seeks_armour() && source.is_at_line_start();
    may_be_one.then(|| armour::marker(&rules.classes, source.peek_line(), envelope.armour()))?
}

/// The length of `text` up to the first whitespace that cannot be seen to start or end a line.
fn len_before_inner_blank(classes: &Classes, text: &[u8], is_line_start: bool) -> usize {
    let mut end = 0;
    while let Some(start) = memchr3(b' ', b'\t', FORM_FEED, &text[end..]).map(|at| end + at) {
        end = start + classes.run(Class::Blank, &text[start..]).max(1);
        let is_indent = text[..start].last().map_or(is_line_start, |&byte| is_line_break(byte));
        let is_margin = classes.of(text[start]) == Class::Blank
            && text.get(end).is_some_and(|&next| is_indent || is_line_break(next));
        if !is_margin && !classes.is_data(text[start]) {
            return start;
        }
    }
    text.len()
}

/// Passes the whitespace that comes next in bare data, if it is blanks at either end of a line.
fn blanks(reader: &mut Reader) -> Result<(), Fault> {
    let (position, first) = (reader.source.position(), reader.source.text()[0]);
    let classes = &reader.rules.classes;
    while let len @ 1.. = classes.run(Class::Blank, reader.piece()) {
        reader.take(len)?;
    }
    let ends_line = reader.piece().first().is_none_or(|&next| is_line_break(next));
    if first != FORM_FEED && (position.column == 0 || ends_line) {
        return Ok(());
    }
    Err(reader.explain(Fault::new(position, Problem::Unexpected(first))))
}
