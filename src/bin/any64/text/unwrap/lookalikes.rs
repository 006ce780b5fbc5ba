//! Texts that decode, but to other bytes than were meant: psql's table, a list of unpadded values,
//! and a template that nobody filled in. Whoever gives `--ignore` has chosen to decode them.

use crate::text::decode::Reader;
use crate::text::error::Fault;
use crate::text::explain::is_words;
use crate::text::position::{Position, last_line, line_len, lines};
use crate::text::rules::Rules;
use crate::text::source::MAX_LINE;
use any64::{Padding, TrailingBits};

/// A line of wrapped text decodes alone once in four times at most, so this many do not by chance.
const MANY_VALUES: usize = 12;

/// The refusal that the start of bare data deserves, if any.
pub fn at_start(Reader { rules, source, start, .. }: &mut Reader) -> Option<Fault> {
    if rules.mode.has_chosen_ignore {
        return None;
    }
    let text = source.peek(MAX_LINE);
    let is_whole = text.len() < MAX_LINE;
    let text = if is_whole { text } else { &text[..last_line(text)] };
    if is_table(text) {
        let fault = Fault::new(*start, "lines end in '+', as in psql's tables");
        return Some(fault.advise("if it is one, use psql -At"));
    }
    is_list(rules, text, is_whole).then(|| list(*start))
}

/// The refusal that the end of long bare data deserves, as a list.
pub fn at_end(reader: &Reader) -> Option<Fault> {
    let text = reader.source.passed_since(reader.start.offset);
    let is_due = text.len() == MAX_LINE && !reader.rules.mode.has_chosen_ignore;
    (is_due && is_list(reader.rules, &text[line_len(text)..], false))
        .then(|| list(reader.last_symbol))
}

fn list(position: Position) -> Fault {
    Fault::new(position, "groups of four run on from line to line")
        .because("each line may be an unpadded value of its own")
        .advise("if so, use --per-line; if it is one text, join the lines with --ignore whitespace")
}

/// psql starts each line with a space, and ends it with a `+` if the value goes on. That makes the
/// line one longer than whole groups.
fn is_table(text: &[u8]) -> bool {
    let mut odd = lines(&text[..last_line(text.trim_ascii_end())])
        .filter(|line| matches!(line, [b' ', b'!'..=b'~', .., b'!'..=b'~']) && line.len() % 4 == 2);
    odd.clone().next().is_some() && odd.all(|line| line.ends_with(b"+"))
}

/// Whether each line would decode alone, joining them shifts the bits, and they do not look wrapped.
fn is_list(rules: &Rules, text: &[u8], is_whole: bool) -> bool {
    let lines = Vec::from_iter(lines(text).map(<[u8]>::trim_ascii).filter(|it| !it.is_empty()));
    let [first, .., last] = lines[..] else { return false };
    let earlier = &lines[..lines.len() - 1];
    let is_open = |line: &[u8]| !line.len().is_multiple_of(4);
    let codec = rules.codec.with_padding(Padding::Tolerated);
    let codec = codec.with_trailing_bits(TrailingBits::Reject);
    if !earlier.iter().any(|it| is_open(it)) || lines.iter().any(|it| codec.validate(it).is_err()) {
        return false;
    }
    let is_wrapped = last.len() <= first.len() && earlier.iter().all(|it| it.len() == first.len());
    // A line that ends in zeros proves nothing by decoding alone, since wrapped zeros all do.
    let zeros = [rules.codec.alphabet().as_str().as_bytes()[0]; 2];
    let proofs = lines.iter().filter(|line| is_open(line) && !line.ends_with(&zeros)).count();
    !is_wrapped || proofs >= if last.len() < first.len() || !is_whole { MANY_VALUES } else { 1 }
}

/// The refusal of a block that has just ended, if it holds only words, as in `YOUR CERT HERE`. Those
/// can pass the rule on spaces.
pub fn template(reader: &Reader) -> Option<Fault> {
    let text = reader.source.passed_since(reader.start.offset).trim_ascii();
    let is_template = !reader.rules.mode.has_chosen_ignore
        && is_words(text)
        && lines(text).any(|line| line.trim_ascii().contains(&b' '));
    let fault = Fault::new(reader.start, "the block holds only words");
    is_template.then(|| fault.because("it may be a template that was not filled in"))
}
