//! Telling serde_json's own serializer and parser from all others.
//!
//! They are generic over a writer or a reader, so only their names can tell them. Should a compiler
//! or serde_json spell a name differently, the answer is no, which costs only speed. An optimised
//! build settles each answer at compile time.

use core::any::type_name;
use serde::{Deserializer, Serializer};

/// Whether `S` writes a `RawValue` that holds a string exactly as it would write that string.
///
/// Any other serializer would store serde_json's private wrapper, and a custom formatter may escape
/// more characters than serde_json does.
#[inline]
pub fn writes_raw<S: Serializer>() -> bool {
    // The name of `S` leaves out its formatter if that is the default one. The name of this related
    // type always ends with the formatter.
    let compound = type_name::<S::SerializeStruct>();
    is_our_error::<S::Error>()
        && type_name::<S>().starts_with("&mut serde_json::ser::Serializer<")
        && (compound.ends_with(", serde_json::ser::CompactFormatter>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter<'_>>")
            || compound.ends_with(", serde_json::ser::PrettyFormatter>"))
}

/// Whether `D` answers `deserialize_bytes` with a string's own bytes, and lends those that have no
/// escapes. So it parses a slice or a `str`, and not a reader.
///
/// The error type is not enough: a wrapper shares it, and some wrappers decode base64 in that call.
/// serde_path_to_error only passes calls on, and axum parses through it.
#[inline]
pub fn reads_strings_as_bytes<'de, D: Deserializer<'de>>() -> bool {
    let mut name = type_name::<D>();
    if let Some(inner) = name.strip_prefix("serde_path_to_error::de::Deserializer<") {
        // Older compilers leave lifetimes out.
        name = inner.strip_prefix("'_, '_, ").unwrap_or(inner);
    }
    let input = name.strip_prefix("&mut serde_json::de::Deserializer<serde_json::read::");
    is_our_error::<D::Error>()
        && input.is_some_and(|input| input.starts_with("SliceRead") || input.starts_with("StrRead"))
}

/// Whether `E` is the error of the very serde_json that this crate uses. A second copy in the program
/// has the same type names, but may lack the feature `raw_value`.
#[inline]
fn is_our_error<E>() -> bool {
    typeid::of::<E>() == typeid::of::<serde_json::Error>()
}
