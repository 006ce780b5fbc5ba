//! Decode: hands the data to the library in large pieces, and keeps its place.
//!
//! The library's decoder skips whitespace anywhere, so the caller decides where that may stand.

use super::class::Class;
use super::doubt::{self, Sample};
use super::error::{Fault, Problem};
use super::excerpt::Excerpt;
use super::explain::{self, Scene};
use super::position::{Position, line_len};
use super::rules::{Envelope, Rules};
use super::sink::Sink;
use super::source::{HALF_CHARACTER, MAX_LINE, Source};
use super::spaces;
use any64::{DecodeError, DecodeErrorKind as Kind, Decoder, Ignore};
use std::io::{Read, Write};

/// How much of a text's start is kept for `doubt`.
const SAMPLE: usize = 1 << 20;

pub struct Reader<'a> {
    pub rules: &'a Rules,
    pub source: Source<'a>,
    pub sink: Sink<'a>,
    pub warnings: Vec<Fault>,
    /// Where the file's first text starts.
    first_start: Option<u64>,

    // The rest is about the current text: the file's data, or one block or line of it.
    pub envelope: Envelope,
    decoder: Decoder,
    /// How many characters the decoder has taken.
    taken: u64,
    start: Position,
    sample: Vec<u8>,
    last_symbol: Position,
    /// The first space after the sample, and the first there between two symbols.
    late_space: Option<Position>,
    late_inner_space: Option<Position>,
}

