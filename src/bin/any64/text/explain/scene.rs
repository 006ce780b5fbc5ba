//! The text around a fault, and the questions that the table asks of it.

use crate::text::armour;
use crate::text::class::{Class, Classes};
use crate::text::excerpt;
use crate::text::position::{last_line, line_len, lines};
use crate::text::rules::{Envelope, Rules};
use crate::text::source::MAX_LINE;
use crate::text::spaces::StraySpaces;
use any64::{Codec, DataUrl, DataUrlError, Either, Padding};
use std::cell::OnceCell;

pub struct Scene<'a> {
    pub(super) rules: &'a Rules,
    pub(super) envelope: Envelope,
    /// The data on both sides of the fault, and whether more comes before it and after it.
    text: &'a [u8],
    is_cut: [bool; 2],
    /// The fault's line, trimmed, and the text from the fault on.
    pub(super) line: &'a [u8],
    ahead: &'a [u8],
    is_in_usual_alphabets: OnceCell<bool>,
}

impl<'a> Scene<'a> {
    /// The scene of a fault at `index` in `text`, which may run on past the end of a block.
    pub fn new(
        rules: &'a Rules,
        envelope: Envelope,
        text: &'a [u8],
        index: usize,
        is_cut: [bool; 2],
    ) -> Self {
        let next_line = if index == last_line(&text[..index]) {
            index
        } else {
            index + line_len(&text[index..])
        };
        let end = envelope
            .armour()
            .and_then(|it| armour::find_line(&rules.classes, &text[next_line..], Some(it)));
        let text = end.map_or(text, |len| &text[..next_line + len]);
        let is_cut = [is_cut[0], is_cut[1] && end.is_none()];
        let is_in_usual_alphabets = OnceCell::new();
        let mut scene =
            Self { rules, envelope, text, is_cut, line: &[], ahead: &[], is_in_usual_alphabets };
        scene.move_to(index);
        scene
    }

    /// Moves the fault to `index`. If only whitespace is left there, its line is the last with more.
    pub fn move_to(&mut self, index: usize) {
        let within = index.min(self.text.trim_ascii_end().len());
        let rest = &self.text[last_line(&self.text[..within])..];
        (self.line, self.ahead) = (rest[..line_len(rest)].trim_ascii(), &self.text[index..]);
    }

    pub(super) fn is_line_data(&self) -> bool {
        self.rules.classes.count_data(self.line) == self.line.len()
    }

    /// Whether the line holds one of `bytes`, and that is not data.
    pub(super) fn has_stray(&self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| !self.rules.classes.is_data(byte) && self.line.contains(&byte))
    }

    /// Whether nothing but pads and whitespace is left.
    pub(super) fn is_at_end(&self) -> bool {
        self.ahead[self.rules.classes.run(Class::Pad, self.ahead)..].trim_ascii().is_empty()
    }

    /// Whether the faulty byte is all that is left.
    pub(super) fn is_at_last_byte(&self) -> bool {
        self.ahead.trim_ascii().len() == 1
    }

    /// Whether the text is data and whitespace alone.
    pub(super) fn is_clean(&self) -> bool {
        self.text.iter().all(|&byte| self.rules.classes.is_data(byte) || byte.is_ascii_whitespace())
    }

    /// Whether the text is also in even lines, so that nothing seems lost from it or added to it.
    pub(super) fn is_intact(&self) -> bool {
        self.is_clean() && excerpt::is_wrapped(&excerpt::widths(self.rules, self.uncut_lines()))
    }

    /// Whether the line is data between two quotes.
    pub(super) fn is_quoted(&self) -> bool {
        let core = core(&self.rules.classes, self.line);
        self.rules.classes.count_data(core) == core.len()
    }

    pub(super) fn may_have_lost_plus(&self) -> bool {
        self.rules.space_may_be_plus()
            && StraySpaces::of(&self.rules.classes, self.envelope, self.text).is_some()
    }

    pub(super) fn may_be_values(&self) -> bool {
        self.envelope == Envelope::Bare
            && excerpt::first_joined_value(self.rules, self.uncut_lines()).is_some()
    }

    pub(super) fn is_psql_table(&self) -> bool {
        excerpt::first_psql_mark(self.uncut_lines()).is_some()
    }

    /// Whether the text starts a `data:` URL whose prefix runs on past the limit.
    pub(super) fn is_overlong_prefix(&self) -> bool {
        let start = self.text.get(..MAX_LINE).filter(|_| self.envelope == Envelope::Bare);
        start.is_some_and(|start| DataUrl::__prefix_len(start) == Err(DataUrlError::NoComma))
    }

    pub(super) fn has_any(&self, bytes: &[u8]) -> bool {
        self.text.iter().any(|byte| bytes.contains(byte))
    }

    /// Whether the text is one encoding in the standard and URL-safe alphabets, or one on each line.
    pub(super) fn is_in_usual_alphabets(&self) -> bool {
        *self.is_in_usual_alphabets.get_or_init(|| {
            let either = Codec::<Either>::VALUE.with_padding(Padding::Preferred);
            let [ours, usual] =
                [&self.rules.codec, &either].map(|it| &it.alphabet().as_str()[..62]);
            let cores = |text| -> Vec<&[u8]> {
                let cores = lines(text).map(|(_, line)| core(&self.rules.classes, line));
                cores.filter(|core| !core.is_empty()).collect()
            };
            let (all, uncut) = (cores(self.text), cores(self.uncut_lines()));
            let is_usual = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/-_=".contains(byte);
            // An underline or a MIME boundary may be valid too.
            let is_ornament = |line: &&[u8]| {
                (line.len() > 4 && line.iter().all(|byte| b"-_".contains(byte)))
                    || (line.starts_with(b"--") && line.ends_with(b"--"))
            };
            let widths: Vec<_> =
                all.iter().skip(usize::from(self.is_cut[0])).map(|it| it.len()).collect();
            let is_one = excerpt::is_wrapped(&widths)
                && (self.is_cut.contains(&true) || either.validate(all.concat()).is_ok());
            ours == usual
                && all.concat().iter().all(is_usual)
                && (all.len() == 1 || !all.iter().any(is_ornament))
                && (is_one || uncut.iter().all(|line| either.validate(line).is_ok()))
        })
    }

    /// The text without a first or last line that may be cut.
    fn uncut_lines(&self) -> &'a [u8] {
        let text = if self.is_cut[0] { &self.text[line_len(self.text)..] } else { self.text };
        if self.is_cut[1] { &text[..last_line(text)] } else { text }
    }
}

