//! Reading a whole data URL.

use super::prefix::{Prefix, is_dropped, is_margin};
use super::{DataUrl, DataUrlError};
use crate::{ConstAlphabet, Forgiving};
use alloc::{string::String, vec::Vec};
use core::{fmt::Write, str::FromStr};

impl FromStr for DataUrl {
    type Err = DataUrlError;

    #[inline]
    fn from_str(url: &str) -> Result<Self, DataUrlError> {
        Self::parse_plain(url.as_bytes()).map_or_else(|| Self::parse_any(url), Ok)
    }
}

impl DataUrl {
    /// Reads the usual kind of URL in one pass: valid, with a media type of printable ASCII, and with
    /// no escape in its data and no fragment.
    ///
    /// Whatever it accepts is ASCII, so a caller that has bytes need not check for UTF-8 first.
    #[inline]
    pub(crate) fn parse_plain(url: &[u8]) -> Option<Self> {
        let prefix = Prefix::read(url).ok()?;
        if prefix.media_type.iter().any(|&byte| !(b' '..=b'~').contains(&byte) || byte == b'#') {
            return None;
        }
        let media_type = str::from_utf8(prefix.media_type.trim_ascii()).ok()?;
        let bytes = Forgiving::CODEC.decode(&url[prefix.len..]).ok()?;
        Some(Self { media_type: media_type.into(), bytes })
    }

    /// Reads any URL, by way of a copy, or says what is wrong with it.
    #[inline]
    pub(crate) fn parse_any(url: &str) -> Result<Self, DataUrlError> {
        let url = match url.split_once('#') {
            Some((before_fragment, _)) => before_fragment,
            None => url.trim_end_matches(|last| u8::try_from(last).is_ok_and(is_margin)),
        };
        let prefix = Prefix::read(url.as_bytes())?;
        let media_type = without_controls(&String::from_utf8_lossy(prefix.media_type));
        let bytes = Forgiving::CODEC.decode(bare_base64(url, prefix.len));
        Ok(Self { media_type, bytes: bytes.map_err(DataUrlError::Data)? })
    }
}

/// A copy of `url` in which the prefix is spaces, and each escape is its byte and then spaces. So
/// `data:;base64,aGk%3D` becomes 13 spaces, `aGk=` and two more.
///
/// The decoder skips the spaces but counts them, so its errors have the offsets of `url`.
#[inline]
fn bare_base64(url: &str, prefix_len: usize) -> Vec<u8> {
    let mut text = Vec::from(url);
    text[..prefix_len].fill(b' ');
    for (offset, _) in url[prefix_len..].match_indices('%') {
        let escape = &mut text[prefix_len + offset..];
        if let Some((byte, len)) = read_escape(escape) {
            escape[..len].fill(b' ');
            escape[0] = byte;
        }
    }
    text
}

/// The byte and the length of the escape that `text` starts with, if its `%` starts one.
#[inline]
fn read_escape(text: &[u8]) -> Option<(u8, usize)> {
    let mut rest = text[1..].iter();
    let mut digit = || char::from(*rest.find(|&&byte| !is_dropped(byte))?).to_digit(16);
    let byte = digit()? * 16 + digit()?;
    Some((byte as u8, text.len() - rest.len()))
}

/// `media_type` trimmed, and with its control characters dropped or escaped as a URL parser does.
#[inline]
fn without_controls(media_type: &str) -> String {
    let mut rest = media_type.trim_matches([' ', '\t', '\n', '\r']);
    let mut kept = String::with_capacity(rest.len());
    while let Some((offset, control)) = rest.match_indices(char::is_control).next() {
        kept.push_str(&rest[..offset]);
        for byte in control.bytes().filter(|&byte| !is_dropped(byte)) {
            write!(kept, "%{byte:02X}").expect("a string takes any text");
        }
        rest = &rest[offset + control.len()..];
    }
    kept + rest
}
