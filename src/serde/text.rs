//! Fields of bytes, stored as a base64 string in every format.

use super::field::{Optional, refusal, write_text};
use crate::{Codec, ConstAlphabet};
use alloc::vec::Vec;
use core::{any::type_name, fmt, marker::PhantomData};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

/// For `#[serde(with = "Text::<A>")]`: a base64 string in every format, binary ones included.
///
/// `A` is a preset or an `alphabet!` type. It writes any `AsRef<[u8]>` and reads any
/// `TryFrom<Vec<u8>>`, such as an array or `bytes::Bytes`. For an `Option` of those, use
/// `Text::<Option<A>>`, and add `default` to let it be missing.
///
/// ```
/// use any64::{Standard, UrlSafeNoPad, serde::Text};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Message {
///     #[serde(with = "Text::<Standard>")]
///     body: bytes::Bytes,
///     #[serde(default, with = "Text::<Option<UrlSafeNoPad>>")]
///     key: Option<[u8; 2]>,
/// }
///
/// let message = Message { body: "hi".into(), key: Some([0xFB, 0xFF]) };
/// assert_eq!(serde_json::to_string(&message)?, r#"{"body":"aGk=","key":"-_8"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// It does not read the raw bytes that [`Base64`](super::Base64) stores in a binary format.
#[derive(Debug)]
pub struct Text<A>(PhantomData<fn() -> A>);

impl<A: ConstAlphabet> Text<A> {
    /// Writes `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<T: AsRef<[u8]> + ?Sized, S: Serializer>(
        field: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        write_text(A::CODEC, field.as_ref(), serializer)
    }

    /// Reads a field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, or `T` refuses the bytes.
    pub fn deserialize<'de, T: TryFrom<Vec<u8>>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        TextReader(A::CODEC, PhantomData).deserialize(deserializer)
    }
}

impl<A: ConstAlphabet> Text<Option<A>> {
    /// Writes an optional `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<T: AsRef<[u8]>, S: Serializer>(
        field: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        struct Present<'a>(&'a Codec, &'a [u8]);

        impl Serialize for Present<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write_text(self.0, self.1, serializer)
            }
        }

        field.as_ref().map(|bytes| Present(A::CODEC, bytes.as_ref())).serialize(serializer)
    }

    /// Reads an optional field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, or `T` refuses the bytes.
    pub fn deserialize<'de, T: TryFrom<Vec<u8>>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        deserializer.deserialize_option(Optional(TextReader(A::CODEC, PhantomData)))
    }
}

/// Reads a base64 string with a codec, and converts its bytes to `T`.
pub(super) struct TextReader<'a, T>(pub &'a Codec, pub PhantomData<T>);

impl<'de, T: TryFrom<Vec<u8>>> DeserializeSeed<'de> for TextReader<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        // Not `deserialize_str`, which in ciborium fails on a string longer than its buffer. A format
        // that can lend the string without a copy still does so.
        deserializer.deserialize_string(self)
    }
}

impl<T: TryFrom<Vec<u8>>> Visitor<'_> for TextReader<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a base64 string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.visit_bytes(text.as_bytes())
    }

    /// The text comes as bytes from a format such as bencode, and when `Json` reads from serde_json.
    fn visit_bytes<E: de::Error>(self, text: &[u8]) -> Result<T, E> {
        let bytes = self.0.decode(text).map_err(refusal)?;
        let len = bytes.len();
        T::try_from(bytes).map_err(|_| {
            let name = type_name::<T>();
            E::custom(format_args!(
                "the base64 holds a value of length {len}, which is not a valid {name}"
            ))
        })
    }
}
