//! Fields of numbers, stored as the base64 of their bytes.

use super::{field::Optional, format};
use crate::codec::little_endian;
use crate::{ConstAlphabet, Number};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{boxed::Box, vec::Vec};
use core::{any::type_name, fmt, marker::PhantomData};
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

#[cfg(feature = "serde_json")]
use super::Json as StringAdapter;
#[cfg(not(feature = "serde_json"))]
use super::Text as StringAdapter;

/// For `#[serde(with = "Numbers::<A>")]`: numbers, as a base64 string of their little-endian bytes.
///
/// `A` is a preset or an `alphabet!` type. The field is a `Vec<T>`, `Box<[T]>`, `Arc<[T]>` or `[T; N]`
/// of any [`Number`], or an `Option` of those. To be written only, it may also be a reference or a slice.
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
/// the request for base64, through these crates. Any other is asked for a string.
///
/// | Format | Crates |
/// |---|---|
/// | JSON | serde_json, simd-json, sonic-rs, json5 |
/// | TOML | toml, toml_edit |
/// | YAML | serde-saphyr, serde_yaml, serde_yaml_ng, serde_norway |
/// | CBOR | ciborium, cbor4ii, minicbor-serde, serde_cbor |
/// | others | rmp-serde, ron, serde_bencode |
///
/// With the feature `serde_json` it is as quick as `Json`, through the same calls, and its errors
/// differ from serde_json's in the same way.
///
/// Add `default` to let an `Option` be missing. `Numbers::<Option<A>>` does the same for an `Option`
/// as `Numbers::<A>`, and its schema allows `null` as well.
#[derive(Debug)]
pub struct Numbers<A>(PhantomData<fn() -> A>);

/// As [`Numbers`], but big-endian, as in Elasticsearch's vectors, mzXML and Java's `ByteBuffer`.
///
/// ```
/// use any64::{Standard, serde::BigEndianNumbers};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Document {
///     #[serde(with = "BigEndianNumbers::<Standard>")]
///     vector: Vec<f32>,
/// }
///
/// let document: Document = serde_json::from_str(r#"{"vector":"P8AAAA=="}"#)?;
/// assert_eq!(document.vector, [1.5]);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// To write, it makes a copy of the numbers with their bytes swapped.
#[derive(Debug)]
pub struct BigEndianNumbers<A>(PhantomData<fn() -> A>);

/// An adapter's alphabet and byte order.
pub trait Layout {
    type Alphabet: ConstAlphabet;
    const IS_BIG_ENDIAN: bool;
}

macro_rules! adapter {
    ($adapter:ident, is_big_endian: $is_big_endian:literal) => {
        impl<A: ConstAlphabet> Layout for $adapter<A> {
            type Alphabet = A;
            const IS_BIG_ENDIAN: bool = $is_big_endian;
        }

        impl<A: ConstAlphabet> $adapter<A> {
            /// Writes `field`.
            ///
            /// # Errors
            ///
            /// If `serializer` fails.
            pub fn serialize<F: WritableNumbers + ?Sized, S: Serializer>(
                field: &F,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                field.write::<Self, S>(serializer)
            }

            /// Reads a field.
            ///
            /// # Errors
            ///
            /// If the text has a fault, its bytes are no whole number of elements, or those do not
            /// fill an array exactly.
            pub fn deserialize<'de, F: ReadableNumbers<'de>, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<F, D::Error> {
                F::read::<Self, D>(deserializer)
            }
        }

        impl<A: ConstAlphabet> $adapter<Option<A>> {
            /// Writes an optional `field`.
            ///
            /// # Errors
            ///
            /// If `serializer` fails.
            pub fn serialize<F: WritableNumbers, S: Serializer>(
                field: &Option<F>,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                $adapter::<A>::serialize(field, serializer)
            }

            /// Reads an optional field.
            ///
            /// # Errors
            ///
            /// As for a field that is not optional.
            pub fn deserialize<'de, F: ReadableNumbers<'de>, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<Option<F>, D::Error> {
                $adapter::<A>::deserialize(deserializer)
            }
        }
    };
}

adapter!(Numbers, is_big_endian: false);
adapter!(BigEndianNumbers, is_big_endian: true);

