//! What each flag does.

use crate::run::{any64, noise};
use any64::{Backend, Codec};

#[test]
fn bsd_spellings() {
    any64(&["-D"], "aGk=").gives("hi");
    any64(&["-b", "4"], "catdog").gives("Y2F0\nZG9n\n");
    any64(&["-w4", "-b0"], "catdog").gives("Y2F0ZG9n");
}

#[test]
fn alphabet_is_a_name_or_symbols() {
    any64(&["--alphabet", "URL_SAFE"], [0xFB, 0xFF]).gives("-_8=\n");
    let symbols = "-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    any64(&["--alphabet", symbols], [0, 0, 1]).gives("---_\n");
    any64(&["-d", "--alphabet", symbols], "---_\n").gives([0, 0, 1]);
    any64(&["--alphabet", "nope"], "").refuses(&["nope", "url-safe"]);
    any64(&["--alphabet", &symbols.replace('9', "A")], "").refuses(&["'A'", "63"]);
}

#[test]
fn a_preset_sets_the_lines_unless_a_flag_does() {
    let line = |len| "A".repeat(len);
    any64(&["--alphabet", "pem"], [0; 51]).gives(line(64) + "\nAAAA\n");
    any64(&["--alphabet", "mime"], [0; 60]).gives(line(76) + "\r\nAAAA\r\n");
    any64(&["--alphabet", "bcrypt", "-w0"], "hi").gives("YEi");
    any64(&["--alphabet", "mime", "-w2", "--line-ending", "lf"], "hi").gives("aG\nk=\n");
}

#[test]
fn pad_and_padding() {
    any64(&["--pad", "-"], "x").gives("eA--\n");
    any64(&["-d", "--pad", "-"], "eA\n--\n").gives("x");
    any64(&["--pad", "A"], "x").fails(&["--pad", "symbol"]);
    any64(&["--padding", "forbidden"], "x").gives("eA\n");
    any64(&["-d", "--padding", "required"], "eA").fails(&["--padding", "`preferred`"]);
    any64(&["-d", "--alphabet", "url-safe-no-pad"], "eA==").fails(&["--padding", "`tolerated`"]);
    any64(&["-d", "--padding", "tolerated"], "eA==").gives("x");
}

#[test]
fn loose_padding_takes_any_number_of_pads() {
    any64(&["--padding", "loose"], "x").gives("eA==\n");
    for text in ["eA", "eA=", "eA====\n", "eA=\n=\n=\n"] {
        any64(&["-d", "--padding", "loose"], text).gives("x");
    }
    any64(&["-d", "--padding", "loose"], "eA=eA").gives("xx");
    any64(&["-d", "--padding", "loose"], "Y2F0Z=").fails(&["offset 4", "ends early"]);
}

