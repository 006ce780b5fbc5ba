//! Texts that would decode to other bytes than were meant.

use crate::run::{any64, noise};

#[test]
fn a_space_that_may_have_been_a_plus_is_refused() {
    for text in [
        "PGRvYy8 \n",
        " /8A\n",
        "Y2F0\nfg  \n",
        "  Y2F0\n  PGRvYy8 \n",
        "data:;base64,PGRvYy8 ",
        "data:;base64,%20/8A",
        "Y2F0\nfn5 \nfn5 \n /8A\nfn5 \nY2F0\n",
    ] {
        any64(&["-d"], text).fails(&["'+'", "--ignore whitespace"]);
    }
    for text in ["fn5 \nY2F0\neA==\n", " /8AeA==", "Y2F0fn5 ", " /8 "] {
        any64(&["-d"], text).fails(&["'+'"]).omits("--trailing-bits");
    }
    any64(&["-di"], "PGRvYy8 \n").warns(&["'+'"]).wrote("<doc/");
}

#[test]
fn a_lost_plus_is_noticed_however_far_in_it_is() {
    for groups in [2000, 300_000] {
        let filler = "Y2F0".repeat(groups);
        for lost in ["fn5 fn5 fn5 fn5 ", " /8A"] {
            any64(&["-d"], format!("data:;base64,{filler}{lost}{}", "AAAA".repeat(2000)))
                .says(&["'+'"]);
        }
        any64(&["-d"], format!("{filler}\n /8A\n{}", "AAAA".repeat(2000))).says(&["'+'"]);
        for harmless in [format!("data:;base64,{filler} \n"), format!("{filler}\n  ") + "\n"] {
            any64(&["-d"], harmless).gives("cat".repeat(groups));
        }
    }
}

#[test]
fn psqls_marks_are_not_passed_in_silence() {
    any64(&["-d"], " Y2F0+\n".repeat(4) + " ZG9n\n").warns(&["line 1, column 6", "psql"]);
    for len in [58, 59, 60, 57 * 5, 57 * 5 + 1, 6000, 57 * 401] {
        let text = any64(&[], noise(len)).text();
        let table = format!(" {}\n\n", text.trim_end().replace('\n', "+\n "));
        any64(&["-d"], &table).says(&["psql"]);
        // With `-i`, GNU takes the marks for data too.
        assert!(!any64(&["-di"], &table).stderr.contains("warning"));
    }
}

#[test]
fn spaces_that_fill_no_group_are_trimmed() {
    for text in
        ["aGk= \n", " aGk=", "    aGk\n", "aGk\t\n", "aGk\n \n", " aG\n k=\n", "a \nG \nk= \n"]
    {
        any64(&["-d"], text).gives("hi");
    }
    any64(&["-d"], "  Y2F0\n  ZG9n\n  eA\n").gives("catdogx");
    any64(&["-d", "--alphabet", "url-safe"], "aGk \n").gives("hi");
}

#[test]
fn unpadded_values_draw_a_warning() {
    any64(&["-d"], "YQ\nYg\n").warns(&["line 1, column 2", "--per-line"]).wrote(b"\x61\x06\x20");
    let keys: String =
        (0..400).map(|n| any64::encode(&noise(32 + n)[..32]).replace('=', "\n")).collect();
    let late = "Y2F0ZG9n\n".repeat(50_000) + "YQ\nYg\nY2F0\n";
    let shorter_last = keys.clone() + "Y2F0\n";
    for text in [&keys, &late, &shorter_last, "YQ\r\nYg\r\n", "YQ\nZG9ncw\n", "Y2F0cw\nYQ\nY2F0\n"]
    {
        any64(&["-d"], text).warns(&["--per-line"]);
    }
    for text in ["aGk\neW8\n", "YQ\nYg==\n", "aGk\neW8\naGk\n"] {
        any64(&["-d"], text).fails(&["--per-line"]).omits("--trailing-bits");
    }
    any64(&["-d", "--trailing-bits", "ignore"], "aGk\neW8\n").warns(&["--per-line"]);
}

