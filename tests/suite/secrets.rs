//! The constant-time calls give what the model and the ordinary calls give. `.ci/constant-time`
//! checks that they are constant-time.

use crate::backends::pinned;
use crate::check::{FILL, same, untouched};
use crate::effort::{for_all, thinned};
use crate::generate::{alphabets, lengths, random_bytes, recipes, seeds, shaped_specs};
use crate::generate::{specs, standard};
use crate::guarded::{Edge, Guarded};
use crate::model::Spec;
use any64::ConstantTimeError::{InputTooShort, InvalidText, OutputTooSmall};
use any64::{BitOrder, Codec, Ignore, Padding, Pem, Standard, TrailingBits};
use fastrand::Rng;
use proptest::prelude::Strategy;
use std::io;

fn encodes(codec: &Codec, bytes: &[u8], text: &[u8]) {
    let secret = codec.constant_time();
    same(secret.encode(bytes).as_bytes(), text, "encode", codec);
    for room in [text.len().saturating_sub(1), text.len(), text.len() + 70] {
        let mut dst = vec![FILL; room];
        let result = secret.encode_slice(bytes, &mut dst);
        assert_eq!(result, codec.encode_slice(bytes, &mut vec![0; room]), "{codec:?}");
        let (written, rest) = dst.split_at(result.unwrap_or(0));
        same(written, &text[..written.len()], "encode_slice", codec);
        untouched(rest, "encode_slice", codec);
    }
}

/// `bytes` is `None` for a text that is invalid.
fn decodes(codec: &Codec, text: &[u8], bytes: Option<&[u8]>) {
    let (secret, expected) = (codec.constant_time(), bytes.ok_or(InvalidText));
    let context = || format!("\"{}\" with {codec:?}", text[..text.len().min(99)].escape_ascii());
    assert_eq!(codec.decode(text).ok().as_deref(), bytes, "{}", context());
    assert_eq!(secret.decode(text).as_deref().map_err(|&error| error), expected, "{}", context());

    let len = bytes.map_or(codec.max_decoded_len(text.len()), <[u8]>::len);
    for room in [len / 2, len.saturating_sub(1), len, len + 70] {
        let mut dst = vec![FILL; room];
        let result = secret.decode_slice(text, &mut dst);
        let fitting = expected.and(if room < len { Err(OutputTooSmall) } else { expected });
        assert_eq!(result.map(|len| &dst[..len]), fitting, "{}", context());
        let zeros = || dst.iter().take_while(|&&byte| byte == 0).count();
        untouched(&dst[result.unwrap_or_else(|_| zeros())..], "decode_slice", codec);
    }

    let array = expected.and_then(|bytes| {
        <[u8; 2]>::try_from(bytes).or(Err(if len < 2 { InputTooShort } else { OutputTooSmall }))
    });
    assert_eq!(secret.decode_array(text), array, "{}", context());
}

fn decodes_as_the_model(spec: &Spec, codecs: &[Codec], text: &[u8]) {
    let decoded = spec.decode(text);
    for codec in codecs {
        decodes(codec, text, decoded.fault.is_none().then_some(&decoded.bytes));
    }
}

#[test]
fn encoding_matches_the_model() {
    for_all(1500, (specs(), lengths(), seeds()), |(spec, len, seed)| {
        let bytes = random_bytes(len / 4, &mut Rng::with_seed(seed));
        let text = spec.encode(&bytes);
        pinned(&spec.codec()).iter().for_each(|codec| encodes(codec, &bytes, &text));
    });
}

#[test]
fn decoding_matches_the_model() {
    for_all(
        2500,
        (specs(), recipes(lengths().prop_map(|len| len / 4).boxed())),
        |(spec, recipe)| {
            decodes_as_the_model(&spec, &pinned(&spec.codec()), &recipe.text(&spec));
        },
    );
}

/// Every text of up to six characters of these kinds, under every rule.
#[test]
fn the_rules_are_the_ordinary_ones() {
    let mut round = 0;
    for &padding in Padding::ALL {
        for (ignore, concatenated) in [Ignore::Nothing, Ignore::LineBreaks]
            .into_iter()
            .flat_map(|ignore| [(ignore, false), (ignore, true)])
        {
            let spec = Spec { padding, ignore, concatenated, ..standard() };
            let codecs = [spec.codec()];
            round += 1;
            for len in 0..=6 {
                for number in thinned(0..1usize << (2 * len), round) {
                    let text: Vec<_> =
                        (0..len).map(|at| b"A/=\n"[number >> (2 * at) & 3]).collect();
                    decodes_as_the_model(&spec, &codecs, &text);
                }
            }
        }
    }
}

