//! Encoding a stream, which is taken as bytes and never interpreted.

use crate::text::Error;
use any64::{Codec, Encoder};
use std::io::{ErrorKind, Read, Write};

/// Reads of this size measured fastest, and one read's text fits at the usual widths.
const BYTES: usize = 384 << 10;
const TEXT: usize = 540 << 10;
/// The operating system copies fastest to the start of a page.
const PAGE: usize = 4096;

/// Unlike the library, ends the last of wrapped lines too, as GNU `base64` does.
pub fn encode(codec: &Codec, mut input: impl Read, mut output: impl Write) -> Result<(), Error> {
    let mut buffer = vec![0; PAGE + BYTES + TEXT];
    let origin = buffer.as_ptr().addr().wrapping_neg() % PAGE;
    let (bytes, text) = buffer[origin..].split_at_mut(BYTES);
    let mut write = |text: &[u8]| output.write_all(text).map_err(Error::Write);
    let mut encoder = Encoder::new(codec);
    let mut is_empty = true;
    loop {
        let mut rest = match input.read(bytes) {
            Ok(0) => break,
            Ok(len) => &bytes[..len],
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::Read(error)),
        };
        is_empty = false;
        while !rest.is_empty() {
            let progress = encoder.push(rest, text);
            write(&text[..progress.written])?;
            rest = &rest[progress.consumed..];
        }
    }
    // At most two groups are left, so one call is enough.
    let len = encoder.finish(text).written;
    let ending = if is_empty || codec.wrap() == 0 { &[] } else { codec.line_ending().as_bytes() };
    write(&[&text[..len], ending].concat())
}
