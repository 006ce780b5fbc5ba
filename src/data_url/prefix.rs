//! The `data:…;base64,` that comes before the data, read as the WHATWG Fetch standard does.

use super::DataUrlError;

pub(super) struct Prefix<'a> {
    /// All that stands between `data:` and `;base64`.
    pub media_type: &'a [u8],
    /// The offset of the data, which follows the first comma.
    pub len: usize,
}

impl<'a> Prefix<'a> {
    /// Reads the start of `url`. It does not look for a fragment.
    #[inline]
    pub fn read(url: &'a [u8]) -> Result<Self, DataUrlError> {
        let margin = url.iter().take_while(|&&byte| is_margin(byte)).count();
        let rest = strip_start(&url[margin..], b"data:").ok_or(DataUrlError::NotADataUrl)?;
        let comma = rest.iter().position(|&byte| byte == b',').ok_or(DataUrlError::NoComma)?;
        let media_type = strip_end(&rest[..comma], b"base64")
            .and_then(|before| strip_end(before, b";"))
            .ok_or(DataUrlError::NotBase64)?;
        Ok(Self { media_type, len: url.len() - rest.len() + comma + 1 })
    }
}

/// Whether a URL parser trims `byte` from both ends of a URL: a space or a C0 control.
#[inline]
pub(super) fn is_margin(byte: u8) -> bool {
    byte <= b' '
}

/// Whether a URL parser drops `byte` wherever it stands, even within a word or an escape.
#[inline]
pub(super) fn is_dropped(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r')
}

/// What follows `word`, if `text` starts with it in any letter case.
#[inline]
fn strip_start<'a>(text: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    let mut bytes = text.iter();
    for letter in word {
        bytes.find(|&&byte| !is_dropped(byte)).filter(|byte| byte.eq_ignore_ascii_case(letter))?;
    }
    Some(bytes.as_slice())
}

/// What comes before `word`, if `text` ends with it in any letter case, or with it and spaces.
#[inline]
fn strip_end<'a>(text: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    let last = text.iter().rposition(|&byte| byte != b' ' && !is_dropped(byte))?;
    let mut bytes = text[..=last].iter();
    for letter in word.iter().rev() {
        bytes.rfind(|&&byte| !is_dropped(byte)).filter(|byte| byte.eq_ignore_ascii_case(letter))?;
    }
    Some(bytes.as_slice())
}
