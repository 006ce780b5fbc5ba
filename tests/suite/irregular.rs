//! Texts with blanks anywhere, long enough for several rounds of compaction.

use crate::check;
use crate::effort::{scaled, thinned};
use crate::generate::{Layout, random_bytes, shaped_specs};
use crate::model::Spec;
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
fn a_stop_in_the_midst_of_a_round() {
    for_ragged(1, |spec, text, rng| {
        for _ in 0..scaled(3) {
            let mut text = text.clone();
            let at = rng.usize(..text.len());
            text[at] = [0x80, b'~', spec.pad.unwrap_or(0xFF)][rng.usize(..3)];
            check::decoding(spec, &text);
        }
    });
}
