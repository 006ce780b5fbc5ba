//! Padded encodings that follow one another, for which the decoder guesses each one's length.

use crate::backends::pinned;
use crate::effort::scaled;
use crate::generate::{random_bytes, shaped_specs, standard};
use crate::model::Spec;
use crate::{check, pieces};
use any64::{Decoder, Ignore, Padding};
use fastrand::Rng;

/// Runs `test` on lists of values that mostly have one length.
fn for_lists(test: impl Fn(&Spec, Vec<u8>, &mut Rng)) {
    let (shapes, rng) = (shaped_specs(), &mut Rng::with_seed(19));
    for round in 0..scaled(400).max(24) {
        let between: &[u8] = [&b""[..], b"\n", b"\r\n", b"\n\n"][round % 4];
        let spec = Spec {
            concatenated: true,
            ignore: if between.is_empty() { Ignore::Nothing } else { Ignore::LineBreaks },
            padding: [Padding::Required, Padding::Preferred, Padding::Loose][round % 3],
            ..shapes[rng.usize(..shapes.len())].clone()
        };
        let usual = [1, 2, 4, 16, 32, 200][rng.usize(..6)];
        let mut text = Vec::new();
        for _ in 0..12 {
            let len = if rng.u8(..4) == 0 { rng.usize(..2 * usual + 2) } else { usual };
            text.extend(spec.encode(&random_bytes(len, rng)));
            text.extend(between);
        }
        test(&spec, text, rng);
    }
}

#[test]
fn values_of_mostly_one_length() {
    for_lists(|spec, text, rng| {
        let decoded = check::decoding(spec, &text);
        // Without a pad, nothing marks where a value ends.
        assert!(decoded.fault.is_none() || spec.pad.is_none());
        pieces::decoding(spec, &text, rng);
    });
}

#[test]
fn a_value_that_is_damaged() {
    for_lists(|spec, mut text, rng| {
        let pads: Vec<_> = (0..text.len()).filter(|&at| Some(text[at]) == spec.pad).collect();
        let at = match rng.choice(pads) {
            Some(pad) if rng.bool() => pad - rng.usize(..2),
            _ => rng.usize(..text.len()),
        };
        let symbol = spec.symbols.as_bytes()[rng.usize(..64)];
        let replacement = [symbol, spec.pad.unwrap_or(0xFF), b'\n', 0x80][rng.usize(..4)];
        text.splice(at..at + rng.usize(..2), Some(replacement).filter(|_| rng.u8(..4) > 0));
        check::decoding(spec, &text);
        pieces::decoding(spec, &text, rng);
    });
}

#[test]
fn a_fault_after_loose_pads_reads_the_same_at_every_cut() {
    let spec = Spec { concatenated: true, padding: Padding::Loose, ..standard() };
    let rng = &mut Rng::with_seed(22);
    for text in ["AA== ", "AA==AA== ", "AA==AA=-", "AAA==\u{FEFF}"] {
        check::decoding(&spec, text.as_bytes());
        (0..20).for_each(|_| pieces::decoding(&spec, text.as_bytes(), rng));
    }
}

/// A piece that ends with its pads takes a quick path, which must remember them.
#[test]
fn whatever_follows_the_pads_comes_in_the_next_piece() {
    for (&padding, concatenated) in
        Padding::ALL.iter().flat_map(|rule| [(rule, false), (rule, true)])
    {
        let spec = Spec { padding, concatenated, ..standard() };
        for codec in &pinned(&spec.codec()) {
            for first in ["eA==", "aGk=", "Y2F0aGk=", "Y2F0"] {
                for second in ["", "=", "eW8=", "Y2F0", "*"] {
                    let (mut decoder, room) = (Decoder::new(codec), &mut [0; 16]);
                    for piece in [first, second] {
                        _ = decoder.push(piece.as_bytes(), room);
                    }
                    let expected = spec.decode([first, second].concat().as_bytes()).fault;
                    let found = decoder.finish().err().as_ref().map(check::fault);
                    assert_eq!(found, expected, "{first:?} then {second:?} with {codec:?}");
                }
            }
        }
    }
}

#[test]
fn short_values_take_no_line_ending_that_the_codec_refuses() {
    let spec = Spec { concatenated: true, ..standard() };
    for ending in ["\n", "\r\n"] {
        let text = format!("YQ==YWI=YWJjYQ=={ending}YQ==YQ==YQ==");
        assert!(check::decoding(&spec, text.as_bytes()).fault.is_some());
    }
}

#[test]
fn short_values_keep_the_rule_for_trailing_bits() {
    let spec = Spec { concatenated: true, ..standard() };
    for value in ["YR==", "YWJ="] {
        let text = format!("YQ==YWI=YQ=={value}YQ==YQ==YQ==");
        assert!(check::decoding(&spec, text.as_bytes()).fault.is_some());
    }
}
