//! Encoding and decoding in constants. The suite holds the same functions to the model at run time.

use any64::{Codec, Crypt, DecodeError, DecodeErrorKind, Mime, Pem, decode_literal};

#[test]
fn a_literal_becomes_an_array() {
    const EMPTY: [u8; 0] = decode_literal!("");
    const TEXT: &str = "aGk=";
    const GREETING: [u8; 2] = decode_literal!(TEXT);
    static LSB: [u8; 3] = decode_literal!(Codec::<Crypt>::VALUE, "/...",);
    assert_eq!((EMPTY, &GREETING, LSB), ([], b"hi", [1, 0, 0]));
}

#[test]
fn a_file_becomes_an_array() {
    let bytes = decode_literal!(Codec::<Pem>::VALUE, include_str!("fixtures/lines.txt"));
    assert_eq!(&bytes, b"This text was decoded at compile time, from a file of two lines.");
}

#[test]
fn a_constant_is_encoded() {
    const CODEC: Codec = Codec::<Mime>::VALUE.with_wrap(4);
    const TEXT: [u8; CODEC.encoded_len(4).unwrap()] = {
        let mut text = [0; _];
        assert!(CODEC.encode_const(b"cats", &mut text).is_ok());
        text
    };
    assert_eq!(&TEXT, b"Y2F0\r\ncw==");
}

#[test]
fn a_fault_is_a_constant_too() {
    const RESULT: Result<usize, DecodeError> =
        Codec::<Pem>::VALUE.decode_const(b"Y2\n*0", &mut [0; 3]);
    let error = RESULT.unwrap_err();
    assert_eq!((error.kind(), error.offset()), (DecodeErrorKind::InvalidByte, Some(3)));
}

/// The macro's docs show that this panic fails a compilation. A snapshot would hold rustc's words.
#[cfg(panic = "unwind")]
#[test]
fn a_bad_literal_is_told_its_fault_and_the_way_out() {
    let message = |text: &str| {
        let decode = || Codec::<any64::Standard>::VALUE.__decode_literal(text, &mut []);
        *std::panic::catch_unwind(decode).unwrap_err().downcast::<String>().unwrap()
    };
    assert_eq!(
        message("Y2*0"),
        "invalid byte '*' at offset 2: the text is damaged or in another alphabet"
    );
    assert!(message("Y2F0ZG9nY2F0\n").starts_with("invalid byte 0x0A at offset 12: it is a line"));
    // The longest causes and hints must fit too.
    for text in ["aGk", "aGl=", "eA=eA", "Y2F0=", "-", "Y2\n", "Y2F0.", "Y2F0\0", "Y2F "] {
        let error = Codec::<any64::Standard>::VALUE.validate(text).unwrap_err();
        assert!(message(text).ends_with(&format!("; hint: {}", error.hint().unwrap())), "{text}");
    }
}
