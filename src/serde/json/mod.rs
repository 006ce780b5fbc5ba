//! Base64 strings through serde_json, without its search of each string for characters to escape.

mod raw;
mod recognise;
#[cfg(test)]
mod tests;

pub(super) use recognise::reads_strings_as_bytes;

use super::field::{Optional, write_text};
use super::text::TextReader;
use crate::{Codec, ConstAlphabet, Ignore, Standard};
use alloc::vec::Vec;
use core::marker::PhantomData;
use serde::de::{DeserializeSeed, Deserializer};
use serde::ser::{self, Serialize, Serializer};

/// For `#[serde(with = "Json::<A>")]`: [`Text`](super::Text), but several times as fast on long
/// fields through serde_json.
///
/// It takes the same types, stores the same in every format, and accepts the same input.
///
/// ```
/// use any64::{Standard, UrlSafeNoPad, serde::Json};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Upload {
///     #[serde(with = "Json::<Standard>")]
///     image: Vec<u8>,
///     #[serde(default, with = "Json::<Option<UrlSafeNoPad>>")]
///     key: Option<[u8; 2]>,
/// }
///
/// let upload = Upload { image: b"hi".into(), key: Some([0xFB, 0xFF]) };
/// assert_eq!(serde_json::to_vec(&upload)?, br#"{"image":"aGk=","key":"-_8"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Where it is quicker
///
/// serde_json looks at each byte of a string for one that needs an escape, which takes longer than
/// the base64 does. This skips the look where that cannot change the result, and elsewhere runs
/// `Text`'s code.
///
/// | | Through | With a codec that |
/// |---|---|---|
/// | Writing | `to_vec`, `to_string`, `to_writer` and their `_pretty` forms | does not wrap, and has no `"`, `\` or control character |
/// | Reading | `from_slice` and `from_str`, also inside serde_path_to_error, as in axum | ignores nothing, and has no control character |
///
/// So it gains nothing on a map's key, a `Value`, a custom `Formatter` or another wrapper, nor in
/// reading what serde buffers: a flattened field, or an enum that is untagged or tagged internally.
///
/// It writes in pieces of 6 KiB, on the stack, so like `Text` it holds no copy of the whole text.
///
/// # What differs
///
/// It refuses the same input as `Text`, but some bad JSON gets another error:
///
/// | A string with | `Text` reports | `Json` reports |
/// |---|---|---|
/// | a raw control character, or invalid UTF-8 | bad JSON (`Syntax`) | bad base64 (`Data`), so axum answers 422 and not 400 |
/// | a lone surrogate, such as `\uD800` | bad JSON (`Syntax`) | bad base64 (`Data`), at a byte 0xED that stands for the escape |
/// | no closing quote, and a line break after it | the line break (`Syntax`) | bad base64 (`Data`) if a later quote closes it, or else `Eof` |
///
/// # Its effect on serde_json
///
/// The feature `serde_json` turns on that crate's `raw_value` for the whole program. Any `Value`
/// then reads an object whose first key is `$serde_json::private::RawValue` as the JSON in that
/// key's string, and not as an object.
#[derive(Debug)]
pub struct Json<A>(PhantomData<fn() -> A>);

impl<A: ConstAlphabet> Json<A> {
    pub(super) const PLAN: Plan<'static> = Plan::new(A::CODEC);

    /// Writes `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<T: AsRef<[u8]> + ?Sized, S: Serializer>(
        field: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        Writer(Self::PLAN, field.as_ref()).serialize(serializer)
    }

    /// Reads a field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, or `T` refuses the bytes.
    pub fn deserialize<'de, T: TryFrom<Vec<u8>>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        Reader(Self::PLAN, PhantomData).deserialize(deserializer)
    }
}

impl<A: ConstAlphabet> Json<Option<A>> {
    /// Writes an optional `field`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<T: AsRef<[u8]>, S: Serializer>(
        field: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        field.as_ref().map(|bytes| Writer(Json::<A>::PLAN, bytes.as_ref())).serialize(serializer)
    }

    /// Reads an optional field.
    ///
    /// # Errors
    ///
    /// If the text has a fault, or `T` refuses the bytes.
    pub fn deserialize<'de, T: TryFrom<Vec<u8>>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        deserializer.deserialize_option(Optional(Reader(Json::<A>::PLAN, PhantomData)))
    }
}

/// A codec, with the facts that say which of serde_json's checks can be skipped for its text.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    codec: &'a Codec,
    /// Whether the codec writes no character that JSON escapes.
    writes_no_escapes: bool,
    /// Whether the codec refuses raw control characters, invalid UTF-8 and lone surrogates. It must,
    /// if serde_json is to be asked for a string's bytes, since serde_json then lets those through.
    refuses_bad_json: bool,
}

impl<'a> Plan<'a> {
    const fn new(codec: &'a Codec) -> Self {
        const CONTROLS: u128 = (1 << b' ') - 1;
        const ESCAPED: u128 = CONTROLS | set_of("\"\\");

        let pad = if let Some(pad) = codec.pad() { 1 << pad as u8 } else { 0 };
        let written = set_of(codec.alphabet().as_str()) | pad;
        let read = written | set_of(codec.aliases());
        Self {
            codec,
            writes_no_escapes: written & ESCAPED == 0 && codec.wrap() == 0,
            refuses_bad_json: read & CONTROLS == 0 && matches!(codec.ignore(), Ignore::Nothing),
        }
    }

    /// Whether to ask `D` for a string's bytes, which it hands over without checking them.
    #[inline]
    pub(super) fn reads_bytes<'de, D: Deserializer<'de>>(self) -> bool {
        self.refuses_bad_json && reads_strings_as_bytes::<D>()
    }
}

/// Whether `S` is serde_json's own serializer, and takes a string in pieces that it does not escape.
#[inline]
pub(super) fn can_write_raw<S: Serializer>() -> bool {
    recognise::writes_raw::<S>() && raw::is_supported()
}

/// Writes a data URL to a serializer that `can_write_raw`.
#[inline]
pub(super) fn write_data_url<S: Serializer>(
    media_type: &str,
    bytes: &[u8],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // The media type may hold `"` or `\`, so serde_json escapes that part.
    let quoted = serde_json::to_string(media_type).map_err(ser::Error::custom)?;
    let prefix = ["data:", &quoted[1..quoted.len() - 1], ";base64,"];
    raw::write(&prefix, Standard::CODEC, bytes, serializer)
}

/// The characters of `ascii` as a bit set: bit 65 stands for `A`.
const fn set_of(ascii: &str) -> u128 {
    let (mut set, mut rest) = (0, ascii.as_bytes());
    while let [byte, later @ ..] = rest {
        (set, rest) = (set | 1 << *byte, later);
    }
    set
}

/// Bytes that serialise as their text, unescaped where that is safe.
struct Writer<'a>(Plan<'a>, &'a [u8]);

impl Serialize for Writer<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(plan, bytes) = *self;
        if plan.writes_no_escapes && can_write_raw::<S>() {
            raw::write(&[], plan.codec, bytes, serializer)
        } else {
            write_text(plan.codec, bytes, serializer)
        }
    }
}

/// Reads a `T` from a string, which serde_json does not check where that is safe.
struct Reader<'a, T>(Plan<'a>, PhantomData<T>);

impl<'de, T: TryFrom<Vec<u8>>> DeserializeSeed<'de> for Reader<'_, T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        let reader = TextReader(self.0.codec, PhantomData);
        if self.0.reads_bytes::<D>() {
            deserializer.deserialize_bytes(reader)
        } else {
            reader.deserialize(deserializer)
        }
    }
}