#[test]
fn aliases_are_read_but_never_written() {
    for flags in [["--aliases", "-+_/"], ["--alphabet", "either"]] {
        let with = |more: &[&'static str]| [&flags, more].concat();
        any64(&flags, [0xFB, 0xFF]).gives("+/8=\n");
        for text in ["-_8=", "+/8=", "-/8", "-----BEGIN A-----\n-_8=\n-----END A-----\n"] {
            any64(&with(&["-d"]), text).gives([0xFB, 0xFF]);
            any64(&with(&["-di"]), text).gives([0xFB, 0xFF]);
        }
        any64(&with(&["-d"]), "--------\n".repeat(99)).gives(b"\xFB\xEF\xBE".repeat(198));
        any64(&with(&["-d", "--strict"]), "+/8=\n").gives([0xFB, 0xFF]);
        let late = "++++\n".repeat(99) + "+-++\n++++\n";
        any64(&with(&["-d", "--strict", "-w4"]), late).fails(&["line 100, column 2", "--strict"]);
        any64(&with(&["-d", "--strict", "--per-line"]), "+_8=\n").fails(&["offset 1", "--strict"]);
    }
    any64(&["-d", "--aliases", " +"], " /8A\nfn5 \n").gives(b"\xFB\xFF\0~~~");
    any64(&["-d", "--alphabet", "either", "--aliases", ""], "-_8=").fails(&["offset 0"]);
    assert!(any64(&["--list-alphabets"], "").text().contains(" --aliases -+_/"));
}

#[test]
fn a_bad_alias_is_named() {
    for (pairs, name) in
        [("A+", "'A'"), ("=+", "'='"), ("-+-/", "'-'"), ("-*", "'*'"), ("-", "'-'")]
    {
        any64(&["--aliases", pairs], "").fails(&["--aliases: ", name]);
    }
    any64(&["--alphabet", "either", "--pad", "-"], "").fails(&["--pad: ", "alias"]);
}

#[test]
fn bit_order_and_trailing_bits() {
    any64(&["--bit-order", "lsb"], [1, 0, 0]).gives("BAAA\n");
    any64(&["-d", "--trailing-bits", "ignore"], "aGl=").gives("hi");
}

#[test]
fn the_last_rule_for_ignoring_wins() {
    any64(&["-d", "--ignore", "nothing"], "aGk=\n").fails(&["offset 4", "--ignore whitespace"]);
    any64(&["-d", "--ignore=garbage"], "aG*k=").gives("hi");
    any64(&["-d", "--ignore", "line_breaks", "-i"], "aG*k=").gives("hi");
    any64(&["-di", "--ignore", "line-breaks"], "aG*k=").fails(&["offset 2"]);
    any64(&["-d", "--ignore", "spaces"], "").refuses(&["spaces", "whitespace"]);
}

#[test]
fn concatenated_takes_an_optional_value() {
    for off in [&["--concatenated", "false"][..], &["--concatenated=false"]] {
        let args = [&["-d"], off].concat();
        any64(&args, "aGk=eW8=").fails(&["offset 4", "--concatenated"]).wrote("hi");
        for on in [&["--concatenated", "true"][..], &["--concatenated", "-"]] {
            any64(&[&args, on].concat(), "aGk=eW8=").gives("hiyo");
        }
    }
}

#[test]
fn every_backend_can_be_chosen() {
    let bytes = noise(1000);
    let text = any64(&[], &bytes).text();
    for name in Backend::available().map(|backend| backend.name()) {
        any64(&["--backend", name], &bytes).gives(&text);
        any64(&["--backend", name, "-d"], &text).gives(&bytes);
        assert!(any64(&["--version", "--backend", name], "").text().contains(name));
    }
    let best = Backend::available().next().unwrap().name();
    assert!(any64(&["--v"], "").text().contains(best));
    any64(&["--backend", "abacus"], "").refuses(&["abacus", "scalar"]);
}

#[test]
fn every_preset_is_listed() {
    let list = any64(&["--list-alphabets"], "").text();
    assert_eq!(list.lines().count(), Codec::presets().count());
    for (line, (name, preset)) in list.lines().zip(Codec::presets()) {
        assert!(line.starts_with(name) && line.contains(preset.alphabet().as_str()), "{line}");
    }
}

#[test]
fn every_flag_is_in_the_manuals_and_the_completions() {
    let help = any64(&["--h"], "").text();
    let mut pages = vec![any64(&["--man"], "").text().replace("\\-", "-")];
    assert!(pages[0].contains(".TH any64 1"));
    pages.push(include_str!("../../docs/command-line.md").to_owned());
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        pages.push(any64(&["--completions", shell], "").text());
    }
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    let flags: Vec<_> = words.filter_map(|word| word.strip_prefix("--")).collect();
    assert!(flags.contains(&"trailing-bits"));
    for page in pages {
        assert_eq!(flags.iter().find(|flag| !page.contains(*flag)), None);
    }
}

#[test]
fn bad_usage_exits_with_one_and_escapes_the_word() {
    for args in [&["--x\x1B\n"][..], &["--alphabet", "\x1B\n"], &["a", "\x1B\n"], &["\x1B\n"]] {
        let outcome = any64(args, "");
        outcome.refuses(&[r"\u{1b}\n"]).wrote("");
        assert!(!outcome.stderr.contains('\x1B'));
    }
}

#[test]
fn the_usual_short_and_long_spellings_work() {
    assert_eq!(any64(&["-h"], "").text(), any64(&["--help"], "").text());
    assert_eq!(any64(&["-V"], "").text(), any64(&["--version"], "").text());
    any64(&["--output", "-"], "hi").gives("aGk=\n");
}
