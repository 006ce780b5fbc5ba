//! Inputs that trip other programs, and the causes that messages name.

use crate::run::{Outcome, any64, utf16};

fn decode(text: impl AsRef<[u8]>) -> Outcome {
    any64(&["-d"], text)
}

#[test]
fn unambiguous_texts_decode() {
    decode("Y2F0\r\nZG9n\r\n").gives("catdog");
    decode(b"\xEF\xBB\xBFaGk=").gives("hi");
    for text in utf16("\u{FEFF}aGk=") {
        decode(text).gives("hi");
    }
    decode("  Y2F0\n\n\tZG9n \n").gives("catdog");
    decode("-----BEGIN CERTIFICATE-----\naGk=\n-----END CERTIFICATE-----\n").gives("hi");
    decode("data:text/plain;base64,aGk=").gives("hi");
    decode("aGk=eW8=").gives("hiyo");
    decode("aGk").gives("hi");
    decode("").gives("");
}

#[test]
fn a_space_inside_a_line_names_both_causes() {
    decode("fn5 fn5 fn5 fn5 ").fails(&["offset 3", "'+'", "--ignore whitespace"]);
    any64(&["-d", "--ignore", "whitespace"], "Y2 F0").gives("cat");
}

#[test]
fn escaped_and_quoted_texts_are_named() {
    decode("aGk%3D").fails(&["offset 3", "looks percent-encoded"]);
    decode("\"aGk=\"").fails(&["offset 0", "quote"]);
    decode(r"Y2F0\nZG9n").fails(&["offset 4", "backslash"]);
    decode("\u{201C}aGk=").fails(&["offset 0", "0xE2"]);
}

#[test]
fn the_other_alphabet_is_suggested() {
    decode("fn5-").fails(&["offset 3", "--alphabet url-safe"]);
    decode("-n5-").fails(&["offset 0", "--alphabet url-safe"]);
    any64(&["-d", "--alphabet", "url-safe"], "fn5+").fails(&["offset 3", "--alphabet either"]);
}

#[test]
fn no_alphabet_is_offered_for_what_is_not_one_clean_encoding() {
    for text in [
        "API_KEY=Y2F0ZG9n\n",
        "Y2F0cw==\n________\nDemoList\n",
        "Y2F0\n________\nDemoList\n",
        "Y2F0cw==\nsent_from_my_desk\n",
        "myhost ssh-rsa Y2F0ZG9n",
        "file-name",
        "encode_base64\nVARCHAR\n________\n\nY2F0\n",
        "Pz8_Pz8_\nand so on, and so forth\n",
    ] {
        decode(text).fails(&[]).omits("alphabet");
    }
    let long = "Y2F0".repeat(2000);
    for text in [
        "Pz8_Pw==\nPz8_Pw==\n".to_owned(),
        "Pz8_Pw\nPz8_Pz8\n".to_owned(),
        format!("{long}Pz8_{long}Pw=="),
        "# a/b\n-----BEGIN X-----\nPz8_\n-----END X-----\n".to_owned(),
    ] {
        decode(text).fails(&["--alphabet url-safe"]);
    }
}

#[test]
fn an_unsure_cause_is_left_out() {
    let message =
        "any64: standard input: invalid input at line 1, column 3, offset 2: unexpected '*'\n";
    assert_eq!(decode("Y2*0").fails(&[]).stderr, message);
}

#[test]
fn garbage_stops_decoding_unless_ignored() {
    decode("Y2F0.ZG9n").fails(&["standard input", "line 1, column 5, offset 4"]).wrote("cat");
    any64(&["-di"], "Y2F0.ZG9n").gives("catdog");
}

#[test]
fn bad_ends_are_refused_after_the_whole_bytes() {
    decode("Y2F0Z").fails(&["offset 4", "ends early"]).wrote("cat");
    decode("aGl=").fails(&["offset 2", "--trailing-bits"]).wrote("hi");
    decode("eA=").fails(&["offset 3", "padding"]).wrote("x");
    decode("Y2F0=").fails(&["offset 4", "pad"]).wrote("cat");
}

#[test]
fn a_message_quotes_one_byte_at_most() {
    for text in ["c2VjcmV0\x1Bc2VjcmV0", "-----BEGIN c2Vj-----\nc2VjcmV0\n-----END cmV0-----"] {
        let message = &decode(text).fails(&[]).stderr.clone();
        assert!(!["c2Vj", "cmV0", "\x1B"].iter().any(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn messages_blame_the_right_thing() {
    for (text, cause, wrong_advice) in [
        ("b'Y2F0cw=='\n", "Python bytes literal", " -i"),
        ("b\"Y2F0cw==\"", "Python bytes literal", " -i"),
        ("eyJhIjoxfQ.eyJiIjoyfQ.c2ln\n", "parts of a token", " -i"),
        ("data:;base64,Y2F0Y 2", "'+'", "--trailing-bits"),
        ("url(data:;base64,aGk=)", "data: URL must stand alone", " -i"),
        ("data:text/plain,hi", "';base64,'", " -i"),
        ("data:image/png;base64,data:image/png;base64,Y2F0", "one ';base64,'", "--per-line"),
        ("data:image/png;base64,\ndata:image/png;base64,Y2F0", "one ';base64,'", "--per-line"),
        ("aGk=3D\r\n", "quoted-printable", " -"),
        ("YQ=3D=3D\r\n", "quoted-printable", " -"),
    ] {
        decode(text).fails(&[cause]).omits(wrong_advice);
    }
}

#[test]
fn no_way_out_is_offered_where_it_would_give_junk() {
    for text in [
        "ssh-ed25519 Y2F0 me@host\n",
        "Content-Type: text/plain\n\nY2F0\n",
        "Y2F0\n--ab12--\n",
        "{\"key\": \"aGk=\"}",
        "KEY1=\"aGk=\"",
        "password: aGk=",
        "name=Y2F0",
        "<a>Y2F0</a>",
        "my-key: Y2F0",
        "Y2F0.ZG9n",
        "Y2F0Z=",
        "The quick brown fox",
        "```base64\nY2F0\n```",
        "Y2F0\u{2026}",
        "Y2F\u{43E}ZG9n",
        "aGVsbG8\nZ\nY2F0eW\n",
    ] {
        decode(text).fails(&[]).omits(" -").omits("remove");
    }
    any64(&["-d", "--alphabet", "bcrypt"], "YE+i").fails(&[]).omits(" -");
}
