//! Handing spans to the library, and placing its errors in the file.

use super::error::{Error, Problem};
use super::position::Position;
use super::source::{CAPACITY, Source};
use any64::{Codec, DecodeError, DecodeErrorKind, Decoder, Padding};
use std::io::Write;

pub struct Body<'a> {
    codec: &'a Codec,
    output: &'a mut dyn Write,
    bytes: Vec<u8>,
    decoder: Decoder,
    /// The decoder's own offset, which leaves out what it was not shown.
    pushed: u64,
    /// Some faults blame this symbol only after any number of ignored bytes.
    last_symbol: Option<Position>,
}

impl<'a> Body<'a> {
    pub fn new(codec: &'a Codec, output: &'a mut dyn Write) -> Self {
        let (bytes, decoder) = (vec![0; CAPACITY], Decoder::new(codec));
        Self { codec, output, bytes, decoder, pushed: 0, last_symbol: None }
    }

    /// Decodes the next `len` characters of `source`, or a `stand_in` of that length.
    ///
    /// After a fault, `source` stands at the byte to blame, unless that came in an earlier span.
    pub fn take(
        &mut self,
        source: &mut Source,
        len: usize,
        stand_in: Option<&[u8]>,
    ) -> Result<(), Error> {
        let span = stand_in.unwrap_or(&source.text()[..len]);
        let mut consumed = 0;
        let mut result = Ok(());
        while consumed < len && result.is_ok() {
            match self.decoder.push(&span[consumed..], &mut self.bytes) {
                Ok(progress) => {
                    consumed += progress.consumed;
                    self.output.write_all(&self.bytes[..progress.written]).map_err(Error::Write)?;
                }
                Err(error) => result = Err(error),
            }
        }
        if let Err(error) = result {
            let index = error.offset().and_then(|offset| offset.checked_sub(self.pushed));
            source.advance(index.unwrap_or(0) as usize);
            let earlier = self.last_symbol.filter(|_| index.is_none());
            let position = earlier.unwrap_or_else(|| source.position());
            return Err(Error::at(position, self.problem(&error, source.is_utf16())));
        }
        let last_symbol = span.iter().rposition(|&byte| self.codec.alphabet().contains(byte));
        if let Some(index) = last_symbol {
            source.advance(index);
            self.last_symbol = Some(source.position());
        }
        source.advance(len - last_symbol.unwrap_or(0));
        self.pushed += len as u64;
        Ok(())
    }

    /// Checks that the data may stop at `end`, and gets ready for another block.
    pub fn finish(&mut self, end: Position) -> Result<(), Error> {
        if let Err(error) = self.decoder.finish() {
            let blames_symbol = error.offset().is_some_and(|offset| offset < self.pushed);
            let position = self.last_symbol.filter(|_| blames_symbol).unwrap_or(end);
            return Err(Error::at(position, self.problem(&error, false)));
        }
        (self.decoder, self.pushed, self.last_symbol) = (Decoder::new(self.codec), 0, None);
        Ok(())
    }

    fn problem(&self, error: &DecodeError, is_utf16: bool) -> Problem {
        match (error.kind(), error.byte()) {
            (DecodeErrorKind::InvalidByte, Some(byte)) => Problem::invalid_byte(byte, is_utf16),
            (DecodeErrorKind::UnexpectedPad, _) if self.codec.padding() == Padding::Forbidden => {
                Problem::ForbiddenPad
            }
            (kind, byte) => Problem::Decoding(kind, byte),
        }
    }
}
