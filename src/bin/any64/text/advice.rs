//! The likely cause of each fault and the way out, in the command line's words.

use super::error::{Problem, Setting};
use any64::{DecodeErrorKind as Kind, LineEnding};

const KEEP_THE_ARMOUR: &str =
    "it may be text around PEM armour; keep only the blocks: sed -n '/^-----BEGIN /,/^-----END /p'";

pub fn advise(problem: Problem, setting: Setting) -> &'static str {
    match setting {
        Setting::Plain => on_problem(problem),
        Setting::Strict => when_strict(problem),
        Setting::BeforeArmour => KEEP_THE_ARMOUR,
        Setting::ArmourHeader => {
            "it looks like a header inside the armour, as in an encrypted key; remove the header lines"
        }
        Setting::ArmourChecksum => "it looks like an OpenPGP armour's checksum; remove that line",
        Setting::ArmourIsData => {
            "the text looks like PEM armour, but '-' is data in this alphabet; remove the BEGIN and \
             END lines, or use --alphabet standard"
        }
        Setting::OtherDataUri => {
            "it looks like a data: URI without \";base64,\"; such a URI is percent-encoded, so use a \
             URL decoder"
        }
    }
}

/// The options that loosen decoding do nothing under `--strict`, so they are no way out.
fn when_strict(problem: Problem) -> &'static str {
    match problem {
        Problem::Decoding(Kind::InvalidByte, Some(b'-')) => {
            "the text may be URL-safe, or have PEM armour; try --alphabet url-safe, or drop --strict"
        }
        Problem::Decoding(Kind::InvalidByte, Some(b'_' | b'+' | b'/' | b'%')) => {
            on_problem(problem)
        }
        Problem::Decoding(Kind::MissingPadding, _) => {
            "the text was cut short or its pads were stripped; use --padding forbidden, or drop --strict"
        }
        Problem::ForbiddenPad => {
            "these options write no padding; use --padding required, or drop --strict"
        }
        Problem::Decoding(Kind::TrailingBits, _) => {
            "no encoder should write that; drop --strict, and use --trailing-bits ignore"
        }
        Problem::Decoding(Kind::InvalidByte | Kind::DataAfterPad, _) => {
            "these options would not have written that; check them, or drop --strict"
        }
        _ => on_problem(problem),
    }
}

fn on_problem(problem: Problem) -> &'static str {
    match problem {
        Problem::Decoding(Kind::InvalidByte, Some(byte)) => on_byte(byte),
        Problem::Decoding(Kind::UnexpectedPad, _) => {
            "pads only complete a group of two or three symbols; remove it, or look for lost text"
        }
        Problem::ForbiddenPad => "these options forbid padding; accept it with --padding tolerated",
        Problem::Decoding(Kind::DataAfterPad, _) => {
            "a pad was lost, or two encodings were joined; restore the pad, or use --concatenated true"
        }
        Problem::Decoding(Kind::MissingPadding, _) => {
            "the text was cut short or lost its pads; restore them all, or remove them all and use \
             --padding preferred"
        }
        Problem::Decoding(Kind::LeftoverSymbol, _) => {
            "one symbol cannot hold a byte, so the text was cut short; look for the rest"
        }
        Problem::Decoding(Kind::TrailingBits, _) => {
            "the text was cut short or came from a careless encoder; accept it with --trailing-bits ignore"
        }
        Problem::Decoding(..) => "the text is damaged; check where it came from",
        Problem::WideCharacter => "it may be pasted punctuation; remove it, or skip it with -i",
        Problem::HalfCharacter => {
            "the file was cut short, or added to in another encoding; save it again"
        }
        Problem::BeginWithoutEnd => "the block was cut short; look for the rest",
        Problem::EndWithoutBegin => {
            "the start of the block was lost; restore it, or remove this line"
        }
        Problem::MismatchedEnd => "parts of two blocks may have been joined; check both lines",
        Problem::MalformedArmour => {
            "armour has the form -----BEGIN LABEL----- or -----END LABEL-----; mend or remove the line"
        }
        Problem::TextBeforeArmour | Problem::TextAfterArmour => KEEP_THE_ARMOUR,
        Problem::TextOnArmourLine => {
            "the armour's line breaks were lost or escaped; put BEGIN and END on lines of their own"
        }
        Problem::LongLine(_) | Problem::ShortLine(_) => {
            "the text has another width; give it with --wrap, or drop --strict"
        }
        Problem::WrongEnding(LineEnding::Crlf) => {
            "the text has other line endings; use --line-ending lf, or drop --strict"
        }
        Problem::WrongEnding(_) => {
            "the text has other line endings; use --line-ending crlf, or drop --strict"
        }
        Problem::EmptyLine => "encoding writes no empty lines; remove it, or drop --strict",
        Problem::NoFinalEnding => {
            "wrapped text ends with one; add it, use --wrap 0, or drop --strict"
        }
        Problem::BreakInOneLine => {
            "--wrap 0 writes none, even at the end; give the text's width, or drop --strict"
        }
    }
}

fn on_byte(byte: u8) -> &'static str {
    match byte {
        b'\r' | b'\n' => "it is a line break; skip those with --ignore line-breaks",
        b' ' => {
            "a '+' may have become a space in a URL or form; restore it, or skip spaces with \
             --ignore whitespace"
        }
        b'\t' | 0x0C => "it is whitespace; skip it with --ignore whitespace",
        b'-' | b'_' => "the text may be in the URL-safe alphabet; try --alphabet url-safe",
        b'+' | b'/' => "the text may be in the standard alphabet; try --alphabet standard",
        b'=' => "the text may have the usual pad; try --pad =",
        b'%' => "the text looks percent-encoded; undo that first, with a URL decoder",
        b'"' | b'\'' | b'`' => "the text looks quoted; remove the quotes, or skip them with -i",
        b'\\' => "the text looks backslash-escaped; unescape it first, as jq -r does for JSON",
        0 => "the input may be binary data, UTF-32 or a mix of encodings; save it as ASCII",
        0x80.. => {
            "it is not ASCII, and may be pasted punctuation, a stray byte-order mark or binary data; \
             remove it, or skip it with -i"
        }
        b'.' => {
            "it may join the parts of a token such as a JWT; decode one part, as in cut -d. -f2, \
             or skip a stray dot with -i"
        }
        _ => {
            "the text is damaged, in another alphabet, or inside other text; check --alphabet, or \
             remove what surrounds it (-i skips garbage, but takes any letters for data)"
        }
    }
}
