//! From one slice into another.

use crate::{BASE64, DATA, base64_codec, base64_simd_engine};
use base64::Engine;
use base64::engine::{GeneralPurpose, Simd, general_purpose};
use base64_codec::codec::{Base64Alphabet, Base64Codec};
use base64_simd::AsOut;
use base64ct::Encoding;
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, Job};
use simdutf::{Base64Options, ErrorCode, LastChunkHandlingOptions};

/// A contestant for `$direction`, from the names of its two slice calls.
macro_rules! both {
    ($direction:expr, $name:expr, $engine:expr, $encode:ident, $decode:ident) => {
        match $direction {
            Encode => Contestant::new($name, move |src, dst| $engine.$encode(src, dst).unwrap()),
            Decode => Contestant::new($name, move |src, dst| $engine.$decode(src, dst).unwrap()),
        }
    };
}

/// The peers whose engines are constants, by the name that they all give to one.
macro_rules! constants {
    ($direction:expr, $engine:ident) => {
        [
            both!($direction, "base64-turbo", base64_turbo::$engine, encode_slice, decode_slice),
            both!($direction, "tape-base64", tape_base64::$engine, encode, decode),
            both!($direction, "encodify", encodify::base64::$engine, encode_slice, decode_slice),
            match $direction {
                Encode => Contestant::new("base64-simd", |src, dst| {
                    base64_simd::$engine.encode(src, dst.as_out()).len()
                }),
                Decode => Contestant::new("base64-simd", |src, dst| {
                    base64_simd::$engine.decode(src, dst.as_out()).unwrap().len()
                }),
            },
        ]
    };
}

/// Every peer. The first is `base64`'s scalar engine.
pub fn slices(direction: Direction) -> Vec<Contestant> {
    let simd = base64_simd_engine();
    let mut peers = vec![
        both!(direction, "base64", BASE64, encode_slice, decode_slice),
        both!(direction, "base64 Simd", simd, encode_slice, decode_slice),
        with_base64_codec(direction, base64_codec()),
        with_data_encoding(direction, DATA.clone()),
        simdutf(direction),
        base64ct(direction),
    ];
    peers.extend(constants!(direction, STANDARD));
    peers
}

/// The alphabet of JSON Web Tokens.
pub fn url_safe_no_pad(direction: Direction) -> Vec<Contestant> {
    let simd = Simd::url_safe(general_purpose::NO_PAD);
    let codec = Base64Codec { alphabet: Base64Alphabet::Url, pad: false, ..base64_codec() };
    let mut peers = vec![
        both!(direction, "base64", general_purpose::URL_SAFE_NO_PAD, encode_slice, decode_slice),
        both!(direction, "base64 Simd", simd, encode_slice, decode_slice),
        with_base64_codec(direction, codec),
        with_data_encoding(direction, data_encoding::BASE64URL_NOPAD),
        with_simdutf(direction, Base64Options::Url),
    ];
    peers.extend(constants!(direction, URL_SAFE_NO_PAD));
    peers
}

/// The peers that decode the standard and the URL-safe symbols alike.
pub fn either() -> Vec<Contestant> {
    const ANY: encodify::base64::Base64 = encodify::base64::STANDARD.any_alphabet();
    let mut specification = DATA.specification();
    specification.translate.from.push_str("-_");
    specification.translate.to.push_str("+/");
    vec![
        Contestant::new("encodify", |src, dst| ANY.decode_slice(src, dst).unwrap()),
        with_data_encoding(Decode, specification.encoding().unwrap()),
        with_simdutf(Decode, Base64Options::DefaultOrUrl),
    ]
}

/// The peers that take any `symbols`.
pub fn custom(direction: Direction, symbols: &str) -> Vec<Contestant> {
    let alphabet = base64_turbo::Alphabet::new(symbols.as_bytes().try_into().unwrap()).unwrap();
    let turbo = base64_turbo::Engine::custom(Box::leak(Box::new(alphabet)), true);
    let mut specification = DATA.specification();
    specification.symbols = symbols.into();
    vec![
        base64_scalar(direction, symbols),
        both!(direction, "base64-turbo", turbo, encode_slice, decode_slice),
        with_data_encoding(direction, specification.encoding().unwrap()),
    ]
}

/// `base64`'s `GeneralPurpose` engine with `symbols`.
pub fn base64_scalar(direction: Direction, symbols: &str) -> Contestant {
    let alphabet = base64::alphabet::Alphabet::new(symbols).unwrap();
    let engine = GeneralPurpose::new(&alphabet, general_purpose::PAD);
    both!(direction, "base64", engine, encode_slice, decode_slice)
}

/// The one peer that runs in constant time.
pub fn base64ct(direction: Direction) -> Contestant {
    use base64ct::Base64;
    match direction {
        Encode => Contestant::new("base64ct", |src, dst| Base64::encode(src, dst).unwrap().len()),
        Decode => Contestant::new("base64ct", |src, dst| Base64::decode(src, dst).unwrap().len()),
    }
}

/// It always skips whitespace.
pub fn simdutf(direction: Direction) -> Contestant {
    with_simdutf(direction, Base64Options::Default)
}

/// Copies the text of `jobs`.
pub fn memcpy(direction: Direction, jobs: &[Job]) -> Contestant {
    let of_text = |job: &Job| {
        let text = direction.pick(&job.output, &job.input);
        direction.job(text.clone(), text.clone())
    };
    let copy = |src: &[u8], dst: &mut [u8]| {
        dst[..src.len()].copy_from_slice(src);
        src.len()
    };
    Contestant::new("memcpy", copy).on(jobs.iter().map(of_text).collect())
}

fn with_simdutf(direction: Direction, options: Base64Options) -> Contestant {
    match direction {
        Encode => Contestant::new("simdutf", move |src, dst| {
            // SAFETY: a race's room holds the longer of the bytes and the text, and more.
            unsafe { simdutf::binary_to_base64(src.as_ptr(), src.len(), dst.as_mut_ptr(), options) }
        }),
        Decode => Contestant::new("simdutf", move |src, dst| {
            let last = LastChunkHandlingOptions::Loose;
            // SAFETY: as above.
            let result = unsafe {
                simdutf::base64_to_binary(src.as_ptr(), src.len(), dst.as_mut_ptr(), options, last)
            };
            assert!(result.error == ErrorCode::Success);
            result.count
        }),
    }
}

/// Its decoder never fails, so a caller who wants valid text asks whether it was clean.
pub(crate) fn with_base64_codec(direction: Direction, codec: Base64Codec) -> Contestant {
    match direction {
        Encode => Contestant::new("base64-codec", move |src, dst| codec.encode(src, dst).unwrap()),
        Decode => Contestant::new("base64-codec", move |src, dst| {
            codec.decode(src, dst).filter(|output| output.clean).unwrap().written
        }),
    }
}

pub(crate) fn with_data_encoding(
    direction: Direction,
    encoding: data_encoding::Encoding,
) -> Contestant {
    match direction {
        Encode => Contestant::new("data-encoding", move |src, dst| {
            let len = encoding.encode_len(src.len());
            encoding.encode_mut(src, &mut dst[..len]);
            len
        }),
        Decode => Contestant::new("data-encoding", move |src, dst| {
            encoding.decode_mut(src, &mut dst[..encoding.decode_len(src.len()).unwrap()]).unwrap()
        }),
    }
}
