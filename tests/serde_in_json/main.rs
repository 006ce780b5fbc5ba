//! Fields with `#[serde(with = "Json::<A>")]`, held to what `Text` does.

#![cfg(not(any64_emulated))]

#[path = "../formats/mod.rs"]
mod formats;
mod payloads;

use any64::serde::{Json, Text};
use any64::{BinHex, Codec, ConstAlphabet, Either, Forgiving, Mime, Pem, Standard, UrlSafeNoPad};
use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::ser::{CompactFormatter, Formatter, PrettyFormatter};
use serde_json::{Deserializer as Parser, Value};
use std::{collections::BTreeMap, fmt::Debug, io, marker::PhantomData};

any64::alphabet!(struct Slanted = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+\\");
any64::alphabet!(struct Tabbed = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+\t");
any64::alphabet!(struct Quoted = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", pad = '"');

/// Declares the same types for one adapter.
macro_rules! shapes {
    ($module:ident, $adapter:ident) => {
        mod $module {
            use super::*;
            use any64::serde::$adapter as Adapter;

            #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
            #[serde(transparent)]
            pub struct Field(#[serde(with = "Adapter::<Standard>")] pub Vec<u8>);

            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub struct Record {
                #[serde(with = "Adapter::<Standard>")]
                shared: bytes::Bytes,
                #[serde(with = "Adapter::<UrlSafeNoPad>")]
                array: [u8; 100],
                #[serde(default, with = "Adapter::<Option<Standard>>")]
                some: Option<Vec<u8>>,
                #[serde(default, with = "Adapter::<Option<Standard>>")]
                none: Option<Vec<u8>>,
                #[serde(with = "Adapter::<Mime>")]
                wrapped: Vec<u8>,
                keyed: BTreeMap<Field, Field>,
            }

            pub fn record(bytes: &[u8]) -> Record {
                Record {
                    shared: bytes.to_vec().into(),
                    array: [0xFB; 100],
                    some: Some(bytes.into()),
                    none: None,
                    wrapped: bytes.into(),
                    keyed: [(Field(bytes.into()), Field(bytes.into()))].into(),
                }
            }

            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            enum External {
                Struct { field: Field },
            }

            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            #[serde(tag = "type")]
            enum Internal {
                Record(Record),
            }

            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            #[serde(tag = "type", content = "content")]
            enum Adjacent {
                Field(Field),
            }

            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            #[serde(untagged)]
            enum Untagged {
                Field(Field),
                Numbers(Vec<u8>),
            }

            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            pub struct Nested {
                flattened: formats::Flattened<Record>,
                // To write this one, serde buffers it under serde_json's error type.
                external: formats::Flattened<External>,
                internal: Internal,
                adjacent: Adjacent,
                untagged: [Untagged; 2],
            }

            pub fn nested(bytes: &[u8]) -> Nested {
                let field = || Field(bytes.into());
                Nested {
                    flattened: formats::Flattened { inner: record(bytes) },
                    external: formats::Flattened { inner: External::Struct { field: field() } },
                    internal: Internal::Record(record(bytes)),
                    adjacent: Adjacent::Field(field()),
                    untagged: [Untagged::Field(field()), Untagged::Numbers(b"Y2F0".into())],
                }
            }
        }
    };
}

shapes!(json, Json);
shapes!(text, Text);

/// On both sides of each length at which either adapter changes its way.
fn samples() -> impl Iterator<Item = Vec<u8>> {
    [0, 1, 384, 385, 4607, 4608, 4609, 10_000]
        .into_iter()
        .map(|len| (0..=255).rev().cycle().take(len).collect())
}

/// Escapes `/`, as PHP does. Its name ends much as a plain serializer's does.
struct Slashes<A, B>(PhantomData<(A, B)>);

impl<A, B> Formatter for Slashes<A, B> {
    fn write_string_fragment<W: io::Write + ?Sized>(
        &mut self,
        to: &mut W,
        text: &str,
    ) -> io::Result<()> {
        to.write_all(text.replace('/', "\\/").as_bytes())
    }
}

fn formatted(value: &impl Serialize, formatter: impl Formatter) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), formatter);
    value.serialize(&mut serializer).unwrap();
    String::from_utf8(serializer.into_inner()).unwrap()
}

/// `value`, by each way to write JSON.
fn as_json(value: &impl Serialize) -> [String; 7] {
    let (mut written, mut tracked) = (io::BufWriter::new(Vec::new()), Vec::new());
    serde_json::to_writer(&mut written, value).unwrap();
    serde_path_to_error::serialize(value, &mut serde_json::Serializer::new(&mut tracked)).unwrap();
    [
        serde_json::to_string(value).unwrap(),
        serde_json::to_string_pretty(value).unwrap(),
        serde_json::to_value(value).unwrap().to_string(),
        String::from_utf8(written.into_inner().unwrap()).unwrap(),
        String::from_utf8(tracked).unwrap(),
        formatted(value, PrettyFormatter::with_indent(b"\t")),
        formatted(value, Slashes::<(), CompactFormatter>(PhantomData)),
    ]
}

/// `value` in TOML, RON, YAML, CBOR, postcard and bencode.
fn in_other_formats(value: &impl Serialize) -> [Vec<u8>; 6] {
    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor).unwrap();
    [
        toml::to_string(value).unwrap().into(),
        ron::to_string(value).unwrap().into(),
        serde_saphyr::to_string(value).unwrap().into(),
        cbor,
        postcard::to_allocvec(value).unwrap(),
        serde_bencode::to_bytes(value).unwrap(),
    ]
}

