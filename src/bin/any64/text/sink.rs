//! The decoded bytes, on their way to the output.

use super::source::{LOOK_AHEAD, READ};
use crc::{CRC_24_OPENPGP, Crc, Digest, Table};
use std::io::{self, Write};

pub static CRC_24: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_24_OPENPGP);

pub struct Sink<'a> {
    output: &'a mut dyn Write,
    /// After it, nothing more is written.
    pub failure: Option<io::Error>,
    /// It can hold the bytes of the first `LOOK_AHEAD` characters, so that those can be taken back.
    buffer: Vec<u8>,
    len: usize,
    /// Covers the bytes of a block, if its envelope has a checksum.
    pub checksum: Option<Digest<'static, u32, Table<16>>>,
}

impl<'a> Sink<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        let buffer = vec![0; LOOK_AHEAD + READ];
        Self { output, failure: None, buffer, len: 0, checksum: None }
    }

    /// Room for the bytes of `READ` characters.
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.buffer[self.len..]
    }

    /// Takes the first `len` bytes of the room as decoded.
    pub fn keep(&mut self, len: usize) {
        let fresh = &self.buffer[self.len..][..len];
        if let Some(checksum) = &mut self.checksum {
            checksum.update(fresh);
        }
        self.len += len;
        if self.len > LOOK_AHEAD {
            self.flush();
        }
    }

    /// Adds a line feed that is no part of the data.
    pub fn end_line(&mut self) {
        (self.buffer[self.len], self.len) = (b'\n', self.len + 1);
        self.keep(0);
    }

    /// Drops the bytes that are not yet written.
    pub fn discard(&mut self) {
        self.len = 0;
    }

    pub fn flush(&mut self) {
        let bytes = &self.buffer[..std::mem::take(&mut self.len)];
        if self.failure.is_none() {
            self.failure = self.output.write_all(bytes).err();
        }
    }
}
