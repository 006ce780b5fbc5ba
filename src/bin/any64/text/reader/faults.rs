//! Judging what a scan stops at and the end of a text, and finding the cause of what goes wrong.

use super::super::advice::Cause;
use super::super::class::{Class, is_line_break};
use super::super::error::{Fault, Position, Problem};
use super::super::shape::INNER;
use super::super::source::HALF_CHARACTER;
use super::{EXAMINATIONS, Reader, diagnosis};
use any64::{DecodeError, DecodeErrorKind as Kind, Ignore, Padding};

const SPACES: &str = "spaces stand where a group lacks symbols";

impl Reader<'_> {
    /// Skips or refuses the next character, or the blanks before it.
    pub(super) fn judge(&mut self) -> Result<(), Fault> {
        let ((byte, _, len), here) = (self.character(), self.source.position());
        match self.shape.line.gap.take() {
            Some(blank) if !self.passes(blank) => self.examine(blank, self.shape.line.blanks),
            _ if self.is_url && (byte, len) == (b'#', 1) => self.fragment(),
            _ if self.classes.of(byte) != Class::Skipped => Err(self.unexpected(byte, here)),
            _ => self.examine(byte, here).map(|()| self.source.advance(len)),
        }
    }

    /// Drops a URL's fragment. A browser would drop any lines after it too, which may be data.
    fn fragment(&mut self) -> Result<(), Fault> {
        self.skip_line(u64::MAX);
        let is_skipped = |byte| self.classes.is_margin(byte) || is_line_break(byte);
        if self.mode.per_line || self.source.skip(u64::MAX, is_skipped).is_none() {
            return Ok(());
        }
        self.end_line();
        let cause = self.scene(b'#').cause_in_line().unwrap_or(Cause::Unknown);
        Err(self.fault("text follows the URL's fragment", cause))
    }

    /// Skips `byte`, with a warning if that drops data or leaves letters behind that are not data.
    /// Where no flag asked for skipping, it is refused instead.
    fn examine(&mut self, byte: u8, position: Position) -> Result<(), Fault> {
        let left = self.examinations[usize::from(byte)];
        self.examinations[usize::from(byte)] = left.saturating_sub(1);
        let cause = if left > 0 { self.scene(byte).garbling_cause() } else { None };
        let is_unasked = self.codec.ignore() == Ignore::LineBreaks;
        if is_unasked && (cause.is_some() || !self.is_enclosed()) {
            return Err(self.unexpected(byte, position));
        } else if let Some(cause) = cause {
            self.warn(position.fault(Problem::Skipped(byte), cause));
            self.examinations = [0; 256];
        }
        self.note_skipped(byte);
        Ok(())
    }

    /// Warns of a first line that is base64 by accident.
    pub(super) fn doubt_first_line(&mut self) {
        let line = self.source.peek_line().trim_ascii();
        if let Some(word) = diagnosis::no_value(line) {
            self.warn(self.fault(Problem::Word(word), Cause::NoValue));
        } else if self.codec.pad() == Some('=') && diagnosis::has_name(line) {
            self.warn(self.fault(Problem::Decoding(Kind::DataAfterPad), Cause::Name));
        }
    }

    /// Checks that the data may stop here.
    pub fn finish(&mut self) -> Result<(), Fault> {
        self.end_line();
        self.body.decoder.finish().map_err(|error| self.refusal(error))?;
        let (symbols, pads) = self.body.group;
        let is_open = pads == 0 || self.shape.spaces[INNER] > 0;
        let is_explained = self.garbling_cause().is_some();
        match (self.lost_plus(symbols + pads).filter(|_| is_open), self.codec.ignore()) {
            (Some(at), Ignore::LineBreaks) => return Err(at.fault(SPACES, Cause::SpaceOrPlus)),
            _ if is_explained => {}
            (Some(at), Ignore::Garbage) => self.warn(at.fault(SPACES, Cause::SkippedPlus)),
            _ => {}
        }
        if let Some(join) = self.shape.likely_values() {
            self.warn(join.fault("a group of four runs on into the next line", Cause::Values));
        }
        Ok(())
    }

    /// A fault at the next character.
    pub fn fault(&self, problem: impl Into<Problem>, cause: Cause) -> Fault {
        self.source.position().fault(problem, cause)
    }

    /// Keeps the first warning of each cause.
    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.iter().all(|old| old.cause != warning.cause) {
            self.warnings.push(warning);
        }
    }

    /// Takes back all that was made of the text so far, none of which was written.
    pub fn forget(&mut self) {
        (self.warnings, self.examinations) = (Vec::new(), [EXAMINATIONS; 256]);
        (self.body.len, self.bulk_end) = (0, 0);
    }

    /// The fault of a `byte` that is neither data nor skipped.
    fn unexpected(&mut self, byte: u8, position: Position) -> Fault {
        position.fault(self.problem_with(byte), self.scene(byte).cause())
    }

    pub fn problem_with(&self, byte: u8) -> Problem {
        match (byte, self.source.utf16) {
            (HALF_CHARACTER, Some(_)) => "the UTF-16 text ends in half a character".into(),
            (0x80.., Some(_)) => "unexpected UTF-16 character".into(),
            _ => Problem::Unexpected(byte),
        }
    }

    /// The fault of symbols or pads that the library refuses.
    pub(super) fn refusal(&mut self, error: DecodeError) -> Fault {
        let is_in_symbol = matches!(error.kind(), Kind::TrailingBits | Kind::LeftoverSymbol);
        let position = if is_in_symbol { self.shape.last_symbol } else { self.source.position() };
        let cause = self.garbling_cause().or_else(|| self.scene(b'=').cause_in_line());
        let cause = cause.unwrap_or_else(|| self.cause_of(error.kind()));
        if cause == Cause::SkippedPlus && self.is_enclosed() {
            return self.shape.most.blanks.fault(SPACES, cause);
        }
        position.fault(Problem::Decoding(error.kind()), cause)
    }

    /// Why what was taken for data may not be. That explains any fault after it.
    pub fn garbling_cause(&self) -> Option<Cause> {
        let first = self.warnings.first().filter(|_| !self.mode.per_line)?;
        (!matches!(first.problem, Problem::Other(_))).then_some(first.cause)
    }

    fn cause_of(&mut self, kind: Kind) -> Cause {
        let (more_pads, ends_text) = self.scene(b'=').pads_ahead();
        let (symbols, pads) = (self.body.group.0, self.body.group.1 + more_pads);
        if self.shape.line.width > 0 {
            self.shape.line.width += more_pads;
            self.end_line();
        }
        let (is_complete, strict) = (symbols >= 2 && symbols + pads == 4, self.mode.strict);
        let forbids_pads = self.codec.padding() == Padding::Forbidden;
        let has_split_group = self.shape.has_split_group && self.classes.is_data(b'+');
        let has_odd_pads = ends_text && symbols != 1 && !strict;
        match kind {
            Kind::UnexpectedPad if forbids_pads && is_complete && strict => Cause::WritesNoPads,
            Kind::UnexpectedPad if forbids_pads && is_complete => Cause::ForbiddenPads,
            Kind::DataAfterPad if is_complete && strict => Cause::NotWritten,
            Kind::DataAfterPad if is_complete => Cause::Joined,
            _ if self.lost_plus(symbols + pads).is_some() => Cause::SkippedPlus,
            _ if self.shape.possible_values().is_some() => Cause::Values,
            _ if self.shape.has_garbage => Cause::AfterSkipping,
            _ if has_split_group && self.is_enclosed() => Cause::SkippedPlus,
            _ if self.shape.is_uneven() => Cause::CutShort,
            Kind::TrailingBits if !ends_text || (pads > 0 && !is_complete) => Cause::CutShort,
            Kind::TrailingBits if strict => Cause::WritesZeroBits,
            Kind::TrailingBits => Cause::CarelessEncoder,
            Kind::MissingPadding if pads == 0 && strict => Cause::WritesPads,
            Kind::MissingPadding if pads == 0 => Cause::StrippedPads,
            Kind::MissingPadding | Kind::UnexpectedPad if has_odd_pads => Cause::OddPads,
            Kind::UnexpectedPad | Kind::DataAfterPad => Cause::MisplacedPad,
            _ => Cause::CutShort,
        }
    }

    /// Where a space is that seems to have been a `+`, if the last group has `len` characters.
    fn lost_plus(&self, len: u64) -> Option<Position> {
        self.shape.filling_space(len).filter(|_| self.classes.of(b'+') == Class::Symbol)
    }
}
