//! `--per-line` when encoding: each line's bytes are a value of their own.

use crate::text::Error;
use any64::{Codec, Encoder};
use memchr::memchr_iter;
use std::io::{ErrorKind, Read, Write};

const BYTES: usize = 64 << 10;
/// Any part of a line fits in this, with its ending.
const ROOM: usize = BYTES / 3 * 4 + 16;

/// Writes one line of text for each line of `input`.
///
/// LF ends a line. If CRLF ends the first, a CR before any LF is no part of the value either.
pub fn encode(codec: &Codec, mut input: impl Read, output: impl Write) -> Result<(), Error> {
    let mut lines = Lines {
        codec: codec.with_wrap(0),
        output,
        text: vec![0; 2 * ROOM],
        len: 0,
        begun: None,
        is_crlf: None,
    };
    let (mut bytes, mut held) = (vec![0; BYTES], 0);
    loop {
        let len = match input.read(&mut bytes[held..]) {
            Ok(0) => break,
            Ok(len) => held + len,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::Read(error)),
        };
        let mut from = 0;
        for at in memchr_iter(b'\n', &bytes[..len]) {
            let value = lines.without_ending(&bytes[from..at]);
            lines.end(value)?;
            from = at + 1;
        }
        // A last CR waits, since LF may follow it.
        held = usize::from(bytes[len - 1] == b'\r');
        lines.extend(&bytes[from..len - held])?;
        bytes[0] = b'\r';
        lines.flush()?;
    }
    if held > 0 || lines.begun.is_some() {
        lines.end(&bytes[..held])?;
        lines.flush()?;
    }
    Ok(())
}

struct Lines<W> {
    codec: Codec,
    output: W,
    text: Vec<u8>,
    len: usize,
    /// Holds a value that began in an earlier read.
    begun: Option<Encoder>,
    is_crlf: Option<bool>,
}

impl<W: Write> Lines<W> {
    fn without_ending<'a>(&mut self, line: &'a [u8]) -> &'a [u8] {
        let value = line.strip_suffix(b"\r");
        let is_crlf = *self.is_crlf.get_or_insert(value.is_some());
        value.filter(|_| is_crlf).unwrap_or(line)
    }

    /// Encodes `bytes` of a value that goes on.
    fn extend(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if !bytes.is_empty() {
            self.reserve()?;
            let encoder = self.begun.get_or_insert_with(|| Encoder::new(&self.codec));
            self.len += encoder.push(bytes, &mut self.text[self.len..]).written;
        }
        Ok(())
    }

    /// Encodes the last `bytes` of a value, and ends its line.
    fn end(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.reserve()?;
        if let Some(encoder) = &mut self.begun {
            self.len += encoder.push(bytes, &mut self.text[self.len..]).written;
            self.len += encoder.finish(&mut self.text[self.len..]).written;
            self.begun = None;
        } else {
            let len = self.codec.encode_slice(bytes, &mut self.text[self.len..]);
            self.len += len.expect("room was reserved");
        }
        for &byte in self.codec.line_ending().as_bytes() {
            self.text[self.len] = byte;
            self.len += 1;
        }
        Ok(())
    }

    fn reserve(&mut self) -> Result<(), Error> {
        if self.len > ROOM { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Error> {
        let len = std::mem::take(&mut self.len);
        self.output.write_all(&self.text[..len]).map_err(Error::Write)
    }
}
