//! Decoding a text as it was saved: its encoding, its blanks and what surrounds the data.
//!
//! There are four parts. Only the first two see the whole text, and they do not guess.
//!
//! | Part | Job | State |
//! |---|---|---|
//! | `unwrap` | Finds the data among armour or in a URL | Where it is in the envelope |
//! | `decode` | Hands the data to the library in large pieces | The decoder's, and places in the text |
//! | `doubt` | Judges the start and the end of a text that decoded | None |
//! | `explain` | Finds a fault's likely cause in the bytes around it | None |
//!
//! Each imports only those below it. `per_line` and `strict` drive `decode` as `unwrap` does. This
//! folder names nothing else in the program, so that a fuzz target can include it.

mod armour;
mod class;
mod decode;
mod doubt;
mod error;
mod excerpt;
mod explain;
mod per_line;
mod position;
mod rules;
mod sink;
mod source;
mod spaces;
mod strict;
#[cfg(test)]
mod tests;
mod unwrap;

pub use self::error::{Error, Fault};
pub use self::rules::Mode;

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
    let rules = rules::Rules::new(codec, mode);
    let mut reader = decode::Reader::new(&rules, &mut input, &mut output);
    let result = if mode.per_line {
        per_line::decode(&mut reader)
    } else if mode.strict {
        strict::decode(&mut reader, codec.wrap())
    } else if codec.ignore() == Ignore::Nothing {
        reader.take_all().and_then(|()| reader.finish())
    } else {
        unwrap::decode(&mut reader)
    };
    reader.sink.flush();
    let in_file = |it: Fault| Fault { position: reader.source.in_file(it.position), ..it };
    let result = result.map(|()| reader.warnings.into_iter().map(in_file).collect());
    let result = result.map_err(|fault| Error::Invalid(in_file(fault)));
    // Either failure ended the text early, which explains any fault.
    let failure = reader.sink.failure.map(Error::Write).or(reader.source.failure.map(Error::Read));
    failure.map_or(result, Err)
}
