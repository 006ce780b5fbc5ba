//! Each match that docs/migrating.md claims, held to the other crate on every short string.

#![cfg(not(any64_emulated))]

use any64::*;
use base64::engine::general_purpose::{self as engines, NO_PAD, PAD};
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet as tables};

const SYMBOLS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";

fn strings_over(characters: &[u8], longest: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = characters.len();
    (0..=longest).flat_map(move |len| {
        (0..base.pow(len)).map(move |number| {
            (0..len).map(|at| characters[number / base.pow(at) % base]).collect()
        })
    })
}

/// Two groups of symbols and pads; one and a bit with line breaks and blanks; and each byte in a group.
fn texts(codec: &Codec) -> Vec<Vec<u8>> {
    let symbols = codec.alphabet().as_str().as_bytes();
    let (zero, ones, pad) = (symbols[0], symbols[63], codec.pad().unwrap() as u8);
    let mut texts: Vec<_> = strings_over(&[zero, ones, pad], 8).collect();
    texts.extend(strings_over(&[zero, ones, pad, b'\n', b' '], 6));
    for byte in 0..=255 {
        texts.extend([vec![zero, byte, pad, pad], vec![zero, zero, byte, pad]]);
        texts.extend([vec![zero, zero, zero, byte], vec![zero, zero, byte, zero, zero]]);
    }
    texts
}

#[track_caller]
fn writes_like(codec: &Codec, encode: impl Fn(&[u8]) -> String) {
    let bytes: Vec<u8> = (0..=255).rev().collect();
    for len in 0..=bytes.len() {
        assert_eq!(codec.encode(&bytes[..len]), encode(&bytes[..len]), "{codec:?}");
    }
}

#[track_caller]
fn reads_like<E>(codec: &Codec, decode: impl Fn(&[u8]) -> Result<Vec<u8>, E>) {
    for text in texts(codec) {
        assert_eq!(codec.decode(&text).ok(), decode(&text).ok(), "{}", text.escape_ascii());
    }
}

/// The guide's way to read half a padding.
fn without_half_padding(text: &[u8]) -> &[u8] {
    match text {
        [rest @ .., b'='] if text.len() % 4 == 3 => rest,
        _ => text,
    }
}

/// `codec` lacks only half a padding, and `Loose` adds only surplus pads.
#[track_caller]
fn is_nearly_indifferent<E>(codec: &Codec, decode: impl Fn(&[u8]) -> Result<Vec<u8>, E>) {
    let loose = codec.with_padding(Padding::Loose);
    for text in texts(codec) {
        let (expected, shown) = (decode(&text).ok(), text.escape_ascii());
        let whole = without_half_padding(&text);
        assert_eq!(codec.decode(whole).ok(), expected, "{shown}");
        assert!(whole == text || codec.decode(&text).is_err(), "{shown}");

        let pads = text.iter().rev().take_while(|&&byte| byte == b'=').count();
        let unpadded = decode(&text[..text.len() - pads]).ok();
        assert_eq!(loose.decode(&text).ok(), unpadded, "{shown}");
        assert!(expected.is_none() || expected == unpadded, "{shown}");
    }
}

