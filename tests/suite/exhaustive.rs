//! Every value, position, length and width, where there are few enough to try them all.

use crate::backends::pinned;
use crate::check::{self, agrees, fault, same};
use crate::effort::thinned;
use crate::generate::{random_bytes, shaped_specs, standard};
use crate::model::Spec;
use any64::{DecodeErrorKind as Kind, Ignore, LineEnding, Padding, TrailingBits};
use fastrand::Rng;

#[test]
fn every_byte_at_every_position_of_two_vectors_of_text() {
    let rng = &mut Rng::with_seed(1);
    let lenient = [Ignore::Whitespace, Ignore::Garbage].map(|ignore| Spec {
        ignore,
        padding: Padding::Preferred,
        trailing_bits: TrailingBits::Ignore,
        ..standard()
    });
    for (round, spec) in shaped_specs().iter().chain(&lenient).enumerate() {
        let (codecs, valid) = (pinned(&spec.codec()), spec.encode(&random_bytes(96, rng)));
        for position in 0..128 {
            let mut text = valid.clone();
            for byte in thinned(0..=255, round + position) {
                text[position] = byte;
                let (expected, mut bytes) = (spec.decode(&text), [0; 96]);
                for codec in &codecs {
                    let result = codec.decode_slice(&text, &mut bytes).map(|len| &bytes[..len]);
                    agrees(result, &expected, "decode_slice", codec);
                }
            }
        }
    }
}

#[test]
fn every_byte_at_every_position_of_two_vectors_of_bytes() {
    let rng = &mut Rng::with_seed(2);
    for (round, spec) in shaped_specs().iter().enumerate() {
        let codecs = pinned(&spec.codec());
        // Each byte takes every value as `step` goes round.
        let start = random_bytes(96, rng);
        for step in thinned(0..=255, round) {
            let bytes: Vec<_> = start.iter().map(|byte| byte.wrapping_add(step)).collect();
            let text = spec.encode(&bytes);
            for codec in &codecs {
                same(codec.encode(&bytes).as_bytes(), &text, "encode", codec);
            }
        }
    }
}

/// Spoils each position of `text` in turn. `text` has no pad but at its end.
fn finds_a_bad_byte_anywhere(spec: &Spec, mut text: Vec<u8>, round: usize) {
    let codecs = pinned(&spec.codec());
    let mut room = vec![0; spec.decode(&text).bytes.len()];
    let is_bad = |&byte: &u8| spec.decode(&[byte]).fault == Some((Kind::InvalidByte, 0));
    let bad: Vec<u8> = (0..=255).filter(is_bad).collect();
    for position in thinned(0..text.len(), round) {
        let good = std::mem::replace(&mut text[position], bad[(position + round) % bad.len()]);
        for codec in &codecs {
            let found = codec.decode_slice(&text, &mut room).map_err(|error| fault(&error));
            let len = text.len();
            assert_eq!(found, Err((Kind::InvalidByte, position as u64)), "of {len} with {codec:?}");
        }
        text[position] = good;
    }
}

#[test]
fn a_bad_byte_at_every_position_of_every_length() {
    let (specs, rng) = (shaped_specs(), &mut Rng::with_seed(3));
    for len in 1..=300 {
        for spec in [&specs[0], &specs[len % specs.len()]] {
            let spec = Spec { padding: Padding::Tolerated, ..spec.clone() };
            let mut text = spec.encode(&random_bytes(len * 3 / 4, rng));
            text.resize(len, spec.symbols.as_bytes()[0]);
            finds_a_bad_byte_anywhere(&spec, text, len);
        }
    }
}

#[test]
fn a_bad_byte_at_every_position_of_the_unrolled_loops() {
    let rng = &mut Rng::with_seed(4);
    for (round, spec) in shaped_specs().iter().enumerate() {
        finds_a_bad_byte_anywhere(spec, spec.encode(&random_bytes(526, rng)), round);
    }
    // Long enough to align the stores, to bypass a small cache, and to skim after a first round.
    for (wrap, len) in [(0, 1700), (0, 3300), (7, 3300), (64, 1000), (76, 1000)] {
        for &line_ending in LineEnding::ALL {
            let spec = Spec { wrap, line_ending, ..standard() };
            finds_a_bad_byte_anywhere(&spec, spec.encode(&random_bytes(len, rng)), rng.usize(..99));
        }
    }
}

