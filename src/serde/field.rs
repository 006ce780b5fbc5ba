//! Fields of bytes, stored as base64 in human-readable formats.

use super::format::ByteString;
use crate::{Codec, ConstAlphabet, DecodeError};
#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, marker::PhantomData, mem::MaybeUninit};
use sealed::Sealed;
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

/// For `#[serde(with = "Base64::<A>")]`, where `A` is a preset or an `alphabet!` type.
///
/// Human-readable formats get base64, and binary ones get the raw bytes. Add `default` to let an
/// `Option` be missing. For a preset with other options, implement [`ConstAlphabet`].
///
/// ```
/// use any64::{Standard, UrlSafeNoPad, serde::Base64};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Message {
///     #[serde(with = "Base64::<Standard>")]
///     body: Vec<u8>,
///     #[serde(default, with = "Base64::<UrlSafeNoPad>")]
///     key: Option<[u8; 2]>,
/// }
///
/// let message = Message { body: b"hi".to_vec(), key: Some([0xFB, 0xFF]) };
/// assert_eq!(serde_json::to_string(&message)?, r#"{"body":"aGk=","key":"-_8"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// With the feature `schemars`, its schema is a string's, since `with` does not show it the field's
/// type. So give an `Option` its own, `#[schemars(with = "Option<Base64<Standard>>")]`, and keep
/// `default`: that schema says that the field may be missing.
///
/// # In a flattened field, or a tagged or untagged enum
///
/// Serde buffers those, and no longer says whether the format is binary. MessagePack, CBOR, BSON,
/// FlexBuffers and bencode are known by their crates' names. In any other format a byte string that is
/// also valid base64 could hold the bytes or their text, and is refused. `Text` has no such case.
#[derive(Debug)]
pub struct Base64<A>(PhantomData<fn() -> A>);

impl<A: ConstAlphabet> Base64<A> {
    /// Writes `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<T: Field, S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        field.write(A::CODEC, serializer)
    }

    /// Reads a field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, or the bytes do not fill an array exactly.
    pub fn deserialize<'de, T: Field, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        T::read(A::CODEC, deserializer)
    }
}

/// The types that [`Base64`] takes: `Vec<u8>`, `Box<[u8]>`, `[u8; N]`, and an `Option` of each.
pub trait Field: Sealed {}

impl<const N: usize> Field for [u8; N] {}
#[cfg(feature = "alloc")]
impl Field for Vec<u8> {}
#[cfg(feature = "alloc")]
impl Field for Box<[u8]> {}
impl<T: Field> Field for Option<T> {}

pub(super) mod sealed {
    use super::{Codec, DecodeError, Deserializer, Serializer};

    pub trait Sealed: Sized {
        fn write<S: Serializer>(&self, codec: &Codec, serializer: S) -> Result<S::Ok, S::Error>;

        fn read<'de, D: Deserializer<'de>>(
            codec: &Codec,
            deserializer: D,
        ) -> Result<Self, D::Error>;
    }

    /// A field that is bytes, not an `Option` of them.
    pub trait Bytes: AsRef<[u8]> + Sized {
        fn from_text(codec: &Codec, text: &[u8]) -> Result<Self, DecodeError>;

        /// `None` if `bytes` has the wrong length.
        fn from_bytes(bytes: &[u8]) -> Option<Self>;

        /// The length of an array, or `None` for a type that takes any length.
        const LEN: Option<usize> = None;
    }
}

impl<const N: usize> sealed::Bytes for [u8; N] {
    const LEN: Option<usize> = Some(N);

    fn from_text(codec: &Codec, text: &[u8]) -> Result<Self, DecodeError> {
        codec.decode_array(text)
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        bytes.try_into().ok()
    }
}

#[cfg(feature = "alloc")]
macro_rules! owned_bytes {
    ($($type:ty),+) => {$(
        impl sealed::Bytes for $type {
            fn from_text(codec: &Codec, text: &[u8]) -> Result<Self, DecodeError> {
                codec.decode(text).map(Self::from)
            }

            fn from_bytes(bytes: &[u8]) -> Option<Self> {
                Some(bytes.into())
            }
        }
    )+};
}
#[cfg(feature = "alloc")]
owned_bytes!(Vec<u8>, Box<[u8]>);

