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
    ("try --alphabet url-safe", "", "data:a/b;base64,-_8=", &[&[Add("--alphabet url-safe")]], b"\xFB\xFF"),
    ("try --alphabet either", "", "Pz8/\nPz8_", &[&[Add("--alphabet either")]], b"??????"),
    ("try --alphabet either", "--alphabet url-safe", "-/8=", &[&[Add("--alphabet either")]], b"\xFB\xFF"),
    ("skip it with --ignore whitespace", "", "Y2\tF0", &[&[Add("--ignore whitespace")]], b"cat"),
    ("skip them with --ignore whitespace", "", "fn5 fn5+", &[&[Edit(" ", "+")]], b"~~~~~~"),
    ("skip them with --ignore whitespace", "", "PGRvYy8 \n", &[&[Edit(" ", "+")]], b"<doc/>"),
    ("skip them with --ignore whitespace", "", "Y2 F0", &[&[Add("--ignore whitespace")]], b"cat"),
    ("skip them with --ignore whitespace", "", "aGk \n", &[&[Add("--ignore whitespace")]], b"hi"),
    ("skip them with --ignore whitespace", "", "fn5 \neA==", &[&[Edit(" ", "+")]], b"~~~x"),
    ("join the lines with --ignore whitespace", "", "YQ\nYg\n", &[&[Add("--per-line")]], b"a\nb\n"),
    ("join the lines with --ignore whitespace", "", "aGk\neW8\n", &[&[Add("--per-line")]], b"hi\nyo\n"),
    ("remove the quotes", "", "\"aGk=\"\n", &[&[Edit("\"", "")]], b"hi"),
    ("the b and the quotes", "", "b'Y2F0cw=='\n", &[&[Edit("b'", ""), Edit("'", "")]], b"cats"),
    ("undo that first", "", "aGk=3D\r\n", &[&[Edit("=3D", "=")]], b"hi"),
    ("save it as UTF-8", "", "Y\x002\0F\x000\0", &[&[Edit("\0", "")]], b"cat"),
    ("skip it with --ignore whitespace", "--ignore nothing", "Y2F0\n", &[&[Add("--ignore whitespace")]], b"cat"),
    ("join the lines with --ignore whitespace", "", "YQ\nYg\n", &[&[Add("--ignore whitespace")]], b"a\x06 "),
    ("or remove that block", "", "-----BEGIN X-----\n-----END X-----\n> -----BEGIN X-----\n> Y2F0\n> -----END X-----",
        &[&[Edit("> ", "")]], b"cat"),
    ("undo that first", "", "aGk%3D", &[&[Edit("%3D", "=")]], b"hi"),
    ("unescape it first", "", r"Y2F0\nZG9n", &[&[Edit(r"\n", "\n")]], b"catdog"),
    ("use --per-line", "", "data:;base64,YQ==#a\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    ("use --per-line", "", "data:;base64,YQ==\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    ("use --alphabet url-safe", "", "eyJhIjoxfQ.Pz8_.c2ln\n", &[&[SecondField('.'), Add("--alphabet url-safe")]], b"???"),
    ("see --padding", "", "Y2F0cw====\n", &[&[Add("--padding loose")]], b"cats"),
    ("see --padding", "", "eA=", &[&[Add("--padding loose")]], b"x"),
    ("see --padding", "", "Y2F0=", &[&[Add("--padding loose")]], b"cat"),
    ("see --padding", "--padding required", "eA", &[&[Add("--padding preferred")]], b"x"),
    ("see --padding", "--alphabet url-safe-no-pad", "eA==", &[&[Add("--padding tolerated")]], b"x"),
    ("--concatenated and --padding", "--concatenated=false", "aGk=eW8=", &[&[Add("--concatenated true")]], b"hiyo"),
    ("see --trailing-bits", "", "aGl=", &[&[Add("--trailing-bits ignore")]], b"hi"),
    ("lines of their own", "", "-----BEGIN X----- Y2F0 -----END X-----", &[&[Edit(" Y2F0 ", "\nY2F0\n")]], b"cat"),
    ("END lines", "--alphabet url-safe", CAT, &[&[Edit("-----BEGIN X-----", ""), Edit("-----END X-----", "")]], b"cat"),
    ("drop --per-line", "--per-line", CAT, &[&[Drop("--per-line")]], b"cat"),
    ("apart from the armour", "", "-----BEGIN X-----\nY2F0\n-----END X-----\nThisIsALongCommentThatHasNoSpacesInItAtAll",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    ("apart from the armour", "", "-----BEGIN X-----\nY2F0\n-----END X-----\nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9n",
        &[&[Edit(CAT, "")]], b"dogdogdogdogdogdogdogdogdogdog"),
    ("comment, remove it", "", "ThisIsALongCommentThatHasNoSpacesInItAtAll\n-----BEGIN X-----\nY2F0\n-----END X-----",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    ("an empty line after the last", "", "-----BEGIN X-----\nA: b\n Y2F0\n-----END X-----", &[&[Edit("b\n", "b\n\n")]], b"cat"),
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
                        let (flag, value) = flags.split_once(' ').unwrap_or((flags, ""));
                        let is_free = value == "true" || value.parse::<u8>().is_ok();
                        outcome.says(&[flag, if is_free { "" } else { value }]);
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
