//! Files as people save them.

use crate::run::{any64, noise, savings, utf16};
use any64::{Codec, Pem};

fn pem(label: &str, body: &str) -> String {
    format!("-----BEGIN {label}-----\n{body}\n-----END {label}-----\n")
}

#[test]
fn every_shape_decodes_in_every_encoding_and_line_ending() {
    let bundle = pem("A", "Y2F0") + "\n" + &pem("B KEY", "ZG9n");
    let indented: String = bundle.lines().map(|line| format!("  {line}\t\n")).collect();
    let uri = "\n DATA:text/plain; charset=utf-8;BASE64,Y2F0\nZG9n\n";
    for text in ["Y2F0\nZG9n", "\n\t Y2F0ZG \n\n9n\n ", uri, &bundle, &indented] {
        for ending in ["\n", "\r\n", "\r"] {
            for saved in savings(&text.replace('\n', ending)) {
                any64(&["-d"], &saved).gives("catdog");
                any64(&["-di"], &saved).gives("catdog");
            }
        }
    }
}

#[test]
fn a_long_indented_file_decodes() {
    let bytes = noise(500_000);
    let text = pem("A", &Codec::<Pem>::encode(&bytes)).replace('\n', " \r\n    ");
    for saved in savings(&text) {
        any64(&["-d"], saved).gives(&bytes);
    }
}

#[test]
fn each_block_of_a_bundle_is_a_text_of_its_own() {
    any64(&["-d"], pem("A", "aGk").trim_end().to_owned() + &pem("B", "eW8")).gives("hiyo");
    any64(&["-d"], pem("A", "Y2F0Z") + &pem("B", "eW8")).fails(&["line 2, column 5", "ends early"]);
}

#[test]
fn broken_armour_is_refused() {
    let block = pem("A", "aGk=");
    for (text, phrases) in [
        ("\n-----BEGIN A-----\naGk=\n".to_owned(), ["line 2, column 1, offset 1", "no END"]),
        (format!("-----BEGIN B-----\n{block}"), ["line 1,", "no END"]),
        ("aGk=\n-----END A-----\n".to_owned(), ["line 2,", "no BEGIN"]),
        (block.replace("END A", "END B"), ["line 3,", "label"]),
        (block.replace("END A-----", "END A--"), ["line 3,", "-----END LABEL-----"]),
        (block.replace('\n', " "), ["offset 18", "lines of their own"]),
        (block.replace("=\n", "="), ["line 2, column 5", "lines of their own"]),
    ] {
        any64(&["-d"], text).fails(&phrases);
    }
}

#[test]
fn places_are_those_of_the_text_in_utf8() {
    let text = pem("A", "Y2F0\n  ZG*n").replace('\n', "\r\n");
    any64(&["-d"], &text).fails(&["line 3, column 5, offset 29:"]).wrote("catd");
    any64(&["-d"], format!("\u{FEFF}{text}")).fails(&["line 3, column 5, offset 29:"]);
    for saved in utf16(&format!("\u{FEFF}{text}")) {
        any64(&["-d"], saved).fails(&["line 3, column 5, offset 29:"]);
    }
    let far = "Y2F0ZG9n\r".repeat(100_000) + "*";
    any64(&["-d"], far).fails(&["line 100001, column 1, offset 900000:"]);
}

#[test]
fn damaged_utf16_is_refused() {
    // The low byte of U+0141 is a symbol.
    for saved in utf16("\u{FEFF}Y2F\u{141}") {
        any64(&["-d"], &saved).fails(&["column 4,", "unexpected byte"]);
        any64(&["-d"], &saved[..9]).fails(&["column 4,", "unexpected byte"]);
    }
}

#[test]
fn what_may_be_data_is_data() {
    let url_safe = ["-d", "--alphabet", "url-safe", "--ignore", "whitespace"];
    let bytes = Codec::<any64::UrlSafe>::decode("-----BEGINA-----").unwrap();
    any64(&url_safe, "-----BEGIN A-----\n").gives(bytes);
    any64(&url_safe[..3], pem("A", "aGk=")).fails(&["offset 10", "'-' is data"]);

    let with_space: String = (' '..='_').collect();
    any64(&["-d", "--alphabet", &with_space], "\t    \n").gives([0; 3]);

    let with_uri: String = (':'..='z').filter(|&c| c != '=').collect();
    let with_uri = with_uri.replace('X', ",").replace('Y', "6").replace('Z', "4");
    let bytes = with_uri.parse::<Codec>().unwrap().decode("data:;base64,AAA").unwrap();
    any64(&["-d", "--alphabet", &with_uri], "data:;base64,AAA").gives(bytes);
}

#[test]
fn nothing_is_guessed_without_a_byte_order_mark() {
    for text in ["Y2F0\n".to_owned(), pem("A", "Y2F0")] {
        any64(&["-d"], &utf16(&text)[1]).fails(&["UTF-16 without a byte-order mark"]);
        any64(&["-d"], &utf16(&text)[0]).fails(&["UTF-16 without a byte-order mark"]);
    }
    any64(&["-di"], b"Y\x002F0").gives("cat");
}

#[test]
fn encoding_never_interprets() {
    for saved in savings(&pem("A", " aGk=\r")) {
        any64(&["-w0"], &saved).gives(any64::encode(&saved));
    }
}
