//! The shapes of a saved file: bare data, a `data:` URI, or blocks of PEM armour.

use super::blanks::Scanner;
use super::body::Body;
use super::error::{Error, Problem, Setting};
use super::markers::{self, Armour, BEGIN, DASHES, MAX_ARMOUR, MAX_PREFIX, SCHEME};
use super::source::Source;
use super::{is_data, is_line_break};
use any64::{Codec, DecodeErrorKind, Ignore};
use memchr::memmem;
use std::io::Write;

/// How far past a fault to look for armour. It covers a certificate's description.
const LOOK_AHEAD: usize = 16 << 10;

pub fn decode(codec: &Codec, source: &mut Source, output: &mut dyn Write) -> Result<(), Error> {
    source.detect_encoding(codec)?;
    let finds_armour = !codec.alphabet().contains(b'-');
    let (scanner, body) = (Scanner::new(codec, finds_armour), Body::new(codec, output));
    let mut file = File { codec, source, scanner, body, finds_armour };
    file.skip_gap()?;
    match file.armour()? {
        Some(armour) if finds_armour => file.blocks(armour),
        Some(_) => file.bare().map_err(|error| match &error {
            Error::Invalid(fault) if fault.problem == Problem::invalid_byte(b' ', false) => {
                error.within(Setting::ArmourIsData)
            }
            _ => error,
        }),
        None => file.bare_or_uri(),
    }
}

struct File<'a, 'input> {
    codec: &'a Codec,
    source: &'a mut Source<'input>,
    scanner: Scanner,
    body: Body<'a>,
    finds_armour: bool,
}

impl File<'_, '_> {
    fn bare_or_uri(&mut self) -> Result<(), Error> {
        let start = self.source.peek_exactly(SCHEME.len())?;
        if !start.eq_ignore_ascii_case(SCHEME) {
            return self.bare();
        }
        match markers::data_uri_prefix(self.codec, self.source.peek_exactly(MAX_PREFIX)?) {
            Some(len) => self.source.advance(len),
            None if is_data(self.codec, b':') || self.skips_garbage() => {}
            None => return self.bare().map_err(|error| error.within(Setting::OtherDataUri)),
        }
        self.bare()
    }

    fn bare(&mut self) -> Result<(), Error> {
        match self.data() {
            Ok(None) => self.body.finish(self.source.position()),
            Ok(Some(armour)) if armour.is_begin => Err(self.fault(Problem::TextBeforeArmour)),
            Ok(Some(_)) => Err(self.fault(Problem::EndWithoutBegin)),
            Err(error) if is_in_data(&error) && self.finds_armour && self.armour_is_ahead() => {
                Err(error.within(Setting::BeforeArmour))
            }
            Err(error) => Err(error),
        }
    }

    fn blocks(&mut self, mut armour: Armour) -> Result<(), Error> {
        loop {
            self.block(&armour)?;
            let Some(next) = self.skip_gap()? else { return Ok(()) };
            armour = self.armour()?.ok_or_else(|| match next {
                0x80.. => self.fault(Problem::invalid_byte(next, self.source.is_utf16())),
                _ => self.fault(Problem::TextAfterArmour),
            })?;
        }
    }

    fn block(&mut self, begin: &Armour) -> Result<(), Error> {
        if !begin.is_begin {
            return Err(self.fault(Problem::EndWithoutBegin));
        }
        let unmatched = self.fault(Problem::BeginWithoutEnd);
        self.source.advance(begin.len);
        if self.skip_blanks()?.is_some_and(|next| !is_line_break(next)) {
            return Err(self.fault(Problem::TextOnArmourLine));
        }
        match self.data().map_err(|error| self.explain_in_block(error))? {
            Some(end) if !end.is_begin && end.label == begin.label => {
                self.body.finish(self.source.position())?;
                self.source.advance(end.len);
                Ok(())
            }
            Some(end) if !end.is_begin => Err(self.fault(Problem::MismatchedEnd)),
            _ => Err(unmatched),
        }
    }

