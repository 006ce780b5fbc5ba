//! Into a `String` or a `Vec`.

use crate::{BASE64, DATA, base64_codec, base64_simd_engine};
use base64::Engine;
use base64ct::{Base64, Encoding};
use encodify::base64::STANDARD as ENCODIFY;
use harness::Contestant;
use harness::Direction::{self, Decode, Encode};

/// The peers that return a new one. base64-codec fills one that starts empty.
pub fn allocating(direction: Direction) -> Vec<Contestant> {
    let (simd, codec) = (base64_simd_engine(), base64_codec());
    match direction {
        Encode => vec![
            Contestant::returning("base64", |src| BASE64.encode(src)),
            Contestant::returning("base64 Simd", move |src| simd.encode(src)),
            Contestant::returning("base64-codec", move |src| {
                let mut text = Vec::new();
                codec.encode_vec(src, &mut text);
                text
            }),
            Contestant::returning("base64-simd", |src| base64_simd::STANDARD.encode_to_string(src)),
            Contestant::returning("base64-turbo", |src| base64_turbo::STANDARD.encode(src)),
            Contestant::returning("base64ct", Base64::encode_string),
            Contestant::returning("data-encoding", |src| DATA.encode(src)),
            Contestant::returning("encodify", |src| ENCODIFY.encode(src)),
        ],
        Decode => vec![
            Contestant::returning("base64", |src| BASE64.decode(src).unwrap()),
            Contestant::returning("base64 Simd", move |src| simd.decode(src).unwrap()),
            Contestant::returning("base64-codec", move |src| {
                let mut bytes = Vec::new();
                assert!(codec.decode_vec(src, &mut bytes));
                bytes
            }),
            Contestant::returning("base64-simd", |src| {
                base64_simd::STANDARD.decode_to_vec(src).unwrap()
            }),
            Contestant::returning("base64-turbo", |src| {
                base64_turbo::STANDARD.decode(src).unwrap()
            }),
            Contestant::returning("base64ct", |src| {
                // SAFETY: a decoding race's texts are ASCII.
                Base64::decode_vec(unsafe { str::from_utf8_unchecked(src) }).unwrap()
            }),
            Contestant::returning("data-encoding", |src| DATA.decode(src).unwrap()),
            Contestant::returning("encodify", |src| ENCODIFY.decode(src).unwrap()),
        ],
    }
}

/// The peers that extend one.
pub fn appending(direction: Direction) -> Vec<Contestant> {
    let (simd, codec) = (base64_simd_engine(), base64_codec());
    match direction {
        Encode => vec![
            Contestant::appending_text("base64", |src, text| BASE64.encode_string(src, text)),
            Contestant::appending_text("base64 Simd", move |src, text| {
                simd.encode_string(src, text)
            }),
            Contestant::appending("base64-codec", move |src, text| codec.encode_vec(src, text)),
            Contestant::appending_text("base64-simd", |src, text| {
                base64_simd::STANDARD.encode_append(src, text);
            }),
            Contestant::appending_text("base64-turbo", |src, text| {
                base64_turbo::STANDARD.encode_string(src, text);
            }),
            Contestant::appending_text("data-encoding", |src, text| DATA.encode_append(src, text)),
            Contestant::appending_text("encodify", |src, text| {
                ENCODIFY.encode_append(src, text);
            }),
        ],
        Decode => vec![
            Contestant::appending("base64", |src, bytes| BASE64.decode_vec(src, bytes).unwrap()),
            Contestant::appending("base64 Simd", move |src, bytes| {
                simd.decode_vec(src, bytes).unwrap();
            }),
            Contestant::appending("base64-codec", move |src, bytes| {
                assert!(codec.decode_vec(src, bytes));
            }),
            Contestant::appending("base64-simd", |src, bytes| {
                base64_simd::STANDARD.decode_append(src, bytes).unwrap();
            }),
            Contestant::appending("base64-turbo", |src, bytes| {
                base64_turbo::STANDARD.decode_vec(src, bytes).unwrap();
            }),
            Contestant::appending("encodify", |src, bytes| {
                ENCODIFY.decode_append(src, bytes).unwrap();
            }),
        ],
    }
}
