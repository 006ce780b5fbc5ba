//! The adapters under `#[derive(JsonSchema)]`.

#![cfg(not(any64_emulated))]
#![allow(dead_code, reason = "only the structs' schemas are used")]

use any64::serde::{Base64, BigEndianNumbers, Numbers, Text};
use any64::{Bcrypt, BitOrder, Codec, ConstAlphabet, DataUrl, Either, Forgiving, Mime, Pem};
use any64::{MaybeDataUrl, Standard, StandardNoPad, UrlSafe, UrlSafeNoPad};
use schemars::{JsonSchema, generate::SchemaSettings, schema_for};
use serde_json::{Value, json};

fn string() -> Value {
    json!({ "type": "string", "contentEncoding": "base64" })
}

fn nullable() -> Value {
    json!({ "type": ["string", "null"], "contentEncoding": "base64" })
}

fn schema<T: JsonSchema>() -> Value {
    schema_for!(T).to_value()
}

#[test]
fn an_encoding_is_named_only_where_the_codec_writes_it() {
    macro_rules! check {
        ($($codec:expr => $expected:expr,)+) => {$({
            struct Mine;

            impl ConstAlphabet for Mine {
                const CODEC: &'static Codec = $codec;
            }

            let schema = schema::<Text<Mine>>();
            assert_eq!(schema["type"], "string");
            let encoding = schema.get("contentEncoding").map(|name| name.as_str().unwrap());
            assert_eq!(encoding, $expected, "{:?}", Mine::CODEC);
        })+};
    }

    const fn dotted(codec: &Codec) -> Codec {
        match codec.with_pad('.') {
            Ok(codec) => codec,
            Err(_) => panic!("the pad is a symbol"),
        }
    }

    check! {
        Standard::CODEC => Some("base64"),
        Either::CODEC => Some("base64"),
        Forgiving::CODEC => Some("base64"),
        UrlSafe::CODEC => Some("base64url"),
        UrlSafeNoPad::CODEC => Some("base64url"),
        StandardNoPad::CODEC => None,
        Mime::CODEC => None,
        Pem::CODEC => None,
        Bcrypt::CODEC => None,
        &Standard::CODEC.with_bit_order(BitOrder::Lsb) => None,
        &dotted(Standard::CODEC) => None,
        &dotted(UrlSafe::CODEC) => None,
    }
}

#[test]
fn fields_describe_themselves_through_with() {
    #[derive(JsonSchema)]
    struct Record {
        #[serde(with = "Text::<Standard>")]
        text: bytes::Bytes,
        #[serde(with = "Text::<Bcrypt>")]
        other: [u8; 16],
        #[serde(default, with = "Text::<Option<Standard>>")]
        maybe: Option<Vec<u8>>,
        #[serde(with = "Base64::<Standard>")]
        base64: Vec<u8>,
        #[serde(with = "Base64::<Standard>")]
        #[schemars(with = "Option<Base64<Standard>>")]
        maybe_base64: Option<Vec<u8>>,
    }

    let schema = schema::<Record>();
    let expected = json!({
        "text": string(),
        "other": { "type": "string" },
        "maybe": { "type": ["string", "null"], "contentEncoding": "base64", "default": null },
        "base64": string(),
        "maybe_base64": nullable(),
    });
    assert_eq!(schema["properties"], expected);
    assert_eq!(schema["required"], json!(["text", "other", "base64"]));
}

#[cfg(feature = "serde_json")]
#[test]
fn json_has_the_schemas_of_text() {
    use any64::serde::Json;

    #[derive(JsonSchema)]
    struct Record {
        #[serde(with = "Json::<Standard>")]
        plain: Vec<u8>,
        #[serde(with = "Json::<Option<Standard>>")]
        maybe: Option<Vec<u8>>,
    }

    assert_eq!(schema::<Record>()["properties"], json!({ "plain": string(), "maybe": nullable() }));
    #[cfg(feature = "serde_with")]
    assert_eq!(schema::<serde_with::Schema<Vec<u8>, Json<UrlSafe>>>(), schema::<Text<UrlSafe>>());
}

