//! Data URLs and arrays of floats, as the field `body` of a JSON object.

use crate::json::SIMD;
use base64::Engine;
use harness::Contestant;
use harness::Direction::{self, Decode, Encode};
use serde::{Deserialize, Serialize};

pub const MEDIA_TYPE: &str = "image/png";

#[derive(Serialize, Deserialize)]
pub struct Object<T> {
    pub body: T,
}

#[inline]
pub fn to_json(body: impl Serialize) -> Vec<u8> {
    serde_json::to_vec(&Object { body }).unwrap()
}

#[inline]
pub fn from_json<'a, T: Deserialize<'a>>(json: &'a [u8]) -> T {
    serde_json::from_slice::<Object<T>>(json).unwrap().body
}

/// A decoding race's input as the string that it is, without timing a check.
///
/// # Safety
/// `text` is UTF-8.
#[inline]
pub unsafe fn as_str(text: &[u8]) -> &str {
    // SAFETY: passed on from the caller.
    unsafe { str::from_utf8_unchecked(text) }
}

/// An encoding race's input as floats, without a copy.
#[inline]
pub fn as_floats(bytes: &[u8]) -> &[f32] {
    // SAFETY: any four bytes are an `f32`.
    let ([], floats, []) = (unsafe { bytes.align_to() }) else { panic!("the input is unaligned") };
    floats
}

/// A contestant's result. It becomes bytes only to be checked, which is not timed.
pub struct Floats(pub Vec<f32>);

impl From<Floats> for Vec<u8> {
    fn from(floats: Floats) -> Self {
        floats.0.iter().flat_map(|float| float.to_le_bytes()).collect()
    }
}

#[inline]
fn by_data_url(url: &str) -> Vec<u8> {
    data_url::DataUrl::process(url).unwrap().decode_to_vec().unwrap().0
}

/// The one peer that reads a data URL as a browser does. Here the URL is not in JSON.
pub fn parsing_urls() -> Contestant {
    // SAFETY: a decoding race's texts are ASCII.
    Contestant::returning("data-url", |url| by_data_url(unsafe { as_str(url) }))
}

pub fn urls(direction: Direction) -> Vec<Contestant> {
    match direction {
        Encode => vec![Contestant::returning("base64 Simd", |bytes| {
            let mut url = format!("data:{MEDIA_TYPE};base64,");
            SIMD.encode_string(bytes, &mut url);
            to_json(url)
        })],
        Decode => vec![
            Contestant::returning("base64 Simd", |json| {
                let rest = from_json::<&str>(json).strip_prefix("data:").unwrap();
                let (header, data) = rest.split_once(',').unwrap();
                // `DataUrl` keeps its media type too.
                std::hint::black_box(header.strip_suffix(";base64").unwrap().to_owned());
                SIMD.decode(data).unwrap()
            }),
            Contestant::returning("data-url", |json| by_data_url(from_json(json))),
        ],
    }
}

/// To write, it is given the floats' bytes, as a cast gives them on a little-endian CPU.
pub fn floats(direction: Direction) -> Vec<Contestant> {
    vec![match direction {
        Encode => Contestant::returning("base64 Simd", |bytes| to_json(SIMD.encode(bytes))),
        Decode => Contestant::returning("base64 Simd", |json| {
            let bytes = SIMD.decode(from_json::<&str>(json)).unwrap();
            Floats(bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
        }),
    }]
}
