//! Judging the end of a text, and finding the cause of what goes wrong.

use super::super::advice::Cause;
use super::super::body::Group;
use super::super::class::{Class, is_line_break};
use super::super::diagnosis::Scene;
use super::super::error::{Error, Fault, Problem, Warning};
use super::super::position::Position;
use super::super::shape::Shape;
use super::super::source::{HALF_CHARACTER, MAX_LINE};
use super::{Reader, Setting};
use any64::{DecodeError, DecodeErrorKind as Kind, Ignore, Padding};
use std::mem::discriminant;

/// How often the surroundings of each kind of skipped byte are examined, which bounds the cost.
const EXAMINATIONS: u8 = 100;

impl Reader<'_> {
    /// Checks that the data may stop here, and gets ready for another text.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.end_line();
        if let Err(error) = self.body.finish() {
            return Err(self.refusal(&error));
        }
        let group = self.body.group;
        match (self.lost_plus(group).filter(|_| group.pads == 0), self.codec.ignore()) {
            (Some(space), Ignore::LineBreaks) => {
                return Err(Error::at(space, Problem::SpacesFillGroup, Cause::SpaceOrPlus));
            }
            (Some(space), Ignore::Garbage) => {
                self.warn(space, Problem::SpacesFillGroup, Cause::SkippedPlus);
            }
            _ => {}
        }
        let writes_pads = !matches!(self.codec.padding(), Padding::Tolerated | Padding::Forbidden);
        if self.may_be_values()
            && let Some(join) = self.shape.likely_values(group, writes_pads)
        {
            self.warn(join, Problem::GroupSpansLines, Cause::Values);
        }
        self.body.restart();
        (self.shape, self.setting, self.has_skipped) = (Shape::default(), Setting::Bare, false);
        Ok(())
    }

    pub fn fault(&self, problem: Problem, cause: Cause) -> Error {
        Error::at(self.source.position(), problem, cause)
    }

    /// Keeps the first warning of each kind.
    pub fn warn(&mut self, position: Position, problem: Problem, cause: Cause) {
        let is_like = |old: &Warning| discriminant(&old.0.problem) == discriminant(&problem);
        if !self.warnings.iter().any(is_like) {
            self.warnings.push(Warning(Fault { position, problem, cause }));
        }
    }

    /// Warns if skipping `byte` drops data, or leaves letters behind that are not data.
    pub(super) fn examine(&mut self, byte: u8, position: Position) -> Result<(), Error> {
        self.has_skipped |= self.codec.ignore() == Ignore::Garbage;
        let count = &mut self.examined[usize::from(byte)];
        if *count < EXAMINATIONS {
            *count += 1;
            if let Some(cause) = self.scene(byte)?.garbling_cause() {
                self.warn(position, Problem::Skipped(byte), cause);
                self.examined = [EXAMINATIONS; 256];
            }
        }
        Ok(())
    }

    /// The error for a `byte` that is neither data nor skipped.
    pub fn unexpected(&mut self, byte: u8, position: Position) -> Error {
        let problem = match byte {
            HALF_CHARACTER if self.source.is_utf16() => {
                return Error::at(position, Problem::HalfCharacter, Cause::MixedEncodings);
            }
            0x80.. if self.source.is_utf16() => Problem::WideCharacter,
            _ => Problem::Unexpected(byte),
        };
        if self.refused_aliases.contains(&byte) {
            return Error::at(position, problem, Cause::NotWritten);
        }
        match self.scene(byte) {
            Ok(scene) => Error::at(position, problem, scene.cause()),
            Err(error) => error,
        }
    }

    /// The error for symbols or pads that the library refuses.
    pub(super) fn refusal(&mut self, error: &DecodeError) -> Error {
        let position = match error.kind() {
            Kind::TrailingBits | Kind::LeftoverSymbol => self.last_symbol,
            _ => self.source.position(),
        };
        match self.cause_of(error.kind()) {
            Ok(cause) => Error::at(position, Problem::Decoding(error.kind()), cause),
            Err(error) => error,
        }
    }

    /// Why something should not have been skipped. That explains any fault after it.
    pub fn garbling_cause(&self) -> Option<Cause> {
        let Warning(first) = self.warnings.first().filter(|_| !self.mode.per_line)?;
        matches!(first.problem, Problem::Skipped(_)).then_some(first.cause)
    }

    fn cause_of(&mut self, kind: Kind) -> Result<Cause, Error> {
        if let Some(cause) = self.garbling_cause() {
            return Ok(cause);
        }
        let scene = self.scene(b'=')?;
        if let Some(cause) = scene.cause_in_line() {
            return Ok(cause);
        }
        let (more_pads, ends_text) = scene.pads_ahead();
        let before = self.body.group;
        let group = Group { pads: before.pads + more_pads, ..before };
        if self.line.has_data() {
            self.line.pads += more_pads;
            self.end_line();
        }
        let is_complete = group.symbols >= 2 && group.symbols + group.pads == 4;
        let forbids_pads = self.codec.padding() == Padding::Forbidden;
        let strict = self.mode.strict;
        Ok(match kind {
            Kind::UnexpectedPad if forbids_pads && is_complete && strict => Cause::WritesNoPads,
            Kind::UnexpectedPad if forbids_pads && is_complete => Cause::ForbiddenPads,
            Kind::DataAfterPad if is_complete && strict => Cause::NotWritten,
            Kind::DataAfterPad if is_complete => Cause::Joined,
            _ if self.lost_plus(group).is_some() => Cause::SkippedPlus,
            _ if self.may_be_values() && self.shape.possible_values().is_some() => Cause::Values,
            _ if self.has_skipped => Cause::AfterSkipping,
            _ if self.shape.is_uneven() => Cause::CutShort,
            Kind::TrailingBits if !ends_text || (group.pads > 0 && !is_complete) => Cause::CutShort,
            Kind::TrailingBits if strict => Cause::WritesZeroBits,
            Kind::TrailingBits => Cause::CarelessEncoder,
            Kind::MissingPadding if group.pads == 0 && strict => Cause::WritesPads,
            Kind::MissingPadding if group.pads == 0 => Cause::StrippedPads,
            Kind::MissingPadding | Kind::UnexpectedPad
                if ends_text && group.symbols != 1 && !strict =>
            {
                Cause::OddPads
            }
            Kind::UnexpectedPad | Kind::DataAfterPad => Cause::MisplacedPad,
            _ => Cause::CutShort,
        })
    }

    /// Where a space is that seems to have been a `+`.
    fn lost_plus(&self, group: Group) -> Option<Position> {
        self.shape.filling_space(group).filter(|_| self.classes.of(b'+') == Class::Symbol)
    }

    fn may_be_values(&self) -> bool {
        matches!(self.setting, Setting::Bare) && !self.mode.strict
    }

    /// The surroundings of the next character, or of `byte` just before it.
    fn scene(&mut self, byte: u8) -> Result<Scene<'_>, Error> {
        let len = if self.mode.per_line {
            self.source.peek_line(0, MAX_LINE)?.len()
        } else {
            self.source.peek_exactly(MAX_LINE)?.len()
        };
        let history = self.source.history();
        let text = [history, &self.source.text()[..len]].concat();
        let start = history.iter().rposition(|&byte| is_line_break(byte)).map_or(0, |at| at + 1);
        Ok(Scene {
            codec: self.codec,
            classes: &self.classes,
            strict: self.mode.strict,
            per_line: self.mode.per_line,
            is_url: matches!(self.setting, Setting::DataUrl),
            is_utf16: self.source.is_utf16(),
            is_first_line: !self.shape.last.has_data(),
            splits_group: self.body.group.open_symbols() > 0,
            byte,
            text,
            start,
            at: history.len(),
        })
    }
}
