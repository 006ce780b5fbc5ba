//! The loop over the data, which stops only where the envelope has a say.

use super::super::armour::{self, Marker};
use super::super::class::{Class, Classes, FORM_FEED};
use super::super::decode::Reader;
use super::super::error::Fault;
use super::super::position::{is_line_break, line_len};
use super::super::rules::Envelope;
use super::url;
use any64::Ignore;
use memchr::{memchr, memchr3};

const VERTICAL_TAB: u8 = 0x0B;

/// Decodes up to the end of the input or of a value's line, or up to a line of armour. It returns
/// that line's marker, and where in the line it ends.
pub fn data(reader: &mut Reader) -> Result<Option<(Marker, usize)>, Fault> {
    while let len @ 1.. = reader.piece().len() {
        if let len @ 1.. = data_len(reader, len) {
            reader.take(len)?;
        } else if let Some(marker) = marker(reader) {
            return Ok(Some(marker));
        } else if reader.envelope == Envelope::Url {
            url::fragment(reader)?;
        } else {
            blanks(reader)?;
        }
    }
    Ok(None)
}

/// How many of the next `len` characters the decoder may take as they are.
fn data_len(reader: &mut Reader, mut len: usize) -> usize {
    let Reader { rules, source, envelope, .. } = reader;
    let (classes, is_line_start) = (&rules.classes, source.is_at_line_start());
    let text = &mut source.text_mut()[..len];
    // Any marker that can come in bare data holds a space, so most pieces need no other search.
    if *envelope == Envelope::Bare && memchr3(b' ', b'\t', FORM_FEED, text).is_none() {
        return len;
    }
    if rules.seeks_armour() {
        let from = if is_line_start { 0 } else { line_len(text) };
        len = armour::find_line(classes, &text[from..], envelope.armour())
            .map_or(len, |it| from + it);
    }
    let text = &mut text[..len];
    match envelope {
        Envelope::Bare if rules.codec.ignore() == Ignore::LineBreaks => {
            len_before_inner_blank(classes, text, is_line_start)
        }
        Envelope::Bare => len,
        _ if classes.is_data(FORM_FEED) => len,
        _ => {
            // An envelope may hold any whitespace, and this is one that the decoder does not skip.
            if !classes.is_data(VERTICAL_TAB) && memchr(VERTICAL_TAB, text).is_some() {
                text.iter_mut().filter(|it| **it == VERTICAL_TAB).for_each(|it| *it = FORM_FEED);
            }
            if *envelope == Envelope::Url { url::unescape(classes, text) } else { len }
        }
    }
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
    Err(reader.unexpected(first, position))
}
