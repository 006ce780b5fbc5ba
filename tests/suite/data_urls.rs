//! `DataUrl`, held to what a browser reads.

use crate::generate::random_bytes;
use any64::DataUrlError::{
    self, AfterFragment, Data, MediaType, NoComma, NotADataUrl, NotBase64, Space,
};
use any64::{DataUrl, DecodeErrorKind as Kind};
use fastrand::Rng;

fn parse(url: &str) -> Result<DataUrl, DataUrlError> {
    url.parse()
}

#[test]
fn it_reads_what_a_browser_does() {
    for (url, media_type, bytes) in [
        ("DATA:image/png;BASE64,Y2F0", "image/png", "cat"),
        ("data:;base64, aG\tk=#x y\n ", "", "hi"),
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
        assert_eq!(read.to_string(), format!("{read}"));
        assert_eq!(parse(&read.to_string()), Ok(read));
    }
}

#[test]
fn it_reads_what_a_browsers_recorder_writes() {
    for (written, media_type) in [
        ("video/webm;codecs=vp8,opus", "video/webm;codecs=vp8%2Copus"),
        ("video/mp4; Codecs=\"avc1, mp4a\";a=b", "video/mp4; Codecs=\"avc1%2C mp4a\";a=b"),
    ] {
        let read = parse(&format!("data:{written};base64,Y2F0")).unwrap();
        assert_eq!((read.media_type(), read.bytes()), (media_type, &b"cat"[..]));
        assert_eq!(parse(&read.to_string()), Ok(read));
    }
}

#[test]
fn spaces_are_layout_or_refused() {
    for (data, expected) in [
        ("  Y2F0\n  cw\n", Ok("cats")),
        ("\r\n\t Y2F0\r\n\r\n\t cw", Ok("cats")),
        ("  \n  Y2F0\n  \n  cw\n  ", Ok("cats")),
        ("Y2F0 ZG9n  cw== ", Ok("catdogs")),
        ("Y2F0\n  ZG9n \n   cw==", Ok("catdogs")),
        (" aGk =", Ok("hi")),
        ("a%20Gk%20", Ok("hi")),
        ("Pj4 Pj4 ", Err(3)),
        ("fn5 fn5 fn5 fn5 eA==", Err(3)),
        ("Y2F0 Y2F0ZG9n", Err(4)),
        ("Y2F0ZG9n Y2F0 ZG9n", Err(8)),
        ("Y2F0 ZG9n\nY2F0\nY2F0ZG9n\nY2F0", Err(4)),
        ("Y2F0 cw", Err(4)),
        (" tSGj0IU", Err(0)),
        (" /8AeA==", Err(0)),
        ("PGRvYy8 ", Err(7)),
        ("PGRvYy8\0 ", Err(8)),
        ("%50GRvYy8 #x", Err(9)),
        ("Y2F0\n /8A", Err(5)),
        (" /8A\nY2F0", Err(5)),
    ] {
        let read = parse(&format!("data:;base64,{data}")).map(DataUrl::into_bytes);
        assert_eq!(read, expected.map(Vec::from).map_err(|at| Space(13 + at)), "{data:?}");
    }
    assert!(Space(16).to_string().contains("at offset 16 that may have been a `+`"));
}

#[test]
fn a_plus_that_became_a_space_is_refused_at_any_length() {
    let rng = &mut Rng::with_seed(30);
    for longest in [100; 2000].into_iter().chain([3000; 200]).chain([1_200_000]) {
        let bytes = random_bytes(rng.usize(longest / 6..longest), rng);
        let codec = any64::Codec::<any64::Standard>::VALUE.with_wrap(rng.usize(..2) * 76);
        let url = format!("data:;base64,{}", codec.encode(&bytes));
        match parse(&url.replace('+', " ")) {
            Ok(read) => assert!(!url.contains('+') && read.bytes() == bytes, "{url}"),
            Err(error) => assert!(url.contains('+') && matches!(error, Space(_)), "{url}"),
        }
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
        ("data:text/plain,a;base64,Y2F0", NotBase64, "is not base64"),
        ("data:text/plain;charset=utf-8,a;base64,Y2F0", NotBase64, "is not base64"),
        ("data:video/webm;codecs=vp8,cat", NotBase64, "is not base64"),
        ("data:;base64,YQ==#a\ndata:;base64,Yg==", AfterFragment(20), "another line"),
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
        ("data:;base64,-_8=", Kind::InvalidByte, 13),
        ("data:;base64,ab\x0Bcd", Kind::InvalidByte, 15),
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
        assert_eq!(fault.hint(), None);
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
                (Err(Space(_)), Ok(_)) => assert!(url.contains(' '), "{url:?}"),
                (Err(AfterFragment(at)), Ok(_)) => assert!(url[..at].contains('#'), "{url:?}"),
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
        assert!(outcomes.len() == 7 && accepted > 7000, "{outcomes:?}, {accepted} accepted");
    }
}
