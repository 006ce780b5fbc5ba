//! The adapters' JSON Schemas.

#[cfg(feature = "serde_json")]
use super::Json;
use super::{Base64, BigEndianNumbers, Numbers, Text};
use crate::{BitOrder, Codec, ConstAlphabet, DataUrl, MaybeDataUrl, Standard, UrlSafe};
use alloc::{borrow::Cow, format};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use schemars::{consts::meta_schemas, transform::AddNullable};

/// The name in RFC 4648 of what `codec` writes, if it has one.
fn content_encoding(codec: &Codec) -> Option<&'static str> {
    if codec.wrap() > 0 || codec.bit_order() != BitOrder::Msb {
        return None;
    }
    let writes_pads = codec.encoded_len(1) == Some(4);
    let is_padded = writes_pads && codec.pad() == Some('=');
    if codec.alphabet() == Standard::CODEC.alphabet() {
        is_padded.then_some("base64")
    } else if codec.alphabet() == UrlSafe::CODEC.alphabet() {
        // The RFC lets this one go unpadded, as it mostly does.
        (is_padded || !writes_pads).then_some("base64url")
    } else {
        None
    }
}

/// Whether `generator` writes OpenAPI 3.0, in which `contentEncoding` is not a valid keyword.
fn is_openapi_3_0(generator: &SchemaGenerator) -> bool {
    // Some users clear the meta-schema. They keep the transform to `nullable`, which no other
    // dialect has.
    let settings = generator.settings();
    settings.meta_schema.as_deref() == Some(meta_schemas::OPENAPI3)
        || settings.transforms.iter().any(|transform| transform.is::<AddNullable>())
}

/// A string, with the `contentEncoding` of `base64` or `base64url` if the codec writes that.
///
/// OpenAPI 3.0 gets the `format` of `byte` for `base64`, and a plain string for the rest.
impl<A: ConstAlphabet> JsonSchema for Text<A> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        content_encoding(A::CODEC).unwrap_or("string").into()
    }

    fn schema_id() -> Cow<'static, str> {
        format!("any64::{}", <Self as JsonSchema>::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        match (content_encoding(A::CODEC), is_openapi_3_0(generator)) {
            (Some(name), false) => json_schema!({ "type": "string", "contentEncoding": name }),
            (Some("base64"), true) => json_schema!({ "type": "string", "format": "byte" }),
            _ => json_schema!({ "type": "string" }),
        }
    }
}

/// What is written is the string of [`Text`]. What is read may also be an array of numbers.
impl<A: ConstAlphabet> JsonSchema for Numbers<A> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("numbers_in_{}", <Text<A> as JsonSchema>::schema_name()).into()
    }

    fn schema_id() -> Cow<'static, str> {
        format!("any64::{}", <Self as JsonSchema>::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let string = <Text<A> as JsonSchema>::json_schema(generator);
        if generator.contract().is_serialize() {
            return string;
        }
        json_schema!({ "anyOf": [string, { "type": "array", "items": { "type": "number" } }] })
    }
}

/// A string with a description. It has no `format` of `uri`, which would refuse some that are read.
impl<B> JsonSchema for DataUrl<B> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "DataUrl".into()
    }

    fn schema_id() -> Cow<'static, str> {
        "any64::DataUrl".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "type": "string",
            "description": "A base64 data URL: data:<media type>;base64,<data>",
        })
    }
}

/// A string with a description, and no `format`, since any other text is read too.
impl JsonSchema for MaybeDataUrl {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "MaybeDataUrl".into()
    }

    fn schema_id() -> Cow<'static, str> {
        "any64::MaybeDataUrl".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "type": "string",
            "description": "A URL. A data URL must be base64: data:<media type>;base64,<data>",
        })
    }
}

/// The methods of `JsonSchema` or `JsonSchemaAs`, for the schema of `$type`.
macro_rules! same_as {
    ($type:ty) => {
        fn inline_schema() -> bool {
            <$type as JsonSchema>::inline_schema()
        }

        fn schema_name() -> Cow<'static, str> {
            <$type as JsonSchema>::schema_name()
        }

        fn schema_id() -> Cow<'static, str> {
            <$type as JsonSchema>::schema_id()
        }

        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            <$type as JsonSchema>::json_schema(generator)
        }
    };
}

impl<A: ConstAlphabet> JsonSchema for Text<Option<A>> {
    same_as!(Option<Text<A>>);
}

#[cfg(feature = "serde_json")]
impl<A: ConstAlphabet> JsonSchema for Json<A> {
    same_as!(Text<A>);
}

#[cfg(feature = "serde_json")]
impl<A: ConstAlphabet> JsonSchema for Json<Option<A>> {
    same_as!(Option<Text<A>>);
}

impl<A: ConstAlphabet> JsonSchema for Base64<A> {
    same_as!(Text<A>);
}

impl<A: ConstAlphabet> JsonSchema for Numbers<Option<A>> {
    same_as!(Option<Numbers<A>>);
}

impl<A: ConstAlphabet> JsonSchema for BigEndianNumbers<A> {
    same_as!(Numbers<A>);
}

impl<A: ConstAlphabet> JsonSchema for BigEndianNumbers<Option<A>> {
    same_as!(Option<Numbers<A>>);
}

#[cfg(feature = "serde_with")]
mod with {
    use super::*;
    use crate::serde::field::{Field, sealed::Bytes};
    use serde_with::schemars_1::JsonSchemaAs;

    impl<A: ConstAlphabet, T: ?Sized> JsonSchemaAs<T> for Text<A> {
        same_as!(Text<A>);
    }

    #[cfg(feature = "serde_json")]
    impl<A: ConstAlphabet, T: ?Sized> JsonSchemaAs<T> for Json<A> {
        same_as!(Text<A>);
    }

    impl<A: ConstAlphabet, T: ?Sized> JsonSchemaAs<T> for Numbers<A> {
        same_as!(Numbers<A>);
    }

    impl<A: ConstAlphabet, T: ?Sized> JsonSchemaAs<T> for BigEndianNumbers<A> {
        same_as!(Numbers<A>);
    }

    impl<A: ConstAlphabet, T: Bytes> JsonSchemaAs<T> for Base64<A> {
        same_as!(Text<A>);
    }

    impl<A: ConstAlphabet, T: Field> JsonSchemaAs<Option<T>> for Base64<A> {
        same_as!(Option<Text<A>>);
    }
}
