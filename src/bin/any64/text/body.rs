//! Handing data to the library, and its bytes to the output.

use super::envelope::Crc24;
use super::error::Error;
use super::source::READ;
use any64::{Codec, DecodeError, Decoder, Ignore};
use std::io::Write;

/// The most characters that one call takes.
pub const MAX_SPAN: usize = READ;

/// The last group of four, so far.
#[derive(Clone, Copy, Default)]
pub struct Group {
    pub symbols: u64,
    /// Every pad since the last symbol.
    pub pads: u64,
}

impl Group {
    /// The symbols that the next symbol joins.
    pub fn open_symbols(self) -> u64 {
        if self.pads > 0 { 0 } else { self.symbols }
    }
}

pub struct Body<'a> {
    /// It skips whitespace, for the sake of `push_exactly`. Other calls are given none.
    codec: Codec,
    decoder: Decoder,
    pub group: Group,
    output: &'a mut dyn Write,
    bytes: Vec<u8>,
    len: usize,
    /// Covers the bytes of a block, if its envelope has a checksum.
    pub checksum: Option<Crc24>,
    /// Whether a line feed was decoded, if that is of interest.
    pub has_line_feed: Option<bool>,
}

impl<'a> Body<'a> {
    pub fn new(codec: &Codec, output: &'a mut dyn Write) -> Self {
        let codec = codec.with_ignore(Ignore::Whitespace);
        Self {
            decoder: Decoder::new(&codec),
            codec,
            group: Group::default(),
            output,
            bytes: vec![0; MAX_SPAN + 1],
            len: 0,
            checksum: None,
            has_line_feed: None,
        }
    }

    /// Makes room for the bytes of `len` characters. Call it before a push.
    pub fn reserve(&mut self, len: usize) -> Result<(), Error> {
        if self.bytes.len() - self.len <= len { self.flush() } else { Ok(()) }
    }

    /// Decodes a run of symbols. Only the first can be at fault.
    pub fn push_symbols(&mut self, symbols: &[u8]) -> Result<(), DecodeError> {
        let progress = self.decoder.push(symbols, &mut self.bytes[self.len..])?;
        self.keep(progress.written);
        self.group =
            Group { symbols: (self.group.open_symbols() + symbols.len() as u64) % 4, pads: 0 };
        Ok(())
    }

    pub fn push_pad(&mut self, pad: u8) -> Result<(), DecodeError> {
        self.group.pads += self.decoder.push(&[pad], &mut self.bytes[self.len..])?.consumed as u64;
        Ok(())
    }

    /// Decodes `span` if it gives `len` bytes and leaves `symbols` in the last group. Otherwise
    /// nothing changes.
    ///
    /// A caller that knows the most that a span could give learns that it holds no other
    /// whitespace or pads than it expected, without a pass of its own over the text.
    pub fn push_exactly(&mut self, span: &[u8], len: u64, symbols: u64) -> bool {
        let mut decoder = self.decoder.clone();
        let progress = decoder.push(span, &mut self.bytes[self.len..]);
        let is_exact = progress.is_ok_and(|it| it.consumed == span.len() && it.written as u64 == len)
            // A group's first symbol gives no byte, so the count cannot miss it.
            && (symbols != 1 || decoder.finish().is_err());
        if is_exact {
            (self.decoder, self.group) = (decoder, Group { symbols, pads: 0 });
            self.keep(len as usize);
        }
        is_exact
    }

    /// Decodes `text` as a whole, apart from the stream, if `codec` accepts it.
    pub fn push_value(&mut self, codec: &Codec, text: &[u8]) -> bool {
        codec.decode_slice(text, &mut self.bytes[self.len..]).map(|len| self.keep(len)).is_ok()
    }

    /// Writes a line feed that is no part of the data.
    pub fn push_line_feed(&mut self) {
        self.bytes[self.len] = b'\n';
        self.len += 1;
    }

    /// Checks that the data may stop here.
    pub fn finish(&self) -> Result<(), DecodeError> {
        self.decoder.finish()
    }

    /// Gets ready for another text.
    pub fn restart(&mut self) {
        (self.decoder, self.group) = (Decoder::new(&self.codec), Group::default());
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        let len = std::mem::take(&mut self.len);
        self.output.write_all(&self.bytes[..len]).map_err(Error::Write)
    }

    fn keep(&mut self, len: usize) {
        let fresh = &self.bytes[self.len..][..len];
        if let Some(checksum) = &mut self.checksum {
            checksum.update(fresh);
        }
        if let Some(found @ false) = &mut self.has_line_feed {
            *found = memchr::memchr(b'\n', fresh).is_some();
        }
        self.len += len;
    }
}