#[test]
fn every_length_with_and_without_pads() {
    let rng = &mut Rng::with_seed(5);
    for (round, spec) in shaped_specs().into_iter().enumerate() {
        for len in thinned(0..=300, round) {
            let bytes = random_bytes(len, rng);
            for padding in [Padding::Required, Padding::Forbidden] {
                let spec = Spec { padding, ..spec.clone() };
                check::encoding(&spec, &bytes);
                assert_eq!(check::decoding(&spec, &spec.encode(&bytes)).bytes, bytes);
            }
        }
    }
}

#[test]
fn every_width_with_either_ending() {
    let (specs, rng) = (shaped_specs(), &mut Rng::with_seed(6));
    for wrap in 1..=200 {
        let lengths = [wrap * 3 / 4, wrap * 3 / 4 + 1, wrap * 3, 700 + wrap, 3100 + wrap];
        let kinds =
            lengths.iter().flat_map(|&len| LineEnding::ALL.iter().map(move |&end| (len, end)));
        for (len, line_ending) in thinned(kinds, wrap) {
            let spec = Spec { wrap, line_ending, ..specs[rng.usize(..specs.len())].clone() };
            let bytes = random_bytes(len, rng);
            check::encoding(&spec, &bytes);
            assert_eq!(check::decoding(&spec, &spec.encode(&bytes)).bytes, bytes);
        }
    }
}

/// Compaction looks up a shuffle for each pattern of blanks in eight bytes.
#[test]
fn every_pattern_of_blanks_in_every_part_of_a_vector() {
    let (spec, rng) = (Spec { ignore: Ignore::Whitespace, ..standard() }, &mut Rng::with_seed(7));
    let codecs = pinned(&spec.codec());
    for pattern in 0..=255u8 {
        for part in thinned(0..8, pattern.into()) {
            let mut text = spec.encode(&random_bytes(120, rng));
            text.insert(0, b'\n');
            for bit in (0..8).filter(|bit| pattern >> bit & 1 == 1) {
                text.insert(64 + part * 8 + bit, b' ');
            }
            let expected = spec.decode(&text);
            for codec in &codecs {
                agrees(codec.decode(&text), &expected, "decode", codec);
            }
        }
    }
}

/// A symbol without and with unused bits, a pad, a blank and a bad byte are all that the rules tell apart.
#[test]
fn every_short_text_under_every_rule() {
    for (round, &padding) in Padding::ALL.iter().enumerate() {
        for flags in 0..4 {
            let trailing_bits = TrailingBits::ALL[flags % 2];
            let (concatenated, ignore) = (flags >= 2, Ignore::LineBreaks);
            let spec = Spec { padding, trailing_bits, concatenated, ignore, ..standard() };
            let codecs = pinned(&spec.codec());
            for len in 0..=6 {
                for number in thinned(0..5usize.pow(len), round + flags) {
                    let text: Vec<_> =
                        (0..len).map(|at| b"A/=\n*"[number / 5usize.pow(at) % 5]).collect();
                    let expected = spec.decode(&text);
                    for codec in &codecs {
                        agrees(
                            codec.decode(&text),
                            &expected,
                            str::from_utf8(&text).unwrap(),
                            codec,
                        );
                    }
                }
            }
        }
    }
}

/// Some kernels take a long text in pieces of 16 KiB.
#[test]
fn a_bad_byte_on_either_side_of_each_piece() {
    let rng = &mut Rng::with_seed(20);
    for spec in thinned(shaped_specs().into_iter(), 0) {
        let bytes = random_bytes(24 << 10 | 2, rng);
        let valid = spec.encode(&bytes);
        for codec in &pinned(&spec.codec()) {
            check::same(&codec.decode(&valid).unwrap(), &bytes, "decode", codec);
            for at in [(16 << 10) - 1, 16 << 10, (32 << 10) - 1, 32 << 10] {
                let mut text = valid.clone();
                text[at] = 0x80;
                assert_eq!(codec.decode(&text).unwrap_err().offset(), Some(at as u64), "{codec:?}");
            }
        }
    }
}

/// Backends choose a lookup by where the symbols lie, so each edge of each choice is tried.
#[test]
fn every_character_in_place_of_the_last_symbol() {
    let Spec { symbols, .. } = standard();
    let is_free = |&last: &char| !symbols.contains(last) && !"\r\n=".contains(last);
    for last in ('\0'..='\x7F').filter(is_free) {
        let spec = Spec { symbols: format!("{}{last}", &symbols[..63]), ..standard() };
        let text = spec.encode(&[0xFF; 96]);
        for codec in pinned(&spec.codec()) {
            same(&codec.decode(&text).unwrap(), &[0xFF; 96], "decode", &codec);
        }
    }
}
