//! Following every way out that a message offers, to the right bytes.

#[path = "../../src/bin/any64/text/advice.rs"]
mod causes;

use crate::run::any64;
use causes::Cause::{self, *};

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

/// A cause, the flags and text that lead to it, each of its ways out, and the bytes that they give.
type Case = (Cause, &'static str, &'static str, &'static [&'static [Step]], &'static [u8]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    (UrlSafe, "", "-_8=", &[&[Add("--alphabet url-safe")]], b"\xFB\xFF"),
    (UrlSafe, "-i", "Pz8_Pz8_Pz8_Pz8_", &[&[Add("--alphabet url-safe")]], b"????????????"),
    (UrlSafe, "", "data:a/b;base64,-_8=", &[&[Add("--alphabet url-safe")]], b"\xFB\xFF"),
    (Standard, "--alphabet url-safe", "+/8=", &[&[Add("--alphabet standard")]], b"\xFB\xFF"),
    (BothAlphabets, "", "Pz8/\nPz8_", &[&[Add("--alphabet either")]], b"??????"),
    (BothAlphabets, "--alphabet url-safe", "-/8=", &[&[Add("--alphabet either")]], b"\xFB\xFF"),
    (UsualPad, "--pad .", "eA==", &[&[Add("--pad =")]], b"x"),
    (LineBreak, "--ignore nothing", "Y2F0\n", &[&[Add("--ignore line-breaks")]], b"cat"),
    (Whitespace, "", "Y2\tF0", &[&[Add("--ignore whitespace")]], b"cat"),
    (SpaceOrPlus, "", "fn5 fn5+", &[&[Edit(" ", "+")]], b"~~~~~~"),
    (SpaceOrPlus, "", "PGRvYy8 \n", &[&[Edit(" ", "+")]], b"<doc/>"),
    (SpaceOrPlus, "", "Y2 F0", &[&[Add("--ignore whitespace")]], b"cat"),
    (SpaceOrPlus, "", "aGk \n", &[&[Add("--ignore whitespace")]], b"hi"),
    (SkippedPlus, "", "fn5 \neA==", &[&[Edit(" ", "+")]], b"~~~x"),
    (SkippedPlus, "-i", "PGRvYy8 ", &[&[Edit(" ", "+")]], b"<doc/>"),
    (Values, "", "YQ\nYg\n", &[&[Add("--per-line")]], b"a\nb\n"),
    (Values, "", "aGk\neW8\n", &[&[Add("--per-line")]], b"hi\nyo\n"),
    (Quoted, "", "\"aGk=\"\n", &[&[Edit("\"", "")], &[Add("-i")]], b"hi"),
    (Quoted, "", "“aGk=”", &[&[Edit("“", ""), Edit("”", "")], &[Add("-i")]], b"hi"),
    (PythonBytes, "", "b'Y2F0cw=='\n", &[&[Edit("b'", ""), Edit("'", "")]], b"cats"),
    (Percent, "", "aGk%3D", &[&[Edit("%3D", "=")]], b"hi"),
    (Backslash, "", r"Y2F0\nZG9n", &[&[Edit(r"\n", "\n")]], b"catdog"),
    (XmlReference, "", "Y2F0&#13;\nZG9n\n", &[&[Edit("&#13;", "\r")]], b"catdog"),
    (Colours, "", "\x1B[32mY2F0\x1B[0m", &[&[Edit("\x1B[32m", ""), Edit("\x1B[0m", "")]], b"cat"),
    (Prefix, "", "Basic YTpi", &[&[Edit("Basic", "")]], b"a:b"),
    (Prefix, "", "sha256-Y2F0", &[&[Edit("sha256-", "")]], b"cat"),
    (Prefix, "-i", "{SSHA}Y2F0", &[&[Edit("{SSHA}", "")]], b"cat"),
    (EncodedWord, "", "=?utf-8?B?Y2F0cw==?=", &[&[Edit("=?utf-8?B?", ""), Edit("?=", "")]], b"cats"),
    (Whitespace, "", "Y2F0cw== ZG9ncw==", &[&[Add("--ignore whitespace")]], b"catsdogs"),
    (SeveralUrls, "", "data:;base64,YQ==#a\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    (SeveralUrls, "", "data:;base64,YQ==\ndata:;base64,Yg==", &[&[Add("--per-line")]], b"a\nb\n"),
    (ArmourOnOneLine, "-i", "K='-----BEGIN X-----\nY2F0\n-----END X-----'", &[&[Edit("'", "\n'\n")]], b"cat"),
    (ShellMark, "", "YQ==%", &[&[Edit("%", "")]], b"a"),
    (Terminator, "", "Y2F0\0", &[&[Edit("\0", "")]], b"cat"),
    (StrayMark, "", "YQ==\n\u{FEFF}Yg==\n", &[&[Add("-i")]], b"ab"),
    (Token, "", "eyJhIjoxfQ.Pz8_.c2ln\n", &[&[SecondField('.'), Add("--alphabet url-safe")]], b"???"),
    (SshKey, "", "ssh-ed25519 Y2F0 me@host\n", &[&[SecondField(' ')]], b"cat"),
    (MailHeaders, "", "Content-Type: a/b\n\nY2F0\n", &[&[Edit("Content-Type: a/b\n\n", "")]], b"cat"),
    (MimeBoundary, "", "Y2F0\n--ab12--\n", &[&[Edit("--ab12--\n", "")]], b"cat"),
    (InnerDataUrl, "", "url(data:;base64,aGk=)", &[&[Edit("url(", ""), Edit(")", "")]], b"hi"),
    (OddPads, "", "Y2F0cw====\n", &[&[Add("--padding loose")]], b"cats"),
    (OddPads, "", "eA=", &[&[Add("--padding loose")]], b"x"),
    (OddPads, "", "Y2F0=", &[&[Add("--padding loose")]], b"cat"),
    (StrippedPads, "--padding required", "eA", &[&[Add("--padding preferred")]], b"x"),
    (ForbiddenPads, "--alphabet url-safe-no-pad", "eA==", &[&[Add("--padding tolerated")]], b"x"),
    (Joined, "--concatenated=false", "aGk=eW8=", &[&[Add("--concatenated true")]], b"hiyo"),
    (CarelessEncoder, "", "aGl=", &[&[Add("--trailing-bits ignore")]], b"hi"),
    (ArmourForm, "", "----BEGIN X-----\nY2F0\n-----END X-----", &[&[Edit("-BEGIN", "--BEGIN")]], b"cat"),
    (ArmourOnOneLine, "", "-----BEGIN X----- Y2F0 -----END X-----", &[&[Edit(" Y2F0 ", "\nY2F0\n")]], b"cat"),
    (PastedArmour, "", "---- BEGIN\u{A0}X ----\nY2F0\n---- END X ----", &[&[Edit("\u{A0}", " ")]], b"cat"),
    (Colours, "", "\x1B[1m-----BEGIN X-----\nY2F0\n-----END X-----", &[&[Edit("\x1B[1m", "")]], b"cat"),
    (ArmourIsData, "--alphabet url-safe", CAT, &[&[Edit("-----BEGIN X-----", ""), Edit("-----END X-----", "")]], b"cat"),
    (ArmourPerLine, "--per-line", CAT, &[&[Drop("--per-line")]], b"cat"),
    (DataOrComment, "", "-----BEGIN X-----\nY2F0\n-----END X-----\nThisIsALongCommentThatHasNoSpacesInItAtAll",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    (DataOrComment, "", "-----BEGIN X-----\nY2F0\n-----END X-----\nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9nZG9n",
        &[&[Edit(CAT, "")]], b"dogdogdogdogdogdogdogdogdogdog"),
    (FarArmour, "", "ThisIsALongCommentThatHasNoSpacesInItAtAll\n-----BEGIN X-----\nY2F0\n-----END X-----",
        &[&[Edit("ThisIsALongCommentThatHasNoSpacesInItAtAll", "")]], b"cat"),
    (HeaderOrData, "", "-----BEGIN X-----\nA: b\n Y2F0\n-----END X-----", &[&[Edit("b\n", "b\n\n")]], b"cat"),
    (NotWritten, "--strict", CAT, &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "\u{FEFF}Y2F0\n", &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "Y2F0 \n", &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "Y2F0", &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "Y2F0\r", &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "Y2F0\n\n", &[&[Drop("--strict")]], b"cat"),
    (NotWritten, "--strict", "aGk=eW8=\n", &[&[Drop("--strict")]], b"hiyo"),
    (NotWritten, "--strict --alphabet either", "-_8=\n", &[&[Drop("--strict")]], b"\xFB\xFF"),
    (OtherWidth, "--strict", "Y2F0\nZG9n\n", &[&[Add("--wrap 4")], &[Drop("--strict")]], b"catdog"),
    (OtherWidth, "--strict -w0", "Y2F0\n", &[&[Add("--wrap 4")], &[Drop("--strict")]], b"cat"),
    (EndsInLf, "--strict --alphabet mime", "Y2F0\n", &[&[Add("--line-ending lf")], &[Drop("--strict")]], b"cat"),
    (EndsInCrlf, "--strict", "Y2F0\r\n", &[&[Add("--line-ending crlf")], &[Drop("--strict")]], b"cat"),
    (WritesPads, "--strict", "aGk\n", &[&[Add("--padding forbidden")]], b"hi"),
    (WritesNoPads, "--strict --padding tolerated", "aGk=\n", &[&[Add("--padding required")]], b"hi"),
    (WritesZeroBits, "--strict", "aGl=\n", &[&[Drop("--strict"), Add("--trailing-bits ignore")]], b"hi"),
];

#[test]
fn each_way_out_gives_the_right_bytes() {
    for &(cause, flags, text, ways_out, bytes) in CASES {
        let args: Vec<_> = ["-d"].into_iter().chain(flags.split_whitespace()).collect();
        let outcome = any64(&args, text);
        assert!(outcome.stderr.trim_end().ends_with(cause.words()), "{text:?}: {outcome:?}");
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
fn no_way_out_goes_untried() {
    for &cause in Cause::ALL {
        let Some((_, way_out)) = cause.words().split_once("; ") else { continue };
        let cases = CASES.iter().filter(|case| case.0 == cause);
        let steps: Vec<_> = cases.flat_map(|case| case.3).copied().flatten().collect();
        assert!(!steps.is_empty(), "{cause:?}");
        for flag in way_out.split([' ', ',']).filter(|word| word.starts_with("--") || *word == "-i")
        {
            let uses = |step: &&Step| matches!(step, Add(it) | Drop(it) if it.starts_with(flag));
            assert!(steps.iter().any(uses), "{cause:?}: {flag}");
        }
    }
}
