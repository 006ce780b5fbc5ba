//! Telling from a character's surroundings why it is there.

use super::super::advice::Cause;
use super::super::class::{Class, is_line_break, last_line};
use super::super::envelope;
use super::super::source::{HALF_CHARACTER, MAX_LINE};
use super::Reader;
use any64::{Codec, Either, Padding};
use regex_lite::Regex;
use std::{borrow::Cow, sync::LazyLock};

/// Whether some bytes start as a pattern says.
macro_rules! fits {
    ($text:expr, $pattern:literal) => {{
        static PATTERN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(concat!("^(?:", $pattern, ")")).expect("it is valid"));
        let text = str::from_utf8($text).map_or_else(|_| String::from_utf8_lossy($text), Cow::from);
        PATTERN.is_match(&text)
    }};
}

/// A character that is not data, with the text in view on both sides.
pub struct Scene<'a, 'r> {
    reader: &'a Reader<'r>,
    byte: u8,
    /// The text before the character, and from it on. Blanks end there instead.
    passed: &'a [u8],
    ahead: &'a [u8],
    /// Its line, and that line's two parts.
    line: &'a [u8],
    before: &'a [u8],
    after: &'a [u8],
}

impl<'r> Reader<'r> {
    /// The surroundings of the next character, or of `byte` just before it.
    pub(super) fn scene(&mut self, byte: u8) -> Scene<'_, 'r> {
        let rest = self.source.peek_line().len();
        let len = if self.mode.per_line { rest } else { self.source.peek(MAX_LINE).len() };
        let (text, at) = self.source.with_history();
        let (passed, ahead) = text[..at + len].split_at(at);
        let line = &text[last_line(passed)..at + rest];
        let (before, after) = line.split_at(line.len() - rest);
        Scene { reader: self, byte, passed, ahead, line, before, after }
    }
}

impl Scene<'_, '_> {
    /// Why the character cannot be decoded.
    pub fn cause(&self) -> Cause {
        if self.reader.mode.strict && self.is_saved_form() {
            return Cause::NotWritten;
        }
        self.garbling_cause().unwrap_or_else(|| self.harmless_cause())
    }

    /// A cause that makes skipping the character wrong: it is data, or letters near it are not.
    pub fn garbling_cause(&self) -> Option<Cause> {
        let Self { reader, byte, before, after, .. } = self;
        let has_word = |text: &[u8]| text.iter().any(u8::is_ascii_alphabetic);
        let is_assigned = before.ends_with(b"=") && !before.contains(byte) && has_word(after);
        let runs_on = matches!(reader.body.group, (1.., 0)) && has_word(before) && has_word(after);
        let is_rule = fits!(self.core(self.line), "--+$");
        // ASCII that is appended to UTF-16 reads as a long run of other characters.
        let is_wide = after.iter().take_while(|byte| !byte.is_ascii()).count() > 3;
        let in_line = self.cause_in_line();
        Some(match byte {
            _ if in_line.is_some() || self.is_at_marker() => return in_line,
            b'%' if !reader.is_url && envelope::unescape(after).is_some() => Cause::Percent,
            b'\\' if fits!(after, r"\\[[:alnum:]]") => Cause::Backslash,
            b'&' if fits!(after, "&#?[[:alnum:]]{1,8};") => Cause::XmlReference,
            b'-' | b'_' | b'+' | b'/' if !is_rule => self.other_alphabet(),
            // A name and a value, a list that has a group run on from one item, a tag or a comment.
            b':' if has_word(before) => Cause::OtherText,
            b'"' | b'\'' if is_assigned => Cause::OtherText,
            b'"' | b'\'' | b',' | b';' | b'|' | b'}' if runs_on => Cause::OtherText,
            b'<' | b'#' if fits!(after, "<[A-Za-z].*>|# .*[A-Za-z]") => Cause::OtherText,
            _ if is_wide && reader.source.utf16.is_some() => Cause::MixedEncodings,
            _ => return None,
        })
    }

