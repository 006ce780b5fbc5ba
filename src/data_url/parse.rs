//! Reading a whole data URL.

use super::body::{Body, FILLER, Stray};
use super::prefix::Prefix;
use super::spaces::Spaces;
use super::{DataUrl, DataUrlError};
use crate::{Codec, ConstAlphabet, DecodeError, DecodeErrorKind as Kind, Forgiving, Ignore};
use alloc::{string::String, vec::Vec};
use core::{fmt::Write, str::FromStr};

const WITHOUT_WHITESPACE: &Codec = &Forgiving::CODEC.with_ignore(Ignore::Nothing);

impl FromStr for DataUrl {
    type Err = DataUrlError;

    #[inline]
    fn from_str(url: &str) -> Result<Self, DataUrlError> {
        let line = url.trim_end_matches(['\r', '\n']);
        Self::parse_plain(line.as_bytes()).map_or_else(|| Self::parse_any(url), Ok)
    }
}

impl DataUrl {
    /// Reads the usual kind of URL in one pass: valid, in lower case, and with no whitespace or escape
    /// in its data and no fragment.
    ///
    /// Whatever it accepts is printable ASCII, so a caller that has bytes need not check them first.
    #[inline]
    pub(crate) fn parse_plain(url: &[u8]) -> Option<Self> {
        let rest = url.strip_prefix(b"data:")?;
        let len = rest.iter().position(|it| matches!(it, b',' | b'#' | ..b' ' | 0x7F..))?;
        let (media_type, data) =
            (rest[..len].strip_suffix(b";base64")?, rest[len..].strip_prefix(b",")?);
        let media_type = str::from_utf8(media_type.trim_ascii()).ok()?;
        let bytes = WITHOUT_WHITESPACE.decode(data).ok()?;
        Some(Self { media_type: media_type.into(), bytes })
    }

    /// Reads any URL, or says what is wrong with it.
    #[inline]
    pub(crate) fn parse_any(url: &str) -> Result<Self, DataUrlError> {
        let mut reader = Prefix::START;
        let prefix_len = reader.push(url.as_bytes())?.ok_or_else(|| reader.fault_at_end())?;
        let (prefix, data) = url.as_bytes().split_at(prefix_len);
        let media_type = escaped(&String::from_utf8_lossy(media_type_in(prefix)));
        // Data that is only wrapped needs no copy.
        let bytes = if !data.contains(&b'%')
            && let Ok(bytes) = Forgiving::CODEC.decode(data)
        {
            check_spaces(data, prefix_len, Ok(bytes))?
        } else {
            decode_copy(url, prefix_len)?
        };
        Ok(Self { media_type, bytes })
    }
}

/// All that stands between `data:` and `;base64` in a valid `prefix`.
#[inline]
fn media_type_in(prefix: &[u8]) -> &[u8] {
    let start = prefix.iter().position(|&byte| byte == b':').map_or(0, |at| at + 1);
    &prefix[start..prefix.iter().rposition(|&byte| byte == b';').unwrap_or(start)]
}

/// Decodes a copy of `url` in which all but the base64 is fillers. The decoder counts those, so its
/// errors have the offsets of the whole URL.
#[inline]
fn decode_copy(url: &str, prefix_len: usize) -> Result<Vec<u8>, DataUrlError> {
    let (end, mut url) = (url.find('#').unwrap_or(url.len()), Vec::from(url));
    let (prefix, data) = url.split_at_mut(prefix_len);
    prefix.fill(FILLER);
    let mut body = Body::default();
    match body.rewrite(data, |_| false).and_then(|()| body.finish()) {
        Ok(()) => {}
        // The decoder refuses it, unless there is an earlier fault.
        Err(Stray::Byte(at, byte)) => data[at] = byte,
        Err(Stray::AfterFragment(at)) => return Err(DataUrlError::AfterFragment(prefix_len + at)),
    }
    check_spaces(&url[prefix_len..], prefix_len, Forgiving::CODEC.decode(&url[..end]))
}

/// What `data`, which is at the offset `start`, decoded to, unless its spaces may have been `+`.
#[inline]
fn check_spaces(
    data: &[u8],
    start: usize,
    decoded: Result<Vec<u8>, DecodeError>,
) -> Result<Vec<u8>, DataUrlError> {
    let mut spaces = Spaces::new(Some(b'='));
    if data.contains(&b' ') {
        spaces.push(data);
    }
    let fault = match decoded.as_ref().map_err(DecodeError::kind) {
        Ok(bytes) => {
            spaces.finish(|| bytes.len().is_multiple_of(3) || data.trim_ascii_end().ends_with(b"="))
        }
        Err(Kind::InvalidByte | Kind::DataAfterPad) => None,
        // A lost symbol explains a last group that does not add up.
        Err(_) => spaces.suspect(),
    };
    match (fault, decoded) {
        (Some(at), _) => Err(DataUrlError::Space(start + at as usize)),
        (None, Err(error)) => Err(DataUrlError::Data(error.without_hint())),
        (None, Ok(bytes)) => Ok(bytes),
    }
}

/// `media_type` trimmed, with its control characters dropped or escaped as a URL parser does, and
/// with its commas escaped.
#[inline]
fn escaped(media_type: &str) -> String {
    let mut rest = media_type.trim_matches([' ', '\t', '\n', '\r']);
    let mut kept = String::with_capacity(rest.len());
    while let Some((at, found)) = rest.match_indices(|it: char| it.is_control() || it == ',').next()
    {
        kept.push_str(&rest[..at]);
        for byte in found.bytes().filter(|byte| !b"\t\n\r".contains(byte)) {
            write!(kept, "%{byte:02X}").expect("a string takes any text");
        }
        rest = &rest[at + found.len()..];
    }
    kept + rest
}
