//! The adapters for `serde_with`, which carries them into vectors, maps and the rest.

#[cfg(feature = "serde_json")]
use super::Json;
use super::numbers::{ReadableNumbers, WritableNumbers};
use super::{Base64, BigEndianNumbers, Field, Numbers, Text};
use crate::ConstAlphabet;
use alloc::vec::Vec;
use serde::{Deserializer, Serializer};
use serde_with::{DeserializeAs, SerializeAs};

/// ```
/// use any64::{Standard, serde::Text};
/// use std::collections::BTreeMap;
///
/// #[serde_with::serde_as]
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Files(#[serde_as(as = "BTreeMap<_, Text<Standard>>")] BTreeMap<String, Vec<u8>>);
///
/// let files: Files = serde_json::from_str(r#"{"pet":"Y2F0"}"#)?;
/// assert_eq!(files.0["pet"], b"cat");
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<A: ConstAlphabet, T: AsRef<[u8]> + ?Sized> SerializeAs<T> for Text<A> {
    fn serialize_as<S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(field, serializer)
    }
}

impl<'de, A: ConstAlphabet, T: TryFrom<Vec<u8>>> DeserializeAs<'de, T> for Text<A> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        Self::deserialize(deserializer)
    }
}

#[cfg(feature = "serde_json")]
impl<A: ConstAlphabet, T: AsRef<[u8]> + ?Sized> SerializeAs<T> for Json<A> {
    fn serialize_as<S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(field, serializer)
    }
}

#[cfg(feature = "serde_json")]
impl<'de, A: ConstAlphabet, T: TryFrom<Vec<u8>>> DeserializeAs<'de, T> for Json<A> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl<A: ConstAlphabet, T: Field> SerializeAs<T> for Base64<A> {
    fn serialize_as<S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(field, serializer)
    }
}

impl<'de, A: ConstAlphabet, T: Field> DeserializeAs<'de, T> for Base64<A> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl<A: ConstAlphabet, T: WritableNumbers + ?Sized> SerializeAs<T> for Numbers<A> {
    fn serialize_as<S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(field, serializer)
    }
}

impl<'de, A: ConstAlphabet, T: ReadableNumbers<'de>> DeserializeAs<'de, T> for Numbers<A> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl<A: ConstAlphabet, T: WritableNumbers + ?Sized> SerializeAs<T> for BigEndianNumbers<A> {
    fn serialize_as<S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(field, serializer)
    }
}

impl<'de, A: ConstAlphabet, T: ReadableNumbers<'de>> DeserializeAs<'de, T> for BigEndianNumbers<A> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        Self::deserialize(deserializer)
    }
}