#[cfg(feature = "serde_with")]
#[test]
fn the_swap_from_serde_with_keeps_the_schema() {
    #[serde_with::serde_as]
    #[derive(JsonSchema)]
    struct Record {
        #[serde_as(as = "serde_with::base64::Base64")]
        before: Vec<u8>,
        #[serde_as(as = "Text<Standard>")]
        after: Vec<u8>,
        #[serde_as(as = "Vec<Option<Text<Standard>>>")]
        list: Vec<Option<bytes::Bytes>>,
        #[serde_as(as = "Base64<Standard>")]
        base64: [u8; 2],
        #[serde_as(as = "Base64<Standard>")]
        maybe_base64: Option<Vec<u8>>,
    }

    let expected = json!({
        "before": string(),
        "after": string(),
        "list": { "type": "array", "items": nullable() },
        "base64": string(),
        "maybe_base64": nullable(),
    });
    assert_eq!(schema::<Record>()["properties"], expected);
}

#[derive(JsonSchema)]
struct Payloads {
    #[serde(with = "Text::<Standard>")]
    standard: Vec<u8>,
    #[serde(with = "Text::<Option<Standard>>")]
    maybe: Option<Vec<u8>>,
    #[serde(with = "Text::<UrlSafe>")]
    url_safe: Vec<u8>,
    #[serde(with = "Numbers::<Standard>")]
    numbers: Vec<f32>,
    #[serde(with = "Numbers::<Option<Standard>>")]
    maybe_numbers: Option<Vec<f32>>,
    url: DataUrl,
}

fn payloads(settings: SchemaSettings) -> Value {
    settings.into_generator().into_root_schema_for::<Payloads>().to_value()["properties"].take()
}

#[test]
fn openapi_3_0_gets_only_its_own_keywords() {
    let byte = json!({ "type": "string", "format": "byte" });
    let nullable_byte = json!({ "type": "string", "format": "byte", "nullable": true });
    let without_meta_schema = SchemaSettings::openapi3().with(|it| it.meta_schema = None);
    let without_transforms = SchemaSettings::openapi3().with(|it| it.transforms.clear());
    assert_eq!(payloads(without_transforms)["standard"], byte);
    for settings in [SchemaSettings::openapi3(), without_meta_schema] {
        let read = payloads(settings.clone()).to_string();
        assert!(!read.contains("contentEncoding") && !read.contains(r#""null""#), "{read}");

        let written = payloads(settings.for_serialize());
        assert_eq!([&written["standard"], &written["numbers"]], [&byte; 2]);
        assert_eq!([&written["maybe"], &written["maybe_numbers"]], [&nullable_byte; 2]);
        assert_eq!(written["url_safe"], json!({ "type": "string" }));
    }
}

#[test]
fn other_dialects_get_content_encoding() {
    for settings in [SchemaSettings::draft07(), SchemaSettings::draft2020_12()] {
        let written = payloads(settings.for_serialize());
        assert_eq!([&written["standard"], &written["numbers"]], [&string(); 2]);
        assert_eq!([&written["maybe"], &written["maybe_numbers"]], [&nullable(); 2]);
        assert_eq!(written["url_safe"]["contentEncoding"], "base64url");
        assert_eq!(written["url"]["type"], "string");
    }
}

#[test]
fn numbers_that_are_read_may_be_an_array() {
    let array = json!({ "type": "array", "items": { "type": "number" } });
    assert_eq!(
        payloads(SchemaSettings::default())["numbers"],
        json!({ "anyOf": [string(), array] })
    );
}

#[test]
fn big_endian_numbers_have_the_schemas_of_numbers() {
    assert_eq!(schema::<BigEndianNumbers<UrlSafe>>(), schema::<Numbers<UrlSafe>>());
    assert_eq!(schema::<BigEndianNumbers<Option<Pem>>>(), schema::<Numbers<Option<Pem>>>());
    #[cfg(feature = "serde_with")]
    assert_eq!(
        schema::<serde_with::Schema<Vec<f32>, BigEndianNumbers<Standard>>>(),
        schema::<Numbers<Standard>>()
    );
}

#[test]
fn either_kind_of_url_is_one_string() {
    let schema = schema::<MaybeDataUrl>();
    assert_eq!((&schema["type"], schema.get("format")), (&json!("string"), None));
}

/// The manual's way to override an `Option`'s schema.
#[test]
fn an_option_that_its_schema_lets_be_missing_reads_as_none() {
    #[derive(JsonSchema, serde::Deserialize)]
    struct Record {
        #[serde(default, with = "Base64::<Standard>")]
        #[schemars(with = "Option<Base64<Standard>>")]
        key: Option<Vec<u8>>,
    }

    assert_eq!(schema::<Record>().get("required"), None);
    assert_eq!(serde_json::from_str::<Record>("{}").unwrap().key, None);
}
