//! `--strict`: only the text that encoding writes, down to its lines.

use super::body::Body;
use super::error::{Error, Problem, Setting};
use super::is_line_break;
use super::source::Source;
use any64::{Codec, Ignore, LineEnding, Padding, TrailingBits};
use memchr::memchr2;
use std::io::Write;

pub fn decode(codec: &Codec, source: &mut Source, output: &mut dyn Write) -> Result<(), Error> {
    let padding = match codec.padding() {
        Padding::Required | Padding::Preferred => Padding::Required,
        _ => Padding::Forbidden,
    };
    let codec = codec
        .with_padding(padding)
        .with_trailing_bits(TrailingBits::Reject)
        .with_concatenated(false)
        .with_ignore(Ignore::LineBreaks);
    let lines = Lines { width: codec.wrap(), ending: codec.line_ending() };
    lines.decode(source, Body::new(&codec, output)).map_err(|error| error.within(Setting::Strict))
}

struct Lines {
    width: usize,
    ending: LineEnding,
}

impl Lines {
    fn decode(&self, source: &mut Source, mut body: Body) -> Result<(), Error> {
        let ending = self.ending.as_bytes();
        let mut column = 0;
        while !source.peek(1)?.is_empty() {
            let len = self.regular_span(source.text(), &mut column);
            body.take(source, len, None)?;
            if source.text().is_empty() {
                continue;
            }
            // Here a line must end: it is full, or a line break has come.
            let position = source.position();
            let next = source.peek(ending.len() + 1)?;
            let problem = match next.strip_prefix(ending) {
                _ if self.width == 0 => Problem::BreakInOneLine,
                _ if column == 0 => Problem::EmptyLine,
                None if is_line_break(next[0]) => Problem::WrongEnding(self.ending),
                None => Problem::LongLine(self.width),
                // The last line may be short, and an empty one after it is a fault of its own.
                Some([next, ..]) if column < self.width && !is_line_break(*next) => {
                    Problem::ShortLine(self.width)
                }
                Some(_) => {
                    source.advance(ending.len());
                    column = 0;
                    continue;
                }
            };
            return Err(Error::at(position, problem));
        }
        body.finish(source.position())?;
        if column > 0 {
            return Err(Error::at(source.position(), Problem::NoFinalEnding));
        }
        Ok(())
    }

    /// The length of the full lines that `text` starts with, and of what fits on the next one.
    fn regular_span(&self, text: &[u8], column: &mut usize) -> usize {
        if self.width == 0 {
            return memchr2(b'\r', b'\n', text).unwrap_or(text.len());
        }
        let mut rest = text;
        loop {
            let line = &rest[..rest.len().min(self.width - *column)];
            let len = memchr2(b'\r', b'\n', line).unwrap_or(line.len());
            *column += len;
            rest = &rest[len..];
            match rest.strip_prefix(self.ending.as_bytes()) {
                Some(next) if *column == self.width => (rest, *column) = (next, 0),
                _ => return text.len() - rest.len(),
            }
        }
    }
}
