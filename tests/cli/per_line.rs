//! `--per-line`.

use crate::run::{Outcome, any64, noise, savings};

fn encode(bytes: impl AsRef<[u8]>) -> Outcome {
    any64(&["--per-line"], bytes)
}

fn decode(text: impl AsRef<[u8]>) -> Outcome {
    any64(&["-d", "--per-line"], text)
}

#[test]
fn one_line_is_written_for_each() {
    for (values, text) in [("", ""), ("\n", "\n"), ("a\n\nbc\ncat\n", "YQ==\n\nYmM=\nY2F0\n")] {
        encode(values).gives(text);
        decode(text).gives(values);
    }
    encode("a\nb").gives("YQ==\nYg==\n");
    decode("YQ\nYg").gives("a\nb\n");
}

#[test]
fn values_of_any_length_go_there_and_back() {
    let (mut values, mut text) = (Vec::new(), String::new());
    for len in (0..700).chain([5000, 65_535, 65_536, 400_000, 1]) {
        let mut value = noise(len);
        value.retain(|byte| !b"\r\n".contains(byte));
        text = text + &any64::encode(&value) + "\n";
        values.extend(value.into_iter().chain([b'\n']));
    }
    encode(&values).gives(&text);
    decode(&text).gives(&values);
    any64(&["-d", "--per-line", "--strict"], &text).gives(&values);
}

#[test]
fn values_are_read_however_they_are_saved() {
    for ending in ["\n", "\r\n", "\r"] {
        for saved in savings(&"YQ\n\n\tYg== \ndata:;base64,Yw%3D%3D\nZA".replace('\n', ending)) {
            decode(saved).gives("a\n\nb\nc\nd\n");
        }
    }
    any64(&["-di", "--per-line"], "\"YQ\",\n\"Yg\"\n").gives("a\nb\n");
}

#[test]
fn the_first_line_decides_whether_cr_is_data() {
    encode("a\r\nb\r\nc\n").gives("YQ==\nYg==\nYw==\n");
    encode("a\nb\r\n").gives("YQ==\nYg0=\n");
    encode("a\rb\r").gives("YQ1iDQ==\n");
    // The CR is the last byte of one read, and the LF the first of the next.
    let value = "a".repeat(65_535);
    encode(format!("{value}\r\nb\r\n")).gives(any64::encode(value) + "\nYg==\n");
    encode("\u{FEFF}a\n").gives("77u/YQ==\n");
}

#[test]
fn an_error_names_its_line() {
    decode("YQ\nYg\nY*\nZA\n").fails(&["line 3, column 2, offset 7"]).wrote("a\nb\n");
    decode("YQ\r\nY\r\n").fails(&["line 2, column 1", "ends early"]);
    decode("YQ\nPGRvYy8 \n").fails(&["line 2, column 8", "'+'"]);
    decode("YQ\n".repeat(100_000) + "YR\n").fails(&["line 100001,"]);
    let strict = |text| any64(&["-d", "--per-line", "--strict"], text);
    strict("YQ==\nYg\n").fails(&["line 2,", "padding"]);
    strict("YQ==\nYg==\r\n").fails(&["line 2,", "--line-ending crlf"]);
    strict("YQ==\n Yg==\n").fails(&["line 2, column 1"]);
    strict("YQ==\nYg==").fails(&["line 2,", "no line ending"]);
}

#[test]
fn a_value_keeps_its_own_line_feeds() {
    decode("YQ==\nYgpj\nYgpj\n").gives("a\nb\nc\nb\nc\n");
}

#[test]
fn the_codec_applies_but_never_wraps() {
    let long = "a".repeat(99);
    any64(&["--per-line", "--alphabet", "mime"], &long).gives("YWFh".repeat(33) + "\r\n");
    any64(&["--per-line", "-w0", "--alphabet", "url-safe-no-pad"], b"\xFB\xFF\n").gives("-_8\n");
    any64(&["--per-line", "-w64"], &long).fails(&["drop --wrap"]);
    encode(&long).gives("YWFh".repeat(33) + "\n");
}
