//! `--strict`.

use crate::run::{any64, noise};
use any64::Codec;

#[test]
fn accepts_what_the_same_options_write() {
    let bytes = noise(200_000);
    for (name, _) in Codec::presets() {
        for layout in [&[][..], &["-w0"], &["-w5", "--line-ending", "crlf"]] {
            let options = [&["--alphabet", name, "--strict"], layout].concat();
            let text = any64(&options, &bytes).text();
            any64(&[&options[..], &["-d"]].concat(), text).gives(&bytes);
        }
    }
}

#[test]
fn refuses_everything_else() {
    for (text, phrase) in [
        ("aGk=", "no line ending"),
        ("aGk=\r\n", "--line-ending crlf"),
        ("aGk=\n\n", "empty"),
        ("Y2F0\nZG9n\n", "shorter than 8"),
        ("Y2F0ZG9nY2F0\n", "longer than 8"),
        ("aGk=eW8=\n", "offset 4"),
        ("aGl=\n", "offset 2"),
        (" aGk=\n", "offset 0"),
        ("\u{FEFF}aGk=\n", "offset 0"),
        ("data:;base64,aGk=\n", "offset 4"),
    ] {
        let args = ["-di", "--strict", "-w8", "--trailing-bits", "ignore"];
        any64(&args, text).fails(&[phrase, "--strict"]);
    }
    any64(&["-d", "--strict"], "aGk\n").fails(&["padding"]);
    any64(&["-d", "--strict", "--padding", "loose"], "aGk==\n").fails(&["offset 4"]);
    any64(&["-d", "--strict", "-w0"], "aGk=\n").fails(&["offset 4", "line break"]).wrote("hi");
    any64(&["-d", "--strict", "--padding", "tolerated"], "aGk=\n").fails(&["offset 3"]);
}
