//! Telling from a character's surroundings why it is there.

use super::advice::Cause;
use super::class::{Class, Classes, is_line_break};
use super::envelope::{self, data_url};
use any64::{Codec, Standard};
use memchr::memmem;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
const QUOTES: &[u8] = b"\"'`";
const SSH_KEY_TYPES: [&str; 4] = ["ssh-", "ecdsa-sha2-", "sk-ssh-", "sk-ecdsa-"];
const PREFIXES: [&str; 6] = ["basic ", "bearer ", "sha1-", "sha256-", "sha384-", "sha512-"];
const MAIL_HEADERS: [&str; 11] = [
    "content-",
    "date:",
    "delivered-to:",
    "from:",
    "message-id:",
    "mime-version:",
    "received:",
    "return-path:",
    "subject:",
    "to:",
    "x-",
];

/// A character that is not data, with some text on both sides.
pub struct Scene<'a> {
    pub codec: &'a Codec,
    pub classes: &'a Classes,
    pub strict: bool,
    pub per_line: bool,
    pub is_url: bool,
    pub is_utf16: bool,
    /// Whether no earlier line held data.
    pub is_first_line: bool,
    /// Whether the character stands within a group of four.
    pub splits_group: bool,
    pub byte: u8,
    pub text: Vec<u8>,
    /// Where in `text` the line starts, and where the character is. Blanks end there instead.
    pub start: usize,
    pub at: usize,
}

