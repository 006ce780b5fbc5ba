//! A hint is true: following it changes the codec, gets past the fault, and gives the right bytes.

use crate::effort::thinned;
use crate::generate::{runs, standard};
use crate::model::Spec;
use any64::*;

/// `codec` with each option that `hint` names, all of which must be new to it.
fn following(hint: &str, codec: &Codec) -> Option<Codec> {
    let with_symbols_of = |preset: &Codec| {
        Codec::new(*preset.alphabet())
            .with_padding(codec.padding())
            .with_trailing_bits(codec.trailing_bits())
            .with_ignore(codec.ignore())
            .with_concatenated(codec.concatenated())
            .with_aliases(preset.aliases())
            .unwrap()
    };
    let mut followed = None;
    for word in hint.split('`').skip(1).step_by(2).filter(|&word| word != "+") {
        let before = followed.as_ref().unwrap_or(codec);
        let sets = |key: &str| hint.contains(&format!("set {key} to `{word}`"));
        let after = match word {
            "concatenated" => before.with_concatenated(true),
            _ if sets("pad") => before.with_pad(word.parse().unwrap()).unwrap(),
            _ if sets("padding") => before.with_padding(word.parse().unwrap()),
            _ if sets("ignore") => before.with_ignore(word.parse().unwrap()),
            _ if sets("trailing_bits") => before.with_trailing_bits(word.parse().unwrap()),
            _ => with_symbols_of(&word.parse().unwrap()),
        };
        assert_ne!(&after, before, "the codec already follows {hint:?}");
        followed = Some(after);
    }
    followed
}

#[track_caller]
fn hint(codec: &Codec, text: impl AsRef<[u8]>) -> Option<&'static str> {
    codec.decode(text).unwrap_err().hint()
}

#[test]
fn following_a_hint_gives_the_bytes() {
    let dotted = &Standard::CODEC.with_pad('.').unwrap();
    let cases: [(&Codec, &str, &str, &[u8]); 21] = [
        (Standard::CODEC, "Y2F0\r\nZG9n", "line-breaks", b"catdog"),
        (Standard::CODEC, "Y2F0ZG\n9n", "line-breaks", b"catdog"),
        (Standard::CODEC, "Y2F0 ZG9n", "whitespace", b"catdog"),
        (UrlSafe::CODEC, "\tY2F0", "whitespace", b"cat"),
        (Standard::CODEC, "fn5-", "url-safe", b"~~~"),
        (Standard::CODEC, "-_8=", "url-safe", b"\xFB\xFF"),
        (UrlSafe::CODEC, "Pz8/", "standard", b"???"),
        (Standard::CODEC, "+_8=", "either", b"\xFB\xFF"),
        (UrlSafe::CODEC, "-/8=", "either", b"\xFB\xFF"),
        (dotted, "eA==", "=", b"x"),
        (Standard::CODEC, "aGk", "preferred", b"hi"),
        (Standard::CODEC, "eA=", "loose", b"x"),
        (Forgiving::CODEC, "eA=", "loose", b"x"),
        (Standard::CODEC, "Y2F0cw====", "loose", b"cats"),
        (Mime::CODEC, "Y2F0=", "loose", b"cat"),
        (StandardNoPad::CODEC, "aGk=", "tolerated", b"hi"),
        (StandardNoPad::CODEC, "Y2F0=", "loose", b"cat"),
        (Standard::CODEC, "aGk=eW8=", "concatenated", b"hiyo"),
        (Standard::CODEC, "eA=eA==", "concatenated", b"xx"),
        (Mime::CODEC, "eA=eA", "loose", b"xx"),
        (Standard::CODEC, "aGl=", "ignore", b"hi"),
    ];
    for (codec, text, word, bytes) in cases {
        let hint = hint(codec, text).unwrap();
        assert!(hint.contains(&format!("`{word}`")), "{text:?}: {hint}");
        assert_eq!(following(hint, codec).unwrap().decode(text).as_deref(), Ok(bytes), "{hint}");
    }
}

#[test]
fn every_hint_gets_past_its_fault() {
    let rules = Padding::ALL.iter().flat_map(|&padding| (0..16).map(move |flags| (padding, flags)));
    for (round, (padding, flags)) in rules.enumerate() {
        let alphabet = if flags & 8 == 0 { standard() } else { Spec::new(&runs("AZaz09--__")) };
        let (trailing_bits, ignore) = (TrailingBits::ALL[flags & 1], Ignore::ALL[flags >> 1 & 1]);
        let concatenated = flags & 4 != 0;
        let codec = Spec { padding, trailing_bits, ignore, concatenated, ..alphabet }.codec();
        for len in 1..=5 {
            for number in thinned(0..7usize.pow(len), round) {
                let text: Vec<_> =
                    (0..len).map(|at| b"AB=\n -/"[number / 7usize.pow(at) % 7]).collect();
                let Err(error) = codec.validate(&text) else { continue };
                let Some(followed) = error.hint().and_then(|hint| following(hint, &codec)) else {
                    continue;
                };
                // No alphabet helps a text that mixes two, and armour is to be removed.
                if followed.alphabet() != codec.alphabet()
                    && (text.contains(&b'-') && text.contains(&b'/') || text.contains(&b'='))
                {
                    continue;
                }
                let place = |error: DecodeError| (error.offset(), error.kind());
                let next = followed.validate(&text).err().map(place);
                assert_ne!(next, Some(place(error)), "{error:?} in {}", text.escape_ascii());
            }
        }
    }
}

