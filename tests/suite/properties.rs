//! Generated codecs and inputs, through every call that takes a whole input.

use crate::backends::pinned;
use crate::check;
use crate::effort::for_all;
use crate::generate::{alphabets, lengths, random_bytes, recipes, seeds, specs};
use crate::model::Spec;
use fastrand::Rng;
use proptest::prelude::Strategy;

#[test]
fn encoding_matches_the_model() {
    for_all(3000, (specs(), lengths(), seeds()), |(spec, len, seed)| {
        check::encoding(&spec, &random_bytes(len, &mut Rng::with_seed(seed)));
    });
}

#[test]
fn decoding_matches_the_model() {
    for_all(5000, (specs(), recipes(lengths())), |(spec, recipe)| {
        check::decoding(&spec, &recipe.text(&spec));
    });
}

#[test]
fn long_inputs_match_the_model() {
    for_all(100, (specs(), recipes((10_000..80_000usize).boxed())), |(spec, recipe)| {
        check::encoding(&spec, &random_bytes(recipe.len, &mut Rng::with_seed(recipe.seed)));
        check::decoding(&spec, &recipe.text(&spec));
    });
}

#[test]
fn a_codec_reads_what_it_writes() {
    for_all(1000, (specs(), lengths(), seeds()), |(spec, len, seed)| {
        let bytes = random_bytes(len, &mut Rng::with_seed(seed));
        for codec in &pinned(&spec.codec()) {
            check::same(&codec.decode(codec.encode(&bytes)).unwrap(), &bytes, "decode", codec);
        }
    });
}

/// Tables are derived from the alphabet, so each alphabet must meet every symbol and every other byte.
#[test]
fn derived_tables_translate_every_byte() {
    for_all(1500, alphabets(), |symbols| {
        let spec = Spec::new(&symbols);
        let text = symbols.repeat(2).into_bytes();
        let bytes = spec.decode(&text).bytes;
        for codec in &pinned(&spec.codec()) {
            check::same(codec.encode(&bytes).as_bytes(), &text, "encode", codec);
            check::same(&codec.decode(&text).unwrap(), &bytes, "decode", codec);
            let mut damaged = text.clone();
            for byte in (0..=255).filter(|byte| !text[..64].contains(byte)) {
                damaged[4] = byte;
                let error = codec.decode_slice(&damaged, &mut [0; 96]).err();
                assert_eq!(
                    error.and_then(|error| error.offset()),
                    Some(4),
                    "{byte} with {codec:?}"
                );
            }
        }
    });
}
