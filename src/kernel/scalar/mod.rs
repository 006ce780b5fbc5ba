//! The kernel for every CPU, in safe Rust. The narrow vector kernels leave it their shortest inputs.

#![forbid(unsafe_code)]

pub(super) mod staged;

use super::{Kernel, Lines, Moved, Output, Scheme, whole_groups};
use crate::alphabet::{Alphabet, INVALID};
use crate::options::BitOrder;
use core::mem::MaybeUninit;

pub(super) static KERNEL: Kernel =
    Kernel { name: "scalar", is_supported: || true, encode, encode_lines, decode, decode_spaced };

/// The four characters for up to three `bytes`, with pads for those that are missing.
#[inline(always)]
pub(crate) const fn encode_group(scheme: &Scheme, bytes: &[u8]) -> [u8; 4] {
    let [a, b, c] = match *bytes {
        [] => [0; 3],
        [a] => [a, 0, 0],
        [a, b] => [a, b, 0],
        [a, b, c, ..] => [a, b, c],
    };
    let values = match scheme.bit_order {
        BitOrder::Msb => [a >> 2, a << 4 | b >> 4, b << 2 | c >> 6, c],
        BitOrder::Lsb => [a, a >> 6 | b << 2, b >> 4 | c << 4, c >> 2],
    };
    let Scheme { alphabet, pad, .. } = scheme;
    [
        alphabet.symbol(values[0]),
        alphabet.symbol(values[1]),
        if bytes.len() > 1 { alphabet.symbol(values[2]) } else { *pad },
        if bytes.len() > 2 { alphabet.symbol(values[3]) } else { *pad },
    ]
}

/// The byte that the symbol at `index` (1 to 3) of a group completes.
#[inline(always)]
pub(crate) const fn join_values(order: BitOrder, index: u8, before: u8, value: u8) -> u8 {
    match order {
        BitOrder::Msb => before << (2 * index) | value >> (6 - 2 * index),
        BitOrder::Lsb => before >> (2 * index - 2) | value << (8 - 2 * index),
    }
}

#[inline(always)]
pub(crate) fn write(dst: &mut Output, bytes: &[u8]) {
    for (slot, &byte) in dst.iter_mut().zip(bytes) {
        slot.write(byte);
    }
}

#[inline(never)]
pub(super) fn encode(scheme: &Scheme, src: &[u8], dst: &mut Output) {
    match scheme.bit_order {
        BitOrder::Msb => encode_in_order::<true>(scheme, src, dst),
        BitOrder::Lsb => encode_in_order::<false>(scheme, src, dst),
    }
}

#[inline(always)]
fn encode_in_order<const MSB: bool>(scheme: &Scheme, src: &[u8], dst: &mut Output) {
    let blocks = encode_blocks::<MSB>(&scheme.alphabet, src, dst);
    let (mut bytes, mut room) = (&src[blocks * 12..], &mut dst[blocks * 16..]);
    while let Some((group, rest)) = bytes.split_first_chunk::<3>() {
        let (text, later) = room.split_at_mut(4);
        write(text, &encode_group(scheme, group));
        (bytes, room) = (rest, later);
    }
    // The last group is short, and so is its room where there is no padding.
    if let [first, second, rest @ ..] = room {
        let [a, b, c, d] = encode_group(scheme, bytes).map(MaybeUninit::new);
        (*first, *second) = (a, b);
        match rest {
            [third] => *third = c,
            [third, fourth] => (*third, *fourth) = (c, d),
            _ => {}
        }
    }
}

