//! Agreement with GNU `base64`, which must be installed.

use crate::run::{ANY64, noise, run};
use std::{fs, path::Path, process::Command};

#[track_caller]
fn agree_in(folder: &Path, args: &[&str], input: &[u8]) {
    let [ours, gnu] =
        [ANY64, "base64"].map(|name| run(Command::new(name).args(args).current_dir(folder), input));
    assert_eq!(ours.status, gnu.status, "{args:?}: {} against {}", ours.stderr, gnu.stderr);
    assert_eq!(ours.stderr.is_empty(), ours.status == Some(0), "{}", ours.stderr);
    assert!(ours.stdout == gnu.stdout, "{args:?} on {}", input.escape_ascii());
}

#[track_caller]
fn agree(args: &[&str], input: &[u8]) {
    agree_in(Path::new("."), args, input);
}

#[test]
fn the_oracle_is_gnu() {
    assert!(run(Command::new("base64").arg("--version"), b"").text().contains("GNU coreutils"));
}

#[test]
fn the_same_bytes_at_every_width() {
    for len in [0, 1, 2, 3, 56, 57, 58, 114, 384 << 10, 500_001] {
        let bytes = noise(len);
        for width in [&[][..], &["-w0"], &["-w1"], &["-w4"], &["-w63"], &["-w", "200000"]] {
            agree(width, &bytes);
            agree(&["-d"], &run(Command::new("base64").args(width), &bytes).stdout);
        }
    }
}

#[test]
fn basencs_names_give_its_output() {
    let bytes = noise(300);
    for (theirs, ours) in [
        ("--base64", "--base64"),
        ("--base64", "--alphabet crypt --base64url --base64"),
        ("--base64url", "--base64url"),
        ("--base64url", "--base64 --base64url"),
        ("--base64url", "--base64 --alphabet base64url"),
    ] {
        let text = run(Command::new("basenc").arg(theirs), &bytes).text();
        run(Command::new(ANY64).args(ours.split(' ')), &bytes).gives(&text);
        run(Command::new(ANY64).arg("-d").args(ours.split(' ')), text.as_bytes()).gives(&bytes);
    }
}

#[test]
fn every_byte_of_garbage_is_skipped_alike() {
    let text: Vec<u8> = (0..12_800).flat_map(|at| [b'A', 0x80 + (at % 128) as u8]).collect();
    agree(&["-di"], &text);
}

#[test]
fn widths_are_read_alike() {
    let huge = ["9223372036854775807", "99999999999999999999", "99999999999999999999x"];
    for width in [" 5", "+5", "010", "-0", "-1", "0x10", "", "5k", "5 ", "1.5"].iter().chain(&huge)
    {
        agree(&["-w", width], b"catdogcatdog");
    }
}

#[test]
fn every_abbreviation_keeps_its_meaning() {
    let starts = |name: &'static str| (3..=name.len()).map(move |len| &name[..len]);
    starts("--decode").for_each(|flag| agree(&[flag], b"aGk="));
    starts("--ignore-garbage").for_each(|flag| agree(&["-d", flag, "-"], b"aG*k="));
    for flag in starts("--wrap") {
        agree(&[flag, "3"], b"catdog");
        agree(&[&format!("{flag}=3")], b"catdog");
    }
}

#[test]
fn flags_and_operands_mix_alike() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["file", "-d", "--d"] {
        fs::write(folder.path().join(name), "Y2F0*ZG9n").unwrap();
    }
    for line in [
        "-",
        "-i",
        "-d -d",
        "-di",
        "-id",
        "-diw0",
        "-dw 4",
        "-w4 -w0",
        "-w0 --wrap 4",
        "-i -i -d",
        "file -di",
        "file -w 4",
        "-d --ignore file",
        "-d file --ignore",
        "--",
        "-- -",
        "-- -d",
        "-- --d",
        "file file",
        "- -",
        "missing",
        ".",
        "-d .",
        "-w",
        "-x",
        "--bogus",
        "--decode=1",
        "--ignore-=1",
        "-wx -w4",
        "-w --d",
        "--=",
    ] {
        agree_in(folder.path(), &line.split(' ').collect::<Vec<_>>(), b"aGk=");
    }
}

#[test]
fn faults_leave_the_same_bytes() {
    for text in
        ["Y*", "Y2*", "Y2F*", "Y2F0*", "Y2F0Z", "Y2F0=", "eA=", "eA=x", "=", "aGk==", "Y2 F0"]
    {
        agree(&["-d"], text.as_bytes());
    }
    for text in ["aGk=\neW8=\n", "eA=\n=", "\0Y2F0\u{E9}-_ZG9n", "-----\nY2F0\n------ \n"] {
        agree(&["-di"], text.as_bytes());
    }
}

#[test]
fn base64_is_base64_whatever_it_may_mean() {
    for text in ["null\n", "None\n", "KEY=Y2F0ZG9n\n"] {
        agree(&["-d"], text.as_bytes());
    }
    for text in ["{SSHA}Y2F0", "[65 66]\n"] {
        agree(&["-di"], text.as_bytes());
    }
}

/// Coreutils 9.1 accepts unused bits that are set, which later versions refuse.
const LAX_BITS: [&str; 2] = ["--trailing-bits", "ignore"];

#[test]
fn whatever_gnu_decodes_gives_the_same_bytes() {
    let pieces = [
        "Y2F0", "Y2F0", "ZG9n", "aGk=", "eA==", "YQ", "Yg", "fn5+", "\n", "\n", "\n", "\r\n", " ",
        "-", "_", "*", "%3D", "\\n", "b'", ".", ":", "\u{E9}", "-----", "\0", "# ",
    ];
    let (mut rng, mut decoded) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..600 {
        let (flag, choice) =
            if round % 3 == 0 { ("-d", &pieces[..10]) } else { ("-di", &pieces[..]) };
        let text: String = (0..rng.usize(..12)).map(|_| *rng.choice(choice).unwrap()).collect();
        let gnu = run(Command::new("base64").arg(flag), text.as_bytes());
        if gnu.status == Some(0) {
            let ours = run(Command::new(ANY64).arg(flag).args(LAX_BITS), text.as_bytes());
            if flag == "-d" && ours.stderr.contains("an unpadded value") {
                assert!(
                    text.lines().all(|line| crate::run::any64(&["-d"], line).status == Some(0))
                );
                continue;
            }
            assert_eq!((ours.status, ours.stdout), (gnu.status, gnu.stdout), "{flag} {text:?}");
            decoded += 1;
        }
    }
    assert!(decoded > 200, "{decoded}");
}
