//! A `DataUrl` or a `MaybeDataUrl` as a string.

#[cfg(feature = "serde_json")]
use super::json;
use super::value::as_text;
use crate::{DataUrl, DataUrlError, MaybeDataUrl};
use alloc::vec::Vec;
use core::{fmt, marker::PhantomData, str::FromStr};
use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

impl<B: AsRef<[u8]>> Serialize for DataUrl<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "serde_json")]
        if json::can_write_raw::<S>() {
            return json::write_data_url(self.media_type(), self.bytes(), serializer);
        }
        // In one piece for a binary format, for the reason in `write_text`.
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_str(&self.to_string())
        }
    }
}

impl Serialize for MaybeDataUrl {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Data(url) => url.serialize(serializer),
            Self::Other(url) => serializer.serialize_str(url),
        }
    }
}

impl<'de, B: From<Vec<u8>>> Deserialize<'de> for DataUrl<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let DataUrl { media_type, bytes } = read::<DataUrl, D>(deserializer)?;
        Ok(Self { media_type, bytes: bytes.into() })
    }
}

impl<'de> Deserialize<'de> for MaybeDataUrl {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(deserializer)
    }
}

/// The two types that are read from a URL.
trait Url: FromStr<Err = DataUrlError> {
    const EXPECTED: &str;

    fn from_data(url: DataUrl) -> Self;

    /// Reads a URL that `DataUrl::parse_plain` has left.
    fn parse_any(url: &str) -> Result<Self, DataUrlError>;
}

impl Url for DataUrl {
    const EXPECTED: &str = "a base64 data URL";

    #[inline]
    fn from_data(url: DataUrl) -> Self {
        url
    }

    #[inline]
    fn parse_any(url: &str) -> Result<Self, DataUrlError> {
        DataUrl::parse_any(url)
    }
}

impl Url for MaybeDataUrl {
    const EXPECTED: &str = "a URL";

    #[inline]
    fn from_data(url: DataUrl) -> Self {
        Self::Data(url)
    }

    #[inline]
    fn parse_any(url: &str) -> Result<Self, DataUrlError> {
        Self::from_parsed(url, DataUrl::parse_any(url))
    }
}

fn read<'de, U: Url, D: Deserializer<'de>>(deserializer: D) -> Result<U, D::Error> {
    #[cfg(feature = "serde_json")]
    if json::reads_strings_as_bytes::<D>() {
        return deserializer.deserialize_bytes(UrlVisitor { is_json: true, url: PhantomData });
    }
    // Not `deserialize_str`, which in ciborium fails on a string longer than its buffer.
    deserializer.deserialize_string(UrlVisitor { is_json: false, url: PhantomData })
}

struct UrlVisitor<U> {
    /// Whether bytes come from serde_json, which has then not looked for control characters.
    is_json: bool,
    url: PhantomData<U>,
}

impl<U: Url> UrlVisitor<U> {
    fn parse<E: de::Error>(self, url: &[u8], is_json_source: bool) -> Result<U, E> {
        if let Some(url) = DataUrl::parse_plain(url) {
            return Ok(U::from_data(url));
        }
        // `min` compiles to vector code, as a search that can stop early does not.
        if is_json_source && url.iter().fold(b' ', |least, &byte| least.min(byte)) < b' ' {
            return Err(E::custom("bad JSON: a string holds a control character with no escape"));
        }
        U::parse_any(as_text(url, &self)?).map_err(E::custom)
    }
}

impl<'de, U: Url> Visitor<'de> for UrlVisitor<U> {
    type Value = U;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, as a string of valid Unicode", U::EXPECTED)
    }

    fn visit_str<E: de::Error>(self, url: &str) -> Result<U, E> {
        url.parse().map_err(E::custom)
    }

    /// serde_json lends a string that has no escapes, so these bytes are as the JSON has them.
    fn visit_borrowed_bytes<E: de::Error>(self, url: &'de [u8]) -> Result<U, E> {
        let is_json_source = self.is_json;
        self.parse(url, is_json_source)
    }

    /// From a format such as bencode, or from serde_json once it has undone a string's escapes. A raw
    /// line feed then looks like the valid `\n` of wrapped data, and has to pass too.
    fn visit_bytes<E: de::Error>(self, url: &[u8]) -> Result<U, E> {
        self.parse(url, false)
    }
}
