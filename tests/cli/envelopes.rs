//! Armour and `data:` URLs, with what real programs put in and around them.

use crate::run::{any64, savings, utf16};

macro_rules! samples {
    ($($name:literal),+) => {
        [$((
            include_str!(concat!("envelopes/", $name, ".txt")),
            &include_bytes!(concat!("envelopes/", $name, ".bin"))[..],
        )),+]
    };
}

const CAT: &str = "-----BEGIN X-----\nY2F0\n-----END X-----\n";
/// As docs/command-line.md states it.
const LOOK_AHEAD: usize = 256 << 10;

#[track_caller]
fn decodes(text: impl AsRef<[u8]>, bytes: impl AsRef<[u8]>) {
    any64(&["-d"], &text).gives(&bytes);
    any64(&["-di"], &text).gives(&bytes);
}

#[track_caller]
fn refuses(text: impl AsRef<[u8]>, phrases: &[&str]) {
    any64(&["-d"], &text).fails(phrases);
    any64(&["-di"], &text).fails(phrases);
}

#[test]
fn what_real_tools_write_decodes_however_it_is_saved() {
    let samples = samples![
        "x509-text",
        "pkcs12",
        "gpg-key",
        "gpg-signature",
        "ssh-keygen",
        "uuencode",
        "data-url"
    ];
    for (text, bytes) in samples {
        for ending in ["\n", "\r\n", "\r"] {
            savings(&text.replace('\n', ending)).iter().for_each(|saved| decodes(saved, bytes));
        }
        decodes(text.lines().map(|line| format!("  {line} \n")).collect::<String>(), bytes);
    }
    let (texts, bytes): (String, Vec<_>) = samples[..6].iter().copied().unzip();
    decodes(texts, bytes.concat());
}

#[test]
fn text_around_armour_is_skipped() {
    for text in [
        format!("# A\n{CAT}Bag Attributes\n"),
        format!("intermediate\n{CAT}DONE\n"),
        format!("ZG9n\n{CAT}ZG9n\neA==\n"),
        format!("1a2b3c4d\n{CAT}"),
        format!("Modulus={}\n{CAT}", "C0FFEE12".repeat(64)),
        format!("subject=CN = a\n{CAT}"),
        format!("Root\n====\n{CAT}\n---\nDONE\n"),
        format!("# F\u{151}tan\u{FA}s\u{ED}tv\u{E1}ny \u{8A3C}\u{660E}\u{66F8}\n{CAT}"),
        format!("data:\n  tls.crt: |\n{CAT}"),
        format!("Print:\n{}\n/usr/share/certificates/mozilla/extra/Root\n{CAT}", "0A1B".repeat(10)),
        format!("{}\nthe_name_of_a_file_that_holds_this_certificate\n{CAT}", "-".repeat(60)),
        format!("key: {}\n{CAT}", "Y2F0".repeat(3000)),
        format!("# {}\n{CAT}\0", "long ".repeat(2000)),
    ] {
        savings(&text).iter().for_each(|saved| decodes(saved, "cat"));
    }
    for saved in savings(&format!("{CAT}\u{FEFF}{CAT}")) {
        decodes(saved, "catcat");
    }
    any64(&["-di"], "> -----BEGIN X-----\n> A: b\n>\n> Y2F0\n> -----END X-----\n").gives("cat");
}

#[test]
fn the_first_begin_line_is_sought_as_far_as_the_manual_says() {
    assert!(include_str!("../../docs/command-line.md").contains("256 KiB"));
    let text = |len: usize| "# abcd \n".repeat(len / 8)[1..].to_owned() + CAT;
    decodes(text(LOOK_AHEAD), "cat");
    decodes(&savings(&text(LOOK_AHEAD))[0], "cat");
    any64(&["-d"], text(LOOK_AHEAD + 8)).gives("cat");
    any64(&["-di"], text(LOOK_AHEAD + 8)).fails(&["too much text (256 KiB)"]);
    decodes(CAT.to_owned() + &text(4 * LOOK_AHEAD), "catcat");
}

