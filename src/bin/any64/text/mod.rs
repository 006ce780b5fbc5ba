//! Decoding a text as it was saved: its encoding, its blanks and what surrounds the data.
//!
//! This folder names nothing else in the program, so that a fuzz target can include it. Imports run
//! one way: `saved`, `per_line` and `strict` drive a `reader`, which takes characters from a
//! `source` to a `body`, and asks `envelope` and `shape` what they mean.

mod advice;
mod body;
mod class;
mod envelope;
mod error;
mod per_line;
mod reader;
mod saved;
mod shape;
mod source;
mod strict;
#[cfg(test)]
mod tests;

pub use self::error::{Error, Fault};
pub use self::reader::Mode;

use any64::{Codec, Ignore};
use std::io::{Read, Write};

/// Decodes `input` to `output`, in constant memory and with the same result however reads are cut.
///
/// Unless `mode` is strict or `codec` ignores nothing, the input is read as a saved file. It returns
/// warnings: the reasons to think that the bytes are not what was meant.
///
/// # Errors
///
/// If reading or writing fails, or at the first fault. Whole bytes before a fault are written.
pub fn decode(
    codec: &Codec,
    mode: Mode,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<Vec<Fault>, Error> {
    let rules = if mode.strict { strict::rules(codec) } else { codec.clone() };
    let mut reader = reader::Reader::new(&rules, codec.aliases(), mode, &mut input, &mut output);
    let result = if mode.per_line {
        per_line::decode(&mut reader, codec.line_ending())
    } else if mode.strict {
        strict::decode(&mut reader, codec.wrap(), codec.line_ending())
    } else if codec.ignore() == Ignore::Nothing {
        reader.data(u64::MAX).and_then(|_| reader.finish())
    } else {
        saved::decode(&mut reader)
    };
    reader.body.flush();
    let in_file = |it: Fault| Fault { position: reader.source.in_file(it.position), ..it };
    let result = result.map(|()| reader.warnings.into_iter().map(in_file).collect());
    let result = result.map_err(|fault| Error::Invalid(in_file(fault)));
    // Either failure ended the text early, which explains any fault.
    let failure = reader.body.failure.map(Error::Write).or(reader.source.failure.map(Error::Read));
    failure.map_or(result, Err)
}
