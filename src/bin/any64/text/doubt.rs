//! Doubt: reasons to think that a text which decoded did not give the bytes that were meant.
//!
//! Each is a pure function of the text's start and end, and runs once, when the text has ended or failed.
//! Where the program accepts what GNU `base64` refuses, it must be right or raise a doubt here.

use super::error::{Fault, Problem};
use super::excerpt::{self, Excerpt};
use super::explain::{self, Scene};
use super::position::{Position, last_line, line_len, lines};
use super::rules::{Envelope, Rules};
use super::source::MAX_LINE;
use super::spaces::StraySpaces;
use any64::{Decoder, Ignore};

/// A line of wrapped text decodes alone once in four times at most, so this many do not by chance.
const MANY_VALUES: usize = 12;
/// Fewer letters than this read as a word by chance too often.
const FEWEST_LETTERS: usize = 8;
const NO_VALUE: (&str, &str) = ("the text is a word", explain::NO_VALUE);
const PLUS: &str = "a '+' may have become a space in a URL or form";

/// All that is known of a text when it has ended.
pub struct Sample<'a> {
    pub rules: &'a Rules,
    pub envelope: Envelope,
    /// Its first mebibyte.
    pub start: Excerpt<'a>,
    /// Its last `MAX_LINE` characters, if it is longer.
    pub end: Option<Excerpt<'a>>,
    /// The first space after `start`, and the first there between two symbols.
    pub late_space: Option<Position>,
    pub late_inner_space: Option<Position>,
    pub last_symbol: Position,
    pub decoder: &'a Decoder,
    /// Whether the text is among the file's first few, on which a slow check may be spent.
    pub is_early: bool,
}

/// The warning that a text deserves, if any. The surest cause goes first.
///
/// # Errors
///
/// If spaces stand just where symbols are missing, and no flag asked for them to be skipped.
pub fn judge(sample: &Sample) -> Result<Option<Fault>, Fault> {
    let spaces = spaces(sample)?;
    Ok(skipped_bytes(sample)
        .or_else(|| not_data(sample))
        .or(spaces)
        .or_else(|| psql_marks(sample))
        .or_else(|| joined_values(sample)))
}

impl Sample<'_> {
    /// The first and the last `MAX_LINE` characters, for the checks that are too slow for more. The
    /// first loses a line that is cut, unless it is the only one.
    fn edges(&self) -> impl Iterator<Item = Excerpt<'_>> {
        let mut first = self.start;
        if let Some(text) = first.text.get(..MAX_LINE) {
            let len = if let len @ 1.. = last_line(text) { len } else { MAX_LINE };
            (first.text, first.is_whole) = (&text[..len], false);
        }
        [first].into_iter().chain(self.end)
    }

    fn ends_within_group(&self) -> bool {
        // Any symbol completes a byte, but for the first of a group.
        let symbol = &self.rules.codec.alphabet().as_str().as_bytes()[..1];
        self.decoder.clone().push(symbol, &mut [0]).is_ok_and(|progress| progress.written > 0)
    }
}

/// With `-i`: a skipped byte that was data, or that shows the letters near it not to be.
pub fn skipped_bytes(sample: &Sample) -> Option<Fault> {
    let Sample { rules, envelope, .. } = *sample;
    if !sample.is_early || !matches!(rules.codec.ignore(), Ignore::Garbage | Ignore::Whitespace) {
        return None;
    }
    sample.edges().find_map(|edge| {
        let mut scene = Scene::new(rules, envelope, edge.text, 0, [!edge.is_whole; 2]);
        lines(edge.text).find_map(|(start, line)| {
            let index = start + explain::first_stray(&rules.classes, line)?;
            scene.move_to(index);
            let row = explain::why_not_to_skip(&scene)?;
            let fault = Fault::new(edge.locate(index), Problem::Skipped(edge.text[index]));
            Some(fault.because(row.cause).advise(row.advice))
        })
    })
}

/// A first line that is base64 only by accident.
fn not_data(sample: &Sample) -> Option<Fault> {
    let Sample { rules, envelope, start, .. } = *sample;
    let text = start.text.trim_ascii();
    let line = text[..line_len(&text[..text.len().min(MAX_LINE)])].trim_ascii_end();
    let (problem, cause) = match envelope {
        Envelope::Bare => not_a_value(rules, line)?,
        _ if explain::is_no_value(line) => NO_VALUE,
        _ if is_words(text) => ("the data reads as words", "it may be a template's placeholder"),
        Envelope::Armour(_) if is_hexadecimal(line) => {
            ("the block holds hexadecimal", "it may not be base64, as in OpenVPN's static key")
        }
        _ => return None,
    };
    let position = start.locate(start.text.len() - start.text.trim_ascii_start().len());
    Some(Fault::new(position, problem).because(cause))
}

