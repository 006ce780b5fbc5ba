//! The calls that few peers have: checking, in place, into an array, and formatting.

use crate::{BASE64, DATA, base64_simd_engine};
use base64::{Engine, display::Base64Display};
use base64_simd::AsOut;
use base64ct::{Base64, Encoding};
use encodify::base64::STANDARD as ENCODIFY;
use harness::Contestant;
use std::fmt::Write;

/// The peers that check a text without output. The length that they give is 0.
pub fn validating() -> Vec<Contestant> {
    vec![
        Contestant::checking("base64-simd", |text| {
            base64_simd::STANDARD.check(text).ok().map(|()| 0)
        }),
        Contestant::checking("encodify", |text| ENCODIFY.decoded_len(text).ok().map(|_| 0)),
    ]
}

/// The peers that check a text and give the length of its bytes.
pub fn measuring() -> Vec<Contestant> {
    vec![
        Contestant::checking("base64-simd", |text| {
            base64_simd::STANDARD.check(text).ok()?;
            base64_simd::STANDARD.decoded_length(text).ok()
        }),
        Contestant::checking("encodify", |text| ENCODIFY.decoded_len(text).ok()),
    ]
}

/// The peers that decode in place, skipping whitespace or not. None encodes in place.
pub fn in_place(is_skipping: bool) -> Vec<Contestant> {
    if is_skipping {
        return vec![
            Contestant::in_place("base64-simd", |text| {
                base64_simd::forgiving_decode_inplace(text).unwrap().len()
            }),
            Contestant::in_place("encodify", |text| {
                encodify::base64::MIME.decode_in_place(text).unwrap().len()
            }),
        ];
    }
    vec![
        Contestant::in_place("base64-simd", |text| {
            base64_simd::STANDARD.decode_inplace(text).unwrap().len()
        }),
        Contestant::in_place("base64ct", |text| Base64::decode_in_place(text).unwrap().len()),
        Contestant::in_place("encodify", |text| ENCODIFY.decode_in_place(text).unwrap().len()),
    ]
}

/// No peer returns an array, so these are the ones that decode into a slice with no room to spare.
pub fn arrays(len: usize) -> Vec<Contestant> {
    match len {
        16 => arrays_of::<16>(),
        32 => arrays_of::<32>(),
        64 => arrays_of::<64>(),
        _ => panic!("no array of {len} bytes races"),
    }
}

fn arrays_of<const N: usize>() -> Vec<Contestant> {
    fn filling<const N: usize>(
        name: &str,
        decode: impl Fn(&[u8], &mut [u8]) -> usize + 'static,
    ) -> Contestant {
        Contestant::returning(name, move |text| {
            let mut bytes = [0; N];
            assert!(decode(text, &mut bytes) == N);
            bytes
        })
    }
    let simd = base64_simd_engine();
    vec![
        filling::<N>("base64", |src, dst| BASE64.decode_slice(src, dst).unwrap()),
        filling::<N>("base64 Simd", move |src, dst| simd.decode_slice(src, dst).unwrap()),
        filling::<N>("base64-simd", |src, dst| {
            base64_simd::STANDARD.decode(src, dst.as_out()).unwrap().len()
        }),
        filling::<N>("base64ct", |src, dst| Base64::decode(src, dst).unwrap().len()),
        filling::<N>("encodify", |src, dst| ENCODIFY.decode_slice(src, dst).unwrap()),
        filling::<N>("tape-base64", |src, dst| tape_base64::STANDARD.decode(src, dst).unwrap()),
    ]
}

/// The peers that implement `Display`, written to a `String`.
pub fn displaying() -> Vec<Contestant> {
    let simd = base64_simd_engine();
    vec![
        Contestant::appending_text("base64", |src, text| {
            write!(text, "{}", Base64Display::new(src, &BASE64)).unwrap();
        }),
        Contestant::appending_text("base64 Simd", move |src, text| {
            write!(text, "{}", Base64Display::new(src, &simd)).unwrap();
        }),
        Contestant::appending_text("data-encoding", |src, text| {
            write!(text, "{}", DATA.encode_display(src)).unwrap();
        }),
        Contestant::appending_text("encodify", |src, text| {
            write!(text, "{}", ENCODIFY.display(src)).unwrap();
        }),
    ]
}
