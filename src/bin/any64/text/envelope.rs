//! The syntax of what programs put around base64.

use super::class::Classes;
use any64::{Codec, Standard};

/// A pair of lines around a block of data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Armour {
    /// RFC 9580.
    Pgp,
    /// RFC 7468, with the headers of RFC 1421.
    Pem,
    /// RFC 4716.
    Ssh,
    /// `uuencode -m`, also with `-e`.
    Uuencode,
}

/// How BEGIN and END lines start, and what follows their label. The first that fits is taken.
const FRAMES: [(Armour, &str, &str, &str); 3] = [
    (Armour::Pgp, "-----BEGIN PGP ", "-----END PGP ", "-----"),
    (Armour::Pem, "-----BEGIN ", "-----END ", "-----"),
    (Armour::Ssh, "---- BEGIN ", "---- END ", " ----"),
];
const UUENCODE: [&str; 2] = ["begin-base64 ", "begin-base64-encoded "];
const SIGNED_TEXT: &str = "-----BEGIN PGP SIGNED MESSAGE-----";

/// A line of armour.
#[derive(PartialEq, Eq)]
pub enum Marker {
    Begin(Armour, Vec<u8>),
    End(Armour, Vec<u8>),
    Checksum(u32),
    /// It starts the plain text that comes before a signature's block, and has no END line.
    SignedText,
}

/// Whether `text`, which may be cut short, can start with a marker. `find` seeks the same three
/// first characters.
#[inline]
pub fn may_start(text: &[u8], within: Option<Armour>) -> bool {
    let fits = |start: &str| text.iter().zip(start.as_bytes()).all(|(a, b)| a == b);
    match text.first() {
        Some(b'-') => FRAMES.iter().any(|&(_, begin, end, _)| fits(begin) || fits(end)),
        Some(b'b') => UUENCODE.into_iter().any(fits),
        first => within.is_some() && first == Some(&b'='),
    }
}

/// The marker that `line` is and where it ends, in a block of the armour `within` or outside any.
///
/// Garbage may come first, such as a mail's quoting, but not the `#` that turns a block off.
pub fn marker(classes: &Classes, line: &[u8], within: Option<Armour>) -> Option<(Marker, usize)> {
    let garbage = line.iter().take_while(|&&byte| byte != b'#' && classes.is_margin(byte));
    find(line, garbage.count(), within)
}

/// The first marker in `line` that starts at `latest` or before, and where it ends.
pub fn find(line: &[u8], latest: usize, within: Option<Armour>) -> Option<(Marker, usize)> {
    let firsts = memchr::memchr3_iter(b'-', b'b', b'=', &line[..line.len().min(latest + 1)]);
    let mut starts = firsts.filter(|&at| may_start(&line[at..], within));
    starts.find_map(|at| read(&line[at..], within).map(|(marker, len)| (marker, at + len)))
}

fn read(line: &[u8], within: Option<Armour>) -> Option<(Marker, usize)> {
    let after = |start: &str| line.strip_prefix(start.as_bytes());
    if let Some(rest) = UUENCODE.into_iter().find_map(after) {
        // The file's mode and name follow, and are never used.
        let mode = rest.split(|&byte| byte == b' ').next()?.trim_ascii_end();
        let is_in = |set: &[u8]| !mode.is_empty() && mode.iter().all(|byte| set.contains(byte));
        let has_mode = is_in(b"01234567") || (is_in(b"ugoa+-=,rwxXst") && !is_in(b"ugoarwxXst"));
        return has_mode.then_some((Marker::Begin(Armour::Uuencode, Vec::new()), line.len()));
    }
    let is_bare = |rest: &[u8]| !rest.iter().any(u8::is_ascii_alphanumeric);
    match (within, line.trim_ascii_end()) {
        (Some(armour @ Armour::Uuencode), b"====") => Some((Marker::End(armour, Vec::new()), 4)),
        (Some(Armour::Pgp), [b'=', symbols @ ..]) => {
            let [a, b, c] = Codec::<Standard>::VALUE.decode_array(symbols).ok()?;
            Some((Marker::Checksum(u32::from_be_bytes([0, a, b, c])), 5))
        }
        _ if after(SIGNED_TEXT).is_some_and(is_bare) => {
            Some((Marker::SignedText, SIGNED_TEXT.len()))
        }
        _ => FRAMES.into_iter().find_map(|(armour, begin, end, close)| {
            let rest = after(begin).or(after(end))?;
            let label = &rest[..memchr::memmem::find(rest, close.as_bytes())?];
            let marker = if after(begin).is_some() { Marker::Begin } else { Marker::End };
            let len = line.len() - rest.len() + label.len() + close.len();
            let is_printable = label.iter().all(|byte| (b' '..=b'~').contains(byte));
            is_printable.then(|| (marker(armour, label.to_vec()), len))
        }),
    }
}

/// Whether `line`, which is not a marker, was meant as one.
pub fn is_malformed(line: &[u8]) -> bool {
    let (dashes, rest) = line.split_at(line.iter().take_while(|&&byte| byte == b'-').count());
    dashes.len() >= 3 && (rest.starts_with(b"BEGIN") || rest.starts_with(b"END"))
}

/// Whether `line` starts a header, and is not data with a stray colon.
pub fn is_header(line: &[u8]) -> bool {
    // The name of a private header may hold any character.
    let is_private = |byte: u8| line.starts_with(b"x-") && byte.is_ascii_graphic() && byte != b':';
    let is_name = |&&byte: &&u8| byte.is_ascii_alphanumeric() || byte == b'-' || is_private(byte);
    match line.split_at(line.iter().take_while(is_name).count()) {
        ([], _) => false,
        (_, [b':', b' ' | b'\t', _, ..]) => true,
        (name, [b':', rest @ ..]) => name.contains(&b'-') || (name.len() < 20 && rest.len() < 2),
        _ => false,
    }
}

/// The length of the `data:…;base64,` that `text` starts with, as the WHATWG Fetch standard reads
/// it, unless it could be data itself.
pub fn url_prefix_len(classes: &Classes, text: &[u8]) -> Option<usize> {
    let prefix = &text[..=memchr::memchr(b',', text)?];
    let mut folded = prefix.to_ascii_lowercase();
    folded.retain(|byte| !b"\t\r\n".contains(byte));
    let parameters = folded.strip_prefix(b"data:")?.strip_suffix(b",")?.trim_ascii_end();
    let is_base64 = parameters.strip_suffix(b"base64")?.trim_ascii_end().ends_with(b";");
    let may_be_data = prefix.iter().all(|&byte| classes.is_spacing(byte) || classes.is_data(byte));
    (is_base64 && !may_be_data).then_some(prefix.len())
}

/// The byte of the percent-escape that `text` starts with.
pub fn unescape(text: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *text else { return None };
    Some((char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8)
}
