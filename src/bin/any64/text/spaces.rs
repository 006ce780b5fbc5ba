//! Telling the spaces that lay a text out from those that may have been `+`.

use super::class::{Class, Classes, FORM_FEED};
use super::excerpt::is_wrapped;
use super::position::lines;
use super::rules::Envelope;

/// The spaces in a text that touch a symbol, less any margin that all of its lines have.
pub struct StraySpaces {
    lines: Vec<Line>,
    /// The lengths of the runs of data that line breaks and inner spaces part.
    runs: Vec<usize>,
}

/// A line that holds data.
#[derive(Default)]
struct Line {
    /// How many symbols and pads it has.
    width: usize,
    /// How many spaces are before its data, within it, and after it.
    leading: usize,
    inner: usize,
    trailing: usize,
    /// Whether an inner space stands within a group of four.
    splits_group: bool,
    is_padded: bool,
    /// The index of its first space that follows data, or else of its start.
    index: usize,
}

impl Line {
    /// Measures the line `text` at the index `start`, and adds its runs of data to `runs`.
    fn read(classes: &Classes, start: usize, text: &[u8], runs: &mut Vec<usize>) -> Option<Self> {
        let mut line = Self { index: start, ..Self::default() };
        let (mut at, mut run) = (0, 0);
        while let Some(len) = text[at..].iter().position(|&byte| classes.is_data(byte)) {
            let (gap, rest) = text[at..].split_at(len);
            if line.width == 0 {
                line.leading = count_spaces(gap.iter().rev());
            // No `+` follows a pad. Nor does one come just before a pad, since its low bits are set.
            } else if count_spaces(gap.iter()) > 0
                && !line.is_padded
                && classes.of(rest[0]) == Class::Symbol
            {
                line.index = if line.inner == 0 { start + at } else { line.index };
                line.inner += count_spaces(gap.iter());
                line.splits_group |= !line.width.is_multiple_of(4);
                runs.push(std::mem::take(&mut run));
            }
            let data = classes.data_run(rest);
            line.is_padded = classes.of(rest[data - 1]) == Class::Pad;
            (line.width, run, at) = (line.width + data, run + data, at + len + data);
        }
        line.trailing = count_spaces(text[at..].iter());
        if line.inner == 0 && line.trailing > 0 {
            line.index = start + at;
        }
        runs.extend((run > 0).then_some(run));
        (line.width > 0).then_some(line)
    }

    fn spaces(&self) -> usize {
        self.leading + self.inner + self.trailing
    }
}

/// How many spaces come first. Form feeds, which are what a URL's escapes leave, do not part them.
fn count_spaces<'a>(bytes: impl Iterator<Item = &'a u8>) -> usize {
    bytes.filter(|&&byte| byte != FORM_FEED).take_while(|&&byte| byte == b' ').count()
}

/// Whether `text` has no spaces but for one indent on each of several lines, as in YAML. This is
/// much quicker than reading each line.
fn has_only_even_indent(text: &[u8]) -> bool {
    let indent = &text[..text.iter().take_while(|&&byte| byte == b' ').count()];
    let spaces = memchr::memchr_iter(b' ', text).count();
    let add =
        |sum, (_, line): (usize, &[u8])| line.starts_with(indent).then_some(sum + indent.len());
    spaces == 0 || (spaces > indent.len() && lines(text).try_fold(0, add) == Some(spaces))
}

/// The index of the first space in `text` that stands between two symbols, and so is in no margin.
pub fn first_inner(classes: &Classes, text: &[u8]) -> Option<usize> {
    let is_symbol = |byte: Option<&u8>| byte.is_some_and(|&it| classes.of(it) == Class::Symbol);
    let mut end = 0;
    while let Some(start) = memchr::memchr(b' ', &text[end..]).map(|at| end + at) {
        end = start + classes.run(Class::Blank, &text[start..]).max(1);
        if is_symbol(text[..start].last()) && is_symbol(text.get(end)) {
            return Some(start);
        }
    }
    None
}

