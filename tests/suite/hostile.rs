//! Layouts that defeat each fast path. They are long enough that quadratic work would never end.

use crate::backends::pinned;
use crate::check::same;
use crate::effort::scaled;
use any64::{Codec, DecodeReader, Mime};
use std::io::Read;

/// Decodes `unit` many times over.
fn stays_linear(unit: &str, unit_bytes: &str) {
    let count = scaled(4 << 20) / unit.len();
    let (text, expected) = (unit.repeat(count).into_bytes(), unit_bytes.repeat(count).into_bytes());
    for codec in &pinned(Codec::<Mime>::VALUE) {
        same(&codec.decode(&text).unwrap(), &expected, "decode", codec);
        assert_eq!(codec.decoded_len(&text), Ok(expected.len()));

        let mut buffer = text.clone();
        let len = codec.decode_in_place(&mut buffer).unwrap();
        same(&buffer[..len], &expected, "decode_in_place", codec);

        buffer.clear();
        DecodeReader::new(codec, &text[..]).read_to_end(&mut buffer).unwrap();
        same(&buffer, &expected, "DecodeReader", codec);
    }
}

#[test]
fn all_whitespace() {
    stays_linear(" \r\n\t", "");
}

#[test]
fn all_whitespace_within_a_group() {
    stays_linear(&["Y", "2", "F", "0"].join(&" ".repeat(scaled(1 << 20))), "cat");
}

#[test]
fn long_blanks_before_a_padded_group() {
    stays_linear(&(" ".repeat(scaled(2 << 20)) + "aGk="), "hi");
}

#[test]
fn a_blank_after_every_symbol() {
    stays_linear("Z G\t9\nn ", "dog");
}

#[test]
fn long_blanks_between_symbols() {
    stays_linear(&["Z", "G", "9", "n", ""].join(&" ".repeat(5000)), "dog");
}

#[test]
fn a_new_width_on_every_line() {
    let unit: String = (16..40).map(|groups| "ZG9n".repeat(groups) + "\n").collect();
    stays_linear(&unit, &"dog".repeat((16..40).sum()));
}

#[test]
fn a_new_ending_on_every_line() {
    let line = "ZG9n".repeat(19);
    stays_linear(&format!("{line}\n{line}\r\n"), &"dog".repeat(38));
}

#[test]
fn a_pad_in_every_group() {
    stays_linear("aGk=eA==", "hix");
}

#[test]
fn a_pad_on_every_line() {
    stays_linear(&("ZG9n".repeat(70) + "aGk=\n"), &("dog".repeat(70) + "hi"));
}
