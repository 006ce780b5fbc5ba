//! Explain: the likely cause of a fault, for what people paste most.
//!
//! tests/cli/advice.rs follows each piece of advice to the right bytes.

use super::armour;
use super::class::Class;
use super::error::{Fault, Problem, Words};
use super::position::{last_line, line_len, lines};
use super::rules::{Envelope, Rules};
use super::source::MAX_LINE;
use any64::{Codec, DecodeError, DecodeErrorKind as Kind, Either, Padding};
use memchr::memmem;

pub const LOST_PLUS: Words = (
    "a '+' may have become a space in a URL or form",
    "restore it, or if the spaces mean nothing, skip them with --ignore whitespace",
);
pub const OWN_LINES: &str = "put BEGIN and END on lines of their own";

pub struct Scene<'a> {
    rules: &'a Rules,
    envelope: Envelope,
    /// The data on both sides of the fault, and whether there may be more.
    text: &'a [u8],
    is_cut: bool,
    /// The fault's line, trimmed, and the data from the fault on.
    line: &'a [u8],
    ahead: &'a [u8],
}

/// `fault`, with its likely cause if one is known.
pub fn fault(scene: &Scene, fault: Fault) -> Fault {
    let words = match fault.problem {
        _ if scene.rules.mode.strict => {
            Some(("--strict accepts only what the same options would write", ""))
        }
        Problem::Decoding(error) => of_envelope(scene).or_else(|| of_groups(scene, error)),
        Problem::Unexpected(byte) => of_envelope(scene).or_else(|| of_byte(scene, byte)),
        _ => of_envelope(scene),
    };
    words.map_or(fault, |(cause, advice)| fault.because(cause).advise(advice))
}

/// Armour or a URL that cannot be read as such.
fn of_envelope(scene: &Scene) -> Option<Words> {
    let starts_url = scene.line.get(..5).is_some_and(|it| it.eq_ignore_ascii_case(b"data:"));
    let before = scene.text[..scene.text.len() - scene.ahead.len()].trim_ascii_start();
    let is_later_line = last_line(before) > 0;
    Some(if (0..scene.line.len()).any(|at| armour::starts_like_marker(&scene.line[at..])) {
        if scene.rules.armour_is_data() {
            ("it looks like armour, but '-' is data here", "remove the BEGIN and END lines")
        } else if scene.rules.mode.per_line {
            ("it looks like armour", "drop --per-line")
        } else {
            ("armour has the form -----BEGIN LABEL----- or -----END LABEL-----", OWN_LINES)
        }
    } else if scene.envelope == Envelope::Url && starts_url && is_later_line {
        ("it looks like another data: URL", "use --per-line")
    } else if starts_url || holds(scene.line, ";base64,") {
        ("a data: URL must stand alone, with one ';base64,' before its data", "")
    } else {
        return None;
    })
}

