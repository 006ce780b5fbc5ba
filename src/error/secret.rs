//! The error of the constant-time decoder, which tells nothing of the secret.

use core::fmt;

/// Why decoding in [constant time](crate::ConstantTime) failed. It holds no offset and no byte.
///
/// [`Codec::validate`](crate::Codec::validate) finds the fault in an invalid text, but not in
/// constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConstantTimeError {
    /// The text has a fault, of any kind and anywhere.
    InvalidText,
    /// Valid text that holds more bytes than the output.
    OutputTooSmall,
    /// Valid text that holds too few bytes to fill an array.
    InputTooShort,
}

impl fmt::Display for ConstantTimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InvalidText => "the text is not valid base64",
            Self::OutputTooSmall => "the text holds more bytes than the output has room for",
            Self::InputTooShort => "the text holds too few bytes to fill the output",
        })
    }
}

impl core::error::Error for ConstantTimeError {}

#[cfg(feature = "std")]
impl From<ConstantTimeError> for std::io::Error {
    fn from(error: ConstantTimeError) -> Self {
        let kind = match error {
            ConstantTimeError::OutputTooSmall => std::io::ErrorKind::InvalidInput,
            _ => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
