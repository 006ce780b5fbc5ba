//! The syntax of PEM armour and of a `data:` URI's prefix.

use super::is_data;
use any64::Codec;
use memchr::memmem;

pub const DASHES: &[u8] = b"-----";
pub const BEGIN: &[u8] = b"-----BEGIN ";
pub const SCHEME: &[u8] = b"data:";
/// The longest armour that is recognised.
pub const MAX_ARMOUR: usize = 256;
/// The longest prefix that is recognised.
pub const MAX_PREFIX: usize = 4096;

/// A `-----BEGIN label-----` or `-----END label-----`.
pub struct Armour {
    pub is_begin: bool,
    pub label: Vec<u8>,
    pub len: usize,
}

/// The armour that `text` starts with.
pub fn armour(text: &[u8]) -> Option<Armour> {
    let begin = text.strip_prefix(BEGIN);
    let rest = begin.or_else(|| text.strip_prefix(b"-----END "))?;
    let label = &rest[..memmem::find(rest, DASHES)?];
    let len = text.len() - rest.len() + label.len() + DASHES.len();
    is_printable(label).then(|| Armour { is_begin: begin.is_some(), label: label.to_vec(), len })
}

/// The length of the `data:…;base64,` that `text` starts with, unless `codec` could have written it.
pub fn data_uri_prefix(codec: &Codec, text: &[u8]) -> Option<usize> {
    let prefix = text[..=memchr::memchr(b',', text)?].to_ascii_lowercase();
    let parameters = prefix.strip_prefix(SCHEME)?.strip_suffix(b",")?.trim_ascii_end();
    let is_base64 = parameters.strip_suffix(b"base64")?.trim_ascii_end().ends_with(b";");
    // A space proves nothing, since the codec may be skipping those.
    let may_be_data = text[..prefix.len()].iter().all(|&byte| byte == b' ' || is_data(codec, byte));
    (is_base64 && is_printable(parameters) && !may_be_data).then_some(prefix.len())
}

fn is_printable(text: &[u8]) -> bool {
    text.iter().all(|byte| (b' '..=b'~').contains(byte))
}
