//! Handing the library a long span as it lies, with the result that a scan would have.
//!
//! The library refuses all but symbols, pads and whitespace. So a span needs no scan if its
//! whitespace can tell `shape` nothing new. No character is tried twice, which keeps time linear.

use super::super::class::{Class, is_line_break, last_line};
use super::super::source::READ;
use super::Reader;
use memchr::{memchr2, memchr3};

/// A shorter span does not pay.
const BLOCK: usize = 256;

impl Reader<'_> {
    /// Decodes on in this line, if it is long. It takes `limit` of the characters at hand at most.
    pub(super) fn take_long_line(&mut self, limit: usize) -> bool {
        if self.shape.line.width == 0 || self.shape.line.gap.is_some() || self.is_tried() {
            return false;
        }
        let (text, floor) = (&self.source.text()[..limit], self.floor());
        // A fold that never stops early compiles to vector code.
        let is_data = |it: &&[u8; BLOCK]| it.iter().copied().fold(floor, u8::min) == floor;
        let len = text.as_chunks().0.iter().take_while(is_data).count() * BLOCK;
        let Some(&last) = text[..len].last_chunk::<2>() else { return false };
        let is_taken = self.take_span(1, len, None);
        if is_taken {
            self.shape.add_data(&last, self.classes.of(last[1]) == Class::Symbol);
            self.shape.line.width += len as u64 - 2;
        }
        is_taken
    }

    /// At the start of a line, decodes lines like the last, or any if nothing more is asked of them.
    pub fn take_lines(&mut self, limit: usize) -> bool {
        if self.source.position().column > 0 || self.is_tried() {
            return false;
        }
        let text = self.source.text();
        let text = &text[..text.len().min(limit).min(READ)];
        // An END line or a checksum may be all symbols and pads.
        let text =
            &text[..self.armour.and_then(|_| memchr2(b'-', b'=', text)).unwrap_or(text.len())];
        if let Some((period, count)) = self.like_lines(text).filter(|it| it.0 * it.1 >= BLOCK) {
            let is_taken =
                self.take_span(period, count, Some(self.shape.last.width * count as u64));
            if is_taken {
                self.shape.follow_last();
                self.shape.count_last(count as u64);
            }
            return is_taken;
        }
        let len = match self.shape.is_settled() {
            _ if self.mode.strict => 0,
            (true, _) => memchr3(b' ', b'\t', 0x0C, text).unwrap_or(text.len()),
            (_, true) => self.whole_groups(text),
            _ if self.shape.repeats_open_lines() => return self.take_equal_lines(text.len()),
            _ => 0,
        };
        let len = last_line(&text[..len]);
        len >= BLOCK && self.take_span(len, 1, None)
    }

    /// The length of the last line, and how many lines start `text` that have its whitespace and
    /// end in no pad. The number of their bytes is left to prove that they have no other.
    fn like_lines(&self, text: &[u8]) -> Option<(usize, usize)> {
        let (Self { classes, shape, .. }, (history, at)) = (self, self.source.with_history());
        let start =
            last_line(&history[..history[..at].iter().rposition(|&it| !is_line_break(it))?]);
        let (model, width) = (&history[start..at], shape.last.width as usize);
        let indent = classes.run(Class::Blank, model);
        let is_plain =
            start > 0 && width > 0 && classes.run(Class::Symbol, &model[indent..]) == width;
        // Lines that may be values are each looked at.
        (is_plain && (shape.is_judged() || !shape.last.is_open())).then_some(())?;
        let lines = |count| text.chunks_exact(model.len()).take(count);
        let (mut count, pad) = (usize::MAX, self.codec.pad().map(|pad| pad as u8));
        for at in (0..indent).chain(indent + width..model.len()).rev() {
            let spacing = Some(model[at]).filter(|&byte| classes.is_spacing(byte))?;
            count = lines(count).take_while(|line| line[at] == spacing).count();
        }
        let count = lines(count).take_while(|line| Some(line[indent + width - 1]) != pad).count();
        Some((model.len(), count))
    }

    /// Decodes lines that are empty or as wide as the last, within the next `limit` characters.
    fn take_equal_lines(&mut self, limit: usize) -> bool {
        let (text, floor, width) =
            (&self.source.text()[..limit], self.floor(), self.shape.last.width);
        let (mut run, mut data) = (0, 0);
        // No branch depends on where the empty lines are.
        let misfit = text.iter().position(|&byte| {
            let is_data = byte >= floor;
            let may_break = ((byte == b'\n') | (byte == b'\r')) & ((run == 0) | (run == width));
            let fits = (is_data & (run < width)) | may_break;
            (run, data) = ((run + 1) * u64::from(is_data), data + u64::from(is_data & fits));
            !fits
        });
        let fitting = &text[..misfit.unwrap_or(limit)];
        let len = last_line(fitting);
        let lines = (data - (fitting.len() - len) as u64) / width;
        let is_taken = len >= BLOCK && self.take_span(len, 1, None);
        if is_taken && lines > 0 {
            self.shape.follow_last();
            self.shape.count_last(lines);
        }
        is_taken
    }

    /// For how long `text` is groups of four without whitespace, and line breaks between them.
    fn whole_groups(&self, text: &[u8]) -> usize {
        // Adding `lift` sets the top bit of each byte from the floor up.
        let [lift, tops] = [0x80 - self.floor(), 0x80].map(|byte| u32::from_ne_bytes([byte; 4]));
        let is_data = |it: &&[u8; 4]| u32::from_ne_bytes(**it).wrapping_add(lift) & tops == tops;
        let mut rest = text;
        loop {
            match &rest[rest.as_chunks().0.iter().take_while(is_data).count() * 4..] {
                [b'\r' | b'\n', later @ ..] => rest = later,
                stop => return text.len() - stop.len(),
            }
        }
    }

    /// No whitespace that is skipped is as high as this.
    fn floor(&self) -> u8 {
        b' ' + u8::from(!self.classes.is_data(b' '))
    }

    fn is_tried(&self) -> bool {
        self.source.passed < self.bulk_end
    }

    /// Decodes `count` stretches of `period` characters with breaks in the same places, if they are
    /// valid and hold any number of `symbols` that is expected.
    fn take_span(&mut self, period: usize, count: usize, symbols: Option<u64>) -> bool {
        let span = &self.source.text()[..period * count];
        self.bulk_end = self.source.passed + span.len() as u64;
        if self.body.push(&self.classes, span, symbols) != Ok(true) {
            return false;
        }
        if let Some(last) = self.classes.symbols_end(span).checked_sub(1) {
            self.source.advance_lines(period, last / period);
            self.source.advance_lines(last % period, 1);
            self.shape.last_symbol = self.source.position();
        }
        self.source.advance_lines((self.bulk_end - self.source.passed) as usize, 1);
        true
    }
}
