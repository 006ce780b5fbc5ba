//! Making a JSON string that nobody has to check.

#![allow(unsafe_code)]

use crate::Codec;
use alloc::{boxed::Box, string::String};
use serde_json::value::RawValue;

/// A codec that writes no character that JSON escapes.
#[derive(Clone, Copy)]
pub struct Verbatim<'a>(&'a Codec);

impl<'a> Verbatim<'a> {
    pub const fn new(codec: &'a Codec) -> Option<Self> {
        let mut symbols = codec.alphabet().as_str().as_bytes();
        while let [symbol, later @ ..] = symbols {
            if is_escaped(*symbol as char) {
                return None;
            }
            symbols = later;
        }
        if codec.wrap() > 0 || matches!(codec.pad(), Some(pad) if is_escaped(pad)) {
            return None;
        }
        Some(Self(codec))
    }

    /// The text for `bytes`, between quotes.
    #[inline]
    pub fn quote(self, bytes: &[u8]) -> Box<RawValue> {
        // Exact, so that boxing does not reallocate. No vector can reserve a length that overflows.
        let len = self.0.encoded_len(bytes.len()).unwrap_or(usize::MAX);
        let mut json = String::with_capacity(len.saturating_add(2));
        json.push('"');
        self.0.encode_append(bytes, &mut json);
        json.push('"');
        // SAFETY: a text of one line holds only symbols and pads, and `new` saw that none needs an
        // escape. So `json` is one well-formed string, with no whitespace around it.
        unsafe { RawValue::from_string_unchecked(json) }
    }
}

const fn is_escaped(character: char) -> bool {
    matches!(character, ..' ' | '"' | '\\')
}
