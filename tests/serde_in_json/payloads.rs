//! `DataUrl` and `Numbers`, held to what a `String` of their text does.

use crate::{as_json, formats, from_json, in_other_formats, is_the_same_json, samples};
use any64::serde::{BigEndianNumbers, Numbers};
use any64::{Codec, DataUrl, Forgiving, MaybeDataUrl, Mime, Standard};
use serde::{Deserialize, Serialize};
use serde_json::{Deserializer as Parser, json};
use std::sync::Arc;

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

#[test]
fn a_raw_control_character_in_a_url_is_bad_json() {
    for url in ["data:a/b;base64,Y2F0#x", "data:a/b;base64,Y2F0", "https://example.com/a.png"] {
        for (at, control) in (0..=url.len()).flat_map(|at| ('\0'..' ').map(move |it| (at, it))) {
            let json = format!("\"{}{control}{}\"", &url[..at], &url[at..]);
            // These words also show that the quick path is taken.
            assert!(refusal::<DataUrl>(json.as_bytes()).starts_with("bad JSON"));
            assert!(refusal::<MaybeDataUrl>(json.as_bytes()).starts_with("bad JSON"));
        }
    }
}

/// The manual names this limit.
#[test]
fn a_raw_line_feed_beside_an_escape_counts_as_an_escaped_one() {
    let json = "\"data:a\\/b;base64,Y2\nF0\"";
    assert_eq!(serde_json::from_str::<DataUrl>(json).unwrap().bytes(), b"cat");
    assert!(serde_json::from_reader::<_, DataUrl>(json.as_bytes()).unwrap_err().is_syntax());
}

#[test]
fn either_kind_of_url_is_its_string() {
    let data = |bytes: &[u8]| MaybeDataUrl::Data(DataUrl::new("a/b", bytes.into()).unwrap());
    for text in ["https://example.com/é.png", " a\n\"b\" ", "Y2F0", "data", "data.png", ""] {
        let field = MaybeDataUrl::Other(text.into());
        assert_eq!(text.parse().as_ref(), Ok(&field));
        assert_eq!([field.to_string(), format!("{field:99.1}")], [text; 2]);
        is_the_string(Holder { field }, text.into());
    }
    for field in samples().map(|bytes| data(&bytes)) {
        assert_eq!(format!("{field}").parse().as_ref(), Ok(&field));
        is_the_string(Holder { field: field.clone() }, field.to_string());
    }
    for read in from_json(br#"" DATA:a\/b;base64,Y2\nF0""#) {
        assert_eq!(read, Some(data(b"cat")));
    }
}

#[test]
fn a_damaged_data_url_is_not_taken_for_a_link() {
    for url in
        ["data:;base64,Y2*0", " Data:;base64,Y", "data:,cat", "data:", "data:;base64,Pj4 Pj4 "]
    {
        let error = url.parse::<DataUrl>().unwrap_err();
        assert_eq!(url.parse::<MaybeDataUrl>(), Err(error));
        let refusal = refusal::<MaybeDataUrl>(format!("{url:?}").as_bytes());
        assert!(refusal.starts_with(&error.to_string()), "{refusal}");
    }
    for json in [&b"\"https://\xFF\""[..], br#""https://\uD800""#, b"[104]", b"null"] {
        assert!(refusal::<MaybeDataUrl>(json).contains("expected a URL"));
    }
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
fn both_byte_orders_fill_a_shared_slice() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Record(
        #[serde(with = "Numbers::<Standard>")] Arc<[f32]>,
        #[serde(with = "BigEndianNumbers::<Standard>")] Arc<[f32]>,
    );

    let record = Record([1.5].into(), [1.5].into());
    is_the_same_json(&record, &["AADAPw==", "P8AAAA=="]);
    assert_eq!(serde_json::from_str::<Record>("[[1.5],[1.5]]").unwrap(), record);
}

#[cfg(feature = "half")]
#[test]
fn halves_in_a_plain_array_are_values_and_not_bits() {
    use half::{bf16, f16};

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Record(
        #[serde(with = "Numbers::<Standard>")] Vec<f16>,
        #[serde(with = "BigEndianNumbers::<Standard>")] Vec<bf16>,
    );

    let record = Record(vec![f16::from_f32(1.5)], vec![bf16::ONE]);
    is_the_same_json(&record, &["AD4=", "P4A="]);
    assert_eq!(serde_json::from_str::<Record>("[[1.5],[1]]").unwrap(), record);
    assert!(refusal::<Record>(b"[[70000],[]]").starts_with("70000.0 does not fit in"));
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

    #[serde_with::serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct BigRows(#[serde_as(as = "Vec<BigEndianNumbers<Standard>>")] Vec<Vec<f32>>);

    is_the_same_json(&Rows(vec![vec![1.5], vec![]]), &["AADAPw==", ""]);
    is_the_same_json(&BigRows(vec![vec![1.5]]), &["P8AAAA=="]);
}
