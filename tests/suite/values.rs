//! Codecs and options as values: their traits, size, builders and getters.

use crate::generate::{STANDARD, WITH_EQUALS};
use any64::*;
use std::{collections::HashSet, error::Error, fmt::Debug};

const _: () = {
    const fn is_plain<T: Clone + Send + Sync + Debug + 'static>() {}
    const fn is_copy<T: Copy>() {}
    const fn is_error<T: Error + Clone + Eq + Send + Sync + 'static>() {}

    is_plain::<(Codec, Alphabet, Backend, Config, Encoder, Decoder)>();
    is_error::<DecodeError>();
    is_error::<EncodeError>();
    is_error::<ConfigError>();
    is_copy::<(DecodeError, EncodeError)>();
    assert!(size_of::<Result<usize, DecodeError>>() <= 16);
    assert!(size_of::<Codec>() <= 1280);
    assert!(size_of::<any64::Encoder>() <= 448 && size_of::<any64::Decoder>() <= 576);

    // An allocator of another language's, such as Python's, aligns to no more.
    assert!(align_of::<(Codec, Codec<Standard>, Alphabet, Config, Encoder, Decoder)>() <= 16);
    assert!(align_of::<(ConstantTime, Encoded, DataUrl, MaybeDataUrl)>() <= 16);
    assert!(align_of::<(EncodeReader<&[u8]>, DecodeReader<&[u8]>)>() <= 16);
    assert!(align_of::<(EncodeWriter<Vec<u8>>, DecodeWriter<Vec<u8>>)>() <= 16);
};

#[test]
fn the_builders_may_come_in_any_order() {
    let codec: Codec = WITH_EQUALS.parse().unwrap();
    assert_eq!((codec.pad(), codec.padding()), (None, Padding::Forbidden));
    let pad_last = codec.with_padding(Padding::Preferred).with_pad('.').unwrap();
    assert_eq!(pad_last, codec.with_pad('.').unwrap().with_padding(Padding::Preferred));
    assert_eq!((pad_last.pad(), pad_last.padding()), (Some('.'), Padding::Preferred));

    let wrapping = Codec::default().with_wrap(8);
    assert_eq!(wrapping.with_ignore(Ignore::Nothing).ignore(), Ignore::LineBreaks);
    assert_eq!(wrapping.with_wrap(0), Codec::default());
}

#[test]
fn codecs_differ_by_their_options_and_not_by_their_backends() {
    let presets = Codec::presets().map(|(_, preset)| preset);
    let pinned = presets.clone().flat_map(crate::backends::pinned);
    assert_eq!(pinned.collect::<HashSet<_>>().len(), presets.count());
}

#[test]
fn an_alphabet_shows_its_symbols() {
    let alphabet: Alphabet = STANDARD.parse().unwrap();
    assert_eq!(alphabet.to_string(), STANDARD);
    assert_eq!(Codec::from(alphabet), Codec::default());
    for byte in 0..=255 {
        assert_eq!(alphabet.contains(byte), STANDARD.as_bytes().contains(&byte));
    }
}

#[test]
fn options_have_their_words_with_the_default_first() {
    fn has_words<T>(all: &[T], words: &[&str])
    where
        T: Default + PartialEq + Debug + ToString + std::str::FromStr<Err = ConfigError>,
    {
        assert_eq!(all.iter().map(T::to_string).collect::<Vec<_>>(), words);
        assert_eq!(all[0], T::default());
        for (value, word) in all.iter().zip(words) {
            assert_eq!(word.to_uppercase().replace('-', "_").parse::<T>().as_ref(), Ok(value));
        }
    }

    has_words(BitOrder::ALL, &["msb", "lsb"]);
    has_words(Padding::ALL, &["required", "preferred", "tolerated", "forbidden", "loose"]);
    has_words(TrailingBits::ALL, &["reject", "ignore"]);
    has_words(Ignore::ALL, &["nothing", "line-breaks", "whitespace", "garbage"]);
    has_words(LineEnding::ALL, &["lf", "crlf"]);
}
