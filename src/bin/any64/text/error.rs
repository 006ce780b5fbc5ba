//! What can go wrong, and how it is put into words.

use super::position::Position;
use any64::{DecodeError, DecodeErrorKind as Kind};
use std::{fmt, io};

/// Why decoding stopped.
#[derive(Debug)]
pub enum Error {
    Read(io::Error),
    Write(io::Error),
    Invalid(Fault),
}

/// What is wrong or its cause, and then the way out.
pub type Words = (&'static str, &'static str);

/// A fault in the text. It holds a byte of data at most, since inputs are often secrets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub position: Position,
    pub problem: Problem,
    /// The likely cause, or nothing if none is known.
    pub cause: &'static str,
    /// The way out, or nothing if no sure one is known.
    pub advice: &'static str,
}

/// What is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The library's verdict on the symbols and pads.
    Decoding(DecodeError),
    Unexpected(u8),
    /// A line is "longer" or "shorter" than this.
    Width(&'static str, usize),
    Other(&'static str),
}

impl Fault {
    pub fn new(position: Position, problem: impl Into<Problem>) -> Self {
        Self { position, problem: problem.into(), cause: "", advice: "" }
    }

    pub fn because(self, cause: &'static str) -> Self {
        Self { cause, ..self }
    }

    pub fn advise(self, advice: &'static str) -> Self {
        Self { advice, ..self }
    }
}

impl From<&'static str> for Problem {
    fn from(words: &'static str) -> Self {
        Self::Other(words)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Unexpected(byte @ ..0x80) => return write!(f, "unexpected {:?}", byte as char),
            Self::Unexpected(byte) => return write!(f, "unexpected byte {byte:#04X}"),
            Self::Decoding(error) => match error.kind() {
                Kind::UnexpectedPad => "unexpected pad",
                Kind::DataAfterPad => "data follows a pad, as if two encodings were joined",
                Kind::MissingPadding => "padding is missing or short",
                Kind::LeftoverSymbol => "the input ends early",
                Kind::TrailingBits => "unused bits are set in the last symbol",
                _ => "not base64",
            },
            Self::Width(how, width) => return write!(f, "the line is {how} than {width}"),
            Self::Other(words) => words,
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column, offset, .. } = self.position;
        write!(f, "line {}, column {}, offset {offset}: {}", line + 1, column + 1, self.problem)?;
        for (mark, words) in [(':', self.cause), (';', self.advice)] {
            if !words.is_empty() {
                write!(f, "{mark} {words}")?;
            }
        }
        Ok(())
    }
}
