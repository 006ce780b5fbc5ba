//! Reading a stretch of data: symbols, pads, and what may stand between them.

mod bulk;
mod diagnosis;
mod faults;

pub use diagnosis::no_value;

use super::body::Body;
use super::class::{Class, Classes, is_line_break, last_line};
use super::envelope::{self, Armour, Marker};
use super::error::Fault;
use super::shape::Shape;
use super::source::{MAX_LINE, READ, Source};
use any64::{Codec, Ignore, Padding, TrailingBits};
use std::io::{Read, Write};

/// How often the surroundings of each kind of skipped byte are examined, which bounds the cost.
const EXAMINATIONS: u8 = 100;

/// The flags that decide how a text is read, beside the codec.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// The text must be what the codec writes, with an ending after the last of wrapped lines too.
    pub strict: bool,
    /// Each line is a text of its own, and a line feed follows its bytes.
    pub per_line: bool,
}

pub struct Reader<'a> {
    pub codec: &'a Codec,
    /// It accepts an unpadded value, if its unused bits are zero.
    value_codec: Codec,
    /// As they were before `--strict` took them from the codec.
    aliases: &'a str,
    pub mode: Mode,
    pub classes: Classes,
    pub source: Source<'a>,
    pub body: Body<'a>,
    /// What the data stands in, and where it starts.
    armour: Option<Armour>,
    pub is_url: bool,
    data_start: u64,
    pub warnings: Vec<Fault>,
    shape: Shape,
    /// The symbols and pads of a scan.
    stage: Vec<u8>,
    /// Where the last span that was tried in bulk ends.
    bulk_end: u64,
    /// How many are left for each byte.
    examinations: [u8; 256],
}

impl<'a> Reader<'a> {
    pub fn new(
        codec: &'a Codec,
        aliases: &'a str,
        mode: Mode,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
    ) -> Self {
        let unpadded = codec.with_padding(Padding::Tolerated);
        Self {
            codec,
            value_codec: unpadded.with_trailing_bits(TrailingBits::Reject),
            aliases,
            mode,
            classes: Classes::new(codec),
            source: Source::new(input),
            body: Body::new(codec, output),
            armour: None,
            is_url: false,
            data_start: 0,
            warnings: Vec::new(),
            shape: Shape::default(),
            stage: Vec::new(),
            bulk_end: 0,
            examinations: [EXAMINATIONS; 256],
        }
    }

    /// Begins a text here, which is bare unless it stands in `armour` or a URL.
    pub fn begin(&mut self, armour: Option<Armour>, is_url: bool) {
        (self.armour, self.is_url, self.data_start) = (armour, is_url, self.source.passed);
        self.shape = Shape::default();
        self.shape.has_fragment = self.is_enclosed() || self.mode.strict;
        self.body.restart();
    }

    /// Begins a text here, past any prefix of a `data:` URL. Garbage may come first, such as a quote.
    pub fn begin_saved(&mut self) {
        self.begin(None, false);
        if self.codec.ignore() == Ignore::Nothing {
            return;
        }
        let line = self.source.peek_line();
        let margin = line.iter().take_while(|&&byte| self.classes.is_margin(byte)).count();
        if line.get(margin..margin + 5).is_some_and(|it| it.eq_ignore_ascii_case(b"data:"))
            && let text = if self.mode.per_line { line } else { self.source.peek(MAX_LINE) }
            && let Some(len) = envelope::url_prefix_len(&self.classes, &text[margin..])
        {
            let blanks = self.classes.run(Class::Blank, &text[margin + len..]);
            self.source.advance_lines(margin + len + blanks, 1);
            return self.begin(None, true);
        }
        self.doubt_first_line();
    }

    /// Drops a byte-order mark and recognises UTF-16. Call it first, if at all.
    pub fn detect_encoding(&mut self) {
        self.source.detect_encoding(self.classes.is_data(0), self.codec.ignore() == Ignore::Garbage)
    }

    fn is_enclosed(&self) -> bool {
        self.armour.is_some() || self.is_url
    }

    fn joins_lines(&self) -> bool {
        self.codec.ignore() != Ignore::Nothing && !self.mode.per_line
    }

    pub fn finds_armour(&self) -> bool {
        self.joins_lines() && !self.classes.armour_is_data
    }

    fn may_be_at_marker(&self) -> bool {
        let is_first = self.shape.line.width == 0 && !self.shape.line.is_comment;
        is_first && envelope::may_start(self.source.text(), self.armour) && self.finds_armour()
    }

    /// The next character, unless writing has failed. What was decoded is written before a wait.
    pub fn peek(&mut self) -> Option<u8> {
        if self.source.text().is_empty() {
            self.body.flush();
        }
        self.body.failure.is_none().then(|| self.source.peek(1).first().copied())?
    }