    /// Decodes up to the end of the input, or up to armour, which it returns.
    fn data(&mut self) -> Result<Option<Armour>, Error> {
        let mut plain = 0;
        while !self.source.peek(1)?.is_empty() {
            let (len, masked) = self.scanner.scan(self.source.text(), plain);
            self.body.take(self.source, len, masked)?;
            plain = 0;
            match self.source.text().first() {
                None => {}
                Some(b'-') => {
                    if let Some(armour) = self.armour()? {
                        return Ok(Some(armour));
                    }
                    if self.source.text().starts_with(DASHES) && !self.skips_garbage() {
                        return Err(self.fault(Problem::MalformedArmour));
                    }
                    plain = 1;
                }
                Some(&blank) => {
                    let inside_line = self.fault(Problem::invalid_byte(blank, false));
                    if self.skip_blanks()?.is_some_and(|next| !is_line_break(next)) {
                        return Err(inside_line);
                    }
                }
            }
        }
        Ok(None)
    }

    /// The armour that comes next, if any.
    fn armour(&mut self) -> Result<Option<Armour>, Error> {
        if self.source.peek_exactly(DASHES.len())? != DASHES {
            return Ok(None);
        }
        Ok(markers::armour(self.source.peek_exactly(MAX_ARMOUR)?))
    }

    fn skip_blanks(&mut self) -> Result<Option<u8>, Error> {
        self.source.skip_while(|byte| self.scanner.is_blank(byte))
    }

    /// Skips what may stand before, between and after blocks, and returns the byte that follows.
    fn skip_gap(&mut self) -> Result<Option<u8>, Error> {
        let codec = self.codec;
        let skips_dashes = self.skips_garbage() && !is_data(codec, b'-');
        loop {
            let next = self.source.skip_while(|byte| match codec.ignore() {
                Ignore::Garbage => byte != b'-' && !is_data(codec, byte),
                Ignore::Whitespace => byte.is_ascii_whitespace() && !is_data(codec, byte),
                _ => is_line_break(byte) || self.scanner.is_blank(byte),
            })?;
            if next != Some(b'-') || !skips_dashes || self.armour()?.is_some() {
                return Ok(next);
            }
            self.source.advance(1);
        }
    }

    fn skips_garbage(&self) -> bool {
        self.codec.ignore() == Ignore::Garbage
    }

    fn fault(&self, problem: Problem) -> Error {
        Error::at(self.source.position(), problem)
    }

    fn armour_is_ahead(&mut self) -> bool {
        self.source.peek_exactly(LOOK_AHEAD).is_ok_and(|text| memmem::find(text, BEGIN).is_some())
    }

    fn explain_in_block(&mut self, error: Error) -> Error {
        if !is_in_data(&error) {
            return error;
        }
        let position = self.source.position();
        let ahead = self.source.peek_exactly(MAX_ARMOUR).unwrap_or_default();
        match ahead.split(|&byte| is_line_break(byte)).next().unwrap_or_default() {
            line if markers::armour(line).is_some() => {
                Error::at(position, Problem::TextOnArmourLine)
            }
            line if line.contains(&b':') => error.within(Setting::ArmourHeader),
            [b'=', _, _, _, _] if position.column == 1 => error.within(Setting::ArmourChecksum),
            _ => error,
        }
    }
}

/// Whether `error` is one that other text would cause if it were taken for data.
///
/// Unused bits are left out: the source's place after that fault depends on the reads.
fn is_in_data(error: &Error) -> bool {
    let Error::Invalid(fault) = error else { return false };
    match fault.problem {
        Problem::Decoding(kind, _) => kind != DecodeErrorKind::TrailingBits,
        problem => matches!(problem, Problem::ForbiddenPad | Problem::WideCharacter),
    }
}