#[test]
fn a_text_that_is_not_data_is_searched_for_64_mib() {
    assert!(include_str!("../../docs/command-line.md").contains("64 MiB"));
    let listing = "  Serial Number: 01\n".repeat(25_000);
    any64(&["-d"], listing.clone() + CAT).gives("cat");
    any64(&["-d"], &listing).fails(&["line 1, column 9"]).omits("MiB").wrote(b"\x49\xEA\xE2\x6A");
    let data = "Y2F0".repeat(10);
    any64(&["-d"], format!("{listing}{data}\n{CAT}")).fails(&["line 25001,", "more data"]);

    let text = |len: usize| format!("# {}\n{CAT}", " ".repeat(len - 3));
    any64(&["-d"], text((64 << 20) - 1)).gives("cat");
    any64(&["-d"], text(64 << 20)).fails(&["line 1, column 1", "first 64 MiB"]);
}

#[test]
fn signed_text_is_skipped_whatever_it_holds() {
    let start = "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n";
    let lines = format!("{}\n- -----BEGIN X-----\nZG9n\n- -----END X-----\n", "Y2F0".repeat(15));
    let lines = lines + " -----BEGIN PGP SIGNATURE-----\n\n ZG9n\n -----END PGP SIGNATURE-----\n";
    let text = start.to_owned() + &lines.repeat(3000);
    let signature = "-----BEGIN PGP SIGNATURE-----\n\nY2F0\n=y+No\n-----END PGP SIGNATURE-----\n";
    decodes(text.clone() + signature, "cat");
    decodes(format!("{start}{signature}").replace('\n', "\n  "), "cat");
    refuses(&text, &["line 1,", "no signature"]);
    refuses(format!("{start}{signature}").replace('\n', " "), &["lines of their own"]);
    refuses(format!("{start}{signature}{lines}"), &["line 9,", "more data"]);
}

#[test]
fn whitespace_in_a_block_is_skipped_unless_it_was_a_plus() {
    for body in ["Y2F0 ZG9n", "Y2\tF0\tZG9n", "Y2F0\x0CZG\x0B9n", "Y2F0    ZG9n"] {
        decodes(CAT.replace("Y2F0", body), "catdog");
    }
    decodes(CAT.replace("Y2F0", &"Y2F0 ZG9n\n".repeat(400)), "catdog".repeat(400));
    for body in ["fn5 fn5+", "Y2F0fn5 ", "fn5 fn5 fn5 fn5 eA==", "fn5 eA=="] {
        any64(&["-d"], CAT.replace("Y2F0", body)).fails(&["'+'"]);
    }
    for body in ["fn5 fn5 \nfn5 fn5 ", "Y2 F0ZG9n", "Demo App2\nY2F0ZG9n"] {
        any64(&["-d"], CAT.replace("Y2F0", body)).fails(&["line 2,", "'+'"]);
    }
}

#[test]
fn a_template_that_nobody_filled_in_is_refused() {
    for words in
        ["YOUR CERTIFICATE HERE", "YOUR CERT HERE", "Paste the key", "Your cert\ngoes here"]
    {
        any64(&["-d"], CAT.replace("Y2F0", words)).fails(&["line 2,", "template"]);
    }
    decodes(CAT.replace("Y2F0", "QUJDREVG"), "ABCDEF");
    decodes(CAT.replace("Y2F0", "AAAA AAAA"), [0; 6]);
}

#[test]
fn headers_end_at_the_empty_line() {
    let pgp = |body| format!("-----BEGIN PGP MESSAGE-----\n{body}\n-----END PGP MESSAGE-----\n");
    decodes(pgp("Demo Co. Ltd: 1.0\n\nY2F0"), "cat");
    for body in ["Version: 1\nY2F0\n\n=y+No", "Comment: a\nZG9n\n\nY2F0", "Version GnuPG\n\nY2F0"] {
        refuses(pgp(body), &["no empty line ends the headers"]);
    }
    for body in ["A: b\nY2F0", "Proc-Type: 4,\nENCRYPTED\n\nY2F0", "Proc-Type:\n ZG9n\nY2F0"] {
        refuses(CAT.replace("Y2F0", body), &["no empty line ends the headers"]);
    }
    any64(&["-d"], CAT.replace("Y2F0", "Y2F0:\nZG9n")).fails(&["line 2, column 5"]);
}

