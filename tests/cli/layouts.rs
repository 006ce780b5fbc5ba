//! Files built from known bytes, in every layout that the manual promises.
//!
//! `ANY64_RELEASES` may list earlier releases' programs, as `PATH` lists folders. Many more files are
//! then built, and whatever one of those programs decodes rightly, this one must too.

use crate::run::{ANY64, Outcome, run, savings};
use fastrand::Rng;
use std::{env, ffi::OsStr, process::Command};

/// What comes before the data and after it.
const ENVELOPES: [(&str, &str); 12] = [
    ("", ""),
    ("\n", "\n"),
    ("data:image/png;base64,", ""),
    ("data:;base64,\n", ""),
    ("-----BEGIN X-----\n", "-----END X-----\n"),
    ("subject=CN = a\n\n-----BEGIN X-----\n", "-----END X-----\nDONE\n"),
    ("-----BEGIN X-----\nProc-Type: 4,ENCRYPTED\nDEK-Info: A,00\n\n", "-----END X-----\n"),
    ("-----BEGIN PGP MESSAGE-----\n\n", "-----END PGP MESSAGE-----\n"),
    ("-----BEGIN PGP MESSAGE-----\nVersion: 1\n\n", "\n-----END PGP MESSAGE-----\n"),
    ("-----BEGIN PGP MESSAGE-----\nVersion: 1\n", "\n-----END PGP MESSAGE-----\n"),
    ("---- BEGIN K ----\nComment: \"a\\\nb\"\n", "---- END K ----\n"),
    ("begin-base64 644 a\n", "====\n"),
];
const WIDTHS: [usize; 12] = [usize::MAX, 1, 2, 3, 4, 5, 7, 60, 64, 70, 75, 76];
const INDENTS: [&str; 9] = ["", "", "", " ", "  ", "   ", "    ", "      ", "\t"];
const LINE_ENDS: [&str; 7] = ["", "", "", "", " ", "  ", "\t"];

struct File {
    bytes: Vec<u8>,
    text: String,
    saved: Vec<u8>,
    /// Whether the text lacks its pads and has spaces, which may then stand for `+`.
    is_ambiguous: bool,
}

fn file(rng: &mut Rng) -> File {
    let longest = *rng.choice(&[8, 8, 100, 100, 100, 1000, 1000, 5000]).unwrap();
    let len = if rng.u8(..100) == 0 { rng.usize(190_000..400_000) } else { rng.usize(1..longest) };
    let values = rng.choice([0..=255, 0..=255, 0..=255, b'a'..=b'z', 0..=0]).unwrap();
    let bytes: Vec<u8> = (0..len).map(|_| rng.u8(values.clone())).collect();
    let padded = any64::encode(&bytes);
    let data = if rng.bool() { &padded } else { padded.trim_end_matches('=') };

    let (before, after) = rng.choice(ENVELOPES).unwrap();
    let (indent, line_end) = (rng.choice(INDENTS).unwrap(), rng.choice(LINE_ENDS).unwrap());
    let outer_indent = if rng.bool() { indent } else { "" };
    let outer = |text: &str| -> String {
        text.split_inclusive('\n').map(|line| format!("{outer_indent}{line}")).collect()
    };
    let lines = data.as_bytes().chunks(rng.choice(WIDTHS).unwrap());
    let lines = lines.map(|line| format!("{indent}{}{line_end}\n", str::from_utf8(line).unwrap()));
    let mut text = outer(before) + &lines.collect::<String>() + &outer(after);
    if rng.u8(..4) == 0 {
        text.pop();
    }
    let text = text.replace('\n', rng.choice(["\n", "\n", "\r\n", "\r"]).unwrap());
    let saved = if rng.u8(..4) == 0 { rng.choice(savings(&text)) } else { None };
    let is_ambiguous = data != padded && [indent, line_end].concat().contains(' ');
    File { bytes, saved: saved.unwrap_or(text.clone().into()), text, is_ambiguous }
}

fn decode(program: impl AsRef<OsStr>, flag: &str, file: &File) -> Outcome {
    run(Command::new(program).arg(flag), &file.saved)
}

#[test]
fn every_layout_decodes_to_its_bytes() {
    let releases = env::var_os("ANY64_RELEASES");
    let releases: Vec<_> = releases.iter().flat_map(env::split_paths).collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..if releases.is_empty() { 300 } else { 6000 } {
        let file = file(&mut rng);
        let is_right = |it: &Outcome| it.status == Some(0) && it.stdout == file.bytes;
        for flag in ["-d", "-di"] {
            let ours = decode(ANY64, flag, &file);
            if is_right(&ours) {
                continue;
            }
            let story = format!("{flag} on {:.400}: {}", format!("{:?}", file.text), ours.stderr);
            assert!(file.is_ambiguous && flag == "-d" && ours.stderr.contains("'+'"), "{story}");
            for release in &releases {
                assert!(!is_right(&decode(release, flag, &file)), "{release:?} took {story}");
            }
        }
    }
}

/// GNU's program decodes the lines between each BEGIN and END.
#[test]
#[ignore = "needs Debian's ca-certificates"]
fn corpus_of_the_systems_certificates() {
    let bundle = std::fs::read_to_string("/etc/ssl/certs/ca-certificates.crt").unwrap();
    let data = bundle.split_inclusive('\n').filter(|line| !line.starts_with("-----"));
    let gnu = run(Command::new("base64").arg("-d"), data.collect::<String>().as_bytes());
    assert!(gnu.status == Some(0) && !gnu.stdout.is_empty());
    for flag in ["-d", "-di"] {
        crate::run::any64(&[flag], &bundle).gives(&gnu.stdout);
    }
}
