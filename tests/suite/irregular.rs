//! Texts with ignored bytes anywhere, which go to the general loop.

use crate::effort::{scaled, thinned};
use crate::generate::{Layout, random_bytes, shaped_specs, standard};
use crate::model::Spec;
use crate::{check, pieces};
use any64::{Ignore, Padding};
use fastrand::Rng;

/// Dense, middling, and so sparse that most blocks are copied whole.
const WIDTHS: [usize; 3] = [12, 128, 1500];

/// Runs `test` on ragged texts of `pieces` joined encodings, in every shape of alphabet.
fn for_ragged(pieces: usize, test: impl Fn(&Spec, Vec<u8>, &mut Rng)) {
    let rng = &mut Rng::with_seed(11);
    for (round, spec) in shaped_specs().into_iter().enumerate() {
        // Some shapes have blanks as symbols, and garbage takes a path of its own.
        let ignore = if round % 5 == 4 { Ignore::Garbage } else { Ignore::Whitespace };
        let spec = Spec { ignore, concatenated: true, padding: Padding::Preferred, ..spec };
        let blanks: Vec<_> =
            b" \t\r\n".iter().copied().filter(|&byte| spec.ignores(byte)).collect();
        for width in thinned(WIDTHS.into_iter(), round) {
            let text: Vec<_> = (0..pieces)
                .flat_map(|_| spec.encode(&random_bytes(rng.usize(..20_000 / pieces) + 900, rng)))
                .collect();
            test(&spec, Layout::Ragged { width, gap: 2 }.apply(&text, &blanks, rng), rng);
        }
    }
}

#[test]
fn one_encoding() {
    for_ragged(1, |spec, text, _| assert_eq!(check::decoding(spec, &text).fault, None));
}

#[test]
fn pads_in_the_midst_of_a_round() {
    for_ragged(4, |spec, text, _| drop(check::decoding(spec, &text)));
}

#[test]
fn an_invalid_byte_in_the_midst_of_a_round() {
    for_ragged(1, |spec, text, rng| {
        for _ in 0..scaled(3) {
            let mut text = text.clone();
            let at = rng.usize(..text.len());
            text[at] = [0x80, b'~', spec.pad.unwrap_or(0xFF)][rng.usize(..3)];
            check::decoding(spec, &text);
        }
    });
}

/// The state machine hands each run to a kernel: within a group, between pads, and at either end.
#[test]
fn a_run_of_ignored_bytes_stands_anywhere() {
    let rng = &mut Rng::with_seed(22);
    let kinds = [(Ignore::Whitespace, b" \t\r\n"), (Ignore::Garbage, b"\x80\xC1\0*")];
    for (ignore, blanks) in kinds {
        let spec = Spec { ignore, ..standard() };
        for text in [&b"Y2F0Yw=="[..], b"Y2F0YWE=", b"Y2F0Y2F0", b"Y2F0Yx==", b"Y2F0Y"] {
            let runs = [1, 2, 3, 15, 16, 17, 63, 64, 65, 130, 260, 520, 1100];
            let places = (0..=text.len()).flat_map(|at| runs.map(|len| (at, len)));
            for (at, len) in thinned(places, rng.usize(..99)) {
                let mut run: Vec<_> = blanks.iter().copied().cycle().take(len).collect();
                for intruder in [blanks[0], b'=', b'A', 0xC1] {
                    run[rng.usize(..len)] = intruder;
                    let spaced = [&text[..at], &run, &text[at..]].concat();
                    check::decoding(&spec, &spaced);
                    pieces::decoding(&spec, &spaced, rng);
                }
            }
        }
    }
}

#[test]
fn short_texts_in_the_layouts_of_common_tools() {
    let (spec, rng) = (Spec { ignore: Ignore::Whitespace, ..standard() }, &mut Rng::with_seed(23));
    let layouts = [
        Layout::Lines { first: 60, width: 60, gap: 1 },
        Layout::Lines { first: 70, width: 70, gap: 1 },
        Layout::Lines { first: 0, width: 64, gap: 7 },
        Layout::Ragged { width: 47, gap: 1 },
    ];
    for (round, layout) in layouts.into_iter().enumerate() {
        for len in thinned(0..420, round) {
            let bytes = random_bytes(len, rng);
            let text = layout.apply(&spec.encode(&bytes), b"\n ", rng);
            assert_eq!(check::decoding(&spec, &text).bytes, bytes);
        }
    }
}
