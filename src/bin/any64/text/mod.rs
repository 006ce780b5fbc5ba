//! Decoding a text as it was saved: its encoding, its blanks and what surrounds the data.
//!
//! This folder names nothing else in the program, so that a fuzz target can include it.

mod advice;
mod blanks;
mod body;
mod error;
mod layout;
mod markers;
mod position;
mod saved;
mod source;
#[cfg(test)]
mod tests;

pub use self::error::Error;

use self::body::Body;
use self::source::Source;
use any64::{Codec, Ignore};
use std::io::{Read, Write};

/// Decodes `input` to `output`, in constant memory and with the same result however reads are cut.
///
/// If `strict`, the input must be what `codec` writes, with a line ending after the last line too if
/// it wraps. Otherwise it is read as a saved file, unless `codec` ignores nothing.
///
/// # Errors
///
/// If reading or writing fails, or at the first fault. Whole bytes before a fault are written.
pub fn decode(
    codec: &Codec,
    strict: bool,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<(), Error> {
    let mut source = Source::new(&mut input);
    if strict {
        layout::decode(codec, &mut source, &mut output)
    } else if codec.ignore() == Ignore::Nothing {
        let mut body = Body::new(codec, &mut output);
        while let len @ 1.. = source.peek(1)?.len() {
            body.take(&mut source, len, None)?;
        }
        body.finish(source.position())
    } else {
        saved::decode(codec, &mut source, &mut output)
    }
}

/// Whether `byte` means something to `codec`, and so can never be skipped.
fn is_data(codec: &Codec, byte: u8) -> bool {
    codec.alphabet().contains(byte) || codec.pad() == Some(byte.into())
}

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
