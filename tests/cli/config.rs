//! `--config`.

use crate::run::{Outcome, any64, savings, utf16};

fn with_config(config: impl AsRef<[u8]>, args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("codec.conf");
    std::fs::write(&path, config).unwrap();
    any64(&[args, &["--config", path.to_str().unwrap()]].concat(), input)
}

#[test]
fn both_formats_are_read_however_they_are_saved() {
    let toml = "# caf\u{E9}\n\"alphabet\" = \"url-safe\"\npad = \".\"\nwrap = 2\n";
    let json = "\n{\"alphabet\": \"url-safe\",\n\"pad\": \".\", \"wrap\": 2}\n";
    for text in [toml, json] {
        for ending in ["\n", "\r\n", "\r"] {
            for saved in savings(&text.replace('\n', ending)) {
                with_config(saved, &[], [0xFB, 0xFF]).gives("-_\n8.\n");
            }
        }
    }
    with_config("\"bcrypt\"", &[], "hi").gives("YEi\n");
    with_config(b"# caf\xE9\n", &[], "hi").gives("aGk=\n");
    with_config("", &[], "hi").gives("aGk=\n");
}

#[test]
fn flags_override_keys_and_keys_override_defaults() {
    let config = "alphabet = 'url-safe'\nwrap = 0\npadding = 'required'\nconcatenated = false";
    with_config(config, &[], [0xFB, 0xFF]).gives("-_8=");
    with_config(config, &["--alphabet", "standard"], [0xFB, 0xFF]).gives("+/8=");
    with_config(config, &["-w3", "--padding", "forbidden"], [0xFB, 0xFF]).gives("-_8\n");
    with_config(config, &["-d"], "aGk=\n").gives("hi");
    with_config(config, &["-d"], "aGk").fails(&["padding"]);
    with_config(config, &["-d"], "aGk=eW8=").fails(&["offset 4"]);
    with_config(config, &["-d", "--concatenated"], "aGk=eW8=").gives("hiyo");
}

#[test]
fn aliases_are_a_key_too() {
    with_config("aliases = '-+_/'", &["-d"], "-_8=").gives([0xFB, 0xFF]);
    with_config("aliases = '-+_/'", &["-d", "--aliases", ".+"], "./8=").gives([0xFB, 0xFF]);
    with_config("aliases = '-+_/'", &["-d", "--aliases", ".+"], "-_8=").fails(&["offset 0"]);
    with_config("aliases = 'A+'", &["-d"], "").fails(&["codec.conf", "'A'"]);
}

#[test]
fn errors_name_the_file_and_what_is_valid() {
    for (config, phrases) in [
        ("wrap = 1\nwidth = 1", ["line 2", "width", "line_ending"]),
        ("{\n\"width\": 1}", ["line 2", "width", "line_ending"]),
        ("padding = 'maybe'", ["TOML", "maybe", "tolerated"]),
        ("{\"wrap\": 1", ["JSON", "line 1", "EOF"]),
        ("wrap\u{A0}= 1", ["line 1", "U+00A0", "ASCII"]),
        ("```toml\nwrap = 1\n```", ["Markdown", "fence", "remove"]),
        ("// Ours\n{}", ["JSON", "comments", "remove"]),
        ("pad = 'A'", ["'A'", "pad", "symbol"]),
        (&"#".repeat(100_000), ["too large", "16", "KiB"]),
    ] {
        with_config(config, &[], "hi").fails(&phrases).fails(&["codec.conf"]).wrote("");
    }
    any64(&["--config", "no-such.toml"], "").fails(&["no-such.toml"]);
}

#[test]
fn each_way_out_works() {
    let utf32: Vec<u8> = "wrap = 2".bytes().flat_map(|byte| [byte, 0, 0, 0]).collect();
    for (config, way_out, mended) in [
        (&utf32[..], "save it as UTF-8", "wrap = 2"),
        (&utf16("wrap = 2")[0], "save it as UTF-8", "wrap = 2"),
        (b"```toml\nwrap = 2\n```", "remove the ``` lines", "wrap = 2\n"),
        (b"// Ours\n{\"wrap\": 2}", "remove them", "{\"wrap\": 2}"),
        (b"// Ours\n{\"wrap\": 2}", "use TOML", "# Ours\nwrap = 2"),
        (b"wrap\xC2\xA0= 2", "retype it in ASCII", "wrap = 2"),
    ] {
        with_config(config, &[], "hi").fails(&[way_out]);
        with_config(mended, &[], "hi").gives("aG\nk=\n");
    }
}
