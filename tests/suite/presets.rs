//! The presets' tables, written out a second time.

use crate::generate::{runs, standard};
use crate::model::Spec;
use any64::*;

fn has_name_and_table<A: ConstAlphabet>(name: &str, spec: Spec) {
    assert_eq!(Codec::<A>::VALUE, &spec.codec(), "{name}");
    assert!(Codec::presets().any(|preset| preset == (name, Codec::<A>::VALUE)), "{name}");
    for spelling in [name.to_owned(), name.to_uppercase().replace('-', "_")] {
        assert_eq!(spelling.parse::<Codec>().as_ref(), Ok(Codec::<A>::VALUE));
    }

    let bytes: Vec<u8> = (0..=255).collect();
    let (text, mut room) = (spec.encode(&bytes), [0; 400]);
    assert_eq!(Codec::<A>::encode(&bytes).as_bytes(), text);
    assert_eq!(Codec::<A>::decode(&text).unwrap(), bytes);
    assert_eq!(Codec::<A>::encode_slice(&bytes, &mut room).map(|len| &room[..len]), Ok(&text[..]));
    assert_eq!(Codec::<A>::decode_slice(&text, &mut room).map(|len| &room[..len]), Ok(&bytes[..]));
    assert_eq!(Codec::<A>::decode_array::<256>(&text).unwrap()[..], bytes);
    assert_eq!(Codec::<A>::display(&bytes).to_string().as_bytes(), text);
    assert_eq!(Codec::<A>::validate(&text), Ok(()));
    assert_eq!(Codec::<A>::validate("~").unwrap_err().offset(), Some(0));

    let (mut string, mut vector) = (String::from(">"), vec![7]);
    Codec::<A>::encode_append(&bytes, &mut string);
    Codec::<A>::decode_append(&text, &mut vector).unwrap();
    assert_eq!(
        (string.into_bytes(), vector),
        ([b">", &text[..]].concat(), [&[7], &bytes[..]].concat())
    );
}

#[test]
fn every_preset_has_its_name_and_table() {
    let unpadded = |symbols: &str| Spec { padding: Padding::Forbidden, ..Spec::new(symbols) };
    let url_safe = &runs("AZaz09--__");
    let forgiving = Spec {
        ignore: Ignore::Whitespace,
        padding: Padding::Preferred,
        trailing_bits: TrailingBits::Ignore,
        ..standard()
    };
    let mime =
        Spec { wrap: 76, line_ending: LineEnding::Crlf, concatenated: true, ..forgiving.clone() };

    has_name_and_table::<Standard>("standard", Spec::new(&runs("AZaz09++//")));
    has_name_and_table::<StandardNoPad>("standard-no-pad", unpadded(&standard().symbols));
    has_name_and_table::<UrlSafe>("url-safe", Spec::new(url_safe));
    has_name_and_table::<UrlSafeNoPad>("url-safe-no-pad", unpadded(url_safe));
    has_name_and_table::<Mime>("mime", mime);
    has_name_and_table::<Pem>("pem", Spec { wrap: 64, ignore: Ignore::Whitespace, ..standard() });
    has_name_and_table::<Forgiving>("forgiving", forgiving);
    has_name_and_table::<Bcrypt>("bcrypt", unpadded(&runs("./AZaz09")));
    has_name_and_table::<Crypt>(
        "crypt",
        Spec { bit_order: BitOrder::Lsb, ..unpadded(&runs("./09AZaz")) },
    );
    has_name_and_table::<Imap>("imap", unpadded(&runs("AZaz09+,")));
    has_name_and_table::<BinHex>("binhex", unpadded(&runs("!-0689@NPVX[`fhmpr")));
    has_name_and_table::<Either>(
        "either",
        Spec { aliases: "-+_/".into(), padding: Padding::Preferred, ..standard() },
    );
    assert_eq!(Codec::presets().count(), 12);
}

#[test]
fn base64url_is_another_name_for_url_safe() {
    for name in ["base64url", "Base64URL"] {
        assert_eq!(name.parse::<Codec>().as_ref(), Ok(UrlSafe::CODEC));
    }
}