/// Encodes 12 bytes at a time from two overlapping words, and returns how many blocks that was.
#[inline(always)]
fn encode_blocks<const MSB: bool>(alphabet: &Alphabet, src: &[u8], dst: &mut Output) -> usize {
    let blocks = src.as_chunks::<12>().0;
    for (bytes, text) in blocks.iter().zip(dst.as_chunks_mut::<16>().0) {
        let words = [bytes.first_chunk::<8>(), bytes.last_chunk::<8>()];
        for (half, text) in text.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let word = *words[half].expect("twelve bytes hold eight");
            // Moving the word along, rather than each sextet to the end, saves a copy per symbol.
            let mut bits = if MSB {
                u64::from_be_bytes(word) << (16 * half)
            } else {
                u64::from_le_bytes(word) >> (16 * half)
            };
            for slot in text {
                if MSB {
                    bits = bits.rotate_left(6);
                }
                slot.write(alphabet.symbol(bits as u8));
                if !MSB {
                    bits >>= 6;
                }
            }
        }
    }
    blocks.len()
}

fn encode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
    staged::encode_staged(|src, dst| encode(scheme, src, dst), src, dst, lines);
}

#[inline(never)]
pub(super) fn decode(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
    let blocks = match scheme.bit_order {
        BitOrder::Msb => decode_blocks::<true>(&scheme.alphabet, src, dst),
        BitOrder::Lsb => decode_blocks::<false>(&scheme.alphabet, src, dst),
    };
    blocks * 8 + decode_tail(scheme, &src[blocks * 8..], &mut dst[blocks * 6..])
}

/// Decodes a few groups, the last of which may be short.
#[inline(always)]
fn decode_tail(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
    let value = |byte: u8| scheme.alphabet.value(byte);
    let (groups, rest) = src.as_chunks::<4>();
    for (index, group) in groups.iter().enumerate() {
        let Some(bytes) = join_group(scheme.bit_order, group.map(value)) else {
            return index * 4;
        };
        write(&mut dst[index * 3..][..3], &bytes);
    }
    let values = match *rest {
        [a, b] => [value(a), value(b), 0, 0],
        [a, b, c] => [value(a), value(b), value(c), 0],
        _ => return groups.len() * 4,
    };
    let Some(bytes) = join_group(scheme.bit_order, values) else {
        return groups.len() * 4;
    };
    let last = &mut dst[groups.len() * 3..];
    last[0].write(bytes[0]);
    last[rest.len() - 2].write(bytes[rest.len() - 2]);
    src.len()
}

#[inline(always)]
fn join_group(order: BitOrder, [a, b, c, d]: [u8; 4]) -> Option<[u8; 3]> {
    let bytes =
        [join_values(order, 1, a, b), join_values(order, 2, b, c), join_values(order, 3, c, d)];
    ((a | b | c | d) & INVALID == 0).then_some(bytes)
}

/// Decodes 8 symbols at a time through one word, and returns how many blocks that was.
#[inline(always)]
fn decode_blocks<const MSB: bool>(alphabet: &Alphabet, src: &[u8], dst: &mut Output) -> usize {
    let mut blocks = 0;
    for (text, bytes) in src.as_chunks::<8>().0.iter().zip(dst.as_chunks_mut::<6>().0) {
        let mut word = 0u64;
        for (index, &symbol) in text.iter().enumerate() {
            // Sign extension smears an invalid value up to the top of the word, where one test finds it.
            let value = i64::from(alphabet.value(symbol).cast_signed()).cast_unsigned();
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

fn decode_spaced(scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
    let mut moved = Moved::default();
    loop {
        let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
        let symbols = whole_groups(text.len(), room.len());
        moved += Moved::groups(decode(scheme, &text[..symbols], room));

        // The next group has ignored bytes in it, or is where this kernel stops.
        let Some(room) = dst[moved.written..].first_chunk_mut::<3>() else {
            return moved;
        };
        let mut text = src[moved.read..].iter();
        let mut values = [0; 4];
        for value in &mut values {
            match text.find(|&&byte| !scheme.skips(byte)) {
                Some(&byte) if scheme.alphabet.contains(byte) => {
                    *value = scheme.alphabet.value(byte)
                }
                _ => return moved,
            }
        }
        let Some(bytes) = join_group(scheme.bit_order, values) else {
            return moved;
        };
        write(room, &bytes);
        moved.read = src.len() - text.len();
        moved.written += 3;
    }
}