/// The fields that the adapters write. It is not exported, so no other crate can implement it.
pub trait WritableNumbers {
    fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// The fields that the adapters read. It is not exported, so no other crate can implement it.
pub trait ReadableNumbers<'de>: Sized {
    fn read<L: Layout, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

impl<T: Number> WritableNumbers for [T] {
    fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = little_endian(self);
        if L::IS_BIG_ENDIAN {
            T::swap_byte_order(bytes.to_mut());
        }
        StringAdapter::<L::Alphabet>::serialize(&bytes, serializer)
    }
}

impl<F: WritableNumbers + ?Sized> WritableNumbers for &F {
    fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        F::write::<L, S>(self, serializer)
    }
}

macro_rules! owned_slices {
    ($($type:ty),+) => {$(
        impl<T: Number> WritableNumbers for $type {
            fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <[T]>::write::<L, S>(self, serializer)
            }
        }

        impl<'de, T: Number> ReadableNumbers<'de> for $type {
            fn read<L: Layout, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read_vec::<L, T, D>(deserializer).map(Self::from)
            }
        }
    )+};
}

owned_slices!(Vec<T>, Box<[T]>);
#[cfg(target_has_atomic = "ptr")]
owned_slices!(Arc<[T]>);

impl<T: Number, const N: usize> WritableNumbers for [T; N] {
    fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().write::<L, S>(serializer)
    }
}

impl<'de, T: Number, const N: usize> ReadableNumbers<'de> for [T; N] {
    fn read<L: Layout, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_vec::<L, T, D>(deserializer)?.try_into().map_err(|numbers: Vec<T>| {
            let len = numbers.len();
            de::Error::custom(format_args!("the count of numbers is {len}, and must be {N}"))
        })
    }
}

impl<F: WritableNumbers> WritableNumbers for Option<F> {
    fn write<L: Layout, S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Present<'a, L, F>(&'a F, PhantomData<L>);

        impl<L: Layout, F: WritableNumbers> Serialize for Present<'_, L, F> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.write::<L, S>(serializer)
            }
        }

        self.as_ref().map(|field| Present(field, PhantomData::<L>)).serialize(serializer)
    }
}

impl<'de, F: ReadableNumbers<'de>> ReadableNumbers<'de> for Option<F> {
    fn read<L: Layout, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Present<L, F>(PhantomData<(L, F)>);

        impl<'de, L: Layout, F: ReadableNumbers<'de>> DeserializeSeed<'de> for Present<L, F> {
            type Value = F;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<F, D::Error> {
                F::read::<L, D>(deserializer)
            }
        }

        deserializer.deserialize_option(Optional(Present::<L, F>(PhantomData)))
    }
}

fn read_vec<'de, L: Layout, T: Number, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let visitor = NumbersVisitor::<L, T>(PhantomData);
    #[cfg(feature = "serde_json")]
    if super::Json::<L::Alphabet>::PLAN.reads_bytes::<D>() {
        // This reads a plain array too: serde_json then calls `visit_seq`.
        return deserializer.deserialize_bytes(visitor);
    }
    if format::tells_strings_from_arrays::<D::Error>() {
        deserializer.deserialize_any(visitor)
    } else {
        deserializer.deserialize_string(visitor)
    }
}

struct NumbersVisitor<L, T>(PhantomData<(L, T)>);

impl<'de, L: Layout, T: Number> Visitor<'de> for NumbersVisitor<L, T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a base64 string or an array of {}", type_name::<T>())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
        self.visit_bytes(text.as_bytes())
    }

    /// The text comes as bytes from a format such as bencode, and when `read_vec` asks serde_json.
    fn visit_bytes<E: de::Error>(self, text: &[u8]) -> Result<Vec<T>, E> {
        L::Alphabet::CODEC.decode_numbers_in_order(text, L::IS_BIG_ENDIAN).map_err(E::custom)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut array: S) -> Result<Vec<T>, S::Error> {
        struct Element<T>(PhantomData<T>);

        impl<'de, T: Number> DeserializeSeed<'de> for Element<T> {
            type Value = T;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
                T::read_element(deserializer)
            }
        }

        let mut numbers = Vec::new();
        while let Some(number) = array.next_element_seed(Element(PhantomData))? {
            numbers.push(number);
        }
        Ok(numbers)
    }
}
