//! Characters that decode as symbols do. The generated codecs of the other modules have them too.

use crate::backends::pinned;
use crate::check::{self, agrees, same};
use crate::effort::{for_all, thinned};
use crate::generate::*;
use crate::model::Spec;
use crate::rules::{accepts, pairs, refuses};
use any64::DecodeErrorKind::*;
use any64::{Codec, Either, Ignore, LineEnding, Padding, Standard};
use fastrand::Rng;

fn aliased(aliases: &str) -> Spec {
    Spec { aliases: aliases.into(), ..standard() }
}

fn either() -> Spec {
    Spec { padding: Padding::Preferred, ..aliased("-+_/") }
}

#[test]
fn either_alphabet_is_read_and_the_standard_one_written() {
    pairs(&either(), [0xFB, 0xFF], "+/8=");
    for text in ["-_8=", "+/8=", "-/8"] {
        accepts(&either(), text, [0xFB, 0xFF]);
        assert_eq!(Codec::<Either>::decode(text).unwrap(), [0xFB, 0xFF]);
    }
    assert_eq!(any64::decode_literal!(Codec::<Either>::VALUE, "-/8"), [0xFB, 0xFF]);
}

#[test]
fn an_alias_keeps_the_rules_of_its_symbol() {
    accepts(&aliased("!A"), "e!==", "x");
    refuses(&either(), "e_==", (TrailingBits, 1));
    refuses(&either(), "Y2F0-", (LeftoverSymbol, 4));
    refuses(&either(), "eA==-_8", (DataAfterPad, 4));
}

#[test]
fn an_alias_is_never_skipped() {
    for ignore in [Ignore::Whitespace, Ignore::Garbage] {
        let spec = &Spec { ignore, ..aliased(" +") };
        accepts(spec, "fn5 \tfn5 \n".repeat(40), "~".repeat(240));
    }
}

#[test]
fn a_bad_alias_is_refused_by_name() {
    let cases = [
        ("+-", "'+'", "is a symbol"),
        ("=A", "'='", "the pad"),
        ("\rA", r"'\r'", "CR or LF"),
        ("-+\nA", r"'\n'", "CR or LF"),
        ("éA", "'é'", "ASCII"),
        ("-+-/", "'-'", "twice"),
        ("-+-+", "'-'", "twice"),
        ("-+_-", "'-'", "not a symbol"),
        ("-=", "'='", "not a symbol"),
        ("-é", "'é'", "not a symbol"),
        ("-+_", "'_'", "pairs"),
    ];
    for (aliases, character, reason) in cases {
        let message = Codec::<Standard>::VALUE.with_aliases(aliases).unwrap_err().to_string();
        assert!(message.contains(character) && message.contains(reason), "{message}");
    }
    let message = Codec::<Either>::VALUE.with_pad('_').unwrap_err().to_string();
    assert!(message.contains("'_'") && message.contains("alias"), "{message}");
}

#[test]
fn aliases_are_a_set_that_the_other_builders_keep() {
    let (standard, either) = (Codec::<Standard>::VALUE, Codec::<Either>::VALUE);
    assert_eq!(&standard.with_aliases("_/-+").unwrap().with_padding(Padding::Preferred), either);
    assert_eq!(&either.with_padding(Padding::Required).with_aliases("").unwrap(), standard);
    assert_eq!(either.with_aliases("!A").unwrap().aliases(), "!A");
    assert_eq!(either.with_wrap(8).with_pad('.').unwrap().aliases(), "-+_/");
    assert_eq!(either.alphabet(), standard.alphabet());
    assert_ne!(either, &standard.with_padding(Padding::Preferred));
}

/// Tables are derived from the aliases too, so each set must meet every byte in a vector.
#[test]
fn derived_tables_translate_every_alias() {
    let counts = proptest::sample::select(&[1, 2, 2, 3, 8, 62][..]);
    for_all(600, (alphabets(), counts, seeds()), |(symbols, count, seed)| {
        let rng = &mut Rng::with_seed(seed);
        let spec = with_random_aliases(Spec::new(&symbols), count, rng);
        let (codecs, mut text) = (pinned(&spec.codec()), symbols.repeat(2).into_bytes());
        let at = rng.usize(..100);
        for byte in 0..=255 {
            text[at] = byte;
            let expected = spec.decode(&text);
            for codec in &codecs {
                agrees(codec.decode(&text), &expected, "decode", codec);
            }
        }
    });
}

/// The usual sets are small, and may get tables of their own.
#[test]
fn each_lone_alias_of_each_symbol() {
    for (round, spec) in shaped_specs().into_iter().step_by(2).enumerate() {
        let all = with_random_aliases(spec.clone(), 62, &mut Rng::with_seed(1));
        let text = spec.symbols.repeat(2).into_bytes();
        let bytes = spec.decode(&text).bytes;
        let choices = all
            .alias_pairs()
            .flat_map(|(alias, _)| spec.symbols.bytes().map(move |symbol| [alias, symbol]));
        for pair in thinned(choices, round) {
            let spec = Spec { aliases: pair.map(char::from).iter().collect(), ..spec.clone() };
            let mut text = text.clone();
            spec.respell(&mut text[..64], || true);
            for codec in &pinned(&spec.codec()) {
                same(&codec.decode(&text).unwrap(), &bytes, "decode", codec);
            }
        }
    }
}

#[test]
fn aliases_in_every_layout() {
    let rng = &mut Rng::with_seed(15);
    let url_safe = Spec { aliases: "+-/_".into(), ..Spec::new(&runs("AZaz09--__")) };
    let mut specs = vec![either(), url_safe];
    specs.extend(shaped_specs().into_iter().map(|spec| with_random_aliases(spec, 9, rng)));
    for (round, spec) in specs.into_iter().enumerate() {
        let layouts =
            [0, 7, 64, 76].into_iter().flat_map(|wrap| [20, 300, 9000].map(|len| (wrap, len)));
        for (wrap, len) in thinned(layouts, round) {
            let spec = Spec { wrap, line_ending: LineEnding::ALL[round % 2], ..spec.clone() };
            let bytes = random_bytes(len + rng.usize(..3), rng);
            check::encoding(&spec, &bytes);
            let mut text = spec.encode(&bytes);
            spec.respell(&mut text, || rng.bool());
            accepts(&spec, &text, &bytes);

            let ragged = Layout::Ragged { width: 40, gap: 2 }.apply(&text, b"\r\n", rng);
            accepts(&Spec { ignore: Ignore::ALL[1 + round % 3], ..spec }, ragged, &bytes);
        }
    }
}