/// What each way to read JSON makes of `json`.
fn from_json<T: DeserializeOwned>(json: &[u8]) -> [Option<T>; 6] {
    let tree = serde_json::from_slice::<Value>(json).ok();
    [
        str::from_utf8(json).ok().and_then(|json| serde_json::from_str(json).ok()),
        serde_json::from_slice(json).ok(),
        serde_json::from_reader(json).ok(),
        serde_path_to_error::deserialize(&mut Parser::from_slice(json)).ok(),
        tree.as_ref().and_then(|tree| T::deserialize(tree).ok()),
        tree.and_then(|tree| serde_json::from_value(tree).ok()),
    ]
}

#[track_caller]
fn is_the_same_json<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    ours: &T,
    text: &impl Serialize,
) {
    let written = as_json(ours);
    assert_eq!(written, as_json(text));
    for read in written.iter().flat_map(|json| from_json::<T>(json.as_bytes())) {
        assert_eq!(read.as_ref(), Some(ours));
    }
}

#[test]
fn every_shape_is_the_json_of_text_and_reads_back() {
    for bytes in samples() {
        is_the_same_json(&json::Field(bytes.clone()), &text::Field(bytes.clone()));
        is_the_same_json(&json::record(&bytes), &text::record(&bytes));
        is_the_same_json(&json::nested(&bytes), &text::nested(&bytes));
    }
}

#[test]
fn other_formats_store_what_text_does_and_read_it_back() {
    for bytes in samples() {
        let record = json::record(&bytes);
        let stored = in_other_formats(&record);
        assert_eq!(stored, in_other_formats(&text::record(&bytes)));
        assert_eq!(ron::de::from_bytes::<json::Record>(&stored[1]).unwrap(), record);
        assert_eq!(serde_saphyr::from_slice::<json::Record>(&stored[2]).unwrap(), record);
        formats::survives_all(&record);
        formats::survives_bencode(record);
    }
}

