//! Decode: hands the data to the library in large pieces, and keeps its place.
//!
//! The library's decoder skips whitespace anywhere, so the caller decides where that may stand.

use super::class::Class;
use super::error::{Fault, Problem};
use super::explain::{self, Scene};
use super::position::{Position, line_len};
use super::rules::{Envelope, Rules};
use super::sink::Sink;
use super::source::{MAX_LINE, Source};
use super::spaces::Spaces;
use any64::{DecodeError, DecodeErrorKind as Kind, Decoder};
use std::io::{Read, Write};

pub struct Reader<'a> {
    pub rules: &'a Rules,
    pub source: Source<'a>,
    pub sink: Sink<'a>,

    // The rest is about the current text: the file's data, or one block or line of it.
    pub envelope: Envelope,
    pub start: Position,
    pub last_symbol: Position,
    decoder: Decoder,
    /// How many bytes the decoder has taken.
    taken: u64,
    spaces: Spaces,
    /// Where the space is that `spaces` suspects, if it suspects any.
    suspect: Position,
}

impl<'a> Reader<'a> {
    pub fn new(rules: &'a Rules, input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Self {
            rules,
            source: Source::new(input),
            sink: Sink::new(output),
            envelope: Envelope::Bare,
            start: Position::default(),
            last_symbol: Position::default(),
            decoder: rules.decoder(Envelope::Bare),
            taken: 0,
            spaces: Spaces::default(),
            suspect: Position::default(),
        }
    }

    /// Begins a text here.
    pub fn begin(&mut self, envelope: Envelope) {
        if envelope == self.envelope {
            self.decoder.reset();
        } else {
            (self.envelope, self.decoder) = (envelope, self.rules.decoder(envelope));
        }
        self.start = self.source.position();
        (self.last_symbol, self.taken) = (self.start, 0);
        self.spaces = Spaces::new(self.rules.codec.pad().map(|pad| pad as u8));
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

    /// Decodes the first `len` bytes of the piece.
    pub fn take(&mut self, len: usize) -> Result<(), Fault> {
        self.decode(None, len)
    }

    /// Decodes `text` in the place of as many bytes of the piece.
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

    /// Moves past `len` bytes that the decoder has taken, and notes the places that may be blamed.
    fn pass(&mut self, stand_in: Option<&[u8]>, len: usize) {
        let start = self.source.position();
        let text = &stand_in.unwrap_or(self.source.text())[..len];
        if self.rules.judges_spaces() {
            self.spaces.push(text);
            if let Some(at) = self.spaces.suspect().and_then(|it| it.checked_sub(self.taken)) {
                self.suspect = start.after(&self.source.text()[..at as usize]);
            }
        }
        let mut rest = len;
        if let Some(at) = self.rules.classes.last_symbol(text) {
            self.source.advance(at);
            (self.last_symbol, rest) = (self.source.position(), len - at);
        }
        self.source.advance(rest);
        self.taken += len as u64;
    }

    /// Checks that the text may stop here.
    pub fn finish(&mut self) -> Result<(), Fault> {
        self.decoder.finish().map_err(|error| self.refusal(error))?;
        // Any symbol completes a byte, but for the first of a group.
        let symbol = &self.rules.codec.alphabet().as_str().as_bytes()[..1];
        let is_whole =
            || !self.decoder.clone().push(symbol, &mut [0]).is_ok_and(|it| it.written > 0);
        self.spaces.finish(is_whole).map_or(Ok(()), |_| Err(self.lost_plus()))
    }

    /// A fault at the next byte, whose cause is known to the caller.
    pub fn fault(&mut self, problem: impl Into<Problem>) -> Fault {
        Fault::new(self.source.position(), problem)
    }

    fn lost_plus(&self) -> Fault {
        let (cause, advice) = explain::LOST_PLUS;
        Fault::new(self.suspect, "spaces stand irregularly").because(cause).advise(advice)
    }

    fn refusal(&mut self, error: DecodeError) -> Fault {
        let here = self.source.position();
        let position = if blames_last_symbol(error) { self.last_symbol } else { here };
        let problem = match (error.kind(), error.byte()) {
            (Kind::InvalidByte, Some(byte)) => Problem::Unexpected(byte),
            // A lost symbol explains a last group that does not add up.
            (kind, _) if kind != Kind::DataAfterPad && self.spaces.suspect().is_some() => {
                return self.lost_plus();
            }
            _ => Problem::Decoding(error),
        };
        self.explain(Fault::new(position, problem))
    }

    /// Adds the likely cause to a fault that is at the next byte or just before it.
    pub fn explain(&mut self, fault: Fault) -> Fault {
        let mut text = self.source.passed_since(self.start.offset).to_vec();
        let (index, per_line) = (text.len(), self.rules.mode.per_line);
        text.extend(if per_line { self.source.peek_line() } else { self.source.peek(MAX_LINE) });
        explain::fault(&Scene::new(self.rules, self.envelope, &text, index), fault)
    }
}

/// Whether the fault lies in the last symbol, though it shows only at a pad or at the end.
fn blames_last_symbol(error: DecodeError) -> bool {
    matches!(error.kind(), Kind::TrailingBits | Kind::LeftoverSymbol)
}
