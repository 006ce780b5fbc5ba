use core::fmt;

/// The output is too small for the encoded text. Nothing was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EncodeError {
    pub(crate) needed: Option<usize>,
}

impl EncodeError {
    /// The size that would be enough, or `None` if no buffer can be.
    #[must_use]
    pub const fn needed(&self) -> Option<usize> {
        self.needed
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.needed {
            Some(needed) => write!(f, "the output is too small: the text needs {needed} bytes"),
            None => f.write_str("the text is too long for any buffer; encode it as a stream"),
        }
    }
}

impl core::error::Error for EncodeError {}

#[cfg(feature = "std")]
impl From<EncodeError> for std::io::Error {
    fn from(error: EncodeError) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, error)
    }
}
