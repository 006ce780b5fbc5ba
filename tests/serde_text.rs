//! Fields of bytes with `#[serde(with = "Text::<A>")]`, and through `serde_with`.

#![cfg(not(any64_emulated))]

mod formats;

use any64::serde::Text;
use any64::{Codec, Mime, Standard, UrlSafeNoPad};
use bytes::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Record {
    #[serde(with = "Text::<Mime>")]
    vector: Vec<u8>,
    #[serde(with = "Text::<UrlSafeNoPad>")]
    array: [u8; 2],
    #[serde(with = "Text::<Standard>")]
    shared: Bytes,
    #[serde(default, with = "Text::<Option<Standard>>")]
    maybe: Option<Bytes>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Only<T: AsRef<[u8]> + TryFrom<Vec<u8>>>(#[serde(with = "Text::<Standard>")] T);

fn full() -> Record {
    Record {
        vector: b"cat".into(),
        array: [0xFB, 0xFF],
        shared: "hi".into(),
        maybe: Some("x".into()),
    }
}

#[test]
fn every_type_survives_every_format() {
    // Longer than CBOR's reader can lend, and with line endings that JSON escapes.
    let long = Record { vector: (0..=255).cycle().take(10_000).collect(), ..full() };
    for record in [Record::default(), full(), long] {
        formats::survives_all(&record);
        formats::survives_bencode(record);
    }
}

#[test]
fn every_format_gets_a_string() {
    let expected = json!({ "vector": "Y2F0", "array": "-_8", "shared": "aGk=", "maybe": "eA==" });
    assert_eq!(serde_json::to_value(full()).unwrap(), expected);
    assert_eq!(serde_json::to_value(Record::default()).unwrap()["maybe"], json!(null));
    assert_eq!(postcard::to_allocvec(&Only(*b"hi")).unwrap(), b"\x04aGk=");
    let mut cbor = Vec::new();
    ciborium::into_writer(&Only(*b"hi"), &mut cbor).unwrap();
    assert_eq!(cbor, b"\x64aGk=");
}

#[test]
fn short_and_long_values_are_written_alike() {
    let bytes: Vec<u8> = (0..=255).cycle().take(1000).collect();
    for len in 0..bytes.len() {
        let written = Text::<Mime>::serialize(&bytes[..len], serde_json::value::Serializer);
        assert_eq!(written.unwrap(), Codec::<Mime>::encode(&bytes[..len]));
    }
}

#[test]
fn bad_fields_are_explained() {
    let cases = [
        (json!("Y2*0"), "invalid byte '*' at offset 2"),
        (json!("Y2F0"), "length 3, which is not a valid [u8; 2]"),
        (json!([104, 105]), "expected a base64 string"),
    ];
    for (value, part) in cases {
        let error = serde_json::from_value::<Only<[u8; 2]>>(value).unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}

/// The docs say so, and give the way.
#[test]
fn yaml_binary_is_decoded_twice_by_an_adapter_and_once_without() {
    use any64::serde::Base64;

    #[derive(Deserialize)]
    struct Fields {
        #[serde(with = "Text::<Standard>")]
        text: Vec<u8>,
        #[serde(with = "Base64::<Standard>")]
        base64: Vec<u8>,
        plain: Vec<u8>,
    }

    let yaml = "text: !!binary dGVzdA==\nbase64: !!binary dGVzdA==\nplain: !!binary dGVzdA==\n";
    let Fields { text, base64, plain } = serde_saphyr::from_str(yaml).unwrap();
    assert_eq!([text, base64], [[0xB5, 0xEB, 0x2D]; 2]);
    assert_eq!(plain, b"test");
}

#[cfg(feature = "serde_with")]
#[test]
fn serde_with_carries_both_adapters_into_collections() {
    use any64::serde::Base64;
    use std::collections::BTreeMap;

    #[serde_with::serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Nested {
        #[serde_as(as = "Vec<Text<Standard>>")]
        list: Vec<Bytes>,
        #[serde_as(as = "BTreeMap<Text<UrlSafeNoPad>, Base64<Standard>>")]
        map: BTreeMap<[u8; 2], Vec<u8>>,
        #[serde_as(as = "Option<Text<Standard>>")]
        maybe: Option<Vec<u8>>,
    }

    let nested = Nested {
        list: vec!["cat".into(), "x".into()],
        map: [([0xFB, 0xFF], b"hi".into())].into(),
        maybe: None,
    };
    let expected = json!({ "list": ["Y2F0", "eA=="], "map": { "-_8": "aGk=" }, "maybe": null });
    assert_eq!(serde_json::to_value(&nested).unwrap(), expected);
    formats::survives_all(&nested);
}
