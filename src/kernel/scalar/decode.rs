//! Symbols to bytes.

use super::check::{LONG_RUN, span_ignored};
use super::order;
use crate::alphabet::INVALID;
use crate::kernel::contract::{DecodeScheme, Layout, Moved, Output, Tally};
use crate::options::BitOrder;
use core::mem::MaybeUninit;

/// The byte that the symbol at `index` (1 to 3) of a group completes.
#[inline(always)]
pub(crate) const fn join_values(order: BitOrder, index: u8, before: u8, value: u8) -> u8 {
    match order {
        BitOrder::Msb => before << (2 * index) | value >> (6 - 2 * index),
        BitOrder::Lsb => before >> (2 * index - 2) | value << (8 - 2 * index),
    }
}

/// The bytes for a group of four values.
#[inline(always)]
pub(crate) fn join_group(order: BitOrder, a: u8, b: u8, c: u8, d: u8) -> [u8; 3] {
    match order {
        BitOrder::Msb => [a << 2 | b >> 4, b << 4 | c >> 2, c << 6 | d],
        BitOrder::Lsb => [a | b << 6, b >> 2 | c << 4, c >> 4 | d << 2],
    }
}

/// A `DecodeFn`.
#[inline(never)]
pub(super) fn decode<const MSB: bool>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    (): (),
) -> usize {
    if cfg!(any64_unoptimised) || src.len() < 8 {
        return decode_groups(scheme, order(MSB), src, dst);
    }
    let blocks = decode_blocks::<MSB>(scheme, src, dst);
    blocks * 8 + decode_groups(scheme, order(MSB), &src[blocks * 8..], &mut dst[blocks * 6..])
}

/// Does what a `DecodeFn` does, for a text that is too short for a vector backend.
#[inline(never)]
#[allow(dead_code, reason = "only the vector backends use it")]
pub(in crate::kernel) fn decode_short(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    decode_groups(scheme, scheme.bit_order, src, dst)
}

/// Does what a `DecodeFn` does, a group at a time.
#[inline(always)]
fn decode_groups(
    scheme: &DecodeScheme,
    order: BitOrder,
    src: &[u8],
    mut dst: &mut Output,
) -> usize {
    let (values, mut text) = (&scheme.values, src);
    while let [a, b, c, d, rest @ ..] = text {
        let (a, b) = (values[*a as usize], values[*b as usize]);
        let (c, d) = (values[*c as usize], values[*d as usize]);
        let ([x, y, z, room @ ..], 0) = (dst, (a | b | c | d) & INVALID) else {
            return src.len() - text.len();
        };
        let bytes = join_group(order, a, b, c, d);
        *x = MaybeUninit::new(bytes[0]);
        *y = MaybeUninit::new(bytes[1]);
        *z = MaybeUninit::new(bytes[2]);
        (text, dst) = (rest, room);
    }
    src.len() - text.len() + decode_last(scheme, order, text, dst)
}

/// Does what a `DecodeFn` does, for at most one group.
#[inline(always)]
fn decode_last(scheme: &DecodeScheme, order: BitOrder, src: &[u8], dst: &mut Output) -> usize {
    let ([a, b, rest @ ..], [x, room @ ..]) = (src, dst) else { return 0 };
    let (a, b) = (scheme.value(*a), scheme.value(*b));
    let (c, d) = match *rest {
        [] => (0, 0),
        [c] => (scheme.value(c), 0),
        [c, d, ..] => (scheme.value(c), scheme.value(d)),
    };
    if (a | b | c | d) & INVALID != 0 {
        return 0;
    }
    let bytes = join_group(order, a, b, c, d);
    *x = MaybeUninit::new(bytes[0]);
    match (rest, room) {
        ([_], [y, ..]) => *y = MaybeUninit::new(bytes[1]),
        ([_, _], [y, z, ..]) => (*y, *z) = (MaybeUninit::new(bytes[1]), MaybeUninit::new(bytes[2])),
        _ => {}
    }
    src.len()
}

