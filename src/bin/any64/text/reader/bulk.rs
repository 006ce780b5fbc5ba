//! Handing the library a long span as it lies, with the result that a scan would have.
//!
//! The library refuses all but symbols, pads and whitespace. So a span needs no scan if its
//! whitespace can tell `shape` nothing new. No character is tried twice, which keeps time linear.

use super::super::class::{Class, is_line_break, last_line};
use super::Reader;
use memchr::{memchr, memchr2, memchr3};

/// Spans are compared in blocks of this size, and a shorter one does not pay.
const BLOCK: usize = 128;

impl Reader<'_> {
    /// Decodes on in this line, if it is long. It takes `limit` of the characters at hand at most.
    pub(super) fn take_long_line(&mut self, limit: usize) -> bool {
        let (line, (text, at)) = (&self.shape.line, self.source.with_history());
        if line.width == 0 || line.gap.is_some() || text[at - 1] < self.floor() || self.is_tried() {
            return false;
        }
        let span = &text[at..][..self.repeats(&text[at - 1..at + limit], 1)];
        let (len, symbols) = (span.len(), self.classes.symbols_end(span));
        let Some(&last) = span.last_chunk::<2>() else { return false };
        let is_taken = self.take_span(1, len);
        if is_taken {
            self.shape.add_data(&last, symbols == len);
            self.shape.line.width += len as u64 - 2;
        }
        is_taken
    }

    /// At the start of a line, decodes lines that are like the last, or of which nothing more is asked.
    pub fn take_lines(&mut self, limit: usize) -> bool {
        if self.source.position().column > 0 || self.is_tried() {
            return false;
        }
        let (text, at) = self.source.with_history();
        // An END line or a checksum may be all symbols and pads.
        let end = self.armour.and_then(|_| memchr2(b'-', b'=', &text[at..][..limit]));
        let text = &text[..at + end.unwrap_or(limit)];
        if let Some((period, count @ 1..)) = self.like_lines(text, at) {
            let is_taken = self.take_span(period, count);
            if is_taken {
                self.shape.follow_last();
                self.shape.count_last(count as u64);
            }
            return is_taken;
        }
        let text = &text[at..];
        let len = match self.shape.is_settled() {
            (true, _) => memchr3(b' ', b'\t', 0x0C, text).unwrap_or(text.len()),
            (_, true) => self.whole_groups(text),
            _ => 0,
        };
        len >= BLOCK && matches!(last_line(&text[..len]), len @ 1.. if self.take_span(len, 1))
    }

    /// The length of the line before `at`, and how many with its layout follow.
    fn like_lines(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        let (classes, last) = (&self.classes, &self.shape.last);
        let start = last_line(&text[..text[..at].iter().rposition(|&it| !is_line_break(it))?]);
        let line = &text[start + classes.run(Class::Blank, &text[start..at])..at];
        let (data, rest) = line.split_at(classes.data_run(line));
        let is_one_run = start > 0 && rest.iter().all(|&byte| classes.is_spacing(byte));
        // Lines that may be values are each looked at.
        let is_known =
            data.len() as u64 == last.width && (self.shape.is_judged() || !last.is_open());
        (is_one_run && is_known && last.width > 0).then_some(())?;
        // A space counts for less after a pad than after a symbol.
        let pad = self.codec.pad().filter(|_| !is_line_break(rest[0]));
        let end =
            pad.and_then(|pad| memchr(pad as u8, &text[start..])).unwrap_or(text.len() - start);
        Some((at - start, self.repeats(&text[start..][..end], at - start) / (at - start)))
    }

    /// For how long, after its first `period`, `text` has the same whitespace in the same places.
    fn repeats(&self, text: &[u8], period: usize) -> usize {
        let (floor, blocks) = (self.floor(), text.get(period..).unwrap_or_default().as_chunks().0);
        // A fold that never stops early compiles to vector code.
        let is_like = |(a, b): &(&[u8; BLOCK], &[u8; BLOCK])| {
            a.iter().zip(*b).fold(0, |all, (&a, &b)| all | (a.min(floor) ^ b.min(floor))) == 0
        };
        blocks.iter().zip(text.as_chunks().0).take_while(is_like).count() * BLOCK
    }

    /// For how long `text` is groups of four without whitespace, and line breaks between them.
    fn whole_groups(&self, text: &[u8]) -> usize {
        // Adding this sets the top bit of each byte from the floor up.
        let (mut rest, lift) = (text, u32::from_ne_bytes([0x80 - self.floor(); 4]));
        loop {
            let is_data =
                |it: &&[u8; 4]| !u32::from_ne_bytes(**it).wrapping_add(lift) & 0x8080_8080 == 0;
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

    /// Decodes `count` stretches of `period` characters, with breaks in the same places, if valid.
    fn take_span(&mut self, period: usize, count: usize) -> bool {
        let (span, start) = (&self.source.text()[..period * count], self.source.passed);
        self.bulk_end = start + span.len() as u64;
        if self.body.push(&self.classes, span).is_err() {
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