#[test]
fn an_even_indent_in_a_url_was_never_a_plus() {
    decodes("data:;base64,  Y2F0\n  cw\n", "cats");
    decodes("data:;base64, Y2F0\n  ZG9n\n  cw==\n", "catdogs");
    any64(&["-d"], "data:;base64, Y2F0\n  ZG9n\n    cw\n").fails(&["'+'"]);
    any64(&["-d"], "data:;base64,Y2F0\n /8A\n").fails(&["'+'"]);
}

#[test]
fn a_stray_space_far_into_an_indented_block_is_refused() {
    let lines = format!("  {}\n", "Y2F0".repeat(16)).repeat(20_000);
    let block = |last: &str| CAT.replace("Y2F0\n", &format!("{lines}  {last}\n"));
    decodes(block("ZG9n"), "cat".repeat(16 * 20_000) + "dog");
    any64(&["-d"], block("Z G 9 n AAAA")).fails(&["line 20002, column 4,", "'+'"]);
}

#[test]
fn a_prefix_may_have_any_length() {
    for len in [5000, LOOK_AHEAD - 15, LOOK_AHEAD - 19, 3 * LOOK_AHEAD] {
        let url = format!("data:a/b;c={};base64,Y2F0", "d".repeat(len));
        decodes(&url, "cat");
        any64(&["-d", "--per-line"], format!("{url}\n{url}")).gives("cat\ncat\n");
        any64(&["-d"], url.replace(";base64", "")).fails(&["data: URL"]);
    }
}

#[test]
fn openvpns_static_key_is_refused() {
    let lines = "0f1e2d3c4b5a69788796a5b4c3d2e1f0\n".repeat(2);
    let key = CAT.replace("Y2F0\n", &lines).replace('X', "OpenVPN Static key V1");
    refuses(format!("#\n# 2048 bit OpenVPN static key\n#\n{key}"), &["line 4,", "hexadecimal"]);
}

#[test]
fn what_may_be_data_around_armour_is_refused() {
    let line = "Y2F0".repeat(16);
    refuses(format!("{CAT}{}\neA==\n", &line[..40]), &["line 4,", "more data, or a comment"]);
    refuses(format!("# A\n{line}\n{CAT}"), &["line 2,", "more data, or a comment"]);
    refuses(format!("{line}\n{CAT}"), &["line 2,", "follows base64"]);
    refuses(format!("{CAT}# A\nZG9n\n-----END X-----\n"), &["line 6,", "no BEGIN"]);
    refuses(
        format!("{CAT}----BEGIN X----\nZG9n\n----END X----\n"),
        &["line 4,", "holds BEGIN or END"],
    );
    refuses(format!("{CAT}key={}", CAT.replace('\n', "\\n")), &["line 4,", "lines of their own"]);
    for prefix in ["> ", "// ", "# ", "\u{A0}"] {
        let quoted: String = CAT.lines().map(|line| format!("{prefix}{line}\n")).collect();
        any64(&["-d"], format!("{CAT}{quoted}")).fails(&["line 4,", "holds BEGIN or END"]);
        any64(&["-d"], format!("{quoted}{CAT}")).fails(&["line 1,", "holds BEGIN or END"]);
    }
    for len in 4070..4100 {
        any64(&["-d"], format!("{CAT}{}-----BEGIN X-----", "*".repeat(len))).fails(&["line 4,"]);
    }
    refuses(format!("{CAT}data:;base64,ZG9n"), &["line 4,", "more data"]);
    refuses(format!("{CAT}{}", "Pz8_".repeat(10)), &["line 4,", "more data"]);
    let wide = &utf16(&format!("\u{FEFF}{CAT}"))[0];
    refuses([CAT.as_bytes(), wide].concat(), &["line 4,", "mix of encodings"]);
    refuses([wide, CAT.as_bytes()].concat(), &["line 4,", "mix of encodings"]);
}