#[test]
fn base64_has_exact_matches() {
    let mine = tables::Alphabet::new(SYMBOLS).unwrap();
    let dotted = tables::Alphabet::new_with_padding(SYMBOLS, tables::Symbol::new(b'.').unwrap());
    let parsed: Codec = SYMBOLS.parse().unwrap();
    let careless = |config: GeneralPurposeConfig| {
        GeneralPurpose::new(&tables::STANDARD, config.with_decode_allow_trailing_bits(true))
    };
    let rows: [(GeneralPurpose, &Codec); 13] = [
        (engines::STANDARD, Standard::CODEC),
        (engines::URL_SAFE, UrlSafe::CODEC),
        (engines::STANDARD_NO_PAD, StandardNoPad::CODEC),
        (engines::URL_SAFE_NO_PAD, UrlSafeNoPad::CODEC),
        (GeneralPurpose::new(&tables::BCRYPT, NO_PAD), Bcrypt::CODEC),
        (GeneralPurpose::new(&tables::IMAP_MUTF7, NO_PAD), Imap::CODEC),
        (GeneralPurpose::new(&tables::BIN_HEX, NO_PAD), BinHex::CODEC),
        (GeneralPurpose::new(&tables::CRYPT, NO_PAD), &Crypt::CODEC.with_bit_order(BitOrder::Msb)),
        (GeneralPurpose::new(&mine, PAD), &parsed),
        (GeneralPurpose::new(&mine, NO_PAD), &parsed.with_padding(Padding::Forbidden)),
        (GeneralPurpose::new(&dotted.unwrap(), PAD), &parsed.with_pad('.').unwrap()),
        (careless(PAD), &Standard::CODEC.with_trailing_bits(TrailingBits::Ignore)),
        (careless(NO_PAD), &StandardNoPad::CODEC.with_trailing_bits(TrailingBits::Ignore)),
    ];
    for (engine, codec) in rows {
        writes_like(codec, |bytes| engine.encode(bytes));
        reads_like(codec, |text| engine.decode(text));
    }
}

#[test]
fn indifferent_padding_differs_as_the_guide_says() {
    let rows = [
        (engines::STANDARD_PAD_INDIFFERENT, Standard::CODEC, Padding::Preferred),
        (engines::STANDARD_NO_PAD_INDIFFERENT, Standard::CODEC, Padding::Tolerated),
        (engines::URL_SAFE_PAD_INDIFFERENT, UrlSafe::CODEC, Padding::Preferred),
        (engines::URL_SAFE_NO_PAD_INDIFFERENT, UrlSafe::CODEC, Padding::Tolerated),
    ];
    for (engine, preset, padding) in rows {
        writes_like(&preset.with_padding(padding), |bytes| engine.encode(bytes));
        is_nearly_indifferent(&preset.with_padding(padding), |text| engine.decode(text));
    }
}

#[test]
fn either_differs_from_decoding_twice_as_the_guide_says() {
    let (first, second) = (engines::STANDARD_PAD_INDIFFERENT, engines::URL_SAFE_PAD_INDIFFERENT);
    let twice = |text: &[u8]| first.decode(text).or_else(|_| second.decode(text)).ok();
    writes_like(Either::CODEC, |bytes| first.encode(bytes));

    for text in strings_over(b"A+/-_=", 6).chain(texts(Either::CODEC)) {
        let has_any = |symbols: &[u8]| text.iter().any(|byte| symbols.contains(byte));
        let (ours, shown) = (Codec::<Either>::decode(&text).ok(), text.escape_ascii());
        if without_half_padding(&text) != text {
            assert_eq!(ours, None, "{shown}");
        } else if has_any(b"+/") && has_any(b"-_") {
            let unmixed = str::from_utf8(&text).unwrap().replace('-', "+").replace('_', "/");
            assert_eq!((ours, twice(&text)), (twice(unmixed.as_bytes()), None), "{shown}");
        } else {
            assert_eq!(ours, twice(&text), "{shown}");
        }
    }
    assert_eq!(twice(b"eA=").unwrap(), b"x");
}

#[test]
#[allow(deprecated, reason = "`Base64Crypt` still has users")]
fn base64ct_has_exact_matches() {
    use base64ct::*;

    #[track_caller]
    fn matches<E: Encoding>(codec: &Codec) {
        let secret = codec.constant_time();
        writes_like(codec, E::encode_string);
        writes_like(codec, |bytes| secret.encode(bytes));
        reads_like(codec, |text| E::decode(text, &mut [0; 8]).map(<[u8]>::to_vec));
        reads_like(codec, |text| secret.decode(text));
    }
    let dotted: Codec = Standard::CODEC.alphabet().as_str().replace('+', ".").parse().unwrap();
    matches::<Base64>(Standard::CODEC);
    matches::<Base64Url>(UrlSafe::CODEC);
    matches::<Base64Unpadded>(StandardNoPad::CODEC);
    matches::<Base64UrlUnpadded>(UrlSafeNoPad::CODEC);
    matches::<Base64Bcrypt>(Bcrypt::CODEC);
    matches::<Base64ShaCrypt>(Crypt::CODEC);
    matches::<Base64Crypt>(&Crypt::CODEC.with_bit_order(BitOrder::Msb));
    matches::<Base64Pbkdf2>(&dotted.with_padding(Padding::Forbidden));
}

