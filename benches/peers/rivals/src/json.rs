//! A field of bytes, to JSON and back.

use crate::{BASE64, base64_simd_engine};
use base64::{Engine, display::Base64Display};
use harness::Contestant;
use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize, Serializer};
use std::sync::LazyLock;

static SIMD: LazyLock<base64::engine::Simd> = LazyLock::new(base64_simd_engine);

/// `base64` has no serde support, so this is what its users write: through `Display` or a `String`.
macro_rules! round_trip {
    ($name:literal, $engine:expr, |$bytes:ident, $serializer:ident| $write:expr) => {{
        #[derive(Serialize, Deserialize)]
        struct Message {
            #[serde(serialize_with = "write", deserialize_with = "read")]
            body: Vec<u8>,
        }

        fn write<S: Serializer>($bytes: &[u8], $serializer: S) -> Result<S::Ok, S::Error> {
            $write
        }

        fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
            $engine.decode(<&str>::deserialize(deserializer)?).map_err(D::Error::custom)
        }

        Contestant::returning($name, |src| {
            let json = serde_json::to_string(&Message { body: src.into() }).unwrap();
            serde_json::from_str::<Message>(&json).unwrap().body
        })
    }};
}

/// Each returns the bytes that it was given.
pub fn json() -> Vec<Contestant> {
    vec![
        round_trip!("base64", BASE64, |bytes, to| to
            .collect_str(&Base64Display::new(bytes, &BASE64))),
        round_trip!("base64 Simd", SIMD, |bytes, to| to
            .collect_str(&Base64Display::new(bytes, &*SIMD))),
        round_trip!("base64 Simd, by a String", SIMD, |bytes, to| to
            .serialize_str(&SIMD.encode(bytes))),
    ]
}
