//! The adapters' JSON Schemas.

#[cfg(feature = "serde_json")]
use super::Json;
use super::{Base64, Text};
use crate::{BitOrder, Codec, ConstAlphabet, Standard, UrlSafe};
use alloc::{borrow::Cow, format};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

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

/// A string, with the `contentEncoding` of `base64` or `base64url` if the codec writes that.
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

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        match content_encoding(A::CODEC) {
            Some(name) => json_schema!({ "type": "string", "contentEncoding": name }),
            None => json_schema!({ "type": "string" }),
        }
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

    impl<A: ConstAlphabet, T: Bytes> JsonSchemaAs<T> for Base64<A> {
        same_as!(Text<A>);
    }

    impl<A: ConstAlphabet, T: Field> JsonSchemaAs<Option<T>> for Base64<A> {
        same_as!(Option<Text<A>>);
    }
}