#[test]
fn base64ct_wraps_as_the_guide_says() {
    use base64ct::{Base64, Decoder, Encoder, LineEnding::*};

    let crlf = Standard::CODEC.with_wrap(76).with_line_ending(LineEnding::Crlf);
    for (codec, ending) in [(Pem::CODEC, LF), (&crlf, CRLF)] {
        writes_like(codec, |bytes| {
            let mut room = [0; 400];
            let mut encoder =
                Encoder::<Base64>::new_wrapped(&mut room, codec.wrap(), ending).unwrap();
            encoder.encode(bytes).unwrap();
            encoder.finish().unwrap().into()
        });
    }
    for text in ["Y2F0\nZG9n", "Y2F0 ZG9n"] {
        assert_eq!(Pem::CODEC.constant_time().decode(text).unwrap(), b"catdog");
        let theirs = Decoder::<Base64>::new_wrapped(text.as_bytes(), 64);
        assert!(theirs.and_then(|mut decoder| decoder.decode(&mut [0; 6]).map(drop)).is_err());
    }
}

#[test]
fn data_encoding_has_exact_matches() {
    use data_encoding::*;

    let permissive = Mime::CODEC.with_padding(Padding::Required).with_ignore(Ignore::LineBreaks);
    let rows: [(Encoding, &Codec); 6] = [
        (BASE64, &Standard::CODEC.with_concatenated(true)),
        (BASE64URL, &UrlSafe::CODEC.with_concatenated(true)),
        (BASE64_NOPAD, StandardNoPad::CODEC),
        (BASE64URL_NOPAD, UrlSafeNoPad::CODEC),
        (BASE64_MIME_PERMISSIVE, &permissive),
        (BASE64_MIME, &permissive.with_trailing_bits(TrailingBits::Reject)),
    ];
    for (encoding, codec) in rows {
        reads_like(codec, |text| encoding.decode(text));
        writes_like(codec, |bytes| {
            let ending = if codec.wrap() > 0 && !bytes.is_empty() { "\r\n" } else { "" };
            encoding.encode(bytes).strip_suffix(ending).unwrap().to_owned()
        });
    }

    for text in texts(&permissive) {
        if let Ok(bytes) = BASE64_MIME_PERMISSIVE.decode(&text) {
            assert_eq!(Codec::<Mime>::decode(&text), Ok(bytes));
        }
    }
    assert_eq!(permissive.decode("aGVsbG8gd29ybG").unwrap_err().offset(), Some(14));
}

#[test]
fn a_specification_has_an_exact_match() {
    let mut specification = data_encoding::Specification::new();
    specification.symbols.push_str(Standard::CODEC.alphabet().as_str());
    specification.bit_order = data_encoding::BitOrder::LeastSignificantFirst;
    specification.ignore.push_str("\r\n \t\x0C");
    specification.translate = data_encoding::Translate { from: "-_".into(), to: "+/".into() };
    let codec = Standard::CODEC.with_bit_order(BitOrder::Lsb).with_ignore(Ignore::Whitespace);
    let codec = codec.with_aliases("-+_/").unwrap();
    let padded = codec.with_pad('.').unwrap().with_concatenated(true);
    for (pad, codec) in [(None, codec.with_padding(Padding::Forbidden)), (Some('.'), padded)] {
        specification.padding = pad;
        let encoding = specification.encoding().unwrap();
        writes_like(&codec, |bytes| encoding.encode(bytes));
        reads_like(&codec, |text| encoding.decode(text));
    }
}

#[test]
fn base64_simd_has_exact_matches() {
    let rows = [
        (base64_simd::STANDARD, Standard::CODEC),
        (base64_simd::URL_SAFE, UrlSafe::CODEC),
        (base64_simd::STANDARD_NO_PAD, StandardNoPad::CODEC),
        (base64_simd::URL_SAFE_NO_PAD, UrlSafeNoPad::CODEC),
    ];
    for (peer, codec) in rows {
        writes_like(codec, |bytes| peer.encode_to_string(bytes));
        reads_like(codec, |text| peer.decode_to_vec(text));
    }
    reads_like(Forgiving::CODEC, base64_simd::forgiving_decode_to_vec);
}