impl Scene<'_> {
    /// Why the character cannot be decoded.
    pub fn cause(&self) -> Cause {
        if self.strict && self.is_saved_form() {
            return Cause::NotWritten;
        }
        self.garbling_cause().unwrap_or_else(|| self.harmless_cause())
    }

    /// A cause that makes skipping the character wrong: it is data, or letters near it are not.
    pub fn garbling_cause(&self) -> Option<Cause> {
        // ASCII that is appended to UTF-16 reads as a long run of other characters.
        let is_mixed =
            self.is_utf16 && self.after().iter().take_while(|it| !it.is_ascii()).count() > 3;
        (self.cause_in_line().or_else(|| self.escape()).or_else(|| self.other_alphabet()))
            .or_else(|| self.is_other_text().then_some(Cause::OtherText))
            .or(is_mixed.then_some(Cause::MixedEncodings))
    }

    /// A kind of line that is not plain data, wherever in it decoding stopped.
    pub fn cause_in_line(&self) -> Option<Cause> {
        let line = self.line().trim_ascii();
        let starts_with_any = |starts: &[&str]| starts.iter().any(|it| starts_with(line, it));
        Some(match line {
            _ if line.iter().all(|&byte| self.classes.is_data(byte)) => return None,
            _ if memmem::find(line, b"\x1B[").is_some() => Cause::Colours,
            _ if envelope::find(line).is_some() => self.armour_cause(),
            _ if names_edge(line) && !line.is_ascii() => Cause::PastedArmour,
            _ if envelope::is_malformed(line) => Cause::ArmourForm,
            _ if starts_with_any(&SSH_KEY_TYPES) && self.has_second_field() => Cause::SshKey,
            _ if starts_with_any(&MAIL_HEADERS) && envelope::is_header(line) => Cause::MailHeaders,
            _ if starts_with_any(&PREFIXES) => Cause::Prefix,
            [b'`', b'`', b'`', ..] if !self.core().is_empty() => Cause::OtherText,
            _ if is_prose(line) => Cause::OtherText,
            [b'-', b'-', ..] if self.is_boundary(line) => Cause::MimeBoundary,
            [b'b', b'\'' | b'"', ..] => Cause::PythonBytes,
            [b'b', b'e', b'g', b'i', b'n', b' ', b'0'..=b'7', ..] => Cause::OldUuencode,
            _ if self.is_token() => Cause::Token,
            _ if self.is_url && !self.is_first_line && data_url::has_scheme(line) => {
                Cause::SeveralUrls
            }
            _ if self.is_url => return None,
            _ if memmem::find(line, b";base64,").is_some() => Cause::InnerDataUrl,
            _ if data_url::has_scheme(line) && !envelope::is_header(line) => Cause::PlainDataUrl,
            _ => return None,
        })
    }

    /// How many pads come next, and whether the data ends with them.
    pub fn pads_ahead(&self) -> (u64, bool) {
        let pads = self.classes.run(Class::Pad, self.after());
        let rest = self.after()[pads..].trim_ascii_start();
        (pads as u64, rest.is_empty() || envelope::marker(self.classes, rest, None).is_some())
    }

    fn armour_cause(&self) -> Cause {
        if envelope::is_data(self.codec, self.classes) {
            Cause::ArmourIsData
        } else if self.per_line {
            Cause::ArmourPerLine
        } else if self.line().starts_with(b"#") || self.classes.of(b' ') != Class::Blank {
            Cause::OtherText
        } else {
            Cause::ArmourOnOneLine
        }
    }

    fn has_second_field(&self) -> bool {
        let mut fields = self.line().split(|&byte| byte == b' ');
        fields.next().is_some_and(|kind| !kind.is_empty())
            && fields.next().is_some_and(|key| !key.is_empty() && key.iter().all(is_standard))
    }

    /// URL-safe text can start with two dashes too, but seldom does after lines without any.
    fn is_boundary(&self, line: &[u8]) -> bool {
        let next = self.text[self.start + self.line().len()..].trim_ascii_start();
        line.iter().any(u8::is_ascii_alphanumeric)
            && !names_edge(line)
            && (line.ends_with(b"--") || !self.is_first_line || starts_with(next, "content-"))
    }

    /// `eyJ` is how every JSON object starts in base64.
    fn is_token(&self) -> bool {
        let token = self.core();
        let parts = || token.split(|&byte| byte == b'.');
        let is_json = token.starts_with(b"eyJ") && parts().count() > 1;
        parts().flatten().all(is_url_safe)
            && (is_json || (parts().count() == 3 && parts().any(|part| part.len() % 4 > 1)))
    }

    fn escape(&self) -> Option<Cause> {
        match self.after() {
            [b'%', ..] if !self.is_url => data_url::unescape(self.after()).map(|_| Cause::Percent),
            [b'\\', next, ..] if next.is_ascii_alphanumeric() => Some(Cause::Backslash),
            [b'&', rest @ ..] => {
                let name = rest.strip_prefix(b"#").unwrap_or(rest);
                let len = name.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
                ((1..=8).contains(&len) && name.get(len) == Some(&b';'))
                    .then_some(Cause::XmlReference)
            }
            _ => None,
        }
    }

    /// The standard and URL-safe alphabets differ only in two symbols.
    fn other_alphabet(&self) -> Option<Cause> {
        let shared = &Codec::<Standard>::VALUE.alphabet().as_str()[..62];
        let is_rule = self.core().len() > 2 && self.core().iter().all(|&byte| byte == b'-');
        if !b"-_+/".contains(&self.byte) || is_rule {
            return None;
        }
        let fits =
            |byte: &u8| is_standard(byte) || is_url_safe(byte) || self.classes.is_data(*byte);
        let is_spaced = |byte: &u8| fits(byte) || byte.is_ascii_whitespace();
        if !self.codec.alphabet().as_str().starts_with(shared) {
            return Some(Cause::Unknown);
        } else if !self.is_url && !self.core().iter().all(is_spaced) {
            return Some(Cause::OtherText);
        }
        // Armour and a URL's prefix have these characters for reasons of their own.
        let lines = self.text.split(|&byte| is_line_break(byte) || byte == b',');
        let data = lines.map(<[u8]>::trim_ascii).filter(|line| line.iter().all(fits));
        let others: &[u8] = if is_url_safe(&self.byte) { b"+/" } else { b"-_" };
        Some(match self.byte {
            _ if data.flatten().any(|byte| others.contains(byte)) => Cause::BothAlphabets,
            b'-' | b'_' => Cause::UrlSafe,
            _ => Cause::Standard,
        })
    }

    /// A name and a value, a tag, a comment, or a list that has a group run on from one item.
    fn is_other_text(&self) -> bool {
        let has_letters = |text: &[u8]| text.iter().any(u8::is_ascii_alphabetic);
        let (before, after) = self.line().split_at(self.at - self.start);
        match (self.byte, after) {
            (b':', _) => has_letters(before),
            (b'"' | b'\'', _) if before.ends_with(b"=") && !before.contains(&self.byte) => {
                has_letters(after)
            }
            (b'"' | b'\'' | b',' | b';' | b'|' | b'}', _) => {
                self.splits_group && has_letters(before) && has_letters(after)
            }
            (b'<', [_, next, ..]) => next.is_ascii_alphabetic() && after.contains(&b'>'),
            (b'#', [_, b' ', ..]) => has_letters(after),
            _ => false,
        }
    }

    fn harmless_cause(&self) -> Cause {
        let is_data = |byte: &u8| self.classes.is_data(*byte);
        let is_spaced = |byte: &u8| is_data(byte) || byte.is_ascii_whitespace();
        let only_spaced = self.is_url || self.line().iter().all(is_spaced);
        let is_last = || self.after().iter().all(|&it| it == self.byte || it.is_ascii_whitespace());
        match self.byte {
            b' ' | b'\t' | 0x0C if self.strict || !only_spaced => Cause::OtherText,
            b' ' if self.classes.of(b'+') == Class::Symbol => Cause::SpaceOrPlus,
            b' ' | b'\t' | 0x0C => Cause::Whitespace,
            b'\r' | b'\n' => Cause::LineBreak,
            b'=' if self.codec.pad().is_some() && is_last() => Cause::UsualPad,
            b'%' if is_last() => Cause::ShellMark,
            0 if is_last() => Cause::Terminator,
            0 => Cause::MixedEncodings,
            b'\\' => Cause::Backslash,
            _ if self.strict => Cause::Unknown,
            _ if self.after().starts_with(BYTE_ORDER_MARK) => Cause::StrayMark,
            _ if self.is_quoted() && self.core().iter().all(is_data) => Cause::Quoted,
            0x80.. => Cause::NotAscii,
            _ => Cause::Unknown,
        }
    }

    /// Curly quotes are taken for such only in pairs.
    fn is_quoted(&self) -> bool {
        let line = self.line().trim_ascii();
        let is_curly = |quotes: [&str; 2]| {
            line.starts_with(quotes[0].as_bytes()) && line.ends_with(quotes[1].as_bytes())
        };
        QUOTES.contains(&self.byte) || is_curly(["“", "”"]) || is_curly(["‘", "’"])
    }

    /// Whether the character belongs to a form that only `--strict` refuses.
    fn is_saved_form(&self) -> bool {
        let (before, after) = self.line().split_at(self.at - self.start);
        let is_margin = |text: &[u8]| text.iter().all(|byte| b" \t".contains(byte));
        let has_mark =
            [BYTE_ORDER_MARK, b"\xFF\xFE", b"\xFE\xFF"].iter().any(|it| after.starts_with(it));
        let is_armour = !self.per_line && !envelope::is_data(self.codec, self.classes);
        match self.byte {
            b' ' | b'\t' if is_margin(before) || is_margin(after) => true,
            _ if has_mark => self.at == 0,
            _ => {
                data_url::prefix_len(self.classes, self.line()).is_some()
                    || (is_armour && envelope::marker(self.classes, self.line(), None).is_some())
            }
        }
    }

    fn after(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn line(&self) -> &[u8] {
        let len = self.after().iter().take_while(|&&byte| !is_line_break(byte)).count();
        &self.text[self.start..self.at + len]
    }

    /// The line without the quotes, blanks and punctuation at its ends.
    fn core(&self) -> &[u8] {
        let is_inner = |byte: &u8| self.classes.is_data(*byte) || b"-_+/".contains(byte);
        let line = self.line();
        let start = line.iter().position(is_inner).unwrap_or(line.len());
        &line[start..line.iter().rposition(is_inner).map_or(start, |last| last + 1)]
    }
}

fn starts_with(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether `line` has the dashes and the word of a BEGIN or END line.
fn names_edge(line: &[u8]) -> bool {
    let has = |word: &str| memmem::find(line, word.as_bytes()).is_some();
    has("--") && (has("BEGIN") || has("END"))
}

/// Words without digits, or capitals after their first letter, are seldom base64.
fn is_prose(line: &[u8]) -> bool {
    let is_word = |word: &[u8]| word.iter().skip(1).all(u8::is_ascii_lowercase);
    let words = || line.split(|&byte| byte == b' ');
    line.len() > 8 && words().count() > 1 && words().all(is_word) && words().any(|it| it.len() > 3)
}

fn is_standard(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/=".contains(byte)
}

fn is_url_safe(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-_=".contains(byte)
}
