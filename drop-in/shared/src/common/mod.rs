//! What both versions have.

pub mod alphabet;
#[cfg(feature = "std")]
mod batch;
mod config;
mod decode;
pub mod deprecated;
mod display;
mod engine;
mod error;
pub mod general_purpose;
#[cfg(feature = "std")]
mod read;
#[cfg(feature = "std")]
mod string_writer;
#[cfg(feature = "std")]
mod writer;

use super::{DecodeError, pad};
pub use config::{Config, DecodePaddingMode, GeneralPurposeConfig};
pub use display::Base64Display;
pub use engine::{DecodeEstimate, DecodeMetadata, Engine};
pub use error::{DecodeSliceError, EncodeSliceError};
pub use general_purpose::GeneralPurpose;
#[cfg(feature = "std")]
pub use {
    read::DecoderReader,
    string_writer::{EncoderStringWriter, StrConsumer},
    writer::EncoderWriter,
};

/// The exact length of the text for `bytes_len` bytes, or `None` if that overflows `usize`.
#[inline]
pub const fn encoded_len(bytes_len: usize, padding: bool) -> Option<usize> {
    let groups = bytes_len.div_ceil(3);
    if padding { groups.checked_mul(4) } else { bytes_len.checked_add(groups) }
}

/// Room that is enough for the bytes of any text of this length: three for each group begun.
#[inline]
pub fn decoded_len_estimate(encoded_len: usize) -> usize {
    encoded_len.div_ceil(4) * 3
}
