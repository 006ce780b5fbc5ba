//! Reading a stretch of data: symbols, pads, and what may stand between them.

mod bulk;
mod faults;

use super::body::Body;
use super::class::{Class, Classes};
use super::envelope::{self, Armour, Marker, TELLING_WORDS, data_url};
use super::error::{Error, Warning};
use super::position::Position;
use super::shape::{Endings, Line, Shape};
use super::source::{MAX_LINE, Source};
use any64::{Codec, Ignore};
use std::io::{Read, Write};
use std::mem;

/// A run of this many symbols suggests a long line, which is better taken in bulk.
const LONG_RUN: usize = 256;

/// The flags that decide how a text is read, beside the codec.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// The text must be what the codec writes, with an ending after the last of wrapped lines too.
    pub strict: bool,
    /// Each line is a text of its own, and a line feed follows its bytes.
    pub per_line: bool,
}

/// What the data stands in.
#[derive(Clone, Copy)]
pub enum Setting {
    Bare,
    Block(&'static Armour),
    DataUrl,
}

pub struct Reader<'a> {
    pub codec: &'a Codec,
    pub mode: Mode,
    pub classes: Classes,
    /// The aliases that `--strict` took from the codec.
    pub refused_aliases: Vec<u8>,
    pub source: Source<'a>,
    pub body: Body<'a>,
    pub setting: Setting,
    pub warnings: Vec<Warning>,
    line: Line,
    shape: Shape,
    endings: Endings,
    /// Where the last symbol is, and how many characters had passed after it.
    last_symbol: Position,
    symbols_end: u64,
    /// Until this many characters have passed, they were already tried in bulk.
    bulk_from: u64,
    /// Whether this text had garbage to skip.
    has_skipped: bool,
    /// How often each byte was examined on being skipped.
    examined: [u8; 256],
}

impl<'a> Reader<'a> {
    pub fn new(
        codec: &'a Codec,
        mode: Mode,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
    ) -> Self {
        Self {
            codec,
            mode,
            classes: Classes::new(codec),
            refused_aliases: Vec::new(),
            source: Source::new(input),
            body: Body::new(codec, output),
            setting: Setting::Bare,
            warnings: Vec::new(),
            line: Line::default(),
            shape: Shape::default(),
            endings: Endings::new(codec),
            last_symbol: Position::default(),
            symbols_end: 0,
            bulk_from: 0,
            has_skipped: false,
            examined: [0; 256],
        }
    }

    /// The next character. What was decoded is written before waiting for it.
    pub fn peek(&mut self) -> Result<Option<u8>, Error> {
        if self.source.text().is_empty() {
            self.body.flush()?;
        }
        Ok(self.source.peek(1)?.first().copied())
    }

    /// Decodes up to the end of the input or of a value's line, or up to a marker, which it returns.
    pub fn data(&mut self) -> Result<Option<Marker>, Error> {
        let finds_markers = self.finds_armour();
        let is_url = matches!(self.setting, Setting::DataUrl);
        let mut starts_line = true;
        while let Some(byte) = self.peek()? {
            let class = self.classes.of(byte);
            if !self.classes.is_spacing(byte)
                && mem::take(&mut starts_line)
                && finds_markers
                && (class != Class::Symbol || envelope::may_start_with(byte))
                && let Some(marker) = self.marker()?
            {
                return Ok(Some(marker));
            }
            match class {
                Class::Symbol => self.symbols(usize::MAX)?,
                Class::Pad => self.pad(byte, 1)?,
                Class::Break if self.mode.per_line => break,
                Class::Break if self.codec.ignore() != Ignore::Nothing => {
                    self.end_line();
                    self.source.step();
                    starts_line = true;
                }
                Class::Blank => self.blanks(byte)?,
                _ if is_url && byte == b'%' => self.escape()?,
                _ if is_url && byte == b'#' => drop(self.source.skip_line()?),
                _ => self.skip(byte, 1)?,
            }
        }
        Ok(None)
    }

    /// Drops a byte-order mark and recognises UTF-16. Call it first, if at all.
    pub fn detect_encoding(&mut self) -> Result<(), Error> {
        let skips_garbage = self.codec.ignore() == Ignore::Garbage;
        self.source.detect_encoding(self.classes.is_data(0), skips_garbage, &TELLING_WORDS)
    }

    pub fn finds_armour(&self) -> bool {
        self.codec.ignore() != Ignore::Nothing
            && !self.mode.per_line
            && !envelope::is_data(self.codec, &self.classes)
    }

    /// Passes the prefix of a `data:` URL, if that comes next.
    pub fn enter_data_url(&mut self) -> Result<bool, Error> {
        // Garbage may come first, such as a quote.
        let line = self.source.peek_line(0, MAX_LINE)?;
        let is_garbage =
            |&&byte: &&u8| matches!(self.classes.of(byte), Class::Skipped | Class::Blank);
        let skipped = line.iter().take_while(is_garbage).count();
        if !data_url::has_scheme(&line[skipped..]) {
            return Ok(false);
        }
        let text = if self.mode.per_line { line } else { self.source.peek_exactly(MAX_LINE)? };
        let Some(len) = data_url::prefix_len(&self.classes, &text[skipped..]) else {
            return Ok(false);
        };
        (0..skipped + len).for_each(|_| self.source.step());
        self.setting = Setting::DataUrl;
        Ok(true)
    }

