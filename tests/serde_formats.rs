//! Every adapter, in every format and every shape of field, held to what a `String` does there.

#![cfg(not(any64_emulated))]

use any64::serde::{Base64, BigEndianNumbers, Numbers, Text};
use any64::{DataUrl, MaybeDataUrl, Standard};
use serde::de::{DeserializeOwned, value};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{cell::Cell, error::Error};

#[cfg(feature = "serde_json")]
use any64::serde::Json;
#[cfg(not(feature = "serde_json"))]
use any64::serde::Text as Json;

type Outcome<T> = Result<T, Box<dyn Error>>;

macro_rules! formats {
    ($($format:ident: |$value:ident| $write:expr, |$stored:ident| $read:expr;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Format {
            $($format),+
        }

        impl Format {
            const ALL: &[Self] = &[$(Self::$format),+];

            fn write(self, value: &impl Serialize) -> Outcome<Vec<u8>> {
                Ok(match (self, value) {
                    $((Self::$format, $value) => $write),+
                })
            }

            fn read<T: DeserializeOwned>(self, stored: &[u8]) -> Outcome<T> {
                Ok(match (self, stored) {
                    $((Self::$format, $stored) => $read),+
                })
            }
        }
    };
}

formats! {
    Json: |it| serde_json::to_vec(it)?, |it| serde_json::from_slice(it)?;
    Toml: |it| toml::to_string(it)?.into(), |it| toml::from_slice(it)?;
    Yaml: |it| serde_saphyr::to_string(it)?.into(), |it| serde_saphyr::from_slice(it)?;
    Xml: |it| quick_xml::se::to_string_with_root("r", it)?.into(),
        |it| quick_xml::de::from_str(str::from_utf8(it)?)?;
    Csv: |it| {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.serialize(it)?;
        writer.into_inner()?
    }, |it| csv::Reader::from_reader(it).deserialize().next().ok_or("no row")??;
    Bencode: |it| serde_bencode::to_bytes(it)?, |it| serde_bencode::from_bytes(it)?;
    MessagePack: |it| rmp_serde::to_vec_named(it)?, |it| rmp_serde::from_slice(it)?;
    Ciborium: |it| {
        let mut stored = Vec::new();
        ciborium::into_writer(it, &mut stored)?;
        stored
    }, |it| ciborium::from_reader(it)?;
    Cbor4ii: |it| cbor4ii::serde::to_vec(Vec::new(), it)?, |it| cbor4ii::serde::from_slice(it)?;
    Minicbor: |it| minicbor_serde::to_vec(it)?, |it| minicbor_serde::from_slice(it)?;
    Postcard: |it| postcard::to_allocvec(it)?, |it| postcard::from_bytes(it)?;
    Bincode: |it| bincode::serialize(it)?, |it| bincode::deserialize(it)?;
}

const CBOR: [Format; 3] = [Format::Ciborium, Format::Cbor4ii, Format::Minicbor];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Adapter {
    Base64,
    Text,
    Json,
    Numbers,
    BigEndianNumbers,
    DataUrl,
    MaybeDataUrl,
    /// The control: the field's bytes are a `String`.
    String,
}

thread_local! {
    /// Chosen at run time, so that each format is compiled once for each shape and not for each adapter.
    static ADAPTER: Cell<Adapter> = const { Cell::new(Adapter::String) };
}

/// Bytes that go through `ADAPTER`.
#[derive(Debug, PartialEq)]
struct Field(Vec<u8>);

/// The same, through its form for an `Option`.
#[derive(Debug, Default, PartialEq)]
struct OptionalField(Option<Vec<u8>>);

fn widened(bytes: &[u8]) -> Vec<u16> {
    bytes.iter().map(|&byte| byte.into()).collect()
}

fn narrowed(numbers: Vec<u16>) -> Vec<u8> {
    numbers.into_iter().map(|number| number.try_into().unwrap()).collect()
}

fn url(bytes: &[u8]) -> DataUrl {
    DataUrl::new("a/b", bytes.into()).unwrap()
}

fn data_of(url: MaybeDataUrl) -> Vec<u8> {
    match url {
        MaybeDataUrl::Data(url) => url.into_bytes(),
        MaybeDataUrl::Other(text) => text.into(),
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let bytes = &self.0;
        match ADAPTER.get() {
            Adapter::Base64 => Base64::<Standard>::serialize(bytes, to),
            Adapter::Text => Text::<Standard>::serialize(bytes, to),
            Adapter::Json => Json::<Standard>::serialize(bytes, to),
            Adapter::Numbers => Numbers::<Standard>::serialize(bytes, to),
            Adapter::BigEndianNumbers => {
                BigEndianNumbers::<Standard>::serialize(&widened(bytes), to)
            }
            Adapter::DataUrl => url(bytes).serialize(to),
            Adapter::MaybeDataUrl => MaybeDataUrl::Data(url(bytes)).serialize(to),
            Adapter::String => str::from_utf8(bytes).unwrap().serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(match ADAPTER.get() {
            Adapter::Base64 => Base64::<Standard>::deserialize(from)?,
            Adapter::Text => Text::<Standard>::deserialize(from)?,
            Adapter::Json => Json::<Standard>::deserialize(from)?,
            Adapter::Numbers => Numbers::<Standard>::deserialize(from)?,
            Adapter::BigEndianNumbers => narrowed(BigEndianNumbers::<Standard>::deserialize(from)?),
            Adapter::DataUrl => <DataUrl>::deserialize(from)?.into_bytes(),
            Adapter::MaybeDataUrl => data_of(MaybeDataUrl::deserialize(from)?),
            Adapter::String => String::deserialize(from)?.into(),
        }))
    }
}

impl Serialize for OptionalField {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let bytes = &self.0;
        match ADAPTER.get() {
            Adapter::Base64 => Base64::<Standard>::serialize(bytes, to),
            Adapter::Text => Text::<Option<Standard>>::serialize(bytes, to),
            Adapter::Json => Json::<Option<Standard>>::serialize(bytes, to),
            Adapter::Numbers => Numbers::<Option<Standard>>::serialize(bytes, to),
            Adapter::BigEndianNumbers => {
                BigEndianNumbers::<Standard>::serialize(&bytes.as_deref().map(widened), to)
            }
            _ => bytes.clone().map(Field).serialize(to),
        }
    }
}

