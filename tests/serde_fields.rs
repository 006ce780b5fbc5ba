//! Fields of bytes with `#[serde(with = "Base64::<A>")]`.

#![cfg(not(any64_emulated))]

mod formats;

use any64::serde::{Base64, Field};
use any64::{Mime, Standard, UrlSafeNoPad};
use serde::{Deserialize, Serialize};
use serde_json::json;

any64::alphabet!(struct Mine = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_");

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Record {
    #[serde(with = "Base64::<Mime>")]
    vector: Vec<u8>,
    #[serde(with = "Base64::<UrlSafeNoPad>")]
    array: [u8; 2],
    #[serde(with = "Base64::<Mine>")]
    boxed: Box<[u8]>,
    #[serde(default, with = "Base64::<Standard>")]
    maybe_vector: Option<Vec<u8>>,
    #[serde(default, with = "Base64::<Standard>")]
    maybe_array: Option<[u8; 33]>,
    #[serde(default, with = "Base64::<Standard>")]
    maybe_boxed: Option<Box<[u8]>>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Only<T: Field>(#[serde(with = "Base64::<Standard>")] T);

fn full() -> Record {
    Record {
        vector: b"cat".into(),
        array: [0xFB, 0xFF],
        boxed: (*b"hi").into(),
        maybe_vector: Some(Vec::new()),
        maybe_array: Some([0; 33]),
        maybe_boxed: Some((*b"x").into()),
    }
}

#[test]
fn every_type_survives_every_format() {
    formats::survives_all(&Record::default());
    formats::survives_all(&full());
    formats::survives_bencode(full());
    // Longer than CBOR's reader can lend, and with line endings that JSON escapes.
    formats::survives_all(&Record { vector: (0..=255).cycle().take(10_000).collect(), ..full() });
}

#[test]
fn readable_formats_get_base64() {
    let expected = json!({
        "vector": "Y2F0",
        "array": "-_8",
        "boxed": "q6A=",
        "maybe_vector": "",
        "maybe_array": "A".repeat(44),
        "maybe_boxed": "eA==",
    });
    assert_eq!(serde_json::to_value(full()).unwrap(), expected);
    assert_eq!(serde_json::to_string(&Only(None::<Vec<u8>>)).unwrap(), "null");
}

#[test]
fn binary_formats_get_raw_bytes() {
    assert_eq!(postcard::to_allocvec(&Only(*b"hi")).unwrap(), b"\x02hi");
    let mut cbor = Vec::new();
    ciborium::into_writer(&Only(b"hi".to_vec()), &mut cbor).unwrap();
    assert_eq!(cbor, b"\x42hi");
}

#[test]
fn escaped_strings_are_unescaped_first() {
    assert_eq!(serde_json::from_str::<Only<Vec<u8>>>(r#""Pz8\/""#).unwrap().0, b"???");
    assert_eq!(&serde_json::from_str::<Only<[u8; 2]>>(r#""aGk\u003d""#).unwrap().0, b"hi");
}

#[test]
fn fields_survive_the_buffering_for_tagged_enums() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Record(Record),
    }

    for value in [Record::default(), full()].map(Tagged::Record) {
        let (json, mut cbor) = (serde_json::to_string(&value).unwrap(), Vec::new());
        ciborium::into_writer(&value, &mut cbor).unwrap();
        assert_eq!(serde_json::from_str::<Tagged>(&json).unwrap(), value);
        assert_eq!(ciborium::from_reader::<Tagged, _>(&cbor[..]).unwrap(), value);
    }
}

#[test]
fn bad_fields_are_explained() {
    let cases = [
        (json!("Y2*0"), "invalid byte '*' at offset 2"),
        (json!("eA=="), "invalid length 1, expected 2 bytes"),
        (json!("Y2F0"), "invalid length 3, expected 2 bytes"),
        (json!(7), "base64 string"),
    ];
    for (value, part) in cases {
        let error = serde_json::from_value::<Only<[u8; 2]>>(value).unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
    assert!(postcard::from_bytes::<Only<[u8; 2]>>(b"\x03cat").is_err());
}