/// Whether `len` characters of data stop within a group, and would not if the `inner` spaces were
/// symbols, with those before the lines, or after them, or both.
fn completes_last_group(len: usize, leading: usize, inner: usize, trailing: usize) -> bool {
    let fills = |outer: usize| (len + inner + outer).is_multiple_of(4);
    !len.is_multiple_of(4) && (fills(leading) || fills(trailing) || fills(leading + trailing))
}

/// `StraySpaces::fill_groups` for one line: a `value` without spaces, and the blanks around it.
pub fn margins_fill(before: &[u8], value: &[u8], after: &[u8]) -> bool {
    completes_last_group(
        value.len(),
        count_spaces(before.iter().rev()),
        0,
        count_spaces(after.iter()),
    )
}

impl StraySpaces {
    /// Those of `text`, if it has any.
    pub fn of(classes: &Classes, envelope: Envelope, text: &[u8]) -> Option<Self> {
        if has_only_even_indent(text) {
            return None;
        }
        let mut runs = Vec::new();
        let read = |(start, line)| Line::read(classes, start, line, &mut runs);
        let mut lines: Vec<_> = lines(text).filter_map(read).collect();
        // People type a space after a URL's comma. It stands for the indent of the lines that follow.
        if envelope == Envelope::Url && text[0] == b' ' {
            let indent = lines.iter().skip(1).map(|line| line.leading).min();
            lines.first_mut()?.leading = indent.unwrap_or(0);
        }
        // One line alone cannot show that its spaces are a margin.
        let margin =
            |of: fn(&Line) -> usize| lines.iter().map(of).min().filter(|_| lines.len() > 1);
        let indent = margin(|line| line.leading).unwrap_or(0);
        let right_margin = margin(|line| line.trailing).unwrap_or(0);
        for line in &mut lines {
            line.leading -= indent;
            line.trailing = if line.is_padded { 0 } else { line.trailing - right_margin };
        }
        lines.iter().any(|line| line.spaces() > 0).then_some(Self { lines, runs })
    }

    /// The index of one, in the first line that has any.
    pub fn index(&self) -> usize {
        self.lines.iter().find(|line| line.spaces() > 0).map_or(0, |line| line.index)
    }

    fn sum(&self, of: fn(&Line) -> usize) -> usize {
        self.lines.iter().map(of).sum()
    }

    /// Whether the text lacks just the symbols that these would be. It must be the whole text.
    pub fn fill_groups(&self) -> bool {
        let (len, inner) = (self.sum(|line| line.width), self.sum(|line| line.inner));
        let (leading, trailing) = (self.sum(|line| line.leading), self.sum(|line| line.trailing));
        if inner == 0 && self.lines.last().is_some_and(|line| line.is_padded) {
            false
        } else if len.is_multiple_of(4) {
            // The groups are full as they are, so it takes more to show that symbols were lost.
            (leading + inner + trailing).is_multiple_of(4)
                && (self.lines.iter().any(|line| line.splits_group) || self.make_lines_even())
        } else {
            completes_last_group(len, leading, inner, trailing)
        }
    }

    fn make_lines_even(&self) -> bool {
        let widths = Vec::from_iter(self.lines.iter().map(|line| line.width + line.spaces()));
        widths.len() > 2 && is_wrapped(&widths) && self.are_irregular()
    }

    /// Whether they part the data as no program that wraps text would, or the text ends without
    /// pads, so that its length cannot show whether symbols were lost. Blanks around one line pass.
    pub fn are_irregular(&self) -> bool {
        let are_groups = self.runs.iter().rev().skip(1).all(|len| len.is_multiple_of(4));
        let is_regular = match self.sum(|line| line.inner) {
            0 => are_groups || is_wrapped(&self.runs),
            _ => are_groups && is_wrapped(&self.runs),
        };
        self.runs.len() > 1 && !(is_regular && self.sum(|line| line.width).is_multiple_of(4))
    }
}
