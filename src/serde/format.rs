//! What is known of a format that serde has no way to ask.
//!
//! A format is known by the name of its error type, which stays the same when serde buffers a value
//! or a wrapper passes it on. In an unknown format, or if a compiler spells a name differently, what an
//! adapter wrote is still read right or refused.

use core::any::type_name;

/// Whether the format, asked for any value, gives a string as a string and an array as an array.
///
/// postcard cannot be asked at all. csv would guess that `1234` is a number, and quick-xml that an
/// element is a map.
#[cfg(feature = "alloc")]
#[inline]
pub fn tells_strings_from_arrays<E>() -> bool {
    const CRATES: &[&str] = &[
        "serde_json::",
        "simd_json::",
        "sonic_rs::",
        "json5::",
        "toml::",
        "toml_edit::",
        "ron::",
        "serde_saphyr::",
        "serde_yaml::",
        "serde_yaml_ng::",
        "serde_norway::",
        "serde_bencode::",
        "rmp_serde::",
        "ciborium::",
        "cbor4ii::",
        "minicbor_serde::",
        "serde_cbor::",
    ];
    CRATES.iter().any(|name| type_name::<E>().starts_with(name))
}

/// What `Base64` has stored in a byte string.
pub enum ByteString {
    Raw,
    Text,
    Unknown,
}

impl ByteString {
    /// For a deserializer that says it is human-readable, as serde's buffer does for every format.
    pub fn in_format<E>() -> Self {
        // These keep text in another type than bytes, whichever crate reads them.
        const BINARY: &[&str] =
            &["cbor", "ciborium", "rmp", "msgpack", "messagepack", "bson", "flexbuffers"];

        match type_name::<E>().split(':').next().unwrap_or_default() {
            "serde_bencode" | "bendy" => Self::Text,
            name if BINARY.iter().any(|format| name.contains(format)) => Self::Raw,
            _ => Self::Unknown,
        }
    }
}