#[test]
fn no_hint_leads_to_junk() {
    for (_, codec) in Codec::presets() {
        for byte in 0..=255 {
            let hint = codec.decode([byte]).err().and_then(|error| error.hint());
            assert!(!hint.unwrap_or_default().contains("garbage"));
        }
    }
    let data_url = hint(Standard::CODEC, "data:image/jpeg;base64,Y2F0").unwrap();
    assert!(data_url.contains("follows the comma") && !data_url.contains('`'), "{data_url}");

    let lines = Standard::CODEC.with_padding(Padding::Preferred).with_ignore(Ignore::LineBreaks);
    assert_eq!(hint(&lines, "aGk\neW8\n"), None);
    assert!(hint(StandardNoPad::CODEC, "YQ\nYg\n").unwrap().starts_with("if each line is a value"));
    assert!(
        hint(Pem::CODEC, "-----BEGIN X-----\nY2F0").unwrap().starts_with("of armour, pass only")
    );

    // The text was cut short, or its other symbols mean something else in the RFC's alphabets.
    assert_eq!(hint(Standard::CODEC, "aGVsbG8gd29ybG"), None);
    assert_eq!(hint(Standard::CODEC, "Y2F0Z="), None);
    assert_eq!(hint(Bcrypt::CODEC, "YE+i"), None);
    assert_eq!(hint(&Standard::CODEC.with_bit_order(BitOrder::Lsb), "fn5-"), None);
}

#[test]
fn what_may_follow_a_pad_is_not_taken_for_symbols() {
    for codec in [Mime::CODEC, Pem::CODEC, Forgiving::CODEC] {
        for ending in ["-- \nDemoList", "________\nDemoList", "--ab12--", "-----END X-----"] {
            assert_eq!(hint(codec, format!("Y2F0cw==\n{ending}\n")), None, "{ending}");
        }
    }
    for codec in [Standard::CODEC, &Standard::CODEC.with_concatenated(true)] {
        assert!(!format!("{:?}", codec.decode("Y2F0cw== ZG9ncw==")).contains('+'));
    }
    assert_eq!(hint(&UrlSafe::CODEC.with_concatenated(true), "Y2F0cw==/usr"), None);
}

/// A decoder has not seen the rest of the text, so it cannot know that.
#[test]
fn another_alphabet_is_offered_only_for_one_whole_encoding() {
    for (codec, text) in [
        (Standard::CODEC, "API_KEY=Y2F0ZG9n"),
        (Pem::CODEC, "Y2F0\n-- \nDemoList"),
        (UrlSafe::CODEC, "usr/Y2F0"),
    ] {
        let (condition, _) = hint(codec, text).unwrap().split_once('`').unwrap();
        assert!(condition.contains("if all of") && condition.contains("is one encoding"));
    }
}

#[test]
fn a_text_in_one_alphabet_needs_only_that_preset() {
    for (codec, text, name) in
        [(Standard::CODEC, "fn5-", "url-safe"), (UrlSafe::CODEC, "fn5+", "standard")]
    {
        assert!(hint(codec, text).unwrap().contains(name));
        assert_eq!(name.parse::<Codec>().unwrap().decode(text).unwrap(), b"~~~");
    }
}

#[test]
fn a_space_is_taken_for_a_plus_only_where_that_is_a_symbol() {
    assert!(hint(Standard::CODEC, "fn5 ").unwrap().contains("`+`"));
    assert!(!format!("{:?}", Codec::<UrlSafe>::decode("fn5 ")).contains('+'));
}

#[test]
fn debug_shows_the_hint_and_display_does_not() {
    for text in ["Y2F0\n", "fn5-", "Y2F0=", "aGk=eW8=", "aGk", "aGl="] {
        let error = any64::decode(text).unwrap_err();
        let (message, hint) = (error.to_string(), error.hint().unwrap());
        assert!(!message.contains('`'), "{message}");
        assert!(format!("{error:?}").contains(&format!("{message}; hint: {hint}")));
    }
    let error = Codec::<Standard>::encode_slice(b"hi", &mut []).unwrap_err();
    assert!(!error.to_string().contains('`'));
    assert!(format!("{error:?}").contains(error.hint().unwrap()));
}

#[test]
fn codecs_that_meet_the_same_fault_give_equal_errors() {
    let errors = [Standard::CODEC, Mime::CODEC, Crypt::CODEC].map(|codec| codec.decode("Y2*0"));
    assert_eq!(std::collections::HashSet::from(errors).len(), 1);
}