/// `line` without the quotes, blanks and punctuation at its ends.
fn core<'a>(classes: &Classes, line: &'a [u8]) -> &'a [u8] {
    let start = core_start(classes, line);
    &line[start..line.iter().rposition(|&it| may_be_data(classes, it)).map_or(start, |at| at + 1)]
}

fn core_start(classes: &Classes, line: &[u8]) -> usize {
    line.iter().position(|&byte| may_be_data(classes, byte)).unwrap_or(line.len())
}

fn may_be_data(classes: &Classes, byte: u8) -> bool {
    classes.is_data(byte) || b"-_+/".contains(&byte)
}

/// The index of the first byte in `line` that is neither data nor a blank at either end. One among
/// the data goes before one that only quotes it.
pub fn first_stray(classes: &Classes, line: &[u8]) -> Option<usize> {
    let inner = core(classes, line).iter().position(|&byte| !classes.is_data(byte));
    let outer = || line.iter().position(|&it| !classes.is_data(it) && !it.is_ascii_whitespace());
    inner.map(|at| core_start(classes, line) + at).or_else(outer)
}

/// Whether `line` is what programs print for a missing value.
pub fn is_no_value(line: &[u8]) -> bool {
    matches!(line, b"null" | b"NULL" | b"Null" | b"None" | b"none" | b"nil" | b"undefined")
}

/// Whether `line` is a name, `=` and one value. Values that are joined are mostly equally long, and
/// seldom start with a run of letters in one case.
pub fn is_assignment(line: &[u8]) -> bool {
    let line = &line[..line.iter().rposition(|&byte| byte != b'=').map_or(0, |at| at + 1)];
    let Some((name, value)) = memchr::memchr(b'=', line).map(|at| (&line[..at], &line[at + 1..]))
    else {
        return false;
    };
    let [first, rest @ ..] = name else { return false };
    let is_in_case = |is: fn(&u8) -> bool| rest.iter().all(|byte| is(byte) || *byte == b'_');
    let is_name = is_in_case(u8::is_ascii_lowercase)
        || (!first.is_ascii_lowercase() && is_in_case(u8::is_ascii_uppercase))
        || name.ends_with(b" ");
    let is_word = |text: &[u8]| {
        text.trim_ascii().iter().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_".contains(byte))
    };
    (is_name && !matches!(first, b'0'..=b'9' | b'+' | b'/') && name.len() != value.len())
        && (is_word(name) && is_word(value))
}