#[test]
fn every_trailing_bit_is_checked() {
    for &bit_order in BitOrder::ALL {
        for &trailing_bits in TrailingBits::ALL {
            let spec = Spec { bit_order, trailing_bits, padding: Padding::Loose, ..standard() };
            let codecs = pinned(&spec.codec());
            for before in [1, 2, 61, 62, 65, 66] {
                for bit in 0..6 {
                    let mut text = vec![b'/'; before];
                    text.push(spec.symbols.as_bytes()[1 << bit]);
                    decodes_as_the_model(&spec, &codecs, &text);
                }
            }
        }
    }
}

/// Runs and rows are derived from the alphabet and its aliases, so each must meet every byte.
#[test]
fn every_byte_is_told_apart() {
    for_all(100, (alphabets(), seeds()), |(symbols, seed)| {
        let (plain, rng) = (Spec::new(&symbols).codec(), &mut Rng::with_seed(seed));
        let is_free = |&byte: &u8| !symbols.contains(char::from(byte)) && !b"\r\n=".contains(&byte);
        let mut pairs = String::new();
        for alias in (0..128).filter(is_free).step_by(rng.usize(1..40)) {
            pairs.extend([alias, symbols.as_bytes()[rng.usize(..64)]].map(char::from));
        }
        let ignore = Ignore::ALL[rng.usize(..Ignore::ALL.len())];
        let codec = plain.with_aliases(&pairs).unwrap().with_ignore(ignore);
        // These options keep the text valid whether the byte is a symbol or is skipped.
        for codec in &pinned(
            &codec.with_padding(Padding::Preferred).with_trailing_bits(TrailingBits::Ignore),
        ) {
            for byte in 0..=255 {
                let mut text = [symbols.as_bytes(), &symbols.as_bytes()[..4]].concat();
                text[rng.usize(..68)] = byte;
                let found = codec.constant_time().decode(&text).ok();
                assert_eq!(found, codec.decode(&text).ok(), "{byte} with {codec:?}");
            }
        }
    });
}

#[test]
fn a_bad_byte_is_found_anywhere() {
    let spec =
        Spec { padding: Padding::Forbidden, trailing_bits: TrailingBits::Ignore, ..standard() };
    for codec in &pinned(&spec.codec()) {
        for len in thinned(1..140, 0) {
            for (at, bad) in (0..len).flat_map(|at| [(at, b'*'), (at, b'A' | 0x80)]) {
                let mut text = vec![b'/'; len];
                text[at] = bad;
                let result = codec.constant_time().decode_slice(&text, &mut [0; 105]);
                assert_eq!(result, Err(InvalidText), "at {at} of {len} with {codec:?}");
            }
        }
    }
}

#[test]
fn nothing_outside_the_slices_is_touched() {
    let (mut input, mut output) = (Guarded::new(1000), Guarded::new(1000));
    let rng = &mut Rng::with_seed(15);
    let layouts = [(0, Padding::Forbidden), (0, Padding::Required), (64, Padding::Required)];
    for (wrap, padding) in layouts {
        for len in 0..=300 {
            let spec = Spec { wrap, padding, ..standard() };
            let bytes = random_bytes(len, rng);
            let text = spec.encode(&bytes);
            for codec in &pinned(&spec.codec()) {
                for edge in [Edge::Start, Edge::End] {
                    let (src, dst) = (input.holding(edge, &bytes), output.flush(edge, text.len()));
                    assert_eq!(codec.constant_time().encode_slice(src, dst), Ok(text.len()));
                    same(dst, &text, "encode_slice", codec);
                    let (src, dst) = (input.holding(edge, &text), output.flush(edge, len));
                    assert_eq!(codec.constant_time().decode_slice(src, dst), Ok(len));
                    same(dst, &bytes, "decode_slice", codec);
                }
            }
        }
    }
}

#[test]
fn each_shape_codes_all_its_symbols() {
    for spec in shaped_specs() {
        let bytes = spec.decode(spec.symbols.as_bytes()).bytes;
        for codec in &pinned(&spec.codec()) {
            encodes(codec, &bytes, spec.symbols.as_bytes());
            decodes(codec, spec.symbols.as_bytes(), Some(&bytes));
        }
    }
}

#[test]
fn messages_hold_no_data() {
    let secret = Codec::<Pem>::VALUE.constant_time();
    assert_eq!(
        format!("{secret:?}"),
        format!("ConstantTime {{ codec: {:?} }}", Codec::<Pem>::VALUE)
    );

    let error =
        |text: &str| Codec::<Standard>::VALUE.constant_time().decode_array::<2>(text).unwrap_err();
    let cases = [
        ("aG*=", "the text is not valid base64", InvalidText, io::ErrorKind::InvalidData),
        (
            "Y2F0",
            "the text holds more bytes than the output has room for",
            OutputTooSmall,
            io::ErrorKind::InvalidInput,
        ),
        (
            "eA==",
            "the text holds too few bytes to fill the output",
            InputTooShort,
            io::ErrorKind::InvalidData,
        ),
    ];
    for (text, message, expected, kind) in cases {
        assert_eq!((error(text), error(text).to_string()), (expected, message.into()));
        assert_eq!(io::Error::from(error(text)).kind(), kind);
    }
}
