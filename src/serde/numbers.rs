//! Fields of numbers, stored as the base64 of their little-endian bytes.

use super::field::Optional;
use crate::codec::little_endian;
use crate::{Codec, ConstAlphabet, Number};
use alloc::{boxed::Box, vec::Vec};
use core::{any::type_name, fmt, marker::PhantomData};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

#[cfg(feature = "serde_json")]
use super::Json as StringAdapter;
#[cfg(not(feature = "serde_json"))]
use super::Text as StringAdapter;

/// For `#[serde(with = "Numbers::<A>")]`: numbers, as a base64 string of their little-endian bytes.
///
/// `A` is a preset or an `alphabet!` type. The field is a `Vec`, a boxed slice or an array of any
/// [`Number`], or an `Option` of those. To be written only, it may also be a reference or a slice.
///
/// ```
/// use any64::{Standard, serde::Numbers};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Reply {
///     #[serde(with = "Numbers::<Standard>")]
///     embedding: Vec<f32>,
/// }
///
/// let reply: Reply = serde_json::from_str(r#"{"embedding":[1.5]}"#)?;
/// assert_eq!(serde_json::to_string(&reply)?, r#"{"embedding":"AADAPw=="}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// It writes a string in every format. It also reads a plain array, as a server sends that ignores
/// the request for base64, from human-readable formats, MessagePack and CBOR.
///
/// With the feature `serde_json` it is as quick as `Json`, through the same calls, and its errors
/// differ from serde_json's in the same way.
///
/// Add `default` to let an `Option` be missing. `Numbers::<Option<A>>` does the same for an `Option`
/// as `Numbers::<A>`, and its schema allows `null` as well.
#[derive(Debug)]
pub struct Numbers<A>(PhantomData<fn() -> A>);

impl<A: ConstAlphabet> Numbers<A> {
    /// Writes `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<F: WritableNumbers + ?Sized, S: Serializer>(
        field: &F,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        field.write::<A, S>(serializer)
    }

    /// Reads a field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, its bytes are no whole number of elements, or those do not fill an
    /// array exactly.
    pub fn deserialize<'de, F: ReadableNumbers<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<F, D::Error> {
        F::read::<A, D>(deserializer)
    }
}

impl<A: ConstAlphabet> Numbers<Option<A>> {
    /// Writes an optional `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<F: WritableNumbers, S: Serializer>(
        field: &Option<F>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        Numbers::<A>::serialize(field, serializer)
    }

    /// Reads an optional field.
    ///
    /// # Errors
    ///
    /// As for `Numbers::<A>`.
    pub fn deserialize<'de, F: ReadableNumbers<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<F>, D::Error> {
        Numbers::<A>::deserialize(deserializer)
    }
}

/// The fields that `Numbers` writes. It is not exported, so no other crate can implement it.
pub trait WritableNumbers {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

impl<T: Number> WritableNumbers for [T] {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StringAdapter::<A>::serialize(&little_endian(self), serializer)
    }
}

impl<T: Number> WritableNumbers for Vec<T> {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().write::<A, S>(serializer)
    }
}

impl<T: Number> WritableNumbers for Box<[T]> {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        <[T]>::write::<A, S>(self, serializer)
    }
}

impl<T: Number, const N: usize> WritableNumbers for [T; N] {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().write::<A, S>(serializer)
    }
}

impl<F: WritableNumbers + ?Sized> WritableNumbers for &F {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        F::write::<A, S>(self, serializer)
    }
}

impl<F: WritableNumbers> WritableNumbers for Option<F> {
    fn write<A: ConstAlphabet, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Present<'a, A, F>(&'a F, PhantomData<A>);

        impl<A: ConstAlphabet, F: WritableNumbers> Serialize for Present<'_, A, F> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.write::<A, S>(serializer)
            }
        }

        self.as_ref().map(|field| Present(field, PhantomData::<A>)).serialize(serializer)
    }
}

/// The fields that `Numbers` reads. It is not exported, so no other crate can implement it.
pub trait ReadableNumbers<'de>: Sized {
    fn read<A: ConstAlphabet, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

impl<'de, T: Number> ReadableNumbers<'de> for Vec<T> {
    fn read<A: ConstAlphabet, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = NumbersVisitor(A::CODEC, PhantomData);
        #[cfg(feature = "serde_json")]
        if super::Json::<A>::PLAN.reads_bytes::<D>() {
            // This reads a plain array too: serde_json then calls `visit_seq`.
            return deserializer.deserialize_bytes(visitor);
        }
        if is_self_describing(&deserializer) {
            deserializer.deserialize_any(visitor)
        } else {
            deserializer.deserialize_string(visitor)
        }
    }
}

/// Whether `deserializer` can be asked what comes next, which postcard and bincode cannot.
///
/// Serde has no such question. Most binary formats that could answer, such as rmp-serde, hand over
/// an array even when they are asked for a string. ciborium does not, so it is known by its name.
fn is_self_describing<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    deserializer.is_human_readable() || type_name::<D::Error>().starts_with("ciborium::")
}

impl<'de, T: Number> ReadableNumbers<'de> for Box<[T]> {
    fn read<A: ConstAlphabet, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::read::<A, D>(deserializer).map(Vec::into_boxed_slice)
    }
}

impl<'de, T: Number, const N: usize> ReadableNumbers<'de> for [T; N] {
    fn read<A: ConstAlphabet, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::read::<A, D>(deserializer)?.try_into().map_err(|numbers: Vec<T>| {
            let len = numbers.len();
            de::Error::custom(format_args!("the count of numbers is {len}, and must be {N}"))
        })
    }
}

impl<'de, F: ReadableNumbers<'de>> ReadableNumbers<'de> for Option<F> {
    fn read<A: ConstAlphabet, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Present<A, F>(PhantomData<(A, F)>);

        impl<'de, A: ConstAlphabet, F: ReadableNumbers<'de>> DeserializeSeed<'de> for Present<A, F> {
            type Value = F;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<F, D::Error> {
                F::read::<A, D>(deserializer)
            }
        }

        deserializer.deserialize_option(Optional(Present::<A, F>(PhantomData)))
    }
}

struct NumbersVisitor<'a, T>(&'a Codec, PhantomData<T>);

impl<'de, T: Number> Visitor<'de> for NumbersVisitor<'_, T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a base64 string or an array of {}", type_name::<T>())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
        self.visit_bytes(text.as_bytes())
    }

    /// The text comes as bytes from a format such as bencode, and when `read` asks serde_json for them.
    fn visit_bytes<E: de::Error>(self, text: &[u8]) -> Result<Vec<T>, E> {
        self.0.decode_numbers(text).map_err(E::custom)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, array: S) -> Result<Vec<T>, S::Error> {
        struct Element<T>(T);

        impl<'de, T: Number> Deserialize<'de> for Element<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                T::read_element(deserializer).map(Self)
            }
        }

        let elements = Vec::deserialize(de::value::SeqAccessDeserializer::new(array))?;
        Ok(elements.into_iter().map(|Element(number)| number).collect())
    }
}