    /// A kind of line that is not plain data, wherever in it decoding stopped.
    pub fn cause_in_line(&self) -> Option<Cause> {
        let Reader { classes, data_start, is_url, mode, source, .. } = self.reader;
        let (line, next) = (self.line.trim_ascii(), self.ahead[self.after.len()..].trim_ascii());
        let has = |word: &str| memchr::memmem::find(line, word.as_bytes()).is_some();
        let names_edge = has("--") && (has("BEGIN") || has("END"));
        let is_armour = envelope::find(line, line.len(), None).is_some();
        let is_later = source.passed - source.position().column > *data_start;
        let is_header = envelope::is_header(line);
        let is_mail = fits!(line, "(?i)content-|x-|(date|from|received|subject|to):")
            || fits!(line, "(?i)(delivered-to|message-id|mime-version|return-path):");
        // URL-safe text can start with two dashes too, but seldom does after lines without any.
        let may_part = line.ends_with(b"--") || is_later || fits!(next, "(?i)content-");
        Some(match line {
            _ if classes.data_run(line) == line.len() || self.is_at_marker() => return None,
            _ if has("\x1B[") => Cause::Colours,
            _ if is_armour && classes.armour_is_data => Cause::ArmourIsData,
            _ if is_armour && mode.per_line => Cause::ArmourPerLine,
            _ if is_armour && (line[0] == b'#' || !classes.is_margin(b' ')) => Cause::OtherText,
            _ if is_armour => Cause::ArmourOnOneLine,
            _ if names_edge && !line.is_ascii() => Cause::PastedArmour,
            _ if envelope::is_malformed(line) => Cause::ArmourForm,
            _ if fits!(line, r"(sk-)?(ssh|ecdsa)-\S* [[:alnum:]+/=]+( |$)") => Cause::SshKey,
            _ if is_header && is_mail && !next.is_empty() => Cause::MailHeaders,
            _ if has("=?") && (has("?B?") || has("?b?")) => Cause::EncodedWord,
            _ if is_header && is_mail => Cause::MailHeaders,
            _ if fits!(line, "(?i)basic |bearer |sha(1|256|384|512)-") => Cause::Prefix,
            _ if fits!(line, r"\{[\w.-]+\}.") => Cause::Prefix,
            _ if has_name(line) => Cause::Name,
            _ if fits!(line, r"[\[({]?((\d{1,3}|0x\w\w?)\b[ ,]*)+[\])}]?$") => Cause::Numbers,
            _ if fits!(line, r"```.*[\w+/=-]") || is_prose(line) => Cause::OtherText,
            _ if may_part && !names_edge && fits!(line, "--.*[[:alnum:]]") => Cause::MimeBoundary,
            [b'b', b'\'' | b'"', ..] => Cause::PythonBytes,
            _ if fits!(line, "begin [0-7]") => Cause::OldUuencode,
            _ if has(".") && is_token(self.core(line)) => Cause::Token,
            _ if *is_url && is_later && fits!(line, "(?i)data:") => Cause::SeveralUrls,
            _ if !is_url && has(";base64,") => Cause::InnerDataUrl,
            _ if !is_url && !is_header && fits!(line, "(?i)data:") => Cause::PlainDataUrl,
            _ => return None,
        })
    }

    /// How many pads come next, and whether the data ends with them.
    pub fn pads_ahead(&self) -> (u64, bool) {
        let ahead = if self.is_at_marker() { &[] } else { self.ahead };
        let pads = self.reader.classes.run(Class::Pad, ahead);
        let rest = ahead[pads..].trim_ascii_start();
        (pads as u64, rest.is_empty() || self.is_marker(rest))
    }

    /// Offers an alphabet if the data in view is one clean encoding in it, or one on each line.
    fn other_alphabet(&self) -> Cause {
        let (Self { reader, passed, ahead, .. }, own) = (self, self.core(self.line));
        let either = Codec::<Either>::VALUE.with_padding(Padding::Preferred);
        let [ours, usual] = [reader.codec, &either].map(|it| &it.alphabet().as_str()[..62]);
        // A line of underscores after others is more likely an underline than data.
        if ours != usual || (reader.shape.count > 0 && fits!(own, "_{5,}$")) {
            return Cause::Unknown;
        }
        let start = (passed.len() as u64).checked_sub(reader.source.passed - reader.data_start);
        let view = [&passed[start.unwrap_or(0) as usize..], ahead].concat();
        let lines = view.split(|&byte| is_line_break(byte));
        let lines = lines.take_while(|line| reader.armour.is_none() || !self.is_marker(line));
        let lines: Vec<_> = lines.map(|line| self.core(line)).collect();
        // Of a text that is not all in view, only the characters can be judged.
        let is_whole = start.is_some() && ahead.len() < MAX_LINE && !reader.is_url;
        let is_clean = |text: &[u8]| {
            if is_whole { either.validate(text).is_ok() } else { fits!(text, r"[\w+/%#-]*=*$") }
        };
        let all = lines.concat();
        let has = |any: &[u8]| all.iter().any(|byte| any.contains(byte));
        let may_be_list = own.ends_with(b"=") || !has(b"=");
        match is_clean(&all) || (may_be_list && lines.iter().all(|line| is_clean(line))) {
            true if has(b"-_") && has(b"+/") => Cause::BothAlphabets,
            true if b"-_".contains(&self.byte) => Cause::UrlSafe,
            true => Cause::Standard,
            false if fits!(own, r"[\w+/=-]*$") => Cause::Unknown,
            false => Cause::OtherText,
        }
    }

