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
