//! Handing data to the library, and its bytes to the output.

use super::class::{Class, Classes};
use super::source::{LOOK_AHEAD, READ};
use any64::{Codec, DecodeError, Decoder, Ignore};
use crc::{CRC_24_OPENPGP, Crc, Digest, Table};
use std::io::{self, Write};

pub static CRC_24: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_24_OPENPGP);

type Verdict = Result<bool, DecodeError>;

pub struct Body<'a> {
    /// It skips any whitespace, so the reader decides where that may stand.
    codec: Codec,
    pub decoder: Decoder,
    /// The symbols in the last group so far, and every pad since.
    pub group: (u64, u64),
    output: &'a mut dyn Write,
    /// After it, nothing more is written.
    pub failure: Option<io::Error>,
    /// It holds the bytes of all that is looked ahead, so that those can be taken back.
    bytes: Vec<u8>,
    pub len: usize,
    /// Covers the bytes of a block, if its envelope has a checksum.
    pub checksum: Option<Digest<'static, u32, Table<16>>>,
    /// Whether a line feed was decoded, if that is of interest.
    pub has_line_feed: Option<bool>,
}

impl<'a> Body<'a> {
    pub fn new(codec: &Codec, output: &'a mut dyn Write) -> Self {
        let codec = codec.with_ignore(Ignore::Whitespace);
        let (decoder, bytes) = (Decoder::new(&codec), vec![0; LOOK_AHEAD + READ]);
        let (group, failure, checksum, has_line_feed) = ((0, 0), None, None, None);
        Self { codec, decoder, group, output, failure, bytes, len: 0, checksum, has_line_feed }
    }

    /// Decodes all of `text`, which has `READ` characters at most, or changes nothing. If a number of
    /// symbols is `expected`, it returns whether there were no fewer, which the bytes show.
    pub fn push(&mut self, classes: &Classes, text: &[u8], expected: Option<u64>) -> Verdict {
        let (data, rest) = text.split_at(classes.symbols_end(text));
        let (mut decoder, (mut symbols, mut pads)) = (self.decoder.clone(), self.group);
        let open = if pads > 0 { 0 } else { symbols };
        let len = decoder.push(data, &mut self.bytes[self.len..])?.written;
        let mut probe = decoder.clone();
        // This also reports a fault among the symbols.
        let _ = decoder.push(rest, &mut [])?;
        if let Some(&last) = data.last() {
            // A group's first symbol completes no byte, which shows how far off the next group is.
            let completes = |_: &u64| probe.push(&[last], &mut [0]).is_ok_and(|it| it.written > 0);
            (symbols, pads) = ((4 - (0..3).take_while(completes).count() as u64) % 4, 0);
        }
        let found = (open * 3 / 4 + len as u64, symbols);
        if expected.is_some_and(|more| found != ((open + more) * 3 / 4, (open + more) % 4)) {
            return Ok(false);
        }
        pads += rest.iter().filter(|&&byte| classes.of(byte) == Class::Pad).count() as u64;
        (self.decoder, self.group) = (decoder, (symbols, pads));
        self.keep(len);
        Ok(true)
    }

    /// Decodes `text` as a whole, apart from the stream, if `codec` accepts it.
    pub fn push_value(&mut self, codec: &Codec, text: &[u8]) -> bool {
        codec.decode_slice(text, &mut self.bytes[self.len..]).map(|len| self.keep(len)).is_ok()
    }

    /// Writes a line feed that is no part of the data.
    pub fn push_line_feed(&mut self) {
        (self.bytes[self.len], self.len) = (b'\n', self.len + 1);
        self.keep(0);
    }

    /// Gets ready for another text.
    pub fn restart(&mut self) {
        (self.decoder, self.group) = (Decoder::new(&self.codec), (0, 0));
    }

    pub fn flush(&mut self) {
        let bytes = &self.bytes[..std::mem::take(&mut self.len)];
        self.failure = self.failure.take().or_else(|| self.output.write_all(bytes).err());
    }

    fn keep(&mut self, len: usize) {
        let fresh = &self.bytes[self.len..][..len];
        self.checksum.iter_mut().for_each(|checksum| checksum.update(fresh));
        if let Some(found @ false) = &mut self.has_line_feed {
            *found = memchr::memchr(b'\n', fresh).is_some();
        }
        self.len += len;
        if self.len > LOOK_AHEAD {
            self.flush();
        }
    }
}
