//! What can go wrong, and how it is put into words.

use super::advice::Cause;
use super::position::Position;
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub position: Position,
    pub problem: Problem,
    pub cause: Cause,
}

/// A reason to doubt bytes that were written all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning(pub Fault);

/// What is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The library's verdict on the symbols and pads.
    Decoding(DecodeErrorKind),
    Unexpected(u8),
    /// In UTF-16, a unit that is not ASCII.
    WideCharacter,
    /// In UTF-16, an odd byte at the end.
    HalfCharacter,
    SpacesFillGroup,
    BeginWithoutEnd,
    EndWithoutBegin,
    MismatchedEnd,
    MalformedArmour,
    DataOutsideArmour,
    LateArmour,
    TextOnArmourLine,
    IndentedAfterHeader,
    /// These are only ever warnings.
    Skipped(u8),
    GroupSpansLines,
    WrongChecksum,
    BreakInValue,
    /// The rest are faults only under `--strict`. The numbers are the width that was expected.
    LongLine(usize),
    ShortLine(usize),
    EmptyLine,
    WrongEnding(LineEnding),
    NoFinalEnding,
    BreakInOneLine,
}

impl Error {
    pub(super) fn at(position: Position, problem: Problem, cause: Cause) -> Self {
        Self::Invalid(Fault { position, problem, cause })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use DecodeErrorKind as Kind;
        f.write_str(match *self {
            Self::Unexpected(byte) => return write!(f, "unexpected {}", Quoted(byte)),
            Self::Skipped(byte @ ..0x80) => return write!(f, "skipped {}", Quoted(byte)),
            Self::Skipped(_) => "skipped what is not ASCII",
            Self::Decoding(Kind::UnexpectedPad) => "unexpected pad",
            Self::Decoding(Kind::DataAfterPad) => "data follows a pad",
            Self::Decoding(Kind::MissingPadding) => "padding is missing or short",
            Self::Decoding(Kind::LeftoverSymbol) => "the input ends early",
            Self::Decoding(Kind::TrailingBits) => "unused bits are set in the last symbol",
            Self::Decoding(_) => "not base64",
            Self::WideCharacter => "unexpected UTF-16 character",
            Self::HalfCharacter => "the UTF-16 text ends in half a character",
            Self::SpacesFillGroup => "spaces stand where a group lacks symbols",
            Self::BeginWithoutEnd => "this BEGIN line has no END line",
            Self::EndWithoutBegin => "this END line has no BEGIN line",
            Self::MismatchedEnd => "this END line's label is not that of its BEGIN line",
            Self::MalformedArmour => "this line is not well-formed armour",
            Self::DataOutsideArmour => "base64 stands outside the armour",
            Self::LateArmour => "this BEGIN line follows base64, or too much text",
            Self::TextOnArmourLine => "text shares a line with BEGIN or END",
            Self::IndentedAfterHeader => "an indented line follows a header",
            Self::GroupSpansLines => "a group of four runs on into the next line",
            Self::WrongChecksum => "the checksum does not match the data",
            Self::BreakInValue => "this value holds a line feed",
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

struct Quoted(u8);

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            byte @ ..0x80 => write!(f, "{:?}", char::from(byte)),
            byte => write!(f, "byte {byte:#04X}"),
        }
    }
}

impl Fault {
    fn write(&self, f: &mut fmt::Formatter<'_>, kind: &str) -> fmt::Result {
        let Position { line, column, offset } = self.position;
        write!(f, "{kind} at line {line}, column {column}, offset {offset}: ")?;
        write!(f, "{}: {}", self.problem, self.cause.words())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "invalid input")
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, "warning")
    }
}
