//! The error of reading or making a data URL.

use crate::error::DecodeError;
use core::fmt;

/// Why a [`DataUrl`](super::DataUrl) could not be read or made.
///
/// It quotes at most one character of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataUrlError {
    /// The text does not start with `data:`. It may be another kind of URL, or bare base64.
    NotADataUrl,
    /// The text starts with `data:`, but ends or reaches a `#` before any comma.
    NoComma,
    /// A data URL without `;base64` before its comma, such as `data:text/plain,cat`.
    NotBase64,
    /// A fault in the base64. Its offset counts bytes from the start of the whole URL.
    Data(DecodeError),
    /// A character that [`DataUrl::new`](super::DataUrl::new) refuses in a media type.
    MediaType(char),
    /// Spaces that may have been `+` before a form or a query string changed them, as in
    /// `data:;base64,Pj4 Pj4 `. It holds the offset at which the first shows.
    Space(usize),
    /// Another line follows the one with the `#fragment`, and may be more data. It holds its offset.
    AfterFragment(usize),
}

impl fmt::Display for DataUrlError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotADataUrl => f.write_str("not a data URL: it does not start with `data:`"),
            Self::NoComma => {
                f.write_str("the data URL has no data: no comma comes before its end or its `#`")
            }
            Self::NotBase64 => f.write_str(
                "the data URL is not base64: `;base64` must come before its first comma",
            ),
            Self::Data(error) => write!(f, "bad base64 in the data URL: {error}"),
            Self::Space(offset) => write!(
                f,
                "the data URL has a space at offset {offset} that may have been a `+`: restore each \
                 `+`, or remove the spaces if they mean nothing"
            ),
            Self::AfterFragment(offset) => write!(
                f,
                "another line follows the data URL's fragment, at offset {offset}, and may be data"
            ),
            Self::MediaType(character) => write!(
                f,
                "a data URL's media type cannot hold {character:?}: it may have no comma, `#` or \
                 control character"
            ),
        }
    }
}

impl core::error::Error for DataUrlError {}