#[test]
fn base64_turbo_has_exact_matches() {
    use base64_turbo as turbo;

    static MINE: turbo::Alphabet =
        turbo::Alphabet::new(SYMBOLS.as_bytes().first_chunk().unwrap()).unwrap();
    let parsed: Codec = SYMBOLS.parse().unwrap();
    let rows = [
        (turbo::STANDARD, Standard::CODEC),
        (turbo::URL_SAFE, UrlSafe::CODEC),
        (turbo::STANDARD_NO_PAD, StandardNoPad::CODEC),
        (turbo::URL_SAFE_NO_PAD, UrlSafeNoPad::CODEC),
        (turbo::Engine::custom(&MINE, true), &parsed),
        (turbo::Engine::custom(&MINE, false), &parsed.with_padding(Padding::Forbidden)),
        (turbo::STANDARD_PAD_INDIFFERENT, &Standard::CODEC.with_padding(Padding::Preferred)),
        (turbo::URL_SAFE_PAD_INDIFFERENT, &UrlSafe::CODEC.with_padding(Padding::Preferred)),
    ];
    for (peer, codec) in rows {
        writes_like(codec, |bytes| peer.encode(bytes));
        reads_like(codec, |text| peer.decode(text));
        assert!((0..100).all(|len| codec.encoded_len(len) == Some(peer.encoded_len(len))));
    }
}

#[cfg(feature = "serde_with")]
#[test]
fn serde_with_differs_as_the_guide_says() {
    use ::serde::de::value::{Error, StrDeserializer};
    use any64::serde::Text;
    use serde_with::formats::{Padded, Unpadded};
    use serde_with::ser::SerializeAsWrap;
    use serde_with::{DeserializeAs, SerializeAs, base64 as peer};

    fn read<A: for<'de> DeserializeAs<'de, Vec<u8>>>(text: &[u8]) -> Result<Vec<u8>, Error> {
        A::deserialize_as(StrDeserializer::new(&String::from_utf8_lossy(text)))
    }

    fn stored<A: SerializeAs<Vec<u8>>>(len: u8) -> (String, Vec<u8>) {
        let bytes: Vec<u8> = (0..len).map(|index| !index.wrapping_mul(37)).collect();
        let field = SerializeAsWrap::<_, A>::new(&bytes);
        (serde_json::to_string(&field).unwrap(), postcard::to_allocvec(&field).unwrap())
    }

    fn matches<Peer, A: ConstAlphabet>()
    where
        Peer: SerializeAs<Vec<u8>> + for<'de> DeserializeAs<'de, Vec<u8>>,
    {
        (0..100).for_each(|len| assert_eq!(stored::<Text<A>>(len), stored::<Peer>(len)));
        reads_like(A::CODEC, read::<Text<A>>);
        is_nearly_indifferent(A::CODEC, read::<Peer>);
    }

    struct Nearest<A, const WRITES_PADS: bool>(A);

    impl<A: ConstAlphabet, const WRITES_PADS: bool> ConstAlphabet for Nearest<A, WRITES_PADS> {
        const CODEC: &'static Codec = &A::CODEC
            .with_bit_order(BitOrder::Msb)
            .with_padding(if WRITES_PADS { Padding::Preferred } else { Padding::Tolerated });
    }

    fn matches_both<Peer: peer::Alphabet, A: ConstAlphabet>() {
        matches::<peer::Base64<Peer, Padded>, Nearest<A, true>>();
        matches::<peer::Base64<Peer, Unpadded>, Nearest<A, false>>();
    }

    matches_both::<peer::Standard, Standard>();
    matches_both::<peer::UrlSafe, UrlSafe>();
    matches_both::<peer::Bcrypt, Bcrypt>();
    matches_both::<peer::ImapMutf7, Imap>();
    matches_both::<peer::BinHex, BinHex>();
    matches_both::<peer::Crypt, Crypt>();
}
