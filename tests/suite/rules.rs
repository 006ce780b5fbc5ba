//! The decoding rules by example. These hold the model to known answers, and the codec with it.

use crate::check;
use crate::generate::{runs, standard};
use crate::model::{Fault, Spec};
use any64::DecodeErrorKind::*;
use any64::{BitOrder, Ignore, LineEnding, Padding, TrailingBits};

/// `text` is what `spec` writes for `bytes`, and reads back.
#[track_caller]
pub fn pairs(spec: &Spec, bytes: impl AsRef<[u8]>, text: &str) {
    assert_eq!(str::from_utf8(&spec.encode(bytes.as_ref())), Ok(text));
    check::encoding(spec, bytes.as_ref());
    accepts(spec, text, bytes);
}

#[track_caller]
pub fn accepts(spec: &Spec, text: impl AsRef<[u8]>, bytes: impl AsRef<[u8]>) {
    let decoded = check::decoding(spec, text.as_ref());
    assert_eq!((&decoded.bytes[..], decoded.fault), (bytes.as_ref(), None));
}

#[track_caller]
pub fn refuses(spec: &Spec, text: impl AsRef<[u8]>, fault: Fault) {
    assert_eq!(check::decoding(spec, text.as_ref()).fault, Some(fault));
}

fn with_padding(padding: Padding) -> Spec {
    Spec { padding, ..standard() }
}

#[test]
fn rfc_4648_vectors() {
    let texts = ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"];
    for (len, text) in texts.into_iter().enumerate() {
        pairs(&standard(), &"foobar"[..len], text);
        assert_eq!(any64::encode(&"foobar"[..len]), text);
        assert_eq!(any64::decode(text).unwrap(), b"foobar"[..len]);
    }
    pairs(&standard(), [0x14, 0xFB, 0x9C, 0x03, 0xD9, 0x7E], "FPucA9l+");
}

#[test]
fn each_fault_has_its_offset() {
    let spec = &standard();
    refuses(spec, "Y2*0", (InvalidByte, 2));
    refuses(spec, "Y2F0=", (UnexpectedPad, 4));
    refuses(spec, "Y===", (UnexpectedPad, 1));
    refuses(spec, "aGk=eW8=", (DataAfterPad, 4));
    refuses(spec, "eA=x", (DataAfterPad, 3));
    refuses(spec, "aGk", (MissingPadding, 3));
    refuses(spec, "eA=", (MissingPadding, 3));
    refuses(spec, "Y2F0Z", (LeftoverSymbol, 4));
    refuses(spec, "aGl=", (TrailingBits, 2));
}

#[test]
fn faults_that_show_together_have_an_order() {
    refuses(&standard(), "aGk=*", (InvalidByte, 4));
    refuses(&standard(), "aGk==", (UnexpectedPad, 4));
    refuses(&standard(), "aGl", (MissingPadding, 3));
    refuses(&standard(), "eB=*", (TrailingBits, 1));
    refuses(&with_padding(Padding::Forbidden), "aGl=", (UnexpectedPad, 3));
    refuses(&with_padding(Padding::Forbidden), "aGl", (TrailingBits, 2));
}

#[test]
fn a_byte_is_out_as_soon_as_it_is_whole() {
    assert_eq!(standard().decode(b"Y2F0ZG*n").bytes, b"catd");
}

#[test]
fn padding_rules() {
    pairs(&with_padding(Padding::Preferred), "x", "eA==");
    accepts(&with_padding(Padding::Preferred), "eA", "x");
    pairs(&with_padding(Padding::Tolerated), "x", "eA");
    accepts(&with_padding(Padding::Tolerated), "eA==", "x");
    refuses(&with_padding(Padding::Tolerated), "eA=", (MissingPadding, 3));
    pairs(&with_padding(Padding::Forbidden), "x", "eA");
    refuses(&with_padding(Padding::Forbidden), "eA==", (UnexpectedPad, 2));
}

#[test]
fn any_number_of_loose_pads_may_end_a_text() {
    let loose = &with_padding(Padding::Loose);
    pairs(loose, "x", "eA==");
    for text in ["eA", "eA=", "eA===", "eA===="] {
        accepts(loose, text, "x");
    }
    accepts(loose, "Y2F0=", "cat");
    accepts(loose, "Y2F/=====", b"ca\x7F");
    accepts(loose, "==", "");
    accepts(loose, "eA".to_owned() + &"=".repeat(1000), "x");

    refuses(loose, "Y2F0Z=", (LeftoverSymbol, 4));
    refuses(loose, "aGl==", (TrailingBits, 2));
    refuses(loose, "eA=eA", (DataAfterPad, 3));
    refuses(loose, "Y2F0=".to_owned() + &"ZG9n".repeat(50), (DataAfterPad, 5));
}

#[test]
fn a_run_of_loose_pads_ends_a_group_of_joined_encodings() {
    let spec = &Spec { concatenated: true, ..with_padding(Padding::Loose) };
    accepts(spec, "eA=eA", "xx");
    accepts(spec, "=aGk===Y2F0=eA", "hicatx");
    refuses(spec, "eA=e=A", (LeftoverSymbol, 3));
}

#[test]
fn unused_bits_can_be_ignored() {
    accepts(&Spec { trailing_bits: TrailingBits::Ignore, ..standard() }, "aGl=", "hi");
}

#[test]
fn least_significant_bits_first() {
    let crypt = Spec { bit_order: BitOrder::Lsb, ..Spec::new(&runs("./09AZaz")) };
    pairs(&crypt, [1, 0, 0], "/...");
    pairs(&crypt, [0xFF], "z1==");
    refuses(&crypt, "z2==", (TrailingBits, 1));
}

#[test]
fn ignored_bytes_count_in_offsets() {
    let ignoring = |ignore| Spec { ignore, ..standard() };
    refuses(&ignoring(Ignore::LineBreaks), "Y2\r\nF0 ", (InvalidByte, 6));
    refuses(&ignoring(Ignore::Whitespace), "Y \t\x0C2\x0B", (InvalidByte, 5));
    refuses(&ignoring(Ignore::Whitespace), " aGl \n=", (TrailingBits, 3));
    refuses(&ignoring(Ignore::Whitespace), "aGk\n", (MissingPadding, 4));
    accepts(&ignoring(Ignore::Garbage), b"\xFFe*A=\0=.", "x");
    refuses(&ignoring(Ignore::Garbage), "*=", (UnexpectedPad, 1));
}

#[test]
fn encodings_can_be_joined_after_complete_padding() {
    let spec = &Spec { concatenated: true, ..standard() };
    accepts(spec, "aGk=eA==Y2F0", "hixcat");
    refuses(spec, "eA=eA==", (DataAfterPad, 3));
    refuses(spec, "aGk==", (UnexpectedPad, 4));
}

#[test]
fn line_endings_go_only_between_lines() {
    pairs(&Spec { wrap: 4, ..standard() }, "catdog", "Y2F0\nZG9n");
    pairs(&Spec { wrap: 3, line_ending: LineEnding::Crlf, ..standard() }, "x", "eA=\r\n=");
}
