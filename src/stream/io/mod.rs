//! `std::io` adapters in all four directions, on top of the push encoder and decoder.

mod buffer;
mod read;
mod write;

pub use read::{DecodeReader, EncodeReader};
pub use write::{DecodeWriter, EncodeWriter};

use super::{Decoder, Encoder, Progress};
use crate::error::DecodeError;
use crate::kernel::most_bytes;
use buffer::Buffer;

/// What the adapters need of either direction.
trait Push {
    /// A generous estimate of the output for `len` bytes of input. It only sizes the buffer, so one
    /// that is too low costs speed and nothing else.
    fn likely_output(len: usize) -> usize;

    fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// Ends the text. Once a call has not reported `output_full`, further calls write nothing.
    fn finish(&mut self, dst: &mut [u8]) -> Result<Progress, DecodeError>;

    /// The fault that was met, if any.
    fn check(&self) -> Result<(), DecodeError>;
}

impl Push for Encoder {
    #[inline]
    fn likely_output(len: usize) -> usize {
        // A third more for the symbols, and a little for line endings and the last group.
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
        most_bytes(len)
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
