//! A message names what is wrong and its likely cause, and is safe to print.

use crate::generate::STANDARD;
use any64::{Alphabet, Codec, Decoder, Encoder, Ignore, Standard, StandardNoPad};
use std::{fmt::Display, io};

#[track_caller]
fn says(error: impl Display, parts: &[&str]) {
    let message = error.to_string();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
    assert!(!message.contains(char::is_control), "{message:?}");
}

#[test]
fn a_fault_has_its_byte_offset_and_cause() {
    let cases: [(&[u8], &[&str]); 16] = [
        (b"Y2*0", &["'*'", "offset 2", "damaged"]),
        (b"Y2F0\r\n", &[r"'\r'", "offset 4", "line break"]),
        (b"fn5 ", &["' '", "offset 3", "`+`"]),
        (b"\tY2F0", &[r"'\t'", "offset 0", "whitespace"]),
        (b"fn5-", &["'-'", "offset 3", "URL-safe"]),
        (b"aGk%3D", &["'%'", "percent-encoded"]),
        (b"\"aGk=\"", &["quoted"]),
        (br"Pz8\/", &["backslash"]),
        (b"data:;base64,Y2F0", &["':'", "data URL"]),
        (b"\xEF\xBB\xBFaGk=", &["0xEF", "byte-order mark"]),
        (b"a\0G\0", &["offset 1", "UTF-16"]),
        (b"Y2F0=", &["'='", "offset 4", "too many pads"]),
        (b"aGk=eW8=", &["'e'", "offset 4", "joined"]),
        (b"aGk", &["offset 3", "stripped"]),
        (b"Y2F0Z", &["'Z'", "offset 4", "ends early"]),
        (b"aGl=", &["'l'", "offset 2", "careless"]),
    ];
    for (text, parts) in cases {
        says(any64::decode(text).unwrap_err(), parts);
    }
    says(Codec::<StandardNoPad>::decode("aGk=").unwrap_err(), &["forbids"]);
}

#[test]
fn a_fault_quotes_one_escaped_byte_and_no_more() {
    for byte in (0..=255).filter(|byte| !STANDARD.as_bytes().contains(byte)) {
        let errors = [b"c2VjcmV0", b"aHVudGVy"]
            .map(|secret| any64::decode([&secret[..], &[byte], secret].concat()).unwrap_err());
        assert_eq!(format!("{0} {0:?}", errors[0]), format!("{0} {0:?}", errors[1]));
        says(errors[0], &["offset 8"]);
        assert!(errors[0].to_string().is_ascii());
    }
}

#[test]
fn debug_output_leaves_out_the_input_held() {
    let [first, second] = [b"QQ", b"zz"].map(|secret| {
        let codec = Codec::default();
        let (mut encoder, mut decoder) = (Encoder::new(&codec), Decoder::new(&codec));
        assert_eq!(encoder.push(secret, &mut [0; 8]).consumed, 2);
        assert_eq!(decoder.push(secret, &mut [0; 8]).unwrap().consumed, 2);
        format!("{encoder:?} {decoder:?}")
    });
    assert_eq!(first, second);
}

#[test]
fn a_small_output_is_told_the_size_needed() {
    says(
        Codec::<Standard>::encode_slice(b"cats", &mut [0; 7]).unwrap_err(),
        &["too small", "8 bytes"],
    );
    says(
        Codec::<Standard>::decode_slice(b"Y2F0cw==", &mut [0]).unwrap_err(),
        &["too small", "4 bytes"],
    );
    says(Codec::default().decode_array::<3>("aGk=").unwrap_err(), &["too few bytes"]);
}

#[test]
fn a_bad_alphabet_or_pad_is_pointed_out() {
    let refusal = |symbols: &str| symbols.parse::<Alphabet>().unwrap_err();
    says(refusal(""), &["64", "has 0"]);
    says(refusal(&STANDARD[1..]), &["64", "has 63"]);
    says(refusal(&format!("{STANDARD}=")), &["64", "has 65"]);
    for symbol in ['é', '€', '😀', '\n', '\r'] {
        let symbols = STANDARD.replace('C', &symbol.to_string());
        says(refusal(&symbols), &[&format!("{symbol:?} at position 2"), "ASCII"]);
        assert_eq!(symbols.parse::<Codec>(), Err(refusal(&symbols)));
        says(Codec::default().with_pad(symbol).unwrap_err(), &[&format!("{symbol:?}"), "ASCII"]);
    }
    says(Codec::default().with_pad('B').unwrap_err(), &["'B'", "position 1"]);
}

#[test]
fn an_unknown_name_gets_the_valid_ones() {
    let names: Vec<_> = Codec::presets().map(|(name, _)| name).collect();
    says("urlsafe".parse::<Codec>().unwrap_err(), &[&names[..], &["\"urlsafe\""]].concat());
    says(
        "all".parse::<Ignore>().unwrap_err(),
        &["ignore", "\"all\"", "nothing, line-breaks, whitespace, garbage"],
    );
}

#[test]
fn a_name_is_escaped_and_cut_short() {
    says("\x1B[2J\n".parse::<Codec>().unwrap_err(), &[r#""\u{1b}[2J\n""#]);
    let error = format!("x{}", "é".repeat(5000)).parse::<Codec>().unwrap_err();
    says(&error, &["é\"...", "5001"]);
    assert!(error.to_string().len() < 300);
}

#[test]
fn errors_become_io_errors() {
    let kind = |error: io::Error| error.kind();
    assert_eq!(kind(any64::decode("*").unwrap_err().into()), io::ErrorKind::InvalidData);
    let misuses = [
        Codec::<Standard>::decode_slice(b"aGk=", &mut []).unwrap_err().into(),
        Codec::<Standard>::encode_slice(b"hi", &mut []).unwrap_err().into(),
        "".parse::<Codec>().unwrap_err().into(),
    ];
    assert_eq!(misuses.map(kind), [io::ErrorKind::InvalidInput; 3]);
}
