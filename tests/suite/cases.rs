//! Kinds of fault that users have reported against other base64 libraries.
//!
//! Reads past the input are in `memory`, and escaped JSON strings in tests/serde_fields.rs.

use crate::backends::pinned;
use crate::check::fault;
use crate::generate::{STANDARD, WITH_EQUALS, runs, standard};
use crate::model::Spec;
use crate::rules::{accepts, pairs, refuses};
use any64::DecodeErrorKind::*;
use any64::{
    Alphabet, BinHex, Codec, DecodeReader, Decoder, EncodeWriter, Ignore, Pem, Standard,
    StandardNoPad, UrlSafe,
};
use std::io::{self, Read, Write};

/// Moves one byte a call.
struct Trickle<T>(T);

impl<R: Read> Read for Trickle<R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut dst[..1])
    }
}

impl<W: Write> Write for Trickle<W> {
    fn write(&mut self, src: &[u8]) -> io::Result<usize> {
        self.0.write(&src[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[test]
fn a_pad_after_a_full_vector() {
    refuses(&standard(), "Y2F0".repeat(16) + "=", (UnexpectedPad, 64));
}

#[test]
fn delete_inside_a_vector() {
    let mut text = [b'A'; 64];
    text[20] = 0x7F;
    refuses(&standard(), text, (InvalidByte, 20));
}

#[test]
fn only_pads_after_whitespace() {
    refuses(&Spec { ignore: Ignore::Whitespace, ..standard() }, "\t==", (UnexpectedPad, 1));
}

#[test]
fn an_exact_buffer_is_enough() {
    let mut bytes = [0; 2];
    assert_eq!(Codec::<Standard>::decode_slice(b"aGk=", &mut bytes), Ok(2));
    assert_eq!(&bytes, b"hi");
    let error = Codec::<Standard>::decode_slice(b"aGk=", &mut [0]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (OutputTooSmall, None));
}

#[test]
fn lengths_do_not_overflow() {
    assert_eq!(Codec::<StandardNoPad>::VALUE.encoded_len(1 << 30), Some(1_431_655_766));
    for (_, codec) in Codec::presets() {
        assert_eq!(codec.encoded_len(usize::MAX), None);
        assert_eq!(codec.encode_in_place(&mut [0; 8], usize::MAX).unwrap_err().needed(), None);
        assert_eq!(codec.max_decoded_len(usize::MAX), usize::MAX / 4 * 3 + 2);
    }
    let most = usize::MAX / 4 * 3;
    assert_eq!(Codec::<Standard>::VALUE.encoded_len(most), Some(usize::MAX - 3));
    assert_eq!(Codec::<Standard>::VALUE.encoded_len(most + 1), None);
    assert_eq!(Codec::<StandardNoPad>::VALUE.encoded_len(most + 2), Some(usize::MAX));
    assert_eq!(Codec::<Pem>::VALUE.encoded_len(most), None);
}

#[test]
fn half_of_the_padding() {
    refuses(&standard(), "eA=", (MissingPadding, 3));
}

#[test]
fn a_final_newline_is_blamed_and_not_the_length() {
    refuses(&standard(), "Y2F0\n", (InvalidByte, 4));
    assert!(any64::decode("Y2F0\n").unwrap_err().to_string().contains("line break"));
}

#[test]
fn the_other_alphabet_is_refused_and_suggested() {
    refuses(&Spec::new(&runs("AZaz09--__")), "fn5+", (InvalidByte, 3));
    assert!(Codec::<UrlSafe>::decode("fn5+").unwrap_err().hint().unwrap().contains("`standard`"));
}

#[test]
fn a_duplicate_symbol_is_named_with_both_positions() {
    let error = STANDARD.replace("+/", "--").parse::<Alphabet>().unwrap_err();
    assert!(error.to_string().contains("'-' is at both position 62 and position 63"), "{error}");
}

#[test]
fn equals_as_a_symbol_means_no_padding() {
    pairs(&Spec::new(WITH_EQUALS), [0xA0], "=4");
}

#[test]
fn space_as_a_symbol_is_data() {
    let spec = Spec { ignore: Ignore::Whitespace, ..Spec::new(&runs(" _")) };
    accepts(&spec, "  \t !\n", [0, 0, 1]);
}

#[test]
fn another_pad() {
    pairs(&Spec { pad: Some(b'-'), ..Spec::new(&runs("AZaz09..__")) }, "x", "eA--");
}

#[test]
fn the_binhex_table() {
    assert_eq!(Codec::<BinHex>::encode([0x50, 0, 0]), "8!!!");
}

#[test]
fn faults_in_a_later_piece_of_a_stream() {
    let cases = [(b"aGk=", b"eW8=", (DataAfterPad, 4)), (b"Y2F0", b"ZG*n", (InvalidByte, 6))];
    for codec in &pinned(Codec::<Standard>::VALUE) {
        for (first, second, expected) in cases {
            let mut decoder = Decoder::new(codec);
            assert_eq!(decoder.push(first, &mut [0; 8]).unwrap().consumed, 4);
            let outcome = decoder.push(second, &mut [0; 8]).and_then(|_| decoder.finish());
            assert_eq!(fault(&outcome.unwrap_err()), expected);
        }
    }
}

#[test]
fn an_unpadded_tail_outlasts_short_reads() {
    let reader = DecodeReader::new(Codec::<StandardNoPad>::VALUE, Trickle(&b"Y2F0eA"[..]));
    assert_eq!(io::read_to_string(Trickle(reader)).unwrap(), "catx");
}

#[test]
fn short_writes_lose_nothing() {
    let mut writer = EncodeWriter::new(Codec::<Standard>::VALUE, Trickle(Vec::new()));
    writer.write_all(b"catdog").unwrap();
    assert_eq!(writer.finish().unwrap().0, b"Y2F0ZG9n");
}

#[test]
fn a_width_that_is_not_whole_groups() {
    for codec in &pinned(Codec::<Pem>::VALUE) {
        assert_eq!(codec.decode("Y2F0ZG\n9n\n").unwrap(), b"catdog");
    }
}