    /// Decodes up to `until`, the end of the input or of a value's line, or a marker, which it returns.
    pub fn data(&mut self, until: u64) -> Result<Option<(Marker, usize)>, Fault> {
        while self.source.passed < until
            && self.peek().is_some_and(|byte| !(self.mode.per_line && is_line_break(byte)))
        {
            if self.may_be_at_marker()
                && let Some(marker) = envelope::find(self.source.peek_line(), 0, self.armour)
            {
                return Ok(Some(marker));
            }
            self.take(until - self.source.passed)?;
        }
        Ok(None)
    }

    /// Deals with the next character, and with as many as is easy of the next `limit`.
    pub fn take(&mut self, limit: u64) -> Result<(), Fault> {
        if self.is_url && self.source.text()[0] == b'%' {
            self.source.peek_line();
        }
        let len = self.source.text().len().min(limit.min(READ as u64) as usize);
        if self.take_long_line(len) || (self.joins_lines() && self.take_lines(len)) {
            return Ok(());
        }
        // Scans grow while bulk is of no use, and end where a line does so that it gets a chance.
        let since_bulk = self.source.passed.abs_diff(self.bulk_end);
        let len = len.min(since_bulk.clamp(256, MAX_LINE as u64) as usize);
        let lines = last_line(&self.source.text()[..len]);
        if self.take_scanned(if lines > 0 { lines } else { len })? { Ok(()) } else { self.judge() }
    }

    /// The next character, its class, and how many characters spell it.
    #[inline(always)]
    fn character(&self) -> (u8, Class, usize) {
        let byte = self.source.text()[0];
        let class = match self.classes.of(byte) {
            Class::Invalid | Class::Skipped if self.is_url && b"%#".contains(&byte) => {
                return match envelope::unescape(self.source.text()) {
                    Some(byte @ (b'\r' | b'\n' | 0x0C)) => (byte, Class::Blank, 3),
                    Some(byte) => (byte, self.classes.of(byte), 3),
                    None => (byte, Class::Invalid, 1),
                };
            }
            Class::Invalid if self.is_enclosed() && matches!(byte, 0x0B | 0x0C) => Class::Blank,
            class => class,
        };
        (byte, class, 1)
    }

    /// Decodes what `scan` passes of the next `len` characters, and returns whether there was any.
    fn take_scanned(&mut self, len: usize) -> Result<bool, Fault> {
        let (start, shape) = (self.source.position(), self.shape);
        self.scan(start.offset + len as u64);
        if let Err(error) = self.body.push(&self.classes, &self.stage, None) {
            self.source.rewind(start);
            self.shape = shape;
            // One at a time, they lead up to the fault.
            while len > 1 && self.take_scanned(1)? {}
            return Err(self.refusal(error));
        }
        Ok(self.source.position() != start)
    }

    /// Stages the data before `end`, or before a character that needs a closer look.
    fn scan(&mut self, end: u64) {
        let start = self.source.passed;
        self.stage.clear();
        while let at = self.source.position()
            && at.offset < end
            && (at.offset == start || !self.may_be_at_marker())
        {
            let (byte, class, mut len) = self.character();
            let text = &self.source.text()[..(end - at.offset) as usize];
            match class {
                Class::Break if self.joins_lines() => {
                    let len = self.classes.run(class, text);
                    self.end_line();
                    (0..len).for_each(|_| self.source.advance_break());
                    continue;
                }
                Class::Blank => self.shape.line.add_blank(byte, at),
                _ if self.shape.line.gap.is_some_and(|blank| !self.passes(blank)) => break,
                Class::Symbol | Class::Pad => {
                    let run = if len == 1 { &text[..self.classes.data_run(text)] } else { &[byte] };
                    let symbols = self.classes.symbols_end(run);
                    if symbols > 0 {
                        self.shape.last_symbol = at.plus(symbols - 1);
                    }
                    self.shape.add_data(run, symbols == run.len());
                    self.stage.extend_from_slice(run);
                    len = len.max(run.len());
                }
                Class::Skipped if self.passes(byte) => self.note_skipped(byte),
                _ => break,
            }
            self.source.advance(len);
        }
    }

    /// Whether `byte` is skipped inside a line without a look at what surrounds it.
    fn passes(&self, byte: u8) -> bool {
        self.examinations[usize::from(byte)] == 0 && self.skips_inner_blanks()
    }

    fn skips_inner_blanks(&self) -> bool {
        self.is_enclosed() || self.codec.ignore() != Ignore::LineBreaks
    }

    fn note_skipped(&mut self, byte: u8) {
        self.shape.line.is_comment |= byte == b'#';
        self.shape.has_garbage |= self.codec.ignore() == Ignore::Garbage;
    }

    pub fn end_line(&mut self) {
        self.shape.end_line(self.codec.alphabet().as_str().as_bytes()[0], |line| {
            let group = &[line.last[1]; 3][..line.width as usize % 4];
            self.value_codec.decode_slice(group, &mut [0; 2]).is_ok()
        });
    }

    /// Moves to the end of the line, or past `until`.
    pub fn skip_line(&mut self, until: u64) {
        self.source.skip(until, |byte| !is_line_break(byte));
    }
}