    fn marker(&mut self) -> Result<Option<Marker>, Error> {
        let within = match self.setting {
            Setting::Block(armour) => Some(armour),
            _ => None,
        };
        Ok(envelope::marker(&self.classes, self.source.peek_line(0, MAX_LINE)?, within))
    }

    /// Decodes some of the symbols that come next: at least one, and at most `limit` of this line.
    ///
    /// At the start of a line it may first decode whole lines like the one before.
    pub fn symbols(&mut self, limit: usize) -> Result<(), Error> {
        if !self.line.has_data() && self.take_like_lines()? {
            return Ok(());
        }
        let text = self.source.text();
        let len = self.classes.run(Class::Symbol, &text[..text.len().min(limit).min(LONG_RUN)]);
        if len == LONG_RUN && self.take_long_line(limit)? {
            return Ok(());
        }
        self.body.reserve(len)?;
        if let Err(error) = self.body.push_symbols(&self.source.text()[..len]) {
            return Err(self.refusal(&error));
        }
        self.pass_symbols(len);
        Ok(())
    }

    /// Moves past `len` symbols that were decoded.
    fn pass_symbols(&mut self, len: usize) {
        let text = self.source.text();
        if let Some(before) = len.checked_sub(2) {
            self.line.last[1] = text[before];
        }
        let last = text[len - 1];
        self.source.advance(len - 1);
        self.note_symbols(len, last, 1);
    }

    /// Counts `count` symbols, and moves past the `last`, which takes `len` characters.
    fn note_symbols(&mut self, count: usize, last: u8, len: usize) {
        if self.line.pads > 0 {
            (self.line.symbols, self.line.pads) = (0, 0);
        }
        self.line.symbols += count as u64;
        self.line.last = [self.line.last[1], last];
        self.last_symbol = self.source.position();
        self.line.end = self.last_symbol;
        self.source.advance(len);
        self.symbols_end = self.source.passed();
    }

    /// Decodes the `pad` that the next `len` characters spell.
    pub fn pad(&mut self, pad: u8, len: usize) -> Result<(), Error> {
        if let Err(error) = self.body.push_pad(pad) {
            return Err(self.refusal(&error));
        }
        self.line.pads += 1;
        self.source.advance(len);
        Ok(())
    }

    pub fn end_line(&mut self) {
        let line = mem::take(&mut self.line);
        if line.has_data() {
            self.shape.add(&self.endings, &line, 1);
        }
    }

    /// Passes a run of blanks, which starts with `first`.
    fn blanks(&mut self, first: u8) -> Result<(), Error> {
        let position = self.source.position();
        // The spaces at the run's start and end are the ones that may touch a symbol.
        let (mut at_start, mut at_end, mut has_tab) = (0, 0, false);
        let next = self.source.skip_while(|byte| {
            let is_blank = self.classes.of(byte) == Class::Blank;
            if is_blank {
                has_tab |= byte != b' ';
                at_start += u64::from(!has_tab);
                at_end = if byte == b' ' { at_end + 1 } else { 0 };
            }
            is_blank
        })?;
        if !self.line.has_data() {
            (self.line.leading, self.line.space) = (at_end, position);
        } else if next.is_none_or(|next| self.classes.of(next) == Class::Break) {
            if self.line.pads == 0 && at_start > 0 {
                (self.line.trailing, self.line.space) = (at_start, position);
            }
        } else {
            self.inner_blank(first, position, at_start)?;
        }
        Ok(())
    }

    fn inner_blank(&mut self, blank: u8, position: Position, spaces: u64) -> Result<(), Error> {
        if self.codec.ignore() == Ignore::LineBreaks {
            return Err(self.unexpected(blank, position));
        }
        (self.line.inner, self.line.space) = (self.line.inner + spaces, position);
        self.examine(blank, position)
    }

    /// Reads a percent-escape in a URL.
    fn escape(&mut self) -> Result<(), Error> {
        let Some(byte) = data_url::unescape(self.source.peek_line(0, 3)?) else {
            return self.skip(b'%', 1);
        };
        match self.classes.of(byte) {
            Class::Symbol => {
                self.body.reserve(1)?;
                if let Err(error) = self.body.push_symbols(&[byte]) {
                    return Err(self.refusal(&error));
                }
                self.note_symbols(1, byte, 3);
            }
            Class::Pad => self.pad(byte, 3)?,
            // As when it is not escaped, a space may have been a `+`.
            _ if byte == b' ' && self.line.has_data() && self.line.pads == 0 => {
                self.inner_blank(byte, self.source.position(), 1)?;
                self.source.advance(3);
            }
            _ if byte.is_ascii_whitespace() => {
                self.line.leading += u64::from(byte == b' ' && !self.line.has_data());
                self.line.space = self.source.position();
                self.source.advance(3);
            }
            _ => self.skip(byte, 3)?,
        }
        Ok(())
    }

    /// Passes the `byte` that the next `len` characters spell, if the codec ignores it.
    fn skip(&mut self, byte: u8, len: usize) -> Result<(), Error> {
        let position = self.source.position();
        if self.classes.of(byte) != Class::Skipped {
            return Err(self.unexpected(byte, position));
        }
        self.examine(byte, position)?;
        self.source.advance(len);
        Ok(())
    }
}
