//! Telling the spaces that lay a text out from those that may have been `+`.

use super::class::{Class, Classes, FORM_FEED};
use super::excerpt::is_wrapped;
use super::position::lines;
use super::rules::Envelope;

/// The spaces in a text that touch a symbol and are not a margin that all of its lines have.
#[derive(Default)]
pub struct StraySpaces {
    /// The index of one: the first in the line that has most.
    pub index: usize,
    /// How many are before a line's data, within it, and after it.
    leading: usize,
    inner: usize,
    trailing: usize,
    /// Whether one stands within a group of four.
    splits_group: bool,
    /// The lengths of the runs of data that line breaks and inner spaces part.
    runs: Vec<usize>,
    is_padded: bool,
}

/// One line's spaces that touch a symbol.
#[derive(Default)]
struct Line {
    leading: usize,
    inner: usize,
    trailing: usize,
    /// The index of the first that follows a symbol, or else of the line.
    index: usize,
}

impl StraySpaces {
    /// Those of `text`, if it has any.
    pub fn of(classes: &Classes, envelope: Envelope, text: &[u8]) -> Option<Self> {
        memchr::memchr(b' ', text)?;
        let mut stray = Self::default();
        let lines: Vec<_> = lines(text).filter_map(|it| stray.read_line(classes, it)).collect();
        // One line alone cannot show that its spaces are a margin.
        let margin =
            |of: fn(&Line) -> usize| lines.iter().map(of).min().filter(|_| lines.len() > 1);
        let indent = margin(|line| line.leading).unwrap_or(0);
        let right_margin = margin(|line| line.trailing).unwrap_or(0);
        // People type a space after a URL's comma.
        let follows_comma = envelope == Envelope::Url && text[0] == b' ';
        let mut most = 0;
        for (number, line) in lines.iter().enumerate() {
            let leading = if number == 0 && follows_comma { 0 } else { line.leading - indent };
            let trailing = line.trailing - right_margin;
            stray.leading += leading;
            stray.inner += line.inner;
            stray.trailing += trailing;
            if leading + line.inner + trailing > most {
                (most, stray.index) = (leading + line.inner + trailing, line.index);
            }
        }
        (most > 0).then_some(stray)
    }

    /// Notes the runs of data in the line at `start`, and counts its spaces if it has any run.
    fn read_line(&mut self, classes: &Classes, (start, text): (usize, &[u8])) -> Option<Line> {
        let mut line = Line::default();
        let (mut width, mut spaces, mut after_symbol) = (0, 0, None);
        let mut rest = text;
        while let [byte, ..] = *rest {
            let len = rest.iter().take_while(|&&byte| classes.is_data(byte)).count();
            if len > 0 {
                // No `+` comes just before a pad, since its low bits are set.
                if width == 0 || (spaces > 0 && classes.of(byte) == Class::Symbol) {
                    *if width == 0 { &mut line.leading } else { &mut line.inner } += spaces;
                    self.splits_group |= width % 4 > 0;
                    self.runs.push(0);
                }
                *self.runs.last_mut()? += len;
                self.is_padded = classes.of(rest[len - 1]) == Class::Pad;
                (width, spaces) = (width + len, 0);
            } else if byte == b' ' && (width == 0 || !self.is_padded) {
                spaces += 1;
                after_symbol = after_symbol.or((width > 0).then_some(text.len() - rest.len()));
            } else if byte != FORM_FEED && width == 0 {
                // Form feeds are what is left of a URL's escapes. Other garbage ends an indent.
                spaces = 0;
            } else if byte != FORM_FEED {
                // Nor do the spaces after it touch a symbol.
                rest = &rest[classes.indent(rest).max(1) - 1..];
            }
            rest = &rest[len.max(1)..];
        }
        (line.trailing, line.index) = (spaces, start + after_symbol.unwrap_or(0));
        (width > 0).then_some(line)
    }

    /// Whether the text lacks just the symbols that these would be. It must be the whole text.
    pub fn fill_groups(&self) -> bool {
        let len: usize = self.runs.iter().sum();
        let fills = |outer: usize| (len + self.inner + outer).is_multiple_of(4);
        let all = self.leading + self.trailing;
        if self.is_padded && self.inner == 0 {
            false
        } else if len.is_multiple_of(4) {
            self.splits_group && fills(all)
        } else {
            fills(self.leading) || fills(self.trailing) || fills(all)
        }
    }

    /// Whether they part the data as no program that wraps text would.
    pub fn are_irregular(&self) -> bool {
        let are_groups = self.runs.iter().rev().skip(1).all(|len| len.is_multiple_of(4));
        match self.inner {
            0 => !are_groups && !is_wrapped(&self.runs),
            _ => !are_groups || !is_wrapped(&self.runs),
        }
    }
}
