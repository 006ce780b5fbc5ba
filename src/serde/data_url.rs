//! A `DataUrl` as a string.

#[cfg(feature = "serde_json")]
use super::json;
use super::value::as_text;
use crate::DataUrl;
use alloc::vec::Vec;
use core::fmt;
use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

impl<B: AsRef<[u8]>> Serialize for DataUrl<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "serde_json")]
        if json::can_write_raw::<S>() {
            return json::write_data_url(self.media_type(), self.bytes(), serializer);
        }
        serializer.collect_str(self)
    }
}

impl<'de, B: From<Vec<u8>>> Deserialize<'de> for DataUrl<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let DataUrl { media_type, bytes } = read(deserializer)?;
        Ok(Self { media_type, bytes: bytes.into() })
    }
}

fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<DataUrl, D::Error> {
    #[cfg(feature = "serde_json")]
    if json::reads_strings_as_bytes::<D>() {
        return deserializer.deserialize_bytes(UrlVisitor);
    }
    // Not `deserialize_str`, which in ciborium fails on a string longer than its buffer.
    deserializer.deserialize_string(UrlVisitor)
}

struct UrlVisitor;

impl Visitor<'_> for UrlVisitor {
    type Value = DataUrl;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a base64 data URL, as a string of valid Unicode")
    }

    fn visit_str<E: de::Error>(self, url: &str) -> Result<DataUrl, E> {
        url.parse().map_err(E::custom)
    }

    /// The URL comes as bytes from a format such as bencode, and when `read` asks serde_json for them.
    fn visit_bytes<E: de::Error>(self, url: &[u8]) -> Result<DataUrl, E> {
        match DataUrl::parse_plain(url) {
            Some(url) => Ok(url),
            None => DataUrl::parse_any(as_text(url, &self)?).map_err(E::custom),
        }
    }
}
