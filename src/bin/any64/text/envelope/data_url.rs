//! A `data:` URL, as the WHATWG Fetch standard reads one.

use super::super::class::Classes;

pub const SCHEME: &[u8] = b"data:";

pub fn has_scheme(text: &[u8]) -> bool {
    text.get(..SCHEME.len()).is_some_and(|start| start.eq_ignore_ascii_case(SCHEME))
}

/// The length of the `data:…;base64,` that `text` starts with, unless it could be data itself.
pub fn prefix_len(classes: &Classes, text: &[u8]) -> Option<usize> {
    let prefix = &text[..=memchr::memchr(b',', text)?];
    let mut folded = prefix.to_ascii_lowercase();
    folded.retain(|byte| !b"\t\r\n".contains(byte));
    let parameters = folded.strip_prefix(SCHEME)?.strip_suffix(b",")?.trim_ascii_end();
    let is_base64 = parameters.strip_suffix(b"base64")?.trim_ascii_end().ends_with(b";");
    let may_be_data = prefix.iter().all(|&byte| classes.is_spacing(byte) || classes.is_data(byte));
    (is_base64 && !may_be_data).then_some(prefix.len())
}

/// The byte of the percent-escape that `text` starts with.
pub fn unescape(text: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *text else { return None };
    Some((char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8)
}