impl<'a> Reader<'a> {
    pub fn new(rules: &'a Rules, input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        let ignore = match rules.codec.ignore() {
            _ if rules.mode.strict => Ignore::LineBreaks,
            Ignore::LineBreaks => Ignore::Whitespace,
            ignore => ignore,
        };
        Self {
            rules,
            source: Source::new(input),
            sink: Sink::new(output),
            warnings: Vec::new(),
            first_start: None,
            envelope: Envelope::Bare,
            decoder: Decoder::new(&rules.codec.with_ignore(ignore)),
            taken: 0,
            start: Position::default(),
            sample: Vec::new(),
            last_symbol: Position::default(),
            late_space: None,
            late_inner_space: None,
        }
    }

    /// Begins a text here.
    pub fn begin(&mut self, envelope: Envelope) {
        self.start = self.source.position();
        (self.envelope, self.last_symbol) = (envelope, self.start);
        (self.late_space, self.late_inner_space) = (None, None);
        self.taken = 0;
        self.decoder.reset();
        self.sample.clear();
    }

    /// The next lines, or with `--per-line` the rest of this one. It is empty at the end, and once
    /// writing has failed. What was decoded is written before any wait for more.
    pub fn piece(&mut self) -> &[u8] {
        if !self.source.has_line() {
            self.sink.flush();
        }
        if self.sink.failure.is_some() {
            return &[];
        }
        let text = self.source.peek_lines();
        if self.rules.mode.per_line { &text[..line_len(text)] } else { text }
    }

    /// Decodes every piece.
    pub fn take_all(&mut self) -> Result<(), Fault> {
        while let len @ 1.. = self.piece().len() {
            self.take(len)?;
        }
        Ok(())
    }

    /// Decodes the first `len` characters of the piece.
    pub fn take(&mut self, len: usize) -> Result<(), Fault> {
        self.decode(None, len)
    }

    /// Decodes `text` in the place of as many characters of the piece.
    pub fn take_instead(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.decode(Some(text), text.len())
    }

    fn decode(&mut self, stand_in: Option<&[u8]>, len: usize) -> Result<(), Fault> {
        let text = &stand_in.unwrap_or(self.source.text())[..len];
        // The decoder keeps its fault, and returns it from the next call if this one wrote bytes.
        let written = self.decoder.push(text, self.sink.room()).map_or(0, |it| it.written);
        self.sink.keep(written);
        let Err(error) = self.decoder.push(&[], &mut []) else {
            self.pass(stand_in, len);
            return Ok(());
        };
        let mut valid = error.offset().map_or(0, |it| it.saturating_sub(self.taken) as usize);
        if blames_last_symbol(error) {
            let is_pad = |&byte: &u8| self.rules.classes.of(byte) == Class::Pad;
            valid += text[valid..].iter().position(is_pad).unwrap_or(0);
        }
        self.pass(stand_in, valid);
        Err(self.refusal(error))
    }

    /// Moves past `len` characters that the decoder has taken.
    fn pass(&mut self, stand_in: Option<&[u8]>, len: usize) {
        let start = self.source.position();
        let text = &stand_in.unwrap_or(self.source.text())[..len];
        let kept = len.min(SAMPLE - self.sample.len());
        self.sample.extend_from_slice(&text[..kept]);
        let (late, locate) = (&text[kept..], |at| start.after(&text[..kept + at]));
        if self.late_space.is_none() {
            self.late_space = memchr::memchr(b' ', late).map(locate);
        }
        if self.late_space.is_some() && self.late_inner_space.is_none() {
            self.late_inner_space = spaces::first_inner(&self.rules.classes, late).map(locate);
        }
        let mut rest = len;
        if let Some(at) = self.rules.classes.last_symbol(text) {
            self.source.advance(at);
            (self.last_symbol, rest) = (self.source.position(), len - at);
        }
        self.source.advance(rest);
        self.taken += len as u64;
    }

    /// Checks that the text may stop here, and raises any doubts about it.
    pub fn finish(&mut self) -> Result<(), Fault> {
        self.decoder.finish().map_err(|error| self.refusal(error))?;
        let is_early = self.is_early();
        if let Some(warning) = doubt::judge(&self.sample(is_early))? {
            self.warn(warning);
        }
        Ok(())
    }

    /// Keeps the first warning of each kind.
    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.iter().all(|old| old.cause != warning.cause) {
            self.warnings.push(warning);
        }
    }

    /// A fault at the next character, whose cause is known to the caller.
    pub fn fault(&mut self, problem: impl Into<Problem>) -> Fault {
        Fault::new(self.source.position(), problem)
    }

    /// The fault of a `byte` at `position` that is neither data nor skipped.
    pub fn unexpected(&mut self, byte: u8, position: Position) -> Fault {
        match (byte, self.source.utf16) {
            (HALF_CHARACTER, Some(_)) => {
                Fault::new(position, "the UTF-16 text ends in half a character")
            }
            (0x80.., Some(_)) => Fault::new(position, "a UTF-16 character is not ASCII"),
            _ => self.explain(Fault::new(position, Problem::Unexpected(byte))),
        }
    }

    fn refusal(&mut self, error: DecodeError) -> Fault {
        let here = self.source.position();
        if let (Kind::InvalidByte, Some(byte)) = (error.kind(), error.byte()) {
            return self.unexpected(byte, here);
        }
        let position = if blames_last_symbol(error) { self.last_symbol } else { here };
        let fault = Fault::new(position, Problem::Decoding(error));
        // Letters that were wrongly taken for data explain a bad end, even from many lines back.
        match doubt::skipped_bytes(&self.sample(true)).filter(|it| it.position.line < position.line)
        {
            Some(doubt) => fault.because(doubt.cause).advise(doubt.advice),
            None => self.explain(fault),
        }
    }

    /// Adds the likely cause to a fault that is at the next character or just before it.
    pub fn explain(&mut self, fault: Fault) -> Fault {
        let mut text = self.source.passed_since(self.start.offset).to_vec();
        // The sample has a URL's escapes undone.
        if self.source.passed - self.start.offset == self.sample.len() as u64 {
            text = self.sample[self.sample.len() - text.len()..].to_vec();
        }
        let (index, is_start_cut) = (text.len(), self.taken > text.len() as u64);
        let per_line = self.rules.mode.per_line;
        text.extend(if per_line { self.source.peek_line() } else { self.source.peek(MAX_LINE) });
        let is_cut = [is_start_cut, text.len() - index == MAX_LINE];
        explain::fault(&Scene::new(self.rules, self.envelope, &text, index, is_cut), fault)
    }

    /// Whether the current text is among the file's first few.
    fn is_early(&mut self) -> bool {
        self.start.offset - *self.first_start.get_or_insert(self.start.offset) < MAX_LINE as u64
    }

    fn sample(&self, is_early: bool) -> Sample<'_> {
        let is_whole = self.taken == self.sample.len() as u64;
        Sample {
            rules: self.rules,
            envelope: self.envelope,
            start: Excerpt { text: &self.sample, position: self.start, is_whole },
            end: self.end(),
            late_space: self.late_space,
            late_inner_space: self.late_inner_space,
            last_symbol: self.last_symbol,
            decoder: &self.decoder,
            is_early,
        }
    }

    /// The last characters of a text that is longer than `MAX_LINE`, if its last symbol is in them.
    fn end(&self) -> Option<Excerpt<'_>> {
        let text = (self.taken > MAX_LINE as u64).then(|| self.source.passed_since(0))?;
        let len_from = |place: Position| (self.source.passed - place.offset) as usize;
        let before_last_symbol = text.len().checked_sub(len_from(self.last_symbol))?;
        let position = self.last_symbol.earliest_in(&text[..before_last_symbol]);
        Some(Excerpt { text: &text[text.len() - len_from(position)..], position, is_whole: false })
    }
}

/// Whether the fault lies in the last symbol, though it shows only at a pad or at the end.
fn blames_last_symbol(error: DecodeError) -> bool {
    matches!(error.kind(), Kind::TrailingBits | Kind::LeftoverSymbol)
}
