//! Encoding into lines of any width, for any backend.

use super::encode_group;
use crate::kernel::contract::{EncodeScheme, Lines, Output, PlainEncoder};
use crate::options::LineEnding;
use core::mem::MaybeUninit;

/// Small enough for the first-level cache, and for a microcontroller's stack.
const STAGE: usize = 1024;

/// Does what an `EncodeLinesFn` does. It encodes into a stack buffer, and copies that out.
#[inline(never)]
pub(in crate::kernel) fn encode_staged(
    plain: PlainEncoder,
    src: &[u8],
    dst: &mut Output,
    lines: Lines,
) {
    let (src, mut room) = encode_short_group(plain.scheme(), src, dst, &lines);
    let mut stage = [const { MaybeUninit::uninit() }; STAGE];
    let mut left = lines.first;
    for bytes in src.chunks(STAGE / 4 * 3) {
        let symbols = &mut stage[..bytes.len() / 3 * 4];
        plain.encode(bytes, symbols);
        let mut symbols = &*symbols;
        while !symbols.is_empty() {
            if left == 0 {
                (room, left) = (end_line(room, lines.ending), lines.width);
            }
            let (line, text);
            (line, symbols) = symbols.split_at(left.min(symbols.len()));
            (text, room) = room.split_at_mut(line.len());
            text.copy_from_slice(line);
            left -= line.len();
        }
    }
}

/// Writes the end of a wrapped text that fills `dst`, if its last group is short. Returns the whole
/// groups, and the room for their text.
#[inline(never)]
pub(in crate::kernel) fn encode_short_group<'a, 'b>(
    scheme: &EncodeScheme,
    src: &'a [u8],
    dst: &'b mut Output,
    lines: &Lines,
) -> (&'a [u8], &'b mut Output) {
    let (groups, last) = src.split_at(src.len() / 3 * 3);
    if last.is_empty() {
        return (src, dst);
    }
    let symbols = groups.len() / 3 * 4;
    let (text, mut room) = dst.split_at_mut(lines.text_len(symbols).unwrap_or(usize::MAX));
    let mut left = lines.left_after(symbols);
    for character in encode_group(scheme, last) {
        if left == 0 {
            (room, left) = (end_line(room, lines.ending), lines.width);
        }
        // The room runs out where there is no padding.
        let [slot, rest @ ..] = room else { break };
        slot.write(character);
        (room, left) = (rest, left - 1);
    }
    (groups, text)
}

/// Writes `ending`, and returns the room after it. Where there is no room, it writes nothing.
#[inline(always)]
fn end_line(room: &mut Output, ending: LineEnding) -> &mut Output {
    match (ending, room) {
        (LineEnding::Lf, [feed, rest @ ..]) => {
            feed.write(b'\n');
            rest
        }
        (LineEnding::Crlf, [carriage_return, feed, rest @ ..]) => {
            carriage_return.write(b'\r');
            feed.write(b'\n');
            rest
        }
        _ => &mut [],
    }
}
