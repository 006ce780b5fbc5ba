//! What can go wrong, and how it is put into words.

use super::advice::Cause;
use any64::DecodeErrorKind as Kind;
use std::{fmt, io};

/// Why decoding stopped.
#[derive(Debug)]
pub enum Error {
    Read(io::Error),
    Write(io::Error),
    Invalid(Fault),
}

/// A fault in the text, or a doubt. It holds a byte of data at most, since inputs are often secrets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub position: Position,
    pub problem: Problem,
    pub cause: Cause,
    /// The limit that kept the program from looking further, if any.
    pub note: &'static str,
}

/// A place in the text. All three count characters from 0. LF, CRLF and CR each end a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
    pub offset: u64,
}

/// What is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The library's verdict on the symbols and pads.
    Decoding(Kind),
    Unexpected(u8),
    Skipped(u8),
    Word(&'static str),
    /// A line is "longer" or "shorter" than this.
    Width(&'static str, usize),
    Other(&'static str),
}

impl From<&'static str> for Problem {
    fn from(words: &'static str) -> Self {
        Self::Other(words)
    }
}

impl Position {
    /// The place `len` characters on in the same line.
    pub fn plus(self, len: usize) -> Self {
        Self { column: self.column + len as u64, offset: self.offset + len as u64, ..self }
    }

    pub fn fault(self, problem: impl Into<Problem>, cause: Cause) -> Fault {
        Fault { position: self, problem: problem.into(), cause, note: "" }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Unexpected(byte @ ..0x80) => return write!(f, "unexpected {:?}", byte as char),
            Self::Unexpected(byte) => return write!(f, "unexpected byte {byte:#04X}"),
            Self::Skipped(byte @ ..0x80) => return write!(f, "skipped {:?}", byte as char),
            Self::Skipped(_) => "skipped what is not ASCII",
            Self::Decoding(Kind::UnexpectedPad) => "unexpected pad",
            Self::Decoding(Kind::DataAfterPad) => "data follows a pad",
            Self::Decoding(Kind::MissingPadding) => "padding is missing or short",
            Self::Decoding(Kind::LeftoverSymbol) => "the input ends early",
            Self::Decoding(Kind::TrailingBits) => "unused bits are set in the last symbol",
            Self::Decoding(_) => "not base64",
            Self::Word(word) => return write!(f, "the text is the word {word:?}"),
            Self::Width(how, width) => return write!(f, "the line is {how} than {width}"),
            Self::Other(words) => words,
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { position: Position { line, column, offset }, problem, cause, note } = self;
        write!(f, "line {}, column {}, offset {offset}: {problem}", line + 1, column + 1)?;
        let colon = if *cause == Cause::Unknown { "" } else { ": " };
        write!(f, "{colon}{}{note}", cause.words())
    }
}
