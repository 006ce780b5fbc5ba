//! A field of bytes in a JSON object.

use crate::{BASE64, base64_simd_engine};
use base64::{Engine, display::Base64Display};
use harness::{Contestant, Direction};
use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize, Serializer};
use std::sync::LazyLock;

pub(crate) static SIMD: LazyLock<base64::engine::Simd> = LazyLock::new(base64_simd_engine);

/// The serde_json call that a race times.
#[derive(Clone, Copy)]
pub enum JsonCall {
    ToVec,
    FromSlice,
    FromStr,
}

impl JsonCall {
    pub fn name(self) -> &'static str {
        match self {
            Self::ToVec => "to_vec",
            Self::FromSlice => "from_slice",
            Self::FromStr => "from_str",
        }
    }

    pub fn direction(self) -> Direction {
        if let Self::ToVec = self { Direction::Encode } else { Direction::Decode }
    }
}

/// A contestant that makes `$call` on `{"body":"…"}`, with the module or type `$with` for the field.
#[macro_export]
macro_rules! json_field {
    ($name:expr, $call:expr, $with:literal) => {{
        #[derive(serde::Serialize)]
        struct Sent<'a> {
            #[serde(with = $with)]
            body: &'a [u8],
        }

        #[derive(serde::Deserialize)]
        struct Received {
            #[serde(with = $with)]
            body: Vec<u8>,
        }

        match $call {
            $crate::JsonCall::ToVec => harness::Contestant::returning($name, |body| {
                serde_json::to_vec(&Sent { body }).unwrap()
            }),
            $crate::JsonCall::FromSlice => harness::Contestant::returning($name, |json| {
                serde_json::from_slice::<Received>(json).unwrap().body
            }),
            $crate::JsonCall::FromStr => harness::Contestant::returning($name, |json| {
                // SAFETY: a decoding race's texts are ASCII.
                let json = unsafe { str::from_utf8_unchecked(json) };
                serde_json::from_str::<Received>(json).unwrap().body
            }),
        }
    }};
}

/// `base64` has no serde support, so this is what its users write: through `Display` or a `String`.
macro_rules! adapter {
    ($name:ident, $engine:expr, |$bytes:ident, $serializer:ident| $write:expr) => {
        struct $name;

        impl $name {
            fn serialize<S: Serializer>($bytes: &[u8], $serializer: S) -> Result<S::Ok, S::Error> {
                $write
            }

            fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<u8>, D::Error> {
                $engine.decode(<&str>::deserialize(from)?).map_err(D::Error::custom)
            }
        }
    };
}

adapter!(Scalar, BASE64, |bytes, to| to.collect_str(&Base64Display::new(bytes, &BASE64)));
adapter!(Simd, SIMD, |bytes, to| to.collect_str(&Base64Display::new(bytes, &*SIMD)));
adapter!(SimdByString, SIMD, |bytes, to| SIMD.encode(bytes).serialize(to));

pub fn json(call: JsonCall) -> Vec<Contestant> {
    let mut all =
        vec![json_field!("base64", call, "Scalar"), json_field!("base64 Simd", call, "Simd")];
    if let JsonCall::ToVec = call {
        all.push(json_field!("base64 Simd, by a String", call, "SimdByString"));
    }
    all
}
