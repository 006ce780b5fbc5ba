//! `data:` URLs, read in pieces with `DataUrl`'s own code.

use crate::text::armour;
use crate::text::class::Class;
use crate::text::decode::Reader;
use crate::text::error::{Fault, Problem};
use crate::text::position::{is_line_break, line_len};
use crate::text::rules::Envelope;
use crate::text::source::{LOOK_AHEAD, MAX_LINE, READ};
use crate::text::url_body::{Body, FILLER, Stray};
use crate::text::url_prefix::Prefix;
use any64::{DataUrlError::NotADataUrl, Ignore};

/// Moves past a `data:…;base64,`, if one comes next and is not all symbols. Garbage may come first,
/// such as a quote.
pub fn skip_prefix(Reader { source, rules, start, .. }: &mut Reader) -> Result<bool, Fault> {
    let text = if rules.mode.per_line { source.peek_line() } else { source.peek(MAX_LINE) };
    let mut seen =
        text.iter().take_while(|&&it| rules.classes.is_margin(it) || is_line_break(it)).count();
    let mut prefix = Prefix::START;
    // YAML with armour in it may start with `data:` too, so nothing is passed until it is sure. That
    // is at the comma, or once the prefix has filled the look-ahead and holds no armour.
    let mut is_sure = false;
    loop {
        source.peek(seen + 1);
        let text = &source.text()[..source.text().len().min(LOOK_AHEAD)];
        let end = if rules.mode.per_line { seen + line_len(&text[seen..]) } else { text.len() };
        match prefix.push(&text[seen..end]) {
            Ok(Some(len)) if is_sure || !rules.classes.is_clean(&text[..seen + len]) => {
                source.advance(seen + len);
                return Ok(true);
            }
            Ok(None) if seen < end => seen = end,
            Ok(None)
                if seen == LOOK_AHEAD
                    && prefix.fault_at_end() != NotADataUrl
                    && armour::find_line(&rules.classes, text, None).is_none() =>
            {
                source.advance(seen);
                (seen, is_sure) = (0, true);
            }
            _ if is_sure => return Err(Fault::new(*start, "this is no base64 data: URL")),
            _ => return Ok(false),
        }
    }
}

/// Decodes from the end of the prefix to the end of the URL.
pub fn decode(reader: &mut Reader) -> Result<(), Fault> {
    reader.begin(Envelope::Url);
    let rules = reader.rules;
    if rules.classes.is_data(FILLER) {
        return reader.take_all();
    }
    let (mut body, mut text) = (Body::default(), Vec::new());
    let mut is_last = false;
    while !is_last && reader.sink.failure.is_none() {
        // An escape may span two pieces. These end at fixed places, so that a fault's place does not
        // depend on how reads are cut.
        let source = &mut reader.source;
        let full =
            if rules.mode.per_line { MAX_LINE } else { READ - source.passed as usize % READ };
        text.clear();
        text.extend(if rules.mode.per_line { source.peek_line() } else { source.peek(full) });
        is_last = text.len() < full;
        if rules.codec.ignore() == Ignore::Garbage {
            let is_garbage =
                |byte| rules.classes.of(byte) == Class::Skipped && !b"%#".contains(&byte);
            text.iter_mut().filter(|byte| is_garbage(**byte)).for_each(|byte| *byte = FILLER);
        }
        let result = body.rewrite(&mut text, |byte| rules.classes.is_data(byte));
        let result = result.and(if is_last { body.finish() } else { Ok(()) });
        let (len, problem) = match result {
            Ok(()) => (text.len(), None),
            Err(Stray::Byte(at, byte)) => (at, Some(Problem::Unexpected(byte))),
            Err(Stray::AfterFragment(at)) => (at, Some("text follows the URL's fragment".into())),
        };
        reader.take_instead(&text[..len])?;
        if let Some(fault) = problem.map(|problem| reader.fault(problem)) {
            return Err(reader.explain(fault));
        }
    }
    Ok(())
}
