//! Base64 data URLs, such as `data:image/png;base64,…`.

mod body;
mod error;
mod parse;
mod prefix;
mod spaces;

pub use error::DataUrlError;

use crate::{ConstAlphabet, Standard};
use alloc::{string::String, vec::Vec};
use core::fmt;

/// Bytes with their media type, written as `data:image/png;base64,…`.
///
/// ```
/// use any64::DataUrl;
///
/// let url = DataUrl::new("text/plain", b"cat")?;
/// assert_eq!(url.to_string(), "data:text/plain;base64,Y2F0");
///
/// let url: DataUrl = "data:text/plain;base64,Y2F0".parse()?;
/// assert_eq!((url.media_type(), url.bytes()), ("text/plain", &b"cat"[..]));
/// # Ok::<(), any64::DataUrlError>(())
/// ```
///
/// It reads what the WHATWG Fetch standard has a browser read: any letter case, whitespace, percent
/// escapes and missing padding, and a fragment, which it drops. A data URL that is not base64 is an
/// error. So are two that a browser would read with bytes lost: one whose spaces
/// [may have been `+`](DataUrlError::Space), and one with more lines after its fragment. It also
/// reads what `MediaRecorder` writes, with a comma in the parameter `codecs`.
///
/// It writes the [`Standard`] alphabet, padded, on one line.
///
/// `B` holds the bytes. A `DataUrl<&[u8]>` writes them without a copy.
///
/// # With serde
///
/// It is a string in every format, and reads into any `B: From<Vec<u8>>`. With the feature
/// `serde_json` it is as quick as `serde::Json`, through the same calls.
//
// Invariant: `media_type` has no comma, `#` or control character, and no space at either end. So
// what is written reads back the same.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DataUrl<B = Vec<u8>> {
    pub(crate) media_type: String,
    pub(crate) bytes: B,
}

impl<B: AsRef<[u8]>> DataUrl<B> {
    /// A URL for `bytes`. The media type may be empty, and spaces around it are dropped.
    ///
    /// It may hold quotes and angle brackets, so escape the URL before you put it into HTML.
    ///
    /// # Errors
    ///
    /// If `media_type` holds a comma, a `#` or a control character, which would end it or the URL.
    #[inline]
    pub fn new(media_type: impl AsRef<str>, bytes: B) -> Result<Self, DataUrlError> {
        let media_type = media_type.as_ref();
        match media_type.chars().find(|&it| it == ',' || it == '#' || it.is_control()) {
            Some(character) => Err(DataUrlError::MediaType(character)),
            None => Ok(Self { media_type: media_type.trim_matches(' ').into(), bytes }),
        }
    }

    /// All that stands between `data:` and `;base64`, parameters included. It may be empty.
    ///
    /// It is as written, and not checked: compare it without regard to letter case, or parse it with
    /// a crate such as `mime`. Only the spaces around it and any tabs and line breaks are dropped,
    /// and other control characters and commas are percent-escaped.
    #[inline]
    #[must_use]
    pub fn media_type(&self) -> &str {
        &self.media_type
    }

    /// The data.
    #[inline]
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_ref()
    }

    /// The data, without a copy.
    #[inline]
    #[must_use]
    pub fn into_bytes(self) -> B {
        self.bytes
    }

    /// The whole URL, as `Display` writes it, but encoded straight into one allocation.
    #[inline]
    #[must_use]
    #[expect(clippy::inherent_to_string_shadow_display, reason = "the same text, sooner")]
    pub fn to_string(&self) -> String {
        let prefix = ["data:", &self.media_type, ";base64,"];
        let prefix_len: usize = prefix.iter().map(|part| part.len()).sum();
        let mut url = String::with_capacity(prefix_len + self.bytes().len().div_ceil(3) * 4);
        url.extend(prefix);
        Standard::CODEC.encode_append(self.bytes(), &mut url);
        url
    }
}

/// The whole URL. Width and precision have no effect.
impl<B: AsRef<[u8]>> fmt::Display for DataUrl<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "data:{};base64,{}", self.media_type, Standard::CODEC.display(&self.bytes))
    }
}

/// Gives only the length of the data, which is often megabytes.
impl<B: AsRef<[u8]>> fmt::Debug for DataUrl<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "DataUrl({:?}, {} bytes)", self.media_type, self.bytes().len())
    }
}
