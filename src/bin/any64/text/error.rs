//! What can go wrong, and how it is put into words.

use super::advice::advise;
use super::position::Position;
use super::source::{HALF_CHARACTER, WIDE_CHARACTER};
use any64::{DecodeErrorKind, LineEnding};
use std::{fmt, io};

/// Why decoding stopped.
#[derive(Debug)]
pub enum Error {
    Read(io::Error),
    Write(io::Error),
    Invalid(Fault),
}

/// A fault in the text. It holds one byte of the input at most, since inputs are often secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub position: Position,
    pub problem: Problem,
    pub setting: Setting,
}

/// What is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The library's verdict, with the byte that it blames.
    Decoding(DecodeErrorKind, Option<u8>),
    ForbiddenPad,
    /// In UTF-16, a unit that is not ASCII.
    WideCharacter,
    /// In UTF-16, an odd byte at the end.
    HalfCharacter,
    BeginWithoutEnd,
    EndWithoutBegin,
    MismatchedEnd,
    MalformedArmour,
    TextBeforeArmour,
    TextAfterArmour,
    TextOnArmourLine,
    /// The rest are faults only under `--strict`. The numbers are the width that was expected.
    LongLine(usize),
    ShortLine(usize),
    EmptyLine,
    WrongEnding(LineEnding),
    NoFinalEnding,
    BreakInOneLine,
}

/// What is known of a fault's surroundings, which tells more of its cause than the byte does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Plain,
    Strict,
    BeforeArmour,
    ArmourHeader,
    ArmourChecksum,
    /// The text starts with armour, but the alphabet could have written that.
    ArmourIsData,
    /// The text starts with `data:`, but not with a whole prefix.
    OtherDataUri,
}

impl Error {
    pub(super) fn at(position: Position, problem: Problem) -> Self {
        Self::Invalid(Fault { position, problem, setting: Setting::Plain })
    }

    pub(super) fn within(self, setting: Setting) -> Self {
        match self {
            Self::Invalid(fault) => Self::Invalid(Fault { setting, ..fault }),
            other => other,
        }
    }
}

impl Problem {
    pub(super) fn invalid_byte(byte: u8, is_utf16: bool) -> Self {
        match byte {
            WIDE_CHARACTER if is_utf16 => Self::WideCharacter,
            HALF_CHARACTER if is_utf16 => Self::HalfCharacter,
            _ => Self::Decoding(DecodeErrorKind::InvalidByte, Some(byte)),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use DecodeErrorKind as Kind;
        f.write_str(match *self {
            Self::Decoding(Kind::InvalidByte, Some(byte)) if byte.is_ascii() => {
                return write!(f, "unexpected {:?}", char::from(byte));
            }
            Self::Decoding(Kind::InvalidByte, Some(byte)) => {
                return write!(f, "unexpected byte {byte:#04X}");
            }
            Self::Decoding(Kind::UnexpectedPad, _) | Self::ForbiddenPad => "unexpected pad",
            Self::Decoding(Kind::DataAfterPad, _) => "data follows a pad",
            Self::Decoding(Kind::MissingPadding, _) => "padding is missing or short",
            Self::Decoding(Kind::LeftoverSymbol, _) => "the input ends early",
            Self::Decoding(Kind::TrailingBits, _) => "unused bits are set in the last symbol",
            Self::Decoding(..) => "not base64",
            Self::WideCharacter => "a UTF-16 character is not ASCII",
            Self::HalfCharacter => "the UTF-16 text ends in half a character",
            Self::BeginWithoutEnd => "this BEGIN line has no END line",
            Self::EndWithoutBegin => "this END line has no BEGIN line",
            Self::MismatchedEnd => "this END line's label is not that of its BEGIN line",
            Self::MalformedArmour => "this line of dashes is not PEM armour",
            Self::TextBeforeArmour => "text comes before this BEGIN line",
            Self::TextAfterArmour => "text follows an END line",
            Self::TextOnArmourLine => "text shares a line with BEGIN or END",
            Self::LongLine(width) => return write!(f, "the line is longer than {width}"),
            Self::ShortLine(width) => return write!(f, "the line is shorter than {width}"),
            Self::EmptyLine => "the line is empty",
            Self::WrongEnding(LineEnding::Crlf) => "the line does not end in CRLF",
            Self::WrongEnding(_) => "the line does not end in LF",
            Self::NoFinalEnding => "the last line has no line ending",
            Self::BreakInOneLine => "unexpected line break",
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column, offset } = self.position;
        write!(f, "invalid input at line {line}, column {column}, offset {offset}: ")?;
        write!(f, "{}: {}", self.problem, advise(self.problem, self.setting))
    }
}
