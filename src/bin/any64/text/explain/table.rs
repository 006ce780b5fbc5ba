//! The likely causes of faults.
//!
//! To add one, put a row above any more general row that would also fit. It belongs here only if a
//! real program's output leads to it. If it gives advice, tests/cli/advice.rs fails until a case
//! there follows that advice to the right bytes.

use super::scene::{Scene, is_assignment, is_no_value};
use crate::text::rules::Envelope;
use Sign::{Hint, Is, Stray, Unexpected, Verdict};
use any64::DecodeErrorKind::{
    self, DataAfterPad, LeftoverSymbol, MissingPadding, TrailingBits, UnexpectedPad,
};

pub struct Row {
    /// A regular expression that must match somewhere in the fault's line, which is trimmed.
    pub(super) line: &'static str,
    /// What else must show.
    pub(super) signs: &'static [Sign],
    pub cause: &'static str,
    pub advice: &'static str,
    /// Whether skipping what is not data would give wrong bytes, so that `-i` warns of it.
    pub(super) spoils_skipping: bool,
}

pub enum Sign {
    /// The fault is one of these bytes.
    Unexpected(&'static [u8]),
    /// The line holds one of these bytes, and that is not data.
    Stray(&'static [u8]),
    /// The library refused the symbols and pads in one of these ways.
    Verdict(&'static [DecodeErrorKind]),
    /// The library's hint holds this word.
    Hint(&'static str),
    Is(fn(&Scene) -> bool),
}

// `doubt` has these words too, for texts that happen to decode.
pub const NO_VALUE: &str = "it may stand for a missing value";
pub const ASSIGNMENT: &str = "what stands before '=' may be a name, and not data";
pub const PSQL: &str = "psql's tables mark a line that goes on with '+'";
pub const PSQL_ADVICE: &str = "if it is one, run psql with -At";
pub const VALUES: &str = "each line may be an unpadded value of its own";
pub const VALUES_ADVICE: &str = "if so, use --per-line";
pub const RESTORE_OR_SKIP: &str =
    "restore it, or if the spaces mean nothing, skip them with --ignore whitespace";

const ANY_VERDICT: Sign =
    Verdict(&[UnexpectedPad, DataAfterPad, MissingPadding, LeftoverSymbol, TrailingBits]);
const USUAL_ALPHABETS: Sign = Is(|scene| scene.is_in_usual_alphabets());
const AT_END: Sign = Is(|scene| scene.is_at_end());
const INTACT: Sign = Is(|scene| scene.is_intact());
const CLEAN: Sign = Is(|scene| scene.is_clean());

/// What a row leaves unsaid.
const ROW: Row = Row { line: "", signs: &[], cause: "", advice: "", spoils_skipping: false };
/// The same, for a cause that makes skipping wrong.
const NOT_TO_SKIP: Row = Row { spoils_skipping: true, ..ROW };

pub static TABLE: &[Row] = &[
    Row {
        signs: &[Is(|scene| scene.rules.mode.strict)],
        cause: "--strict accepts only what the same options would write",
        ..ROW
    },
    // Armour that cannot be read as such.
    Row {
        line: r"\x1B\[",
        cause: "it looks like a terminal's colour code",
        advice: "remove those first",
        ..NOT_TO_SKIP
    },
    Row {
        line: "--.?(BEGIN|END) ",
        signs: &[Is(|scene| scene.rules.armour_is_data())],
        cause: "the text looks like armour, but '-' is data in this alphabet",
        advice: "remove the BEGIN and END lines",
        ..NOT_TO_SKIP
    },
    Row {
        line: "^-----BEGIN [^-]*-----$",
        signs: &[Is(|scene| scene.rules.mode.per_line)],
        cause: "the text looks like armour",
        advice: "drop --per-line",
        ..NOT_TO_SKIP
    },
    Row {
        line: "^[^#-].*-----(BEGIN|END) .*-----|^-----(BEGIN|END) .*-----.*[^-]",
        cause: "the armour's line breaks may have been lost or escaped",
        advice: "put BEGIN and END on lines of their own",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"^\W*--.?(BEGIN|END)",
        cause: "armour has the form -----BEGIN LABEL----- or -----END LABEL-----, in ASCII",
        ..NOT_TO_SKIP
    },
    // Base64 within another format.
    Row {
        line: r"^(sk-)?(ssh|ecdsa)-\S* [[:alnum:]+/=]+( |$)",
        cause: "it looks like an SSH public key",
        advice: "take its second field, as with cut -d' ' -f2",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"=\?.*\?[Bb]\?",
        signs: &[Stray(b"?")],
        cause: "it looks like a mail header's encoded word",
        advice: "keep what is between ?B? and ?=",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"(?i)^((content|x)-[\w-]+|date|delivered-to|from|message-id|mime-version|received|return-path|subject|to):",
        cause: "it looks like mail headers",
        advice: "remove them, up to the first empty line",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"(?i)^(basic |bearer |sha(1|256|384|512)-|\{[\w.-]+\}.)",
        cause: "the line starts with a scheme or an algorithm's name",
        advice: "remove it",
        ..NOT_TO_SKIP
    },
    Row {
        line: r#"^b['"]"#,
        cause: "it looks like a Python bytes literal",
        advice: "remove the b and the quotes",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"^\W*(eyJ[\w=-]*|([\w-]{4})*[\w-]{2,3}\.[\w=-]*)\.[\w=.-]*\W*$",
        signs: &[Stray(b".")],
        cause: "it looks like the parts of a token such as a JWT",
        advice: "take one part, as with cut -d. -f2, and use --alphabet url-safe",
        ..NOT_TO_SKIP
    },
    // Data URLs that cannot be read as such.
    Row {
        signs: &[Is(|scene| scene.is_overlong_prefix())],
        cause: "the comma of a data: URL is sought in its first 4 KiB only",
        ..NOT_TO_SKIP
    },
    Row {
        line: "(?i)^data:",
        signs: &[Is(|scene| scene.envelope == Envelope::Url)],
        cause: "it looks like another data: URL",
        advice: "use --per-line",
        ..NOT_TO_SKIP
    },
    Row {
        line: "(?i).data:.*;base64,",
        cause: "it looks like a data: URL among other text",
        advice: "remove what surrounds it",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"(?i)^data:[^ ;,]*(;[^b]|,)",
        cause: "it looks like a data: URL, but no \";base64,\" was found in it",
        ..NOT_TO_SKIP
    },
    // Escapes.
    Row {
        line: "%[[:xdigit:]]{2}",
        signs: &[Stray(b"%"), Is(|scene| scene.envelope != Envelope::Url)],
        cause: "the text looks percent-encoded",
        advice: "undo that first",
        ..NOT_TO_SKIP
    },
    Row {
        line: r"\\[[:alnum:]]",
        signs: &[Stray(b"\\")],
        cause: "the text looks backslash-escaped",
        advice: "unescape it first",
        ..NOT_TO_SKIP
    },
    Row {
        line: "&#?[[:alnum:]]{1,8};",
        signs: &[Stray(b"&;")],
        cause: "it looks like an XML character reference",
        advice: "unescape it first",
        ..NOT_TO_SKIP
    },
    Row { signs: &[Is(|scene| is_assignment(scene.line))], cause: ASSIGNMENT, ..NOT_TO_SKIP },
    // Another alphabet. A line of dashes alone is taken for a rule.
    Row {
        line: "[^-]",
        signs: &[
            Stray(b"-_+/"),
            Is(|scene| scene.has_any(b"-_") && scene.has_any(b"+/")),
            USUAL_ALPHABETS,
        ],
        cause: "the text may mix the standard and URL-safe alphabets",
        advice: "try --alphabet either",
        ..NOT_TO_SKIP
    },
    Row {
        line: "[^-]",
        signs: &[Stray(b"-_"), USUAL_ALPHABETS],
        cause: "the text may be in the URL-safe alphabet",
        advice: "try --alphabet url-safe",
        ..NOT_TO_SKIP
    },
    Row {
        signs: &[Stray(b"+/"), USUAL_ALPHABETS],
        cause: "the text may be in the standard alphabet",
        advice: "try --alphabet standard",
        ..NOT_TO_SKIP
    },
    // Other text.
    Row {
        line: "^--.*[[:alnum:]]",
        signs: &[Stray(b"-")],
        cause: "it looks like a MIME boundary",
        advice: "keep only the body of one part",
        ..NOT_TO_SKIP
    },
    Row { line: "[^- ]", signs: &[Stray(b"-_+/")], cause: OTHER_TEXT, ..NOT_TO_SKIP },
    Row {
        line: concat!(
            // A name and its value, a tag, a comment, or Markdown's fence.
            r#"[A-Za-z].*:|^[^"']*=["'].*[A-Za-z]|<[A-Za-z].*>|# .*[A-Za-z]|^```.*\w"#,
            // A list in which an item ends within a group.
            r#"|(^|[^\w+/=])([\w+/]{4})*[\w+/]{1,3}["',;|}].*[A-Za-z]"#,
            // A list of numbers.
            r"|^[\[({]?((\d{1,3}|0x\w\w?)\b[ ,]*)+[\])}]?$",
            // Prose, or the first line of uuencode's older format.
            r"|^(\S?[a-z]* )+\S[a-z]{3,}( \S?[a-z]*)*$|^\S[a-z]{3,}( \S?[a-z]*)+$|^begin [0-7]",
        ),
        cause: OTHER_TEXT,
        ..NOT_TO_SKIP
    },
    // Bytes that can be skipped.
    Row {
        line: r"^[^=]*=*$",
        signs: &[Unexpected(b" "), CLEAN, Is(|scene| scene.rules.space_may_be_plus())],
        cause: "a '+' may have become a space in a URL or form",
        advice: RESTORE_OR_SKIP,
        ..ROW
    },
    Row {
        signs: &[Unexpected(b" \t\x0C"), CLEAN],
        cause: "it is whitespace",
        advice: "if it splits one text, skip it with --ignore whitespace",
        ..ROW
    },
    Row {
        signs: &[Unexpected(b"\r\n")],
        cause: "it is a line break",
        advice: "skip those with --ignore line-breaks",
        ..ROW
    },
    Row {
        line: r#"^["'`].*["'`],?$|^“.*”$|^‘.*’$"#,
        signs: &[Unexpected(b"\"'`\xE2"), Is(|scene| scene.is_quoted())],
        cause: "the text looks quoted",
        advice: "remove the quotes, or skip them with -i",
        ..ROW
    },
    Row {
        signs: &[Unexpected(b"%"), Is(|scene| scene.is_at_last_byte())],
        cause: "it may be a shell's end-of-output mark, copied with the text",
        advice: "remove it",
        ..ROW
    },
    Row {
        line: r"^\x{FEFF}",
        signs: &[Unexpected(b"\xEF")],
        cause: "it is a byte-order mark, as where files were joined",
        advice: "skip it with -i",
        ..ROW
    },
    Row {
        line: r"[^\x01-\x7F]",
        cause: "the line is not ASCII text, and may hold pasted punctuation or binary data",
        ..ROW
    },
    // Symbols and pads that do not add up.
    Row { signs: &[Is(|scene| is_no_value(scene.line))], cause: NO_VALUE, ..ROW },
    Row {
        signs: &[ANY_VERDICT, Is(|scene| scene.is_psql_table())],
        cause: PSQL,
        advice: PSQL_ADVICE,
        ..ROW
    },
    Row {
        signs: &[Verdict(&[UnexpectedPad]), Hint("`tolerated`")],
        cause: "these options forbid padding",
        advice: "accept it with --padding tolerated",
        ..ROW
    },
    Row {
        signs: &[Verdict(&[DataAfterPad]), Hint("`concatenated`")],
        cause: "two encodings may have been joined",
        advice: "accept that with --concatenated true",
        ..ROW
    },
    Row {
        signs: &[ANY_VERDICT, Is(|scene| scene.may_have_lost_plus())],
        cause: "a '+' may have become a space in a URL or form",
        advice: "if so, restore it",
        ..ROW
    },
    Row {
        signs: &[ANY_VERDICT, Is(|scene| scene.may_be_values())],
        cause: VALUES,
        advice: VALUES_ADVICE,
        ..ROW
    },
    Row {
        signs: &[Hint("`loose`"), AT_END, INTACT],
        cause: "the text has too many pads or too few",
        advice: "accept it with --padding loose",
        ..ROW
    },
    Row {
        signs: &[Verdict(&[MissingPadding]), Hint("`preferred`"), INTACT],
        cause: "the text was cut short or lost its pads",
        advice: "if it is whole, use --padding preferred",
        ..ROW
    },
    Row {
        signs: &[Verdict(&[TrailingBits]), AT_END, INTACT],
        cause: "the text was cut short or came from a careless encoder",
        advice: "if it is whole, use --trailing-bits ignore",
        ..ROW
    },
    Row {
        signs: &[ANY_VERDICT],
        cause: "the text was cut short, or has lost or gained a character",
        ..ROW
    },
];

const OTHER_TEXT: &str = "the line seems to hold other text than base64";
