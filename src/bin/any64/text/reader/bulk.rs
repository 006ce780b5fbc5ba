//! Taking many characters at once, with the result that taking them one by one would have.
//!
//! Each way guesses that a span is symbols, with the expected endings between lines. The number of
//! bytes that the library gets from it proves the guess, so only the endings are looked at here.

use super::super::body::MAX_SPAN;
use super::super::class::Class;
use super::super::error::Error;
use super::super::shape::Line;
use super::Reader;
use memchr::memchr2;

/// The most pads, blanks and line breaks between one line's symbols and the next one's.
const MAX_GAP: usize = 64;
/// Fewer lines do not pay for a guess.
const MIN_LINES: usize = 3;

impl Reader<'_> {
    /// Decodes the lines at hand that are laid out like the last, but for the last one's ending.
    pub(super) fn take_like_lines(&mut self) -> Result<bool, Error> {
        let model = self.shape.last;
        let Some(gap) = self.gap_after(&model) else { return Ok(false) };
        let text = self.source.text();
        let text = &text[..text.len().min(MAX_SPAN)];
        let Some(width) = usize::try_from(model.symbols).ok().filter(|&it| it < text.len()) else {
            return Ok(false);
        };
        let period = width + gap.len();
        let lines = text.chunks_exact(period);
        let count = match *gap {
            [ending] => lines.take_while(|line| line[width] == ending).count(),
            [a, b] => lines.take_while(|line| line[width..] == [a, b]).count(),
            _ => lines.take_while(|line| line[width..] == *gap).count(),
        };
        if count < MIN_LINES {
            return Ok(false);
        }
        let (open, symbols) = (self.body.group.open_symbols(), model.symbols * count as u64);
        let (len, left) = if model.pads > 0 {
            (bytes_in(model.symbols) * count as u64, model.symbols % 4)
        } else {
            (bytes_in(open + symbols) - bytes_in(open), (open + symbols) % 4)
        };
        if !self.guess(period * (count - 1) + width, len, left)? {
            return Ok(false);
        }
        self.add_lines(&model, period, count - 1);
        self.source.advance_lines(period, count - 1);
        self.pass_symbols(width);
        Ok(true)
    }

    /// What stands between `model`'s symbols and this line's, if it is only pads and then spacing.
    fn gap_after(&self, model: &Line) -> Option<&[u8]> {
        let len = self.source.passed() - self.symbols_end;
        let is_like = model.symbols > 0 && model.inner == 0 && model.leading == self.line.leading;
        if !is_like || len > MAX_GAP as u64 || self.source.passed() < self.bulk_from {
            return None;
        }
        let history = self.source.history();
        let gap = &history[history.len() - len as usize..];
        let pads = self.classes.run(Class::Pad, gap);
        let is_spacing = gap[pads..].iter().all(|&byte| self.classes.is_spacing(byte));
        (is_spacing && (pads == 0 || model.symbols % 4 == self.body.group.symbols)).then_some(gap)
    }

    fn add_lines(&mut self, model: &Line, period: usize, count: usize) {
        let mut lines = self.source.text().chunks_exact(period).take(count);
        let (width, mut line) = (model.symbols as usize, *model);
        while self.shape.needs_endings()
            && let Some(text) = lines.next()
        {
            line.last = [text[width - 2], text[width - 1]];
            self.shape.add(&self.endings, &line, 1);
        }
        if lines.len() > 0 {
            self.shape.add(&self.endings, &line, lines.len() as u64);
        }
    }

    /// Decodes nearly all that is at hand of this line, up to `limit` characters.
    pub(super) fn take_long_line(&mut self, limit: usize) -> Result<bool, Error> {
        if self.source.passed() < self.bulk_from {
            return Ok(false);
        }
        let text = self.source.text();
        let text = &text[..text.len().min(limit).min(MAX_SPAN)];
        let line = &text[..memchr2(b'\r', b'\n', text).unwrap_or(text.len())];
        let is_symbol = |&byte: &u8| self.classes.of(byte) == Class::Symbol;
        let len = line.iter().rposition(is_symbol).map_or(0, |last| last + 1);
        let open = self.body.group.open_symbols();
        let symbols = open + len as u64;
        let is_taken = self.guess(len, bytes_in(symbols) - bytes_in(open), symbols % 4)?;
        if is_taken {
            self.pass_symbols(len);
        }
        Ok(is_taken)
    }

    /// Decodes the next `span` characters if they give `len` bytes and leave `left` symbols over.
    ///
    /// No character is part of two wrong guesses, which keeps time linear.
    fn guess(&mut self, span: usize, len: u64, left: u64) -> Result<bool, Error> {
        self.body.reserve(len as usize)?;
        let is_right = self.body.push_exactly(&self.source.text()[..span], len, left);
        if !is_right {
            self.bulk_from = self.source.passed() + span as u64;
        }
        Ok(is_right)
    }
}

fn bytes_in(symbols: u64) -> u64 {
    symbols * 3 / 4
}
