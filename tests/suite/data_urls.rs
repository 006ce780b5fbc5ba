//! `DataUrl`, held to what a browser reads.

use any64::DataUrlError::{self, Data, MediaType, NoComma, NotADataUrl, NotBase64};
use any64::{DataUrl, DecodeErrorKind as Kind};

fn parse(url: &str) -> Result<DataUrl, DataUrlError> {
    url.parse()
}

#[test]
fn it_reads_what_a_browser_does() {
    for (url, media_type, bytes) in [
        ("DATA:image/png;BASE64,Y2F0", "image/png", "cat"),
        ("data:;base64, aG\tk#x", "", "hi"),
        ("data:;base64,aGk%3D", "", "hi"),
        ("data:;base64,aGk%3\r\nd", "", "hi"),
        ("data:;base64,%59%32%20F0#%", "", "cat"),
        ("data:;base64,aGl", "", "hi"),
        ("data:;base64,", "", ""),
        (
            "\0 da\nta: Text/Plain; a=\"b%20c\" ; ba\tse64 ,Y2F0 \x1F",
            "Text/Plain; a=\"b%20c\"",
            "cat",
        ),
        ("data:a;base64;base64,Y2F0", "a;base64", "cat"),
        ("data:a\r\n/b\0\u{85}é;base64,Y2F0", "a/b%00%C2%85é", "cat"),
    ] {
        let read = parse(url).unwrap();
        assert_eq!((read.media_type(), read.bytes()), (media_type, bytes.as_bytes()), "{url:?}");
        assert_eq!(parse(&read.to_string()), Ok(read));
    }
}