    fn harmless_cause(&self) -> Cause {
        let Reader { classes, codec, mode, is_url, source, .. } = self.reader;
        let is_spaced = |&byte: &u8| classes.is_data(byte) || byte.is_ascii_whitespace();
        let only_spaced = *is_url || self.line.iter().all(is_spaced);
        let is_last = self.ahead.iter().all(|&it| it == self.byte || it.is_ascii_whitespace());
        let core = self.core(self.line);
        let is_one_value = *is_url || !core[..classes.symbols_end(core)].contains(&b'=');
        // Curly quotes are taken for such only in pairs.
        let is_quote = b"\"'`".contains(&self.byte) || fits!(self.line, r"\s*(“.*”|‘.*’)\s*$");
        match self.byte {
            b' ' | b'\t' | 0x0C if mode.strict || !only_spaced => Cause::OtherText,
            b' ' if classes.of(b'+') == Class::Symbol && is_one_value => Cause::SpaceOrPlus,
            b' ' | b'\t' | 0x0C => Cause::Whitespace,
            b'\r' | b'\n' => Cause::LineBreak,
            b'=' if codec.pad().is_some() && is_last => Cause::UsualPad,
            b'%' if is_last => Cause::ShellMark,
            0 if is_last => Cause::Terminator,
            0 => Cause::MixedEncodings,
            HALF_CHARACTER if source.utf16.is_some() => Cause::MixedEncodings,
            b'\\' => Cause::Backslash,
            _ if mode.strict => Cause::Unknown,
            _ if self.after.starts_with("\u{FEFF}".as_bytes()) => Cause::StrayMark,
            _ if is_quote && classes.data_run(core) == core.len() => Cause::Quoted,
            0x80.. => Cause::NotAscii,
            _ => Cause::Unknown,
        }
    }

    /// Whether the character belongs to a form that only `--strict` refuses.
    fn is_saved_form(&self) -> bool {
        let Reader { aliases, classes, mode, .. } = self.reader;
        let is_margin = |text: &[u8]| text.iter().all(|byte| b" \t".contains(byte));
        match self.after {
            _ if aliases.bytes().step_by(2).any(|alias| alias == self.byte) => true,
            [b' ' | b'\t', ..] if is_margin(self.before) || is_margin(self.after) => true,
            [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => self.passed.is_empty(),
            _ if !mode.per_line && !classes.armour_is_data && self.is_marker(self.line) => true,
            _ => envelope::url_prefix_len(classes, self.line).is_some(),
        }
    }

    fn is_at_marker(&self) -> bool {
        self.reader.finds_armour() && self.is_marker(self.line)
    }

    fn is_marker(&self, line: &[u8]) -> bool {
        envelope::marker(&self.reader.classes, line, self.reader.armour).is_some()
    }

    /// `line` without the quotes, blanks and punctuation at its ends.
    fn core<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let is_inner = |byte: &u8| self.reader.classes.is_data(*byte) || b"-_+/".contains(byte);
        let start = line.iter().position(is_inner).unwrap_or(line.len());
        &line[start..line.iter().rposition(is_inner).map_or(start, |last| last + 1)]
    }
}

/// The word that `line` is, if programs print that for a missing value.
pub fn no_value(line: &[u8]) -> Option<&'static str> {
    let words = ["null", "NULL", "Null", "None", "none", "nil", "undefined"];
    words.into_iter().find(|word| word.as_bytes() == line)
}

/// Whether `line` is a word, `=` and one value. Values that are joined are mostly equally long.
pub fn has_name(line: &[u8]) -> bool {
    let mut parts = line.split(|&byte| byte == b'=').map(<[u8]>::len);
    matches!((parts.next(), parts.next()), (Some(name), Some(value @ 1..)) if name != value)
        && fits!(line, r"([A-Z_]+|[A-Za-z][a-z_]*|\w+ )= ?[\w+/-]+=*$")
}

/// `eyJ` is how every JSON object starts in base64.
fn is_token(text: &[u8]) -> bool {
    let has_open_part = text.split(|&byte| byte == b'.').any(|part| part.len() % 4 > 1);
    fits!(text, r"eyJ[\w=-]*\.[\w=.-]*$")
        || (has_open_part && fits!(text, r"([\w=-]*\.){2}[\w=-]*$"))
}

/// Words without digits, or capitals after their first letter, are seldom base64.
fn is_prose(line: &[u8]) -> bool {
    line.len() > 8 && line.contains(&b' ') && fits!(line, r"(\S?[a-z]* )*\S[a-z]{3,}( \S?[a-z]*)*$")
}
