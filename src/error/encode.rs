//! The one way in which encoding fails.

use core::fmt;

/// The output is too small for the encoded text. Nothing was written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EncodeError {
    pub(crate) needed: Option<usize>,
}

impl EncodeError {
    /// The size that would be enough, or `None` if no buffer can be.
    #[must_use]
    pub const fn needed(&self) -> Option<usize> {
        self.needed
    }

    /// The way out, for the programmer, if one is known. `Debug` shows it too.
    #[must_use]
    pub const fn hint(&self) -> Option<&'static str> {
        Some(match self.needed {
            Some(_) => "size the output with `encoded_len`",
            None => "encode it as a stream, with `Encoder`",
        })
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.needed {
            Some(needed) => write!(f, "the output is too small: the text needs {needed} bytes"),
            None => f.write_str("the text is too long for any buffer"),
        }
    }
}

impl fmt::Debug for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EncodeError({self}; hint: {})", self.hint().unwrap_or_default())
    }
}

impl core::error::Error for EncodeError {}

#[cfg(feature = "std")]
impl From<EncodeError> for std::io::Error {
    fn from(error: EncodeError) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, error)
    }
}
