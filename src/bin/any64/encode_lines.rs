//! `--per-line` when encoding: each line's bytes are a value of their own.

use crate::text::Error;
use any64::{Codec, Encoder};
use memchr::memchr_iter;
use std::io::{ErrorKind, Read, Write};

const BYTES: usize = 64 << 10;
/// Any part of a line fits in this, with its ending.
const ROOM: usize = BYTES / 3 * 4 + 16;
const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Writes one line of text for each line of `input`, and returns any warnings.
///
/// LF ends a line. If CRLF ends the first, a CR before any LF is no part of the value either.
pub fn encode(
    codec: &Codec,
    mut input: impl Read,
    output: impl Write,
) -> Result<Vec<String>, Error> {
    let mut lines = Lines {
        codec: codec.with_wrap(0),
        output,
        text: vec![0; 2 * ROOM],
        len: 0,
        begun: None,
        count: 0,
        is_crlf: None,
        first_kept_cr: None,
    };
    let (mut bytes, mut held, mut start) = (vec![0; BYTES], 0, Vec::<u8>::new());
    loop {
        let len = match input.read(&mut bytes[held..]) {
            Ok(0) => break,
            Ok(len) => held + len,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::Read(error)),
        };
        start.extend(bytes[held..len].iter().take(3 - start.len()));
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
    let mark = MARKS.iter().any(|mark| start.starts_with(mark)).then(|| {
        "warning at line 1: it starts like a byte-order mark, which was encoded too".to_owned()
    });
    let kept_cr = lines.first_kept_cr.map(|line| {
        format!("warning at line {line}: unlike line 1 it ends in CRLF, so the CR was encoded too")
    });
    Ok(mark.into_iter().chain(kept_cr).collect())
}

struct Lines<W> {
    codec: Codec,
    output: W,
    text: Vec<u8>,
    len: usize,
    /// Holds a value that began in an earlier read.
    begun: Option<Encoder>,
    count: u64,
    is_crlf: Option<bool>,
    first_kept_cr: Option<u64>,
}

impl<W: Write> Lines<W> {
    fn without_ending<'a>(&mut self, line: &'a [u8]) -> &'a [u8] {
        let value = line.strip_suffix(b"\r");
        if *self.is_crlf.get_or_insert(value.is_some()) {
            return value.unwrap_or(line);
        } else if value.is_some() {
            self.first_kept_cr.get_or_insert(self.count + 1);
        }
        line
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
        self.count += 1;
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