/// Decodes 8 symbols at a time through one word, which gains 40%. Returns how many blocks that was.
#[inline(always)]
fn decode_blocks<const MSB: bool>(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> usize {
    let mut blocks = 0;
    for (text, bytes) in src.as_chunks::<8>().0.iter().zip(dst.as_chunks_mut::<6>().0) {
        let mut word = 0u64;
        for (index, &symbol) in text.iter().enumerate() {
            // Sign extension smears an invalid value up to the top of the word, where one test finds it.
            let value = i64::from(scheme.value(symbol).cast_signed()).cast_unsigned();
            word |= value << (6 * if MSB { 7 - index } else { index });
        }
        if word.cast_signed() < 0 {
            break;
        }
        let ordered = if MSB { (word << 16).to_be_bytes() } else { word.to_le_bytes() };
        write(bytes, &ordered);
        blocks += 1;
    }
    blocks
}

/// A `DecodeLinesFn`. Knowing where a line ends, it need not take the group there a byte at a time, as
/// `gather` does.
pub(super) fn decode_lines<const MSB: bool>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    Layout { width, .. }: Layout,
) -> Moved {
    let (mut moved, line) = (Moved::NONE, Moved::groups(width / 4 * 4));
    while let Some(text) = src[moved.read..].get(..line.read)
        && let Some(room) = dst[moved.written..].get_mut(..line.written)
    {
        moved += Moved::groups(decode::<MSB>(scheme, text, room, ()));
        let end = moved.read;
        moved.read += span_ignored(scheme, &src[end..]);
        if moved.read == end {
            break;
        }
    }
    moved
}

/// A `GatherFn`. It takes runs of symbols as plain text, and a group that holds ignored bytes a byte at
/// a time.
pub(super) fn gather<const MSB: bool>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    (): (),
) -> Tally {
    let mut moved = Moved::NONE;
    loop {
        let blocks = decode_blocks::<MSB>(scheme, &src[moved.read..], &mut dst[moved.written..]);
        moved += Moved::groups(blocks * 8);

        let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
        let near = &text[..text.len().min(LONG_RUN)];
        let (Some((read, [a, b, c, d])), Some(bytes)) =
            (next_group(scheme, near), room.first_chunk_mut::<3>())
        else {
            let len = room.len().min(3);
            return gather_bytewise(scheme, near, &mut room[..len]).after(moved);
        };
        write(bytes, &join_group(order(MSB), a, b, c, d));
        moved += Moved { read, written: 3 };
    }
}

/// Where the first four symbols end, and their values, if only ignored bytes stand among them.
#[inline(always)]
fn next_group(scheme: &DecodeScheme, src: &[u8]) -> Option<(usize, [u8; 4])> {
    let (mut read, mut values) = (0, [0; 4]);
    for value in &mut values {
        while !scheme.is_symbol(*src.get(read)?) {
            if !scheme.ignored.contains(src[read]) {
                return None;
            }
            read += 1;
        }
        (*value, read) = (scheme.value(src[read]), read + 1);
    }
    Some((read, values))
}

/// Does what a `GatherFn` does, for a short text. It stops as soon as `dst` is full.
#[inline(never)]
pub(in crate::kernel) fn gather_bytewise(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
) -> Tally {
    let (mut tally, mut written, mut before) = (Tally::NONE, 0, 0);
    while tally.read < src.len() && written < dst.len() {
        let byte = src[tally.read];
        if scheme.is_symbol(byte) {
            let (value, index) = (scheme.value(byte), tally.symbols as u8 % 4);
            if index > 0 {
                dst[written].write(join_values(scheme.bit_order, index, before, value));
                written += 1;
            }
            (before, tally.symbols) = (value, tally.symbols + 1);
        } else if !scheme.ignored.contains(byte) {
            break;
        }
        tally.read += 1;
    }
    tally
}

#[inline(always)]
fn write(dst: &mut Output, bytes: &[u8]) {
    for (slot, &byte) in dst.iter_mut().zip(bytes) {
        slot.write(byte);
    }
}