/// The problem and its cause, if a `line` of bare data is a word for no value, or starts with a name.
pub fn not_a_value(rules: &Rules, line: &[u8]) -> Option<(&'static str, &'static str)> {
    if explain::is_no_value(line) {
        return Some(NO_VALUE);
    }
    let has_name = rules.codec.pad() == Some('=') && explain::is_assignment(line);
    has_name.then_some(("data follows a pad", explain::ASSIGNMENT))
}

/// Whether `text` is letters alone, in words that change case only after their first letter. Runs
/// of `A` are not, since those are how zeros look.
fn is_words(text: &[u8]) -> bool {
    let is_word = |word: &[u8]| match word {
        [first, rest @ ..] if rest.iter().all(u8::is_ascii_lowercase) => {
            first.is_ascii_alphabetic()
        }
        _ => word.iter().all(u8::is_ascii_uppercase) && !word.windows(3).any(|it| it == b"AAA"),
    };
    (FEWEST_LETTERS..MAX_LINE).contains(&text.len())
        && text.split(u8::is_ascii_whitespace).all(is_word)
}

fn is_hexadecimal(line: &[u8]) -> bool {
    let digits = || line.iter().filter(|byte| byte.is_ascii_digit()).count();
    line.len() >= 16 && line.iter().all(u8::is_ascii_hexdigit) && digits() >= line.len() / 4
}

/// Spaces that may have been `+`.
fn spaces(sample: &Sample) -> Result<Option<Fault>, Fault> {
    let Sample { rules, envelope, start, .. } = *sample;
    if !rules.space_may_be_plus() || rules.codec.ignore() == Ignore::Whitespace {
        return Ok(None);
    }
    let warning = |at, problem| Fault::new(at, problem).because(PLUS).advise("if so, restore it");
    let stray = StraySpaces::of(&rules.classes, envelope, start.text);
    if let Some(stray) = stray.as_ref().filter(|stray| start.is_whole && stray.fill_groups()) {
        let fault =
            warning(start.locate(stray.index()), "spaces stand where a group lacks symbols");
        // Whoever typed a space after a URL's comma, and broke it into lines, may have left these too.
        let is_typed =
            envelope == Envelope::Url && start.text[0] == b' ' && lines(start.text).count() > 1;
        return if rules.skips_garbage() || is_typed {
            Ok(Some(fault))
        } else {
            Err(fault.advise(explain::RESTORE_OR_SKIP))
        };
    } else if rules.skips_garbage() && envelope == Envelope::Bare {
        return Ok(None);
    }
    // Spaces past the start are not counted, so the first one must speak for them. If the start has a
    // margin, that is the first one in no margin.
    let has_margin = || start.text.contains(&b' ');
    let late_space = sample.late_inner_space.or(sample.late_space.filter(|_| !has_margin()));
    let position = match stray {
        Some(stray) if stray.are_irregular() || !start.is_whole => start.locate(stray.index()),
        _ => match late_space {
            Some(at) if at.offset < sample.last_symbol.offset || sample.ends_within_group() => at,
            _ => return Ok(None),
        },
    };
    Ok(Some(warning(position, "spaces stand unevenly in the data")))
}

/// psql's table, whose marks at the ends of lines are symbols too.
fn psql_marks(sample: &Sample) -> Option<Fault> {
    if sample.envelope != Envelope::Bare || sample.rules.codec.ignore() != Ignore::LineBreaks {
        return None;
    }
    let start = sample.edges().next()?;
    let index = excerpt::first_psql_mark(start.text)?;
    let fault = Fault::new(start.locate(index), "lines end in '+'");
    Some(fault.because(explain::PSQL).advise(explain::PSQL_ADVICE))
}

/// Unpadded values, one to a line, which were decoded as one text.
fn joined_values(sample: &Sample) -> Option<Fault> {
    let rules = sample.rules;
    if sample.envelope != Envelope::Bare || rules.mode.per_line || rules.mode.strict {
        return None;
    }
    let zeros = [rules.codec.alphabet().as_str().as_bytes()[0]; 2];
    sample.edges().find_map(|edge| {
        let index = excerpt::first_joined_value(rules, edge.text)?;
        let widths = excerpt::widths(rules, edge.text);
        // A line that ends in zeros proves nothing by decoding alone, since wrapped zeros all do.
        let is_proof = |(_, line): &(usize, &[u8])| {
            rules.classes.ends_within_group(line) && !line.trim_ascii_end().ends_with(&zeros)
        };
        let needed = if widths.last() < widths.first() || !edge.is_whole { MANY_VALUES } else { 1 };
        if excerpt::is_wrapped(&widths) && lines(edge.text).filter(is_proof).count() < needed {
            return None;
        }
        let fault = Fault::new(edge.locate(index), "a group of four runs on into the next line");
        Some(fault.because(explain::VALUES).advise(explain::VALUES_ADVICE))
    })
}