fn of_byte(scene: &Scene, byte: u8) -> Option<Words> {
    let Scene { rules, line, ahead, .. } = *scene;
    let is_clean = rules.classes.is_clean(scene.text);
    let is_escape = ahead.get(1..3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
    Some(match byte {
        b'-' | b'_' | b'+' | b'/' if scene.is_in_usual_alphabets() => {
            if scene.text.iter().any(|it| b"+/".contains(it)) {
                ("the text may be standard, or mix two alphabets", "try --alphabet either")
            } else {
                ("the text may be in the URL-safe alphabet", "try --alphabet url-safe")
            }
        }
        b'.' if line.starts_with(b"eyJ") => (
            "it looks like the parts of a token such as a JWT",
            "take one part, as with cut -d. -f2, and use --alphabet url-safe",
        ),
        b'\'' | b'"' if line.starts_with(&[b'b', byte]) => {
            ("it looks like a Python bytes literal", "remove the b and the quotes")
        }
        b'\'' | b'"' if line.starts_with(&[byte]) => ("the text looks quoted", "remove the quotes"),
        b'%' if is_escape => ("the text looks percent-encoded", "undo that first"),
        b'\\' => ("the text looks backslash-escaped", "unescape it first"),
        b' ' if is_words(line) => return None,
        b' ' if is_clean && rules.judges_spaces() => LOST_PLUS,
        b' ' | b'\t' | b'\x0C' | b'\r' | b'\n' if is_clean => {
            ("it is whitespace", "if it splits one text, skip it with --ignore whitespace")
        }
        _ if ahead.iter().take(2).any(|&it| it == 0) => {
            ("it may be UTF-16 without a byte-order mark", "if so, save it as UTF-8")
        }
        _ => return None,
    })
}

/// Symbols and pads that do not add up. The library knows which option would accept them.
fn of_groups(scene: &Scene, error: DecodeError) -> Option<Words> {
    if holds(scene.line, "=3D") {
        return Some(("the text looks quoted-printable", "undo that first"));
    }
    let pads = scene.rules.classes.run(Class::Pad, scene.ahead);
    let flags = match error.kind() {
        // What follows the pad may be a checksum that has lost its line break.
        Kind::DataAfterPad if scene.envelope.armour() == Some(armour::Armour::Pgp) => return None,
        Kind::DataAfterPad => "see --concatenated and --padding",
        // Further in, the text is damaged, and a looser option would give wrong bytes.
        _ if !scene.rules.classes.is_clean(scene.text)
            || !scene.ahead[pads..].trim_ascii().is_empty() =>
        {
            return None;
        }
        Kind::TrailingBits => "see --trailing-bits",
        _ => "see --padding",
    };
    Some((error.hint()?, flags))
}

/// Whether `text` is letters alone, in words that change case only after their first letter.
pub fn is_words(text: &[u8]) -> bool {
    text.split(u8::is_ascii_whitespace).all(|word| match word {
        [] => true,
        // This is how zeros look.
        [b'A', b'A', b'A', ..] => false,
        [first, rest @ ..] if rest.iter().all(u8::is_ascii_lowercase) => {
            first.is_ascii_alphabetic()
        }
        _ => word.iter().all(u8::is_ascii_uppercase),
    })
}

fn holds(text: &[u8], word: &str) -> bool {
    memmem::find(text, word.as_bytes()).is_some()
}

impl<'a> Scene<'a> {
    /// The scene of a fault at `index` in `text`, which may run on past the end of a block.
    pub fn new(rules: &'a Rules, envelope: Envelope, text: &'a [u8], index: usize) -> Self {
        let end =
            envelope.armour().and_then(|it| armour::find_line(&rules.classes, text, Some(it)));
        let text = &text[..end.map_or(text.len(), |end| end.max(index))];
        let is_cut = index == MAX_LINE || text.len() - index == MAX_LINE;
        // If only whitespace is left, the fault's line is the last that has more.
        let rest = &text[last_line(&text[..index.min(text.trim_ascii_end().len())])..];
        let line = rest[..line_len(rest)].trim_ascii();
        Self { rules, envelope, text, is_cut, line, ahead: &text[index..] }
    }

    /// Whether the text is one encoding in the standard and URL-safe alphabets, or one on each line.
    fn is_in_usual_alphabets(&self) -> bool {
        let either = Codec::<Either>::VALUE.with_padding(Padding::Preferred);
        let [ours, usual] = [&self.rules.codec, &either].map(|it| &it.alphabet().as_str()[..62]);
        let lines = Vec::from_iter(lines(self.text).map(<[u8]>::trim_ascii));
        let joined = lines.concat();
        let is_valid = |text: &[u8]| either.validate(text).is_ok();
        // An underline or a MIME boundary is made of symbols too.
        let is_ornament = |line: &&[u8]| line.starts_with(b"--") || line.starts_with(b"__");
        ours == usual
            && joined.iter().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_=".contains(byte))
            && (lines.len() == 1 || !lines.iter().any(is_ornament))
            && (self.is_cut || is_valid(&joined) || lines.iter().all(|line| is_valid(line)))
    }
}