/// Writes the text for `bytes` as a string.
pub(super) fn write_text<S: Serializer>(
    codec: &Codec,
    bytes: &[u8],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // A short text is quickest in one piece. A long one is streamed, and needs no copy on the heap.
    // But a binary format may store a streamed string in chunks, which not all of its readers take.
    match codec.encode_uninit(bytes, &mut [MaybeUninit::uninit(); 512]) {
        Ok(text) => serializer.serialize_str(text),
        #[cfg(feature = "alloc")]
        Err(_) if !serializer.is_human_readable() => serializer.serialize_str(&codec.encode(bytes)),
        Err(_) => serializer.collect_str(&codec.display(bytes)),
    }
}

/// `error` as the format's own error.
pub(super) fn refusal<E: de::Error>(error: DecodeError) -> E {
    E::custom(format_args!("bad base64: {error}"))
}

impl<T: sealed::Bytes> Sealed for T {
    fn write<S: Serializer>(&self, codec: &Codec, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            write_text(codec, self.as_ref(), serializer)
        } else {
            serializer.serialize_bytes(self.as_ref())
        }
    }

    fn read<'de, D: Deserializer<'de>>(codec: &Codec, deserializer: D) -> Result<Self, D::Error> {
        // Not `deserialize_str` or `deserialize_bytes`, which in ciborium fail on a value longer than
        // its buffer. A format that can lend the value without a copy still does so.
        let is_human_readable = deserializer.is_human_readable();
        let visitor = BytesVisitor { codec, is_human_readable, field: PhantomData };
        if is_human_readable {
            deserializer.deserialize_string(visitor)
        } else {
            deserializer.deserialize_byte_buf(visitor)
        }
    }
}

/// Takes base64 text or raw bytes, whichever comes.
struct BytesVisitor<'a, T> {
    codec: &'a Codec,
    /// Serde's buffer for `flatten` and tagged enums says so of every format.
    is_human_readable: bool,
    field: PhantomData<T>,
}

impl<T: sealed::Bytes> BytesVisitor<'_, T> {
    fn text<E: de::Error>(&self, text: &[u8]) -> Result<T, E> {
        // If the text is valid, then its bytes are too many or too few for an array.
        T::from_text(self.codec, text).map_err(|error| match self.codec.decoded_len(text) {
            Ok(len) => E::invalid_length(len, self),
            Err(_) => refusal(error),
        })
    }

    fn raw<E: de::Error>(&self, bytes: &[u8]) -> Result<T, E> {
        T::from_bytes(bytes).ok_or_else(|| E::invalid_length(bytes.len(), self))
    }
}

impl<T: sealed::Bytes> Visitor<'_> for BytesVisitor<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match T::LEN {
            Some(len) => write!(f, "{len} bytes, raw or as a base64 string"),
            None => f.write_str("bytes, raw or as a base64 string"),
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.text(text.as_bytes())
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        if !self.is_human_readable {
            return self.raw(bytes);
        }
        match ByteString::in_format::<E>() {
            ByteString::Raw => self.raw(bytes),
            ByteString::Text => self.text(bytes),
            ByteString::Unknown => match (T::from_text(self.codec, bytes), self.raw(bytes)) {
                (Ok(_), Ok(_)) if !bytes.is_empty() => Err(E::custom(
                    "this byte string could hold the bytes or their base64, and the format does \
                     not say which",
                )),
                (Ok(field), _) => Ok(field),
                (Err(_), raw) => raw,
            },
        }
    }
}

impl<T: Sealed> Sealed for Option<T> {
    fn write<S: Serializer>(&self, codec: &Codec, serializer: S) -> Result<S::Ok, S::Error> {
        struct Present<'a, T>(&'a T, &'a Codec);

        impl<T: Sealed> Serialize for Present<'_, T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.write(self.1, serializer)
            }
        }

        match self {
            Some(field) => serializer.serialize_some(&Present(field, codec)),
            None => serializer.serialize_none(),
        }
    }

    fn read<'de, D: Deserializer<'de>>(codec: &Codec, deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_option(Optional(FieldReader(codec, PhantomData)))
    }
}

struct FieldReader<'a, T>(&'a Codec, PhantomData<T>);

impl<'de, T: Sealed> DeserializeSeed<'de> for FieldReader<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::read(self.0, deserializer)
    }
}

/// Reads an `Option`, whose value is read by the seed `R`.
pub(super) struct Optional<R>(pub R);

impl<'de, R: DeserializeSeed<'de>> Visitor<'de> for Optional<R> {
    type Value = Option<R::Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing, or a base64 field")
    }

    fn visit_none<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.0.deserialize(deserializer).map(Some)
    }
}
