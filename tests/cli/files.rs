//! Files and standard streams, on every system.

use crate::folder::Folder;
use crate::run::{any64, noise};
use std::fs;

#[test]
fn the_standard_streams_carry_any_bytes() {
    let bytes: Vec<u8> = b"\r\n\n\r\x1A".iter().copied().chain(0..=255).collect();
    let text = any64::encode(&bytes);
    any64(&["-w0"], &bytes).gives(&text);
    any64(&["-d"], &text).gives(&bytes);
    any64(&["-w4"], "catdog").gives("Y2F0\nZG9n\n");
    any64(&["-w4", "--line-ending", "crlf"], "catdog").gives("Y2F0\r\nZG9n\r\n");
}

#[test]
fn paths_need_not_be_ascii() {
    let folder = Folder::with("größe 猫.bin", "hi");
    folder.any64(&["größe 猫.bin", "-o", "текст.txt"], "").gives("");
    assert_eq!(folder.read("текст.txt"), b"aGk=\n");
    folder.any64(&["-d", "нет"], "").fails(&["нет: "]);
}

#[test]
fn a_file_is_converted_in_place_whether_it_grows_or_shrinks() {
    let bytes = noise(500_000);
    let folder = Folder::with("file", &bytes);
    folder.any64(&["-w0", "file", "-o", "file"], "").gives("");
    assert!(folder.read("file") == any64::encode(&bytes).as_bytes());
    folder.any64(&["-d", "file", "-o", "file"], "").gives("");
    assert!(folder.read("file") == bytes);
    assert_eq!(folder.names(), ["file"]);
}

#[test]
fn every_hard_link_gets_the_new_bytes_or_keeps_the_old() {
    let folder = Folder::with("file", "Y2F0");
    fs::hard_link(folder.path("file"), folder.path("link")).unwrap();
    folder.any64(&["-d", "-o", "file"], "ZG9n*").fails(&["offset 4"]);
    assert_eq!([folder.read("file"), folder.read("link")], [b"Y2F0"; 2]);
    for bytes in [noise(300_000), noise(5), Vec::new()] {
        folder.any64(&["-d", "-o", "file"], any64::encode(&bytes)).gives("");
        assert!(folder.read("file") == bytes && folder.read("link") == bytes);
    }
    assert_eq!(folder.names(), ["file", "link"]);
}

#[test]
fn the_input_is_named_as_on_macos() {
    let folder = Folder::with("--d", "catdog");
    folder.any64(&["--input", "--d", "--break", "4"], "").gives("Y2F0\nZG9n\n");
    folder.any64(&["--input=-", "--break=0", "--output=out"], "hi").gives("");
    folder.any64(&["-D", "-i", "out"], "").gives("hi");
    folder.any64(&["--input", "out", "out"], "").refuses(&["--input", "cannot be used with"]);
}

#[test]
fn text_in_the_place_of_a_file_gets_a_hint() {
    let folder = Folder::with("file", "");
    for text in ["aHVudGVyMg==", "Pz8/Pz8/"] {
        folder.any64(&["-d", text], "").fails(&[text, "pipe it to standard input"]);
    }
    for name in ["missing", "Notes.txt"] {
        folder.any64(&["-d", name], "").fails(&[name]).omits("standard input");
    }
}

#[cfg(windows)]
#[test]
fn nul_is_written_directly() {
    let folder = Folder::with("file", "hi");
    for name in ["NUL", "nul", r"\\.\NUL"] {
        folder.any64(&["file", "-o", name], "").gives("");
    }
    assert_eq!(folder.names(), ["file"]);
}