#[test]
fn headers_are_skipped() {
    for text in [
        "-----BEGIN X-----\nProc-Type: 4,ENCRYPTED\n\nY2F0\n-----END X-----\n",
        "-----BEGIN X-----\nKey-Info:\n ZG9n\n ZG9n\nA: b\n\nY2F0\n-----END X-----\n",
        "-----BEGIN PGP MESSAGE-----\nComment: abcde\n\nY2F0\n=y+No\n-----END PGP MESSAGE-----\n",
        "-----BEGIN PGP MESSAGE-----\nY2F0\n-----END PGP MESSAGE-----\n",
        "---- BEGIN SSH2 PUBLIC KEY ----\nComment: \"a\"\nY2F0\n---- END SSH2 PUBLIC KEY ----\n",
        "---- BEGIN K ----\nComment: a\\\nZG9n\\\nZG9n\nx-b: \u{E9}\nY2F0\n---- END K ----",
        "---- BEGIN SSH2 PUBLIC KEY ----\nx-a@example.com: b\nY2F0\n---- END SSH2 PUBLIC KEY ----\n",
        "---- BEGIN K ----\nkey_id: v\nX-a@b.c: v\nComment:\nY2F0\n---- END K ----\n",
        "---- BEGIN K ----\nComment: a\\ \nY2F0\n---- END K ----\n",
        "begin-base64 u=rw a\nY2F0\n====\n",
        "begin-base64 u=rwx,go+r a\nY2F0\n====\n",
        "begin-base64 644 a.txt\nY2F0\n====\n",
        "begin-base64-encoded 644 bmFtZQ==\nY2F0\n====",
    ] {
        decodes(text, "cat");
        decodes(text.replace('\n', "\r\n"), "cat");
    }
}

#[test]
fn damage_in_a_block_is_not_taken_for_a_header_or_an_end() {
    any64(&["-d"], CAT.replace("Y2F0", "Y2F0:ZG9n\nY2F0")).fails(&["line 2, column 5"]);
    any64(&["-d"], CAT.replace("Y2F0", "Y2F0\nA: b")).fails(&["line 3, column 2"]);
    any64(&["-d"], CAT.replace("Y2F0", "Y2F0\n=y+No")).fails(&["line 3, column 1"]);
    refuses("begin-base64 644 a\nY2F0\n", &["line 1,", "no END"]);
    refuses("-----BEGIN X-----\nA: b", &["line 2,", "no empty line"]);
    refuses("---- BEGIN X ----\nA: b\\", &["line 1,", "no END"]);
    refuses("---- BEGIN X ----\nY2F0\n-----END X-----\n", &["line 3,", "label"]);
}

#[test]
fn a_checksum_must_be_right_and_in_its_place() {
    let pgp = |body| format!("-----BEGIN PGP MESSAGE-----\n\n{body}\n-----END PGP MESSAGE-----\n");
    refuses(pgp("Y2F0\n=AAAA"), &["line 4,", "checksum"]);
    refuses(pgp("Y2F0\n=y+No\nZG9n"), &["line 4,", "checksum"]);
    any64(&["-d"], pgp("YWI=AAAA")).fails(&["line 3, column 5"]).omits("--");
}

#[test]
fn a_data_url_is_read_as_browsers_read_it() {
    for text in [
        "data:text/plain;name=\u{E9}.txt;base64,aGk%3D",
        "data:text/plain;\u{E9}abcd;base64,aGk=",
        "data:text/plain; Base64 ,%61G%0d%0Ak",
        "data:text/pl\nain;base\n64, aGk=#part",
        "data:;base64,aGk=#part\n \n",
        "data:;base64,aGl=",
        "data:video/webm;codecs=vp8,opus;base64,aGk=",
        "data:;base64,aG\tk=",
        "data:;base64,a\x0CG%09k =",
    ] {
        savings(text).iter().for_each(|saved| decodes(saved, "hi"));
    }
    any64(&["-di"], "\"data:;base64,aGk=\"").gives("hi");
    any64(&["-di"], "[\n  \"data:;base64,aG\0k=#x\"\n]").gives("hi");
    refuses("data:;base64,Y2F0#x\nZG9n", &["line 2,", "fragment"]);
    any64(&["-d"], "data:;base64,aGk%3").fails(&["offset 16", "'%'"]);
    any64(&["-d"], "data:;base64,aG%2Ak").fails(&["offset 15", "'*'"]);
    decodes("data:;base64,YR==", "a");
    decodes("data:;base64,Y2%20F0c%20w", "cats");
    for text in ["data:;base64,YQ==Yg==", "data:a#b;base64,Y2F0", "data:;base64,ab\x0Bcd"] {
        any64(&["-d"], text).fails(&["line 1,"]);
    }
}
