//! The syntax of the lines that programs put around a block of base64.

use super::class::Classes;
use super::position::{last_line, line_len};
use super::source::MAX_LINE;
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
pub const SIGNATURE: &str = "-----BEGIN PGP SIGNATURE-----";

/// A line of armour. BEGIN and END come with their label.
pub enum Marker {
    Begin(Armour, Vec<u8>),
    End(Armour, Vec<u8>),
    Checksum(u32),
    /// It starts the plain text that comes before a signature's block, and has no END line.
    SignedText,
}

/// The marker that `line` is and where it ends, in a block of the armour `within` or outside any.
///
/// Garbage may come first, such as a mail's quoting, but not the `#` that turns a block off.
pub fn marker(classes: &Classes, line: &[u8], within: Option<Armour>) -> Option<(Marker, usize)> {
    let garbage = line.iter().take_while(|&&byte| byte != b'#' && classes.is_margin(byte)).count();
    let ending = match (within, line[garbage..].trim_ascii_end()) {
        (Some(Armour::Uuencode), b"====") => Some((Marker::End(Armour::Uuencode, Vec::new()), 4)),
        (Some(Armour::Pgp), [b'=', symbols @ ..]) if symbols.len() == 4 => {
            let [a, b, c] = Codec::<Standard>::VALUE.decode_array(symbols).ok()?;
            Some((Marker::Checksum(u32::from_be_bytes([0, a, b, c])), 5))
        }
        _ => None,
    };
    ending.map(|(marker, len)| (marker, garbage + len)).or_else(|| find_in_line(line, garbage))
}

/// Where the first line of `text` starts that is a marker.
pub fn find_line(classes: &Classes, text: &[u8], within: Option<Armour>) -> Option<usize> {
    // Every marker holds a dash, but for these two armours' last lines.
    let sign = if matches!(within, Some(Armour::Pgp | Armour::Uuencode)) { b'=' } else { b'-' };
    let mut end = 0;
    loop {
        let at = end + memchr::memchr2(b'-', sign, &text[end..])?;
        let start = last_line(&text[..at]);
        end = at + line_len(&text[at..]);
        if marker(classes, &text[start..end.min(start + MAX_LINE)], within).is_some() {
            return Some(start);
        }
    }
}

/// Whether `text` starts as a BEGIN or END marker does, or as one that has lost a dash or two.
pub fn starts_like_marker(text: &[u8]) -> bool {
    match text {
        [b'-', b'-', b'-', b'-', b' ', rest @ ..] | [b'-', b'-', b'-', rest @ ..] => {
            rest.starts_with(b"BEGIN") || rest.starts_with(b"END")
        }
        _ => text.starts_with(b"begin-base64"),
    }
}

/// The first BEGIN or END in `line` that starts at `latest` or before, and where it ends.
fn find_in_line(line: &[u8], latest: usize) -> Option<(Marker, usize)> {
    let mut starts = (0..=latest).filter(|&at| matches!(line.get(at), Some(b'-' | b'b')));
    starts.find_map(|start| read(&line[start..]).map(|(marker, len)| (marker, start + len)))
}

fn read(line: &[u8]) -> Option<(Marker, usize)> {
    let after = |start: &str| line.strip_prefix(start.as_bytes());
    if let Some(rest) = UUENCODE.into_iter().find_map(after) {
        // The file's mode and name follow, and are never used.
        let mode = rest.split(|&byte| byte == b' ').next()?.trim_ascii_end();
        let is_in = |set: &[u8]| !mode.is_empty() && mode.iter().all(|byte| set.contains(byte));
        let has_mode = is_in(b"01234567") || (is_in(b"ugoa+-=,rwxXst") && !is_in(b"ugoarwxXst"));
        return has_mode.then_some((Marker::Begin(Armour::Uuencode, Vec::new()), line.len()));
    }
    if after(SIGNED_TEXT).is_some_and(|rest| !rest.iter().any(u8::is_ascii_alphanumeric)) {
        return Some((Marker::SignedText, SIGNED_TEXT.len()));
    }
    FRAMES.into_iter().find_map(|(armour, begin, end, close)| {
        let rest = after(begin).or(after(end))?;
        let close = close.as_bytes();
        let closes = |at: &usize| rest[*at] == close[0] && rest[*at..].starts_with(close);
        let label = &rest[..(0..rest.len()).find(closes)?];
        let marker = if after(begin).is_some() { Marker::Begin } else { Marker::End };
        let len = line.len() - rest.len() + label.len() + close.len();
        let is_printable = label.iter().all(|byte| (b' '..=b'~').contains(byte));
        is_printable.then(|| (marker(armour, label.to_vec()), len))
    })
}
