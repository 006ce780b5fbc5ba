//! What may stand outside the blocks of armour: anything but what looks like more data.

use crate::text::armour;
use crate::text::class::{Class, Classes};
use crate::text::error::Words;

/// A line of base64 this long is no word of a comment.
const LONG_LINE: usize = 40;
/// None of the signs that `hidden_data` seeks is longer.
pub const LONGEST_SIGN: usize = 16;

const MARKER: Words = (
    "a comment holds BEGIN or END, so a block may be lost",
    "put BEGIN and END on lines of their own, with nothing before them, or remove that block",
);
const MIXED: Words = ("the file seems to hold a mix of encodings, or binary data", "");
pub const DATA: Words = (
    "base64 stands outside the armour, and may be more data, or a comment",
    "remove it, or decode it apart from the armour",
);

/// The problem and the way out, if `text` holds a sign of an envelope anywhere.
pub fn hidden_data(text: &[u8]) -> Option<Words> {
    (0..text.len()).find_map(|at| match &text[at..] {
        rest @ [b'-' | b'b', ..] if armour::starts_like_marker(rest) => Some(MARKER),
        [b';', rest @ ..] if rest.get(..7)?.eq_ignore_ascii_case(b"base64,") => Some(DATA),
        // UTF-16 that is read as ASCII has NULs, and two dashes that are read as UTF-16 are U+2D2D.
        [0, 1..=0xFF, ..] | [0xE2, 0xB4, 0xAD, ..] => Some(MIXED),
        _ => None,
    })
}

/// Whether `line` is long and base64, in the codec's alphabet or in either of the usual two. It leaves
/// out hexadecimal, even after a name, and most paths and names.
pub fn is_data(classes: &Classes, line: &[u8]) -> bool {
    let is_symbol = |byte: &&u8| classes.of(**byte) == Class::Symbol || b"+/-_".contains(byte);
    let is_group = |group: &[u8]| {
        let symbols = group.iter().take_while(is_symbol).count();
        let pads = classes.run(Class::Pad, &group[symbols..]);
        symbols + pads == group.len() && (pads == 0 || symbols >= 2)
    };
    let is_hexadecimal = || {
        let value = line.splitn(2, |&byte| byte == b'=').last().unwrap_or(line);
        value.len() >= 16
            && value.iter().all(u8::is_ascii_hexdigit)
            && value.iter().any(u8::is_ascii_digit)
    };
    let capitals = || line.iter().filter(|byte| byte.is_ascii_uppercase()).count();
    let is_name = || line.iter().any(|it| b"/-_".contains(it)) && capitals() + 1 < line.len() / 8;
    line.len() >= LONG_LINE && line.chunks(4).all(is_group) && !is_hexadecimal() && !is_name()
}
