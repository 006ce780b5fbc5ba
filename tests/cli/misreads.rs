//! Texts that would decode to other bytes than were meant.

use crate::run::{any64, noise};
use any64::{Codec, Forgiving};

#[test]
fn a_space_that_may_have_been_a_plus_is_refused() {
    for text in [
        "PGRvYy8 \n",
        " /8A\n",
        "Y2F0\nfg  \n",
        "  Y2F0\n  PGRvYy8 \n",
        "data:;base64,PGRvYy8 ",
        "data:;base64, tSGj0IU",
        " AA\n",
        "    aGk\n",
    ] {
        any64(&["-d"], text).fails(&["'+'", "--ignore whitespace"]);
    }
    for text in ["fn5 \nY2F0\neA==\n", " /8AeA==", "Y2F0fn5 ", " /8 "] {
        any64(&["-d"], text).fails(&["'+'"]).omits("--trailing-bits");
    }
    any64(&["-di"], "PGRvYy8 \n").gives("<doc/");
}

#[test]
fn a_lost_plus_is_noticed_however_far_in_it_is() {
    for groups in [2000, 300_000] {
        let filler = "Y2F0".repeat(groups);
        for lost in ["fn5 fn5 fn5 fn5 ", " /8A"] {
            any64(&["-d"], format!("data:;base64,{filler}{lost}{}", "AAAA".repeat(2000)))
                .fails(&["'+'"]);
        }
        any64(&["-d"], format!("{filler}\n /8A\n{}", "AAAA".repeat(2000)))
            .fails(&["line 2, column 1,", "'+'"]);
        for harmless in [format!("data:;base64,{filler} \n"), format!("{filler}\n  ") + "\n"] {
            any64(&["-d"], harmless).gives("cat".repeat(groups));
        }
    }
}

#[test]
fn psqls_table_is_refused() {
    any64(&["-d"], " Y2F0+\n".repeat(4) + " ZG9n\n").fails(&["psql -At"]);
    for len in [58, 59, 60, 57 * 5, 57 * 5 + 1, 6000, 57 * 401] {
        let text = any64(&[], noise(len)).text();
        let table = format!(" {}\n\n", text.trim_end().replace('\n', "+\n "));
        any64(&["-d"], &table).fails(&["psql -At"]);
        any64(&["-d"], format!("  encode  \n----------\n{table}(10 rows)\n")).fails(&["psql -At"]);
    }
}

#[test]
fn spaces_that_fill_no_group_are_trimmed() {
    for text in ["aGk= \n", " aGk=", "aGk\t\n", "aGk=\n \n", " aG\n k=\n", "a \nG \nk= \n"] {
        any64(&["-d"], text).gives("hi");
    }
    any64(&["-d"], "  Y2F0\n  ZG9n\n  eA\n").gives("catdogx");
    any64(&["-d", "--alphabet", "url-safe"], "aGk \n").gives("hi");
}

#[test]
fn a_list_of_unpadded_values_is_refused() {
    any64(&["-d"], "YQ\nYg\n").fails(&["--per-line", "--ignore whitespace"]);
    let six: String =
        (0..6).map(|n| any64::encode(&noise(16 + n)[..16]).replace("==", "\n")).collect();
    let keys: String =
        (0..400).map(|n| any64::encode(&noise(32 + n)[..32]).replace('=', "\n")).collect();
    let late = "Y2F0ZG9n\n".repeat(50_000) + "YQ\nYg\nY2F0\n";
    let shorter_last = keys.clone() + "Y2F0\n";
    for text in
        [&six, &keys, &late, &shorter_last, "YQ\r\nYg\r\n", "YQ\nZG9ncw\n", "Y2F0cw\nYQ\nY2F0\n"]
    {
        any64(&["-d"], text).fails(&["--per-line"]);
        any64(&["-d", "--ignore", "whitespace"], text)
            .gives(Codec::<Forgiving>::decode(text).unwrap());
    }
    for text in ["aGk\neW8\n", "YQ\nYg==\n", "aGk\neW8\naGk\n"] {
        any64(&["-d"], text).fails(&["--per-line"]).omits("--trailing-bits");
    }
    any64(&["-d", "--trailing-bits", "ignore"], "aGk\neW8\n").fails(&["--per-line"]);
}

#[test]
fn wrapped_text_and_whole_values_are_no_such_list() {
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
fn with_a_flag_the_user_has_chosen() {
    any64(&["-di"], "Pz8_Pz8_Pz8_Pz8_\n").gives(any64::decode("Pz8Pz8Pz8Pz8").unwrap());
    any64(&["-di"], "YQ\nYg\n").gives(b"\x61\x06\x20");
    any64(&["-d", "--per-line"], "null\nKEY=Y2F0\n").gives(b"\x9E\xE9\x65\n(Fcat\n");
    let joined = ["-d", "--concatenated", "true"];
    any64(&joined, "data:;base64,YQ==Yg==").gives("ab");
    any64(&joined, "-----BEGIN X-----\nYQ==\nYg==\n-----END X-----\n").gives("ab");
    any64(&["-d", "--trailing-bits", "reject"], "data:;base64,YR==").fails(&["unused bits"]);
}

#[test]
fn a_refusal_keeps_the_only_copy() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let name = path.to_str().unwrap();
    let long = any64::encode(noise(900_000)).replace('+', " ");
    for text in [
        format!("data:;base64,{long}"),
        "-----BEGIN X-----\nYOUR CERTIFICATE HERE\n-----END X-----\n".into(),
        " Y2F0+\n".repeat(4) + " ZG9n\n",
        "YQ\nYg\n".into(),
    ] {
        std::fs::write(&path, &text).unwrap();
        any64(&["-d", name, "-o", name], "").fails(&["invalid input"]);
        assert!(std::fs::read_to_string(&path).unwrap() == text);
    }
}

#[test]
fn garbage_is_skipped_on_request() {
    any64(&["-di"], r#"["YQ==","Yg=="]"#).gives("ab");
    for text in
        ["\"Y2F0ZG9n\",", "Y2F0 ZG9n", "Y2*F0!ZG.9n", "> Y2F0\n> ZG9n\n", "-----\nY2F0ZG9n\0"]
    {
        any64(&["-di"], text).gives("catdog");
    }
}
