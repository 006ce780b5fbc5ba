//! The values of a codec's keys, as each format hands them over.

use crate::error::ConfigError;
use crate::{AliasPairs, Alphabet, BitOrder, Codec, Ignore, LineEnding, Padding, TrailingBits};
use core::{fmt, marker::PhantomData};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Unexpected, Visitor};
use serde::ser::{Serialize, Serializer};

/// A string from a format that has only byte strings, such as bencode.
pub(super) fn as_text<'a, E: de::Error>(
    bytes: &'a [u8],
    expected: &dyn de::Expected,
) -> Result<&'a str, E> {
    str::from_utf8(bytes).map_err(|_| E::invalid_value(Unexpected::Bytes(bytes), expected))
}

/// Reads a string and parses it. The fields are a description for error messages, and the parser.
pub(super) struct Parsed<T>(pub &'static str, pub fn(&str) -> Result<T, ConfigError>);

impl<T> Visitor<'_> for Parsed<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.1(text).map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        let text = as_text(bytes, &self)?;
        self.visit_str(text)
    }
}

/// Reads the value of a key whose type is `T`.
pub(super) struct Value<'a, T> {
    /// Whether the table's `alphabet` came as a byte string, which marks a format like bencode. That
    /// stores a character as bytes and a flag as a number. Once serde has buffered such a value,
    /// `deserialize_char` and `deserialize_bool` refuse it, so `deserialize_any` is used instead.
    is_untyped: &'a mut bool,
    value_type: PhantomData<T>,
}

impl<'a, T> Value<'a, T> {
    pub const fn new(is_untyped: &'a mut bool) -> Self {
        Self { is_untyped, value_type: PhantomData }
    }
}

macro_rules! as_strings {
    ($($type:ty: $expected:literal, $to_str:expr;)+) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let to_str: fn(&Self) -> &str = $to_str;
                serializer.serialize_str(to_str(self))
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str(Parsed($expected, str::parse))
            }
        }

        impl<'de> DeserializeSeed<'de> for Value<'_, $type> {
            type Value = $type;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<$type, D::Error> {
                <$type>::deserialize(deserializer)
            }
        }
    )+};
}

as_strings! {
    Alphabet: "a string of 64 symbols", Alphabet::as_str;
    BitOrder: "a bit order, such as \"msb\"", |value| value.name();
    Padding: "a rule for padding, such as \"required\"", |value| value.name();
    TrailingBits: "a rule for trailing bits, such as \"reject\"", |value| value.name();
    Ignore: "what to ignore, such as \"whitespace\"", |value| value.name();
    LineEnding: "a line ending, such as \"lf\"", |value| value.name();
}

/// The value of `alphabet`.
impl<'de> DeserializeSeed<'de> for Value<'_, Codec> {
    type Value = Codec;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Codec, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Value<'_, Codec> {
    type Value = Codec;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a preset's name or 64 symbols")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Codec, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Codec, E> {
        *self.is_untyped = true;
        let text = as_text(bytes, &self)?;
        self.visit_str(text)
    }
}

impl<'de> DeserializeSeed<'de> for Value<'_, AliasPairs> {
    type Value = AliasPairs;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<AliasPairs, D::Error> {
        let expected = "a string of pairs for `aliases`, such as \"-+_/\"";
        deserializer.deserialize_str(Parsed(expected, |pairs| Ok(pairs.into())))
    }
}

macro_rules! as_scalars {
    ($($type:ty: $method:ident;)+) => {$(
        impl<'de> DeserializeSeed<'de> for Value<'_, $type> {
            type Value = $type;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<$type, D::Error> {
                if *self.is_untyped {
                    deserializer.deserialize_any(self)
                } else {
                    deserializer.$method(self)
                }
            }
        }
    )+};
}

as_scalars! {
    char: deserialize_char;
    bool: deserialize_bool;
    usize: deserialize_u64;
}

impl Visitor<'_> for Value<'_, char> {
    type Value = char;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a character for `pad`")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<char, E> {
        text.parse().map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<char, E> {
        let text = as_text(bytes, &self)?;
        self.visit_str(text)
    }
}

impl Visitor<'_> for Value<'_, bool> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("true or false for `concatenated`")
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<bool, E> {
        Ok(flag)
    }

    /// Bencode writes a flag as a number.
    fn visit_i64<E: de::Error>(self, number: i64) -> Result<bool, E> {
        match number {
            0 | 1 => Ok(number == 1),
            _ => Err(E::invalid_value(Unexpected::Signed(number), &self)),
        }
    }
}

impl Visitor<'_> for Value<'_, usize> {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number for `wrap`: a width, or 0 for one line")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<usize, E> {
        number.try_into().map_err(|_| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<usize, E> {
        number.try_into().map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }
}
