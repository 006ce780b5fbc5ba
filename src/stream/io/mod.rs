//! `std::io` adapters in all four directions, on top of the push encoder and decoder.

mod buffer;
mod read;
mod write;

pub use read::{DecodeReader, EncodeReader};
pub use write::{DecodeWriter, EncodeWriter};

use super::{Decoder, Encoder, Progress};
use crate::error::DecodeError;
use buffer::Buffer;

/// What the adapters need of either direction.
trait Push {
    /// About how much output `len` bytes of input make, and rather more.
    fn likely_output(len: usize) -> usize;

    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// May be repeated. Once it has reported room to spare, it writes no more.
    fn finish(&mut self, dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// The fault that was met, if any.
    fn check(&self) -> Result<(), DecodeError>;
}

impl Push for Encoder {
    #[inline]
    fn likely_output(len: usize) -> usize {
        len + len / 8 * 3 + 16
    }

    #[inline]
    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.push(src, dst))
    }

    #[inline]
    fn finish(&mut self, dst: &mut [u8]) -> Result<Progress, DecodeError> {
        Ok(self.finish(dst))
    }

    #[inline]
    fn check(&self) -> Result<(), DecodeError> {
        Ok(())
    }
}

impl Push for Decoder {
    #[inline]
    fn likely_output(len: usize) -> usize {
        len - len / 4
    }

    #[inline]
    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        self.push(src, dst)
    }

    #[inline]
    fn finish(&mut self, _: &mut [u8]) -> Result<Progress, DecodeError> {
        Self::finish(self).map(|()| Progress::default())
    }

    #[inline]
    fn check(&self) -> Result<(), DecodeError> {
        self.check()
    }
}
