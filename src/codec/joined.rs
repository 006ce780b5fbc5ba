//! Decoding padded encodings that follow one another, each as one short text. On keys of 32 bytes
//! that is twelve times as fast as the state machine.

use super::Decoding;
use crate::alphabet::INVALID;
use crate::kernel::scalar;
use crate::raw::{Output, fill, opaque};
use core::{hint::select_unpredictable, mem::MaybeUninit};

/// Longer encodings are not measured first.
const LONGEST: usize = 16 << 10;
/// Encodings up to this length go a group at a time, until so many groups in a row have no pad.
const SHORT_VALUE: usize = 8;
const MOST_UNPADDED: u8 = 16;

pub(super) type Decode = fn(&Decoding, &[u8], &mut Output) -> usize;

/// Decodes from the start of a group for as long as `src` is padded lines, or such encodings with
/// nothing between them. It stops at the start of a group, and returns how much it read.
pub(super) fn decode(codec: &Decoding, src: &[u8], out: &mut Output) -> usize {
    let (scheme, mut read) = (codec.scheme(), 0);
    let mut len = 4;
    loop {
        read += span_ending(codec, &src[read..]);
        let text = &src[read..];

        // Most lists hold values of one length.
        let ends_at =
            |len: usize| codec.options.pad.is_some() && text.get(len - 1) == Some(&scheme.pad());
        if !ends_at(len) {
            len = codec.kernel.span(&text[..text.len().min(LONGEST)]) / 4 * 4 + 4;
            if !ends_at(len) {
                return read;
            }
        }
        if len <= SHORT_VALUE
            && let short @ 1.. = short_values(codec, text, out)
        {
            read += short;
            continue;
        }
        match codec.decode_line(&text[..len], out) {
            Ok(()) => read += len,
            Err(symbols) => return read + symbols,
        }
    }
}

/// How many ignored bytes `src` starts with. Most such runs are over before a kernel would have started.
#[inline(always)]
fn span_ending(codec: &Decoding, src: &[u8]) -> usize {
    for len in 0..3 {
        if !src.get(len).is_some_and(|&byte| codec.scheme().skips(byte)) {
            return len;
        }
    }
    codec.kernel.span_ignored(src)
}

/// Decodes a group at a time, each with any pads and line ending. No branch depends on those, which
/// makes lists of 1 to 6 bytes twice as fast or more. The codec has a pad. Returns how much it read.
#[inline(never)]
fn short_values(codec: &Decoding, src: &[u8], out: &mut Output) -> usize {
    // Each group is stored as a word, which would spoil the bytes after the output's last.
    let mut stage = [const { MaybeUninit::uninit() }; 256];
    let room = out.room().min(stage.len());
    let (bytes, read) = fill(&mut stage[..room], |stage| group_by_group(codec, src, stage));
    out.put_slice(bytes);
    read
}

#[inline(always)]
fn group_by_group(codec: &Decoding, src: &[u8], out: &mut Output) -> usize {
    let scheme = codec.scheme();
    // If line endings are not skipped, these are values that no bytes can match. Unless they are hidden, the
    // compiler makes that choice again for each group.
    let [lf, crlf] = opaque(if codec.kernel.skips_any() { [0x0A, 0x0A0D] } else { [u32::MAX; 2] });
    let (mut text, mut unpadded) = (src, 0);
    while let [a, b, c, d, next, after, ..] = *text
        && out.room() >= 4
        && unpadded < MOST_UNPADDED
    {
        let (one_pad, two_pads) = (d == scheme.pad(), (c == scheme.pad()) & (d == scheme.pad()));
        let pads = usize::from(one_pad) + usize::from(two_pads);
        let values = [scheme.value(a), scheme.value(b), scheme.value(c), scheme.value(d)];
        // The shift drops the pads, and puts the last symbol on top.
        let values = u32::from_le_bytes(values) << (8 * pads);
        let is_valid = values & u32::from_ne_bytes([INVALID; 4]) == 0;
        if !is_valid || !codec.may_end_group(pads, (values >> 24) as u8) {
            break;
        }
        out.put_part(scalar::join_word(codec.options.bit_order, values >> (8 * pads)), 3 - pads);

        let is_crlf = u32::from(u16::from_le_bytes([next, after])) == crlf;
        let len = select_unpredictable(is_crlf, 6, 4 + usize::from(u32::from(next) == lf));
        text = &text[len..];
        unpadded = select_unpredictable(one_pad, 0, unpadded + 1);
    }
    src.len() - text.len()
}