impl<'de> Deserialize<'de> for OptionalField {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(match ADAPTER.get() {
            Adapter::Base64 => Base64::<Standard>::deserialize(from)?,
            Adapter::Text => Text::<Option<Standard>>::deserialize(from)?,
            Adapter::Json => Json::<Option<Standard>>::deserialize(from)?,
            Adapter::Numbers => Numbers::<Option<Standard>>::deserialize(from)?,
            Adapter::BigEndianNumbers => {
                BigEndianNumbers::<Option<Standard>>::deserialize(from)?.map(narrowed)
            }
            _ => Option::deserialize(from)?.map(|Field(bytes)| bytes),
        }))
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Plain<T = Field> {
    v: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Optional {
    #[serde(default)]
    v: OptionalField,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened {
    #[serde(flatten)]
    inner: Plain,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Only { v: Field },
}

fn plain(bytes: &[u8]) -> Plain {
    Plain { v: Field(bytes.into()) }
}

fn flattened(bytes: &[u8]) -> Flattened {
    Flattened { inner: plain(bytes) }
}

/// Random bytes, and those whose text a format may take for a number, a flag or nothing.
fn samples() -> Vec<Vec<u8>> {
    let texts =
        "1234 0000 +123 1e10 1e999999 0x12 0o17 0b11 true True null NULL +inf +NaN Infinity";
    let mut samples = Vec::from_iter(texts.split(' ').map(|text| any64::decode(text).unwrap()));
    // These bytes are base64 themselves.
    samples.extend([b"test".into(), b"aGk=".into(), any64::decode("1".repeat(48)).unwrap()]);
    let mut rng = fastrand::Rng::with_seed(38);
    // On both sides of each length at which an adapter or a format changes its way.
    for len in (0..12).chain([191, 192, 384, 385, 3072, 3073, 4609]) {
        samples.push((0..len).map(|_| rng.u8(..)).collect());
    }
    samples
}

/// Whether `value` reads back the same, if it can be written and read.
fn reads_back<T>(adapter: Adapter, [writer, reader]: [Format; 2], value: &T) -> Result<bool, String>
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    ADAPTER.set(adapter);
    let read = writer.write(value).and_then(|stored| reader.read::<T>(&stored));
    read.map(|read| read == *value).map_err(|error| error.to_string())
}

/// Each adapter's field reads back wherever a `String` of its text does, and is wrong only where that
/// is. It returns the formats in which a `String` is wrong.
fn check<T: Serialize + DeserializeOwned + PartialEq>(shape: fn(&[u8]) -> T) -> Vec<Format> {
    use Adapter::*;

    let across_cbor = CBOR.into_iter().flat_map(|writer| CBOR.map(|reader| [writer, reader]));
    let others = Format::ALL.iter().filter(|it| !CBOR.contains(it)).map(|&it| [it, it]);
    let (mut lossy, mut successes) = (Vec::new(), 0);
    for formats in others.chain(across_cbor) {
        for bytes in samples() {
            for adapter in [Base64, Text, Json, Numbers, BigEndianNumbers, DataUrl, MaybeDataUrl] {
                ADAPTER.set(adapter);
                let text = serde_json::to_value(Field(bytes.clone())).unwrap();
                let control =
                    reads_back(String, formats, &shape(text.as_str().unwrap().as_bytes()));
                match (&control, reads_back(adapter, formats, &shape(&bytes))) {
                    (_, Ok(true)) => successes += 1,
                    (Ok(false), _) => lossy.push(formats[0]),
                    (Err(_), Err(_)) => {}
                    (_, ours) => panic!("{adapter:?}, {formats:?}, {text}: {ours:?}, {control:?}"),
                }
            }
        }
    }
    assert!(successes > 2000, "only {successes} read back");
    lossy.dedup();
    lossy
}

#[test]
fn a_plain_field_reads_back() {
    assert_eq!(check(plain), []);
}

/// XML and CSV store no value as they store an empty string, whatever the field's type.
#[test]
fn an_optional_field_reads_back() {
    let some = |bytes: &[u8]| Optional { v: OptionalField(Some(bytes.into())) };
    assert_eq!(check(some), [Format::Csv]);
    assert_eq!(check(|_| Optional { v: OptionalField(None) }), [Format::Xml]);
}

#[test]
fn a_flattened_field_reads_back() {
    assert_eq!(check(flattened), []);
}

#[test]
fn a_field_of_a_tagged_enum_reads_back() {
    assert_eq!(check(|bytes| Tagged::Only { v: Field(bytes.into()) }), []);
}

#[test]
fn a_link_reads_back() {
    let link = Plain { v: MaybeDataUrl::Other("https://example.com/é.png?a=1&b=\"2\"".into()) };
    for &format in Format::ALL {
        assert_eq!(
            format.read::<Plain<_>>(&format.write(&link).unwrap()).ok().as_ref(),
            Some(&link)
        );
    }
}

#[test]
fn numbers_are_read_from_a_plain_array() {
    ADAPTER.set(Adapter::Numbers);
    let formats = [Format::Json, Format::Toml, Format::Yaml, Format::Bencode, Format::MessagePack];
    for format in formats.into_iter().chain(CBOR) {
        let stored = format.write(&Plain { v: vec![1, 200] }).unwrap();
        assert_eq!(format.read::<Plain>(&stored).unwrap(), plain(&[1, 200]), "{format:?}");
        assert_eq!(format.read::<Flattened>(&stored).unwrap(), flattened(&[1, 200]), "{format:?}");
    }
}

/// Each holds `test`, which is also valid base64.
#[test]
fn stored_byte_strings_keep_their_meaning() {
    ADAPTER.set(Adapter::Base64);
    let cbor = CBOR.map(|format| (format, &b"\xA1\x61v\x44test"[..]));
    let others: [(_, &[u8]); 2] =
        [(Format::MessagePack, b"\x81\xA1v\xC4\x04test"), (Format::Bencode, b"d1:v8:dGVzdA==e")];
    for (format, stored) in cbor.into_iter().chain(others) {
        assert_eq!(format.write(&plain(b"test")).unwrap(), stored, "{format:?}");
        assert_eq!(format.read::<Flattened>(stored).unwrap(), flattened(b"test"), "{format:?}");
    }
    let error = Format::Bencode.read::<Flattened>(b"d1:v4:Y2*0e").unwrap_err();
    assert!(error.to_string().contains("bad base64"), "{error}");
}

#[test]
fn a_byte_string_of_an_unknown_format_is_refused_if_it_has_two_meanings() {
    fn read<T: any64::serde::Field>(bytes: &[u8]) -> Result<T, value::Error> {
        Base64::<Standard>::deserialize(value::BytesDeserializer::new(bytes))
    }

    let error = read::<Vec<u8>>(b"aGk=").unwrap_err();
    assert!(error.to_string().contains("the bytes or their base64"), "{error}");
    assert_eq!(read(b"h\xFF"), Ok(b"h\xFF".to_vec()));
    assert_eq!(read(b""), Ok(Vec::new()));
    // An array's length settles it.
    assert_eq!((read(b"aGk="), read(b"aGk=")), (Ok(*b"hi"), Ok(*b"aGk=")));
}
