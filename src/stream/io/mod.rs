//! `std::io` adapters in all four directions, on top of the push encoder and decoder.

mod read;
mod write;

pub use read::{DecodeReader, EncodeReader};
pub use write::{DecodeWriter, EncodeWriter};

use super::{Decoder, Encoder, Progress};
use crate::error::DecodeError;
use std::{boxed::Box, fmt, vec};

/// What the adapters need of either direction.
trait Push {
    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// May be repeated. Once it has reported room to spare, it writes no more.
    fn finish(&mut self, dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// The fault that was met, if any.
    fn check(&self) -> Result<(), DecodeError>;
}

impl Push for Encoder {
    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.push(src, dst))
    }

    fn finish(&mut self, dst: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.finish(dst))
    }

    fn check(&self) -> Result<(), DecodeError> {
        Ok(())
    }
}

impl Push for Decoder {
    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        self.push(src, dst)
    }

    fn finish(&mut self, _: &mut [u8]) -> Result<Progress, DecodeError> {
        Self::finish(self).map(|()| Progress::default())
    }

    fn check(&self) -> Result<(), DecodeError> {
        self.check()
    }
}

/// Bytes on their way to or from the inner stream.
struct Buffer {
    bytes: Box<[u8]>,
    start: usize,
    end: usize,
}

impl Buffer {
    /// Whole groups of either kind, so that full buffers need no work byte by byte.
    const LEN: usize = 48 << 10;

    fn new() -> Self {
        Self { bytes: vec![0; Self::LEN].into(), start: 0, end: 0 }
    }

    fn waiting(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }
}

/// Leaves out the bytes, which may be secret.
impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.waiting().len())
    }
}