#[test]
fn wrapped_text_and_whole_values_draw_none() {
    let bytes = noise(1000);
    for width in ["1", "2", "3", "6", "43", "70", "75"] {
        for alphabet in ["standard", "url-safe-no-pad"] {
            let text = any64(&["-w", width, "--alphabet", alphabet], &bytes).text();
            any64(&["-d", "--alphabet", alphabet], &text).gives(&bytes);
            any64(&["-di", "--alphabet", alphabet], &text).gives(&bytes);
        }
    }
    any64(&["-d"], "MTIzNDU\n2Nzg\n").gives("12345678");
    any64(&["-d"], "YQ==\nYg==\nY2F0\nYw==\n").gives("abcatc");
}

#[test]
fn a_word_for_a_missing_value_draws_a_warning() {
    for word in ["null", "None", "NULL"] {
        let bytes = any64::decode(word).unwrap();
        any64(&["-d"], format!("{word}\n")).warns(&["missing value"]).wrote(&bytes);
        any64(&["-d", "--per-line"], format!("YQ\n{word}\n")).warns(&["line 2,", "missing value"]);
    }
    any64(&["-d"], "nullY2F0").gives(b"\x9E\xE9\x65cat");
}

#[test]
fn a_name_before_the_value_draws_a_warning() {
    any64(&["-d"], "KEY=Y2F0ZG9n\n").warns(&["may be a name"]).wrote("(Fcatdog");
    any64(&["-d"], "sig=Y2F0cw==").warns(&["may be a name"]);
    any64(&["-d", "--alphabet", "url-safe"], "API_KEY=Y2F0").warns(&["may be a name"]);
    any64(&["-d", "--per-line"], "YQ\nKEY=Y2F0\n").warns(&["line 2,", "may be a name"]);
    for (joined, bytes) in [("QUI=QUI=", "ABAB"), ("aGk=Y2F0", "hicat"), ("QUI=YQ==Yg==", "ABab")] {
        any64(&["-d"], joined).gives(bytes);
    }
}

#[test]
fn ignoring_garbage_warns_when_it_drops_symbols() {
    any64(&["-D", "-i"], "Pz8_Pz8_Pz8_Pz8_\n")
        .warns(&["offset 3", "URL-safe alphabet"])
        .wrote(any64::decode("Pz8Pz8Pz8Pz8").unwrap());
    any64(&["-di"], "Y2F0\n".repeat(100_000) + "\"____\"").warns(&["line 100001,", "URL-safe"]);
    any64(&["-di", "--alphabet", "url-safe"], "////Y2F0").warns(&["standard alphabet"]);
    any64(&["-di"], "Pz8_Pz8_\n").fails(&["URL-safe alphabet"]).omits("--trailing-bits");
}

#[test]
fn ignoring_garbage_warns_when_it_keeps_other_letters() {
    for (text, cause) in [
        ("Y2F0%0AZG9n%0A", "percent-encoded"),
        (r"Y2F0\r\nZG9n\r\n", "backslash-escaped"),
        ("Y2F0&#13;\nZG9n&#13;\n", "XML"),
        ("b'Y2F0Y2F'", "Python"),
        ("eyJhIjoxfQ.eyJiIjoyfQ.c2ln", "token"),
        ("ssh-rsa Y2F0 me", "SSH"),
        ("Content-ID: abc\n\nY2F0\n", "mail headers"),
        ("Y2F0\n--ab12--\n", "MIME boundary"),
        ("{SSHA}Y2F0", "scheme"),
        ("[65 66]\n", "other text"),
        ("[\n  65,\n  66\n]\n", "other text"),
        ("0x41, 0x42", "other text"),
        ("name: Y2F0", "other text"),
        ("{\"name\": \"Y2F0\"}", "other text"),
        ("[\"YQ\",\"Yg\"]", "other text"),
        ("The quick brown fox", "other text"),
        ("<data>Y2F0", "other text"),
        ("# note\nY2F0", "other text"),
        ("url(data:a/b;base64,Y2F0)", "data: URL"),
    ] {
        any64(&["-di"], text).warns(&[cause]);
    }
}

#[test]
fn harmless_garbage_draws_no_warning() {
    any64(&["-di"], r#"["YQ==","Yg=="]"#).gives("ab");
    for text in
        ["\"Y2F0ZG9n\",", "Y2F0 ZG9n", "Y2*F0!ZG.9n", "> Y2F0\n> ZG9n\n", "-----\nY2F0ZG9n\0"]
    {
        any64(&["-di"], text).gives("catdog");
    }
}
