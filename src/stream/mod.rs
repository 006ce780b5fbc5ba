//! Text and bytes that come in pieces.

mod decoder;
mod display;
mod encoder;
#[cfg(feature = "std")]
mod io;

pub use decoder::Decoder;
pub use display::Encoded;
pub use encoder::Encoder;
#[cfg(feature = "std")]
pub use io::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};

/// What one call to an [`Encoder`] or a [`Decoder`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use = "input that was not consumed must be pushed again"]
#[non_exhaustive]
pub struct Progress {
    /// The bytes taken from the start of the input.
    pub consumed: usize,
    /// The bytes put at the start of the output.
    pub written: usize,
    /// Whether the call stopped for lack of room. If so, repeat it with the rest of the input, even
    /// if that is empty.
    pub output_full: bool,
}
