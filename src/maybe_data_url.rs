//! A URL that may be a data URL.

use crate::{DataUrl, DataUrlError};
use alloc::string::String;
use core::{fmt, str::FromStr};

/// A data URL or any other URL, as the image fields of model APIs hold.
///
/// Whatever starts with `data:`, in any letter case and after any blanks, must parse as a
/// [`DataUrl`]. So a damaged one is an error, where an untagged enum would take it for a link.
///
/// ```
/// use any64::{DataUrl, MaybeDataUrl};
///
/// let link = "https://example.com/a.png";
/// assert_eq!(link.parse(), Ok(MaybeDataUrl::Other(link.into())));
///
/// let data = DataUrl::new("image/png", b"cat".to_vec())?;
/// assert_eq!("data:image/png;base64,Y2F0".parse(), Ok(MaybeDataUrl::Data(data)));
///
/// assert!("data:image/png;base64,Y2*0".parse::<MaybeDataUrl>().is_err());
/// # Ok::<(), any64::DataUrlError>(())
/// ```
///
/// With serde it is a string in every format, and as quick as a `DataUrl`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MaybeDataUrl {
    /// A base64 data URL.
    Data(DataUrl),
    /// Any other text, as it was written. It may not be a URL at all, so check it before you fetch it.
    Other(String),
}

impl MaybeDataUrl {
    /// The whole URL, as `Display` writes it, but in one allocation.
    #[inline]
    #[must_use]
    #[expect(clippy::inherent_to_string_shadow_display, reason = "the same text, sooner")]
    pub fn to_string(&self) -> String {
        match self {
            Self::Data(url) => url.to_string(),
            Self::Other(url) => url.clone(),
        }
    }

    /// `url`, given what came of reading it as a data URL.
    #[inline]
    pub(crate) fn from_parsed(
        url: &str,
        parsed: Result<DataUrl, DataUrlError>,
    ) -> Result<Self, DataUrlError> {
        match parsed {
            Err(DataUrlError::NotADataUrl) => Ok(Self::Other(url.into())),
            parsed => parsed.map(Self::Data),
        }
    }
}

impl FromStr for MaybeDataUrl {
    type Err = DataUrlError;

    #[inline]
    fn from_str(url: &str) -> Result<Self, DataUrlError> {
        Self::from_parsed(url, url.parse())
    }
}

/// The whole URL. Width and precision have no effect.
impl fmt::Display for MaybeDataUrl {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Data(url) => url.fmt(f),
            Self::Other(url) => f.write_str(url),
        }
    }
}