#[test]
fn other_texts_are_told_apart_from_bad_base64() {
    for (url, error, words) in [
        ("https://example.com/a.png", NotADataUrl, "not a data URL"),
        ("Y2F0", NotADataUrl, "not a data URL"),
        ("", NotADataUrl, "not a data URL"),
        ("data :;base64,Y2F0", NotADataUrl, "not a data URL"),
        ("data:image/png;base64", NoComma, "no comma"),
        ("data:a#b;base64,Y2F0", NoComma, "no comma"),
        ("data:text/plain,cat", NotBase64, "is not base64"),
        ("data:base64,Y2F0", NotBase64, "is not base64"),
        ("data:;base64;a=b,Y2F0", NotBase64, "is not base64"),
        ("data:a,b;base64,Y2F0", NotBase64, "is not base64"),
    ] {
        assert_eq!(parse(url), Err(error), "{url:?}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_fault_has_its_offset_in_the_whole_url() {
    for (url, kind, offset) in [
        ("data:;base64,Y2*0", Kind::InvalidByte, 15),
        (" data:é;base64,Y2\n*0", Kind::InvalidByte, 19),
        ("data:;base64,%59%32%2A0", Kind::InvalidByte, 19),
        ("data:;base64,Y2%4", Kind::InvalidByte, 15),
        ("data:;base64,Y2F0%2541", Kind::InvalidByte, 17),
        ("data:;base64,Y2F0%23x", Kind::InvalidByte, 17),
        ("data:;base64,Y2F0\0#", Kind::InvalidByte, 17),
        ("data:;base64,aGk%3Dx", Kind::DataAfterPad, 19),
        ("data:;base64,Y2F0%5A#x", Kind::LeftoverSymbol, 17),
        ("data:;base64,eA%3D#x", Kind::MissingPadding, 18),
    ] {
        let Err(error @ Data(fault)) = parse(url) else { panic!("{url:?}") };
        assert_eq!((fault.kind(), fault.offset()), (kind, Some(offset)), "{url:?}");
        assert!(error.to_string().contains(&format!("at offset {offset}:")), "{error}");
    }
}

#[test]
fn a_media_type_is_refused_or_reads_back() {
    for character in ('\0'..='\u{100}').chain(['\u{2028}']) {
        let is_refused = matches!(character, ',' | '#' | '\0'..='\x1F' | '\x7F'..='\u{9F}');
        match DataUrl::new(format!("{character}a{character}b{character}"), b"cat".to_vec()) {
            Ok(url) => assert!(!is_refused && parse(&url.to_string()) == Ok(url), "{character:?}"),
            Err(error) => {
                assert!(is_refused && error == MediaType(character), "{character:?}");
                assert!(!error.to_string().contains(char::is_control), "{error}");
            }
        }
    }
}

#[test]
fn it_borrows_its_bytes_and_keeps_them_out_of_logs() {
    let bytes = &b"cat"[..];
    let url = DataUrl::new("a/b", bytes).unwrap();
    assert_eq!(format!("{url:40.3} {url:?}"), r#"data:a/b;base64,Y2F0 DataUrl("a/b", 3 bytes)"#);
    assert!(std::ptr::eq(url.into_bytes(), bytes));
}

#[cfg(not(any64_emulated))]
mod beside_the_data_url_crate {
    use super::*;
    use crate::generate::random_bytes;
    use fastrand::Rng;
    use std::{collections::HashSet, mem::discriminant};

    /// A URL that is mostly valid, with changes in letter case, escapes and stray characters.
    fn random_url(rng: &mut Rng) -> String {
        const STRAYS: [&str; 16] = [
            " ", " ", "\t", "\n", "\r\n", "\x0C", "\0", "#", ",", ";", "=", "%20", "%0a", "%z",
            "é", "-",
        ];
        let media_type = rng.choice(["", "image/png", "text/plain;charset=\"utf-8\"", ";a=b"]);
        let longest = rng.choice([4, 40, 400]).unwrap();
        let data = any64::encode(random_bytes(rng.usize(..longest), rng));
        let data = if rng.bool() { &data } else { data.trim_end_matches('=') };
        let prefix = format!("data:{};base64,", media_type.unwrap());

        let has_escapes = rng.bool();
        let mut parts: Vec<String> = Vec::new();
        parts.extend(prefix.chars().map(|it| match rng.u8(..8) {
            0 => it.to_uppercase().to_string(),
            _ => it.into(),
        }));
        parts.extend(data.bytes().map(|byte| match rng.u8(..16) {
            0 if has_escapes => format!("%{byte:02x}"),
            1 if has_escapes => format!("%{byte:02X}"),
            _ => char::from(byte).into(),
        }));
        // Never within an escape: the standard drops a line break there, and that crate does not.
        for _ in 0..rng.u8(..4) {
            let place = if rng.u8(..4) == 0 { parts.len() } else { rng.usize(..parts.len()) };
            parts.insert(place, rng.choice(STRAYS).unwrap().into());
        }
        parts.concat()
    }

    #[test]
    fn generated_urls_give_the_same() {
        let (rng, mut outcomes, mut accepted) = (&mut Rng::with_seed(29), HashSet::new(), 0);
        for _ in 0..20_000 {
            let url = random_url(rng);
            let (ours, theirs) = (parse(&url), data_url::DataUrl::process(&url));
            outcomes.insert(ours.as_ref().err().map(discriminant));
            match (ours, theirs) {
                (Err(NotADataUrl), Err(data_url::DataUrlError::NotADataUrl))
                | (Err(NoComma), Err(data_url::DataUrlError::NoComma)) => {}
                (Err(Data(_)), Ok(theirs)) => assert!(theirs.decode_to_vec().is_err(), "{url:?}"),
                (Err(NotBase64), Ok(_)) => {
                    // That crate shows it only by leaving the data as it is.
                    let probe = format!("{},Y2F0", url.split_once(',').unwrap().0);
                    let theirs = data_url::DataUrl::process(&probe).unwrap();
                    assert_eq!(theirs.decode_to_vec().unwrap().0, b"Y2F0", "{url:?}");
                }
                (Ok(ours), Ok(theirs)) => {
                    assert_eq!(ours.bytes(), theirs.decode_to_vec().unwrap().0, "{url:?}");
                    let written = ours.to_string();
                    let again = data_url::DataUrl::process(&written).unwrap();
                    assert_eq!(again.mime_type(), theirs.mime_type(), "{url:?}");
                    assert_eq!(again.decode_to_vec().unwrap().0, ours.bytes(), "{url:?}");
                    accepted += 1;
                }
                (ours, theirs) => panic!("{url:?}: {ours:?}, but {:?}", theirs.err()),
            }
        }
        assert!(outcomes.len() == 5 && accepted > 8000, "{outcomes:?}, {accepted} accepted");
    }
}