#[test]
fn characters_that_json_escapes_are_escaped() {
    fn check<A: ConstAlphabet>(escape: &str) {
        let (bytes, mut json): (Vec<u8>, _) = ((0..=255).cycle().take(1000).collect(), Vec::new());
        Json::<A>::serialize(&bytes, &mut serde_json::Serializer::new(&mut json)).unwrap();
        assert_eq!(json, serde_json::to_vec(&Codec::<A>::encode(&bytes)).unwrap());
        assert!(str::from_utf8(&json).unwrap().contains(escape));
        let read: Vec<u8> = Json::<A>::deserialize(&mut Parser::from_slice(&json)).unwrap();
        assert_eq!(read, bytes);
    }
    check::<BinHex>(r#"\""#);
    check::<Quoted>(r#"\"\""#);
    check::<Slanted>(r"\\");
    check::<Tabbed>(r"\t");
    check::<Pem>(r"\n");
    check::<Mime>(r"\r\n");
}

#[test]
fn escapes_are_read() {
    for json in [r#""Y2F0\/w==""#, r#""Y2F0\u002fw\u003D=""#] {
        for read in from_json::<json::Field>(json.as_bytes()) {
            assert_eq!(read.unwrap().0, b"cat\xFF");
        }
    }
}

#[test]
fn what_is_no_string_is_refused_in_the_words_of_text() {
    for json in ["[89,50,70,48]", "[]", "null", "7", "{}", r#""Y2*0""#, r#""Y2F0"#] {
        assert!(from_json::<json::Field>(json.as_bytes()).iter().all(Option::is_none), "{json}");
        let ours = serde_json::from_str::<json::Field>(json).unwrap_err().to_string();
        let text = serde_json::from_str::<text::Field>(json).unwrap_err().to_string();
        assert_eq!(ours.split(" at line").next(), text.split(" at line").next());
    }
}

/// The table under "What differs" in `Json`'s docs.
#[test]
fn some_bad_json_gets_another_error_than_from_text() {
    use serde_json::error::Category::{Data, Eof, Syntax};

    for (json, category, words) in [
        (&b"[\"Y2\tF0\"]"[..], Data, "bad base64"),
        (b"[\"Y2\xFF\"]", Data, "bad base64"),
        (b"[\"Y2\\uD800F0\"]", Data, "0xED"),
        (b"[\"Y2F0,\n\"ZG9n\"]", Data, "bad base64"),
        (b"[\"Y2F0\n]", Eof, "EOF"),
    ] {
        let ours = serde_json::from_slice::<Vec<json::Field>>(json).unwrap_err();
        let text = serde_json::from_slice::<Vec<text::Field>>(json).unwrap_err();
        assert_eq!((ours.classify(), text.classify()), (category, Syntax), "{ours}; {text}");
        assert!(ours.to_string().contains(words), "{ours}");
    }
}

/// As `Json`'s docs warn.
#[test]
fn the_feature_changes_how_a_value_reads_one_key() {
    let value: Value = serde_json::from_str(r#"{"$serde_json::private::RawValue":"7"}"#).unwrap();
    assert_eq!(value, 7);
}

#[test]
fn bad_json_is_refused_even_where_the_codec_would_take_it() {
    fn check<A: ConstAlphabet>() {
        for inside in [&b"\n"[..], b"\t\t\t\t", b"\\n\n", b"\0", b"\xFF", b"\\uD800"] {
            let json = [b"\"Y2F0", inside, b"ZG9n\""].concat();
            let read = Json::<A>::deserialize::<Vec<u8>, _>(&mut Parser::from_slice(&json));
            assert!(read.is_err(), "{}", json.escape_ascii());
            assert!(Text::<A>::deserialize::<Vec<u8>, _>(&mut Parser::from_slice(&json)).is_err());
        }
    }

    struct Careless;

    impl ConstAlphabet for Careless {
        const CODEC: &'static Codec = &Standard::CODEC.with_ignore(any64::Ignore::Garbage);
    }

    check::<Standard>();
    check::<Either>();
    check::<Forgiving>();
    check::<Tabbed>();
    check::<Careless>();
}

/// Only on the quick path does a raw control character get as far as the codec.
#[test]
fn serde_path_to_error_keeps_the_quick_path_and_names_the_field() {
    for (json, path) in [("{\"shared\":\"Y2F0\t\"}", "shared"), ("{\"some\":\"Y2F0\t\"}", "some")] {
        let read = serde_path_to_error::deserialize::<_, json::Record>(&mut Parser::from_str(json));
        let error = read.unwrap_err().to_string();
        assert!(error.starts_with(&format!("{path}: bad base64")), "{error}");
    }
}

#[test]
fn a_wrapper_with_its_own_meaning_for_bytes_is_asked_for_a_string() {
    /// Has serde_json's error type, and takes bytes to be stored as base64.
    struct Decoding<D>(D);

    impl<'de, D: Deserializer<'de>> Deserializer<'de> for Decoding<D> {
        type Error = D::Error;

        fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.0.deserialize_any(visitor)
        }

        fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            visitor.visit_byte_buf(Text::<Standard>::deserialize(self.0)?)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }

    // Decoded twice, this would be B5 EB 2D.
    let parser = || Parser::from_str(r#""dGVzdA==""#);
    assert_eq!(json::Field::deserialize(Decoding(&mut parser())).unwrap().0, b"test");
    let tracked: json::Field = serde_path_to_error::deserialize(Decoding(&mut parser())).unwrap();
    assert_eq!(tracked.0, b"test");
}

#[test]
fn a_failing_writer_gives_its_error() {
    let error = serde_json::to_writer(&mut [0; 100][..], &json::Field(vec![0; 1000])).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(io::ErrorKind::WriteZero));
}

#[cfg(feature = "serde_with")]
#[test]
fn serde_with_carries_it_into_collections() {
    #[serde_with::serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Files(
        #[serde_as(as = "BTreeMap<Json<Standard>, Vec<Option<Json<Standard>>>>")]
        BTreeMap<Vec<u8>, Vec<Option<Vec<u8>>>>,
    );

    for bytes in samples() {
        let field = || text::Field(bytes.clone());
        let files = Files([(bytes.clone(), vec![Some(bytes.clone()), None])].into());
        is_the_same_json(&files, &BTreeMap::from([(field(), [Some(field()), None])]));
    }
}
