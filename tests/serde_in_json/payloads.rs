//! `DataUrl` and `Numbers`, held to what a `String` of their text does.

use crate::{as_json, formats, from_json, in_other_formats, is_the_same_json, samples};
use any64::{Codec, DataUrl, Forgiving, Mime, Standard, serde::Numbers};
use serde::{Deserialize, Serialize};
use serde_json::{Deserializer as Parser, json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Holder<T> {
    field: T,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Floats {
    #[serde(with = "Numbers::<Standard>")]
    field: Vec<f32>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    Only(T),
}

/// `ours` is stored as `text` is in every format, and reads back, also where serde buffers it.
#[track_caller]
fn is_the_string<T>(ours: T, text: String)
where
    T: Serialize + serde::de::DeserializeOwned + PartialEq + std::fmt::Debug + Clone,
{
    let text = Holder { field: text };
    is_the_same_json(&ours, &text);
    is_the_same_json(&Tagged::Only(ours.clone()), &Tagged::Only(&text));
    let stored = in_other_formats(&ours);
    assert_eq!(stored, in_other_formats(&text));
    assert_eq!(ron::de::from_bytes::<T>(&stored[1]).unwrap(), ours);
    assert_eq!(serde_saphyr::from_slice::<T>(&stored[2]).unwrap(), ours);
    formats::survives_all(&ours);
    formats::survives_bencode(ours);
}

fn refusal<T: serde::de::DeserializeOwned>(json: &[u8]) -> String {
    assert!(from_json::<T>(json).iter().all(Option::is_none), "{}", json.escape_ascii());
    serde_json::from_slice::<T>(json).err().unwrap().to_string()
}

#[test]
fn a_data_url_is_its_string_whatever_its_media_type() {
    let media_types = ["image/png", "", r#"a/b;c="d""#, r#"\","e":"\u0041é\"#];
    for (bytes, media_type) in samples().zip(media_types.iter().cycle()) {
        let url = DataUrl::new(media_type.replace(',', ";"), bytes).unwrap();
        let borrowed = DataUrl::new(url.media_type(), url.bytes()).unwrap();
        assert_eq!(as_json(&borrowed), as_json(&url));
        is_the_string(Holder { field: url.clone() }, url.to_string());
    }
}

#[test]
fn a_data_url_may_have_escapes_of_both_kinds() {
    for json in [r#""data:image\/png;base64,Y2F0""#, r#""data:image/png;base64,Y\n%32F\u0030#é""#]
    {
        for read in from_json::<DataUrl<bytes::Bytes>>(json.as_bytes()) {
            assert_eq!(read, DataUrl::new("image/png", "cat".into()).ok());
        }
    }
}

#[test]
fn a_bad_data_url_is_refused_with_its_cause() {
    for (json, words) in [
        (&br#""https://example.com/a.png""#[..], "not a data URL"),
        (br#""data:text/plain,cat""#, "is not base64"),
        (br#""data:;base64,Y2*0""#, "at offset 15"),
        (b"[100]", "expected a base64 data URL"),
        (b"\"data:\xFF;base64,Y2F0\"", "valid Unicode"),
        (b"\"data:;base64,Y2F0#\xFF\"", "valid Unicode"),
        (br#""data:\uD800;base64,Y2F0""#, "valid Unicode"),
    ] {
        let error = refusal::<DataUrl>(json);
        assert!(error.contains(words), "{error}");
    }
}

/// As its docs say. This also fails if the quick path is no longer taken.
#[test]
fn a_data_url_takes_a_raw_line_break_that_serde_json_would_refuse() {
    let json = "\"data:;base64,Y2\nF0\"";
    assert!(serde_json::from_str::<String>(json).is_err());
    assert_eq!(serde_json::from_str::<DataUrl>(json).unwrap().bytes(), b"cat");
}

#[test]
fn numbers_are_their_string() {
    for bytes in samples() {
        let field = Vec::from_iter(bytes.iter().map(|&byte| f32::from(byte) / 7.0));
        let text = Codec::<Standard>::encode_numbers(&field);
        is_the_string(Floats { field }, text);
    }
}

#[test]
fn numbers_fill_each_kind_of_field() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Record {
        #[serde(with = "Numbers::<Mime>")]
        boxed: Box<[i16]>,
        #[serde(with = "Numbers::<Standard>")]
        array: [f64; 1],
        #[serde(default, with = "Numbers::<Standard>")]
        some: Option<Vec<f32>>,
        #[serde(default, with = "Numbers::<Option<Standard>>")]
        none: Option<Vec<u64>>,
    }

    #[derive(Serialize)]
    struct Borrowed<'a>(#[serde(with = "Numbers::<Standard>")] &'a [f32]);

    let record = Record { boxed: [-2].into(), array: [1.5], some: Some(vec![1.5]), none: None };
    let text =
        json!({ "boxed": "/v8=", "array": "AAAAAAAA+D8=", "some": "AADAPw==", "none": null });
    assert_eq!(serde_json::to_value(&record).unwrap(), text);
    assert_eq!(serde_json::to_value(Borrowed(&[1.5])).unwrap(), text["some"]);
    formats::survives_all(&record);

    for read in from_json::<Record>(br#"{"boxed":[-2],"array":[1.5],"some":[1.5]}"#) {
        assert_eq!(read.as_ref(), Some(&record));
    }
    let error = refusal::<Record>(br#"{"boxed":[],"array":[1,2]}"#);
    assert!(error.contains("count of numbers is 2, and must be 1"), "{error}");
    let error = refusal::<Record>(br#"{"boxed":[40000],"array":[1]}"#);
    assert!(error.contains("expected i16"), "{error}");
}

#[test]
fn a_plain_array_is_read_from_self_describing_formats() {
    let expected = Floats { field: vec![1.5, -2.0] };
    let mut cbor = Vec::new();
    ciborium::into_writer(&Holder { field: &expected.field }, &mut cbor).unwrap();
    assert_eq!(toml::from_str::<Floats>("field = [1.5, -2]").unwrap(), expected);
    assert_eq!(ron::from_str::<Floats>("(field: [1.5, -2.0])").unwrap(), expected);
    assert_eq!(serde_saphyr::from_str::<Floats>("field: [1.5, -2]").unwrap(), expected);
    assert_eq!(ciborium::from_reader::<Floats, _>(&cbor[..]).unwrap(), expected);
    for read in from_json::<Tagged<Floats>>(br#"{"type":"Only","field":[1.5,-2]}"#) {
        assert_eq!(read, Some(Tagged::Only(expected.clone())));
    }
}

#[test]
fn bad_numbers_are_refused_with_their_cause() {
    for (field, words) in [
        (r#""Y2F0Y2F0""#, "length 6, but each number takes 4 bytes"),
        (r#""Y2*0""#, "bad base64: invalid byte '*' at offset 2"),
        ("[1.5,null]", "expected f32"),
        ("1.5", "expected a base64 string or an array of f32"),
        // Only on the quick path does a raw control character get as far as the codec.
        ("\"AADAPw==\t\"", "bad base64"),
    ] {
        let error = refusal::<Floats>(format!(r#"{{"field":{field}}}"#).as_bytes());
        assert!(error.contains(words), "{error}");
    }
    let parser = &mut Parser::from_str("\"AADAPw==\t\"");
    assert!(Numbers::<Forgiving>::deserialize::<Vec<f32>, _>(parser).unwrap_err().is_syntax());
}

#[cfg(feature = "serde_with")]
#[test]
fn serde_with_carries_numbers_into_collections() {
    #[serde_with::serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Rows(#[serde_as(as = "Vec<Numbers<Standard>>")] Vec<Vec<f32>>);

    is_the_same_json(&Rows(vec![vec![1.5], vec![]]), &["AADAPw==", ""]);
}
