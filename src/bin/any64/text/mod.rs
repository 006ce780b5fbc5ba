//! Decoding a text as it was saved: by rule, or not at all.
//!
//! | Part | Job |
//! |---|---|
//! | `unwrap` | Finds the data among armour or in a URL. `per_line` and `strict` stand in its place. |
//! | `decode` | Hands the data to the library in large pieces, and applies the rule on spaces. |
//! | `explain` | Finds a fault's likely cause in the bytes around it. It never decides what decodes. |
//!
//! This folder names nothing else in the program, so that tests and a fuzz target can include it.

mod armour;
mod class;
mod decode;
mod error;
mod explain;
mod per_line;
mod position;
mod rules;
mod sink;
mod source;
mod strict;
mod unwrap;

// These are `DataUrl`'s own readers, which the library does not export.
#[path = "../../../data_url/spaces.rs"]
mod spaces;
#[path = "../../../data_url/body.rs"]
mod url_body;
#[path = "../../../data_url/prefix.rs"]
mod url_prefix;

pub use self::error::{Error, Fault};
pub use self::rules::Mode;

use any64::{Codec, DataUrlError, Ignore};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{Read, Write};

/// Decodes `input` to `output`, in constant memory and with the same result however reads are cut.
///
/// Unless `mode` is strict or `codec` ignores nothing, the input is read as a saved file.
///
/// # Errors
///
/// If reading or writing fails, or at the first fault. Whole bytes before a fault are written.
pub fn decode(
    codec: &Codec,
    mode: Mode,
    input: impl Read,
    mut output: impl Write,
) -> Result<(), Error> {
    let rules = rules::Rules::new(codec, mode);
    let is_saved = rules.codec.ignore() != Ignore::Nothing;
    let mut input: Box<dyn Read> = if is_saved {
        Box::new(DecodeReaderBytesBuilder::new().strip_bom(true).utf8_passthru(true).build(input))
    } else {
        Box::new(input)
    };
    let mut reader = decode::Reader::new(&rules, &mut input, &mut output);
    let result = if mode.per_line {
        per_line::decode(&mut reader)
    } else if mode.strict {
        strict::decode(&mut reader, codec.wrap())
    } else if is_saved {
        unwrap::decode(&mut reader)
    } else {
        reader.take_all().and_then(|()| reader.finish())
    };
    reader.sink.flush();
    // Either failure ended the text early, which explains any fault.
    let failure = reader.sink.failure.map(Error::Write).or(reader.source.failure.map(Error::Read));
    failure.map_or(result.map_err(Error::Invalid), Err)
}
