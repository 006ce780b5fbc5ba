//! Following every way out that a message offers, to the right bytes.

use crate::run::any64;

const CAT: &str = "-----BEGIN X-----\nY2F0\n-----END X-----\n";

/// One thing that a message says to do.
enum Step {
    /// Adds the flags, which the message must name.
    Add(&'static str),
    Drop(&'static str),
    /// Replaces each first text by the second.
    Edit(&'static str, &'static str),
    /// What `cut` does with this delimiter and `-f2`.
    SecondField(char),
}
use Step::{Add, Drop, Edit, SecondField};

/// How the advice ends, the flags and text that lead to it, each way to follow it, and the bytes.
type Case = (&'static str, &'static str, &'static str, &'static [&'static [Step]], &'static [u8]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("try --alphabet url-safe", "", "-_8=", &[&[Add("--alphabet url-safe")]], b"\xFB\xFF"),
    ("try --alphabet url-safe", "-i", "Pz8_Pz8_Pz8_Pz8_", &[&[Add("--alphabet url-safe")]], b"????????????"),
    ("try --alphabet url-safe", "", "data:a/b;base64,-_8=", &[&[Add("--alphabet url-safe")]], b"\xFB\xFF"),
    ("try --alphabet standard", "--alphabet url-safe", "+/8=", &[&[Add("--alphabet standard")]], b"\xFB\xFF"),
    ("try --alphabet either", "", "Pz8/\nPz8_", &[&[Add("--alphabet either")]], b"??????"),
    ("try --alphabet either", "--alphabet url-safe", "-/8=", &[&[Add("--alphabet either")]], b"\xFB\xFF"),
    ("--ignore line-breaks", "--ignore nothing", "Y2F0\n", &[&[Add("--ignore line-breaks")]], b"cat"),
    ("skip it with --ignore whitespace", "", "Y2\tF0", &[&[Add("--ignore whitespace")]], b"cat"),
    ("skip them with --ignore whitespace", "", "fn5 fn5+", &[&[Edit(" ", "+")]], b"~~~~~~"),
    ("skip them with --ignore whitespace", "", "PGRvYy8 \n", &[&[Edit(" ", "+")]], b"<doc/>"),
    ("skip them with --ignore whitespace", "", "Y2 F0", &[&[Add("--ignore whitespace")]], b"cat"),
    ("skip them with --ignore whitespace", "", "aGk \n", &[&[Add("--ignore whitespace")]], b"hi"),
    ("if so, restore it", "", "fn5 \neA==", &[&[Edit(" ", "+")]], b"~~~x"),
    ("if so, restore it", "-i", "PGRvYy8 ", &[&[Edit(" ", "+")]], b"<doc/>"),
    ("if so, use --per-line", "", "YQ\nYg\n", &[&[Add("--per-line")]], b"a\nb\n"),
    ("if so, use --per-line", "", "aGk\neW8\n", &[&[Add("--per-line")]], b"hi\nyo\n"),
    ("skip them with -i", "", "\"aGk=\"\n", &[&[Edit("\"", "")], &[Add("-i")]], b"hi"),
    ("skip them with -i", "", "“aGk=”", &[&[Edit("“", ""), Edit("”", "")], &[Add("-i")]], b"hi"),
    ("the b and the quotes", "", "b'Y2F0cw=='\n", &[&[Edit("b'", ""), Edit("'", "")]], b"cats"),
    ("undo that first", "", "aGk%3D", &[&[Edit("%3D", "=")]], b"hi"),
    ("unescape it first", "", r"Y2F0\nZG9n", &[&[Edit(r"\n", "\n")]], b"catdog"),
    ("unescape it first", "", "Y2F0&#13;\nZG9n\n", &[&[Edit("&#13;", "\r")]], b"catdog"),
    ("remove those first", "", "\x1B[32mY2F0\x1B[0m", &[&[Edit("\x1B[32m", ""), Edit("\x1B[0m", "")]], b"cat"),
    ("remove it", "", "Basic YTpi", &[&[Edit("Basic", "")]], b"a:b"),
    ("remove it", "", "sha256-Y2F0", &[&[Edit("sha256-", "")]], b"cat"),
    ("remove it", "-i", "{SSHA}Y2F0", &[&[Edit("{SSHA}", "")]], b"cat"),
    ("?B? and ?=", "", "=?utf-8?B?Y2F0cw==?=", &[&[Edit("=?utf-8?B?", ""), Edit("?=", "")]], b"cats"),
    ("skip it with --ignore whitespace", "", "Y2F0cw== ZG9ncw==", &[&[Add("--ignore whitespace")]], b"catsdogs"),
    ("use --per-line", "", "data:;base64,YQ==#a\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    ("use --per-line", "", "data:;base64,YQ==\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    ("lines of their own", "-i", "K='-----BEGIN X-----\nY2F0\n-----END X-----'", &[&[Edit("'", "\n'\n")]], b"cat"),
    ("remove it", "", "YQ==%", &[&[Edit("%", "")]], b"a"),
    ("skip it with -i", "", "YQ==\n\u{FEFF}Yg==\n", &[&[Add("-i")]], b"ab"),
    ("use --alphabet url-safe", "", "eyJhIjoxfQ.Pz8_.c2ln\n", &[&[SecondField('.'), Add("--alphabet url-safe")]], b"???"),
    ("-f2", "", "ssh-ed25519 Y2F0 me@host\n", &[&[SecondField(' ')]], b"cat"),
    ("first empty line", "", "Content-Type: a/b\n\nY2F0\n", &[&[Edit("Content-Type: a/b\n\n", "")]], b"cat"),
    ("one part", "", "Y2F0\n--ab12--\n", &[&[Edit("--ab12--\n", "")]], b"cat"),
    ("surrounds it", "", "url(data:;base64,aGk=)", &[&[Edit("url(", ""), Edit(")", "")]], b"hi"),
    ("--padding loose", "", "Y2F0cw====\n", &[&[Add("--padding loose")]], b"cats"),
    ("--padding loose", "", "eA=", &[&[Add("--padding loose")]], b"x"),
    ("--padding loose", "", "Y2F0=", &[&[Add("--padding loose")]], b"cat"),
    ("--padding preferred", "--padding required", "eA", &[&[Add("--padding preferred")]], b"x"),
    ("--padding tolerated", "--alphabet url-safe-no-pad", "eA==", &[&[Add("--padding tolerated")]], b"x"),
    ("--concatenated true", "--concatenated=false", "aGk=eW8=", &[&[Add("--concatenated true")]], b"hiyo"),
    ("--trailing-bits ignore", "", "aGl=", &[&[Add("--trailing-bits ignore")]], b"hi"),
    ("lines of their own", "", "-----BEGIN X----- Y2F0 -----END X-----", &[&[Edit(" Y2F0 ", "\nY2F0\n")]], b"cat"),
    ("remove those first", "", "\x1B[1m-----BEGIN X-----\nY2F0\n-----END X-----", &[&[Edit("\x1B[1m", "")]], b"cat"),
    ("END lines", "--alphabet url-safe", CAT, &[&[Edit("-----BEGIN X-----", ""), Edit("-----END X-----", "")]], b"cat"),
    ("drop --per-line", "--per-line", CAT, &[&[Drop("--per-line")]], b"cat"),
    ("apart from the armour", "", "-----BEGIN X-----\nY2F0\n-----END X-----\nThisIsALongCommentThatHasNoSpacesInItAtAll",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    ("apart from the armour", "", "-----BEGIN X-----\nY2F0\n-----END X-----\nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9n",
        &[&[Edit(CAT, "")]], b"dogdogdogdogdogdogdogdogdogdog"),
    ("comment, remove it", "", "ThisIsALongCommentThatHasNoSpacesInItAtAll\n-----BEGIN X-----\nY2F0\n-----END X-----",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    ("a name and a colon", "", "-----BEGIN X-----\nA: b\n Y2F0\n-----END X-----", &[&[Edit("b\n", "b\n\n")]], b"cat"),
    ("that, drop --strict", "--strict", "Y2F0", &[&[Drop("--strict")]], b"cat"),
    ("that, drop --strict", "--strict", "Y2F0\r", &[&[Drop("--strict")]], b"cat"),
    ("that, drop --strict", "--strict", "Y2F0\n\n", &[&[Drop("--strict")]], b"cat"),
    ("--wrap, or drop --strict", "--strict", "Y2F0\nZG9n\n", &[&[Add("--wrap 4")], &[Drop("--strict")]], b"catdog"),
    ("--wrap, or drop --strict", "--strict -w0", "Y2F0\n", &[&[Add("--wrap 4")], &[Drop("--strict")]], b"cat"),
    ("lf, or drop --strict", "--strict --alphabet mime", "Y2F0\n", &[&[Add("--line-ending lf")], &[Drop("--strict")]], b"cat"),
    ("crlf, or drop --strict", "--strict", "Y2F0\r\n", &[&[Add("--line-ending crlf")], &[Drop("--strict")]], b"cat"),
    ("-At", "", " Y2F0+\n Y2F0+\n Y2F0+\n Y2F0+\n ZG9n\n", &[&[Edit("+", ""), Edit(" ", "")]], b"catcatcatcatdog"),
    ("-At", "", " Y2F0+\n eA==\n", &[&[Edit("+", ""), Edit(" ", "")]], b"catx"),
];

fn args(flags: &str) -> Vec<&str> {
    ["-d"].into_iter().chain(flags.split_whitespace()).collect()
}

#[test]
fn each_way_out_gives_the_right_bytes() {
    for &(advice, flags, text, ways_out, bytes) in CASES {
        let args = args(flags);
        let outcome = any64(&args, text);
        assert!(outcome.stderr.trim_end().ends_with(advice), "{text:?}: {outcome:?}");
        for steps in ways_out {
            let (mut args, mut text) = (args.clone(), text.to_owned());
            for step in *steps {
                match *step {
                    Add(flags) => {
                        outcome.says(&[flags.trim_end_matches(char::is_numeric).trim_end()]);
                        args.extend(flags.split(' '));
                    }
                    Drop(flag) => {
                        outcome.says(&[&format!("drop {flag}")]);
                        args.retain(|arg| *arg != flag);
                    }
                    Edit(old, new) => text = text.replace(old, new),
                    SecondField(delimiter) => text = text.split(delimiter).nth(1).unwrap().into(),
                }
            }
            any64(&args, text).gives(bytes);
        }
    }
}

#[test]
fn no_advice_in_the_table_goes_untried() {
    let table = include_str!("../../src/bin/any64/text/explain/table.rs");
    let pieces = table.split("advice: \"").skip(1).filter_map(|rest| rest.split('"').next());
    let pieces: Vec<_> = pieces.filter(|advice| !advice.is_empty()).collect();
    assert!(pieces.len() > 20);
    let said: Vec<_> = CASES.iter().map(|case| any64(&args(case.1), case.2).stderr).collect();
    for advice in pieces {
        assert!(said.iter().any(|it| it.ends_with(&format!("; {advice}\n"))), "{advice}");
    }
}
