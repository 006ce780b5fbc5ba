//! Bytes to symbols.

use super::order;
use crate::kernel::contract::EncodeScheme;
use crate::options::BitOrder;
use crate::raw::{Output, load};

/// The symbols for three bytes.
#[inline(always)]
const fn encode_three(scheme: &EncodeScheme, order: BitOrder, [a, b, c]: [u8; 3]) -> [u8; 4] {
    let (first, second, third, fourth) = match order {
        BitOrder::Msb => (a >> 2, a << 4 | b >> 4, b << 2 | c >> 6, c),
        BitOrder::Lsb => (a, a >> 6 | b << 2, b >> 4 | c << 4, c >> 2),
    };
    let symbols = &scheme.symbols;
    [
        symbols[first as usize],
        symbols[second as usize],
        symbols[third as usize],
        symbols[fourth as usize],
    ]
}

/// The four characters for up to three `bytes`, with pads for those that are missing.
#[inline(always)]
pub(crate) const fn encode_group(scheme: &EncodeScheme, bytes: &[u8]) -> [u8; 4] {
    let [a, b, c] = match *bytes {
        [] => [0; 3],
        [a] => [a, 0, 0],
        [a, b] => [a, b, 0],
        [a, b, c, ..] => [a, b, c],
    };
    let [first, second, third, fourth] = encode_three(scheme, scheme.bit_order, [a, b, c]);
    [
        first,
        second,
        if bytes.len() > 1 { third } else { scheme.pad },
        if bytes.len() > 2 { fourth } else { scheme.pad },
    ]
}

/// Does what an `EncodeFn` does.
#[inline(always)]
pub(super) fn encode<const MSB: bool>(scheme: &EncodeScheme, mut src: &[u8], out: &mut Output) {
    // The test spares a short input the division into blocks.
    if !cfg!(any64_unoptimised) && src.len() >= 12 {
        src = encode_blocks::<MSB>(scheme, src, out);
    }
    // Not `encode_three`, nor any array, which an unoptimised build would copy at each step.
    let symbols = &scheme.symbols;
    while let [a, b, c, rest @ ..] = src {
        let text = symbols[if MSB { *a >> 2 } else { *a } as usize] as u32
            | (symbols[if MSB { *a << 4 | *b >> 4 } else { *a >> 6 | *b << 2 } as usize] as u32)
                << 8
            | (symbols[if MSB { *b << 2 | *c >> 6 } else { *b >> 4 | *c << 4 } as usize] as u32)
                << 16
            | (symbols[if MSB { *c } else { *c >> 2 } as usize] as u32) << 24;
        out.put(text.to_le());
        src = rest;
    }
    let (bytes, is_one) = match *src {
        [a] => ([a, 0, 0], true),
        [a, b] => ([a, b, 0], false),
        _ => return,
    };
    let [first, second, third, _] = encode_three(scheme, order(MSB), bytes);
    // The room is short where there is no padding.
    match out.room() {
        2 => out.put([first, second]),
        3 => out.put([first, second, third]),
        _ => out.put([first, second, if is_one { scheme.pad } else { third }, scheme.pad]),
    }
}

/// Encodes 12 bytes at a time from two overlapping words, which gains 40%. Returns the bytes that are
/// left.
#[inline(always)]
fn encode_blocks<'a, const MSB: bool>(
    scheme: &EncodeScheme,
    src: &'a [u8],
    out: &mut Output,
) -> &'a [u8] {
    let (blocks, rest) = src.as_chunks::<12>();
    for block in blocks {
        assert!(out.room() >= 16);
        for (half, word) in [load(block, 0), load(block, 4)].into_iter().enumerate() {
            let mut bits = if MSB {
                u64::from_be_bytes(word) << (16 * half)
            } else {
                u64::from_le_bytes(word) >> (16 * half)
            };
            for _ in 0..8 {
                if MSB {
                    bits = bits.rotate_left(6);
                }
                out.put(scheme.symbol(bits as u8));
                if !MSB {
                    bits >>= 6;
                }
            }
        }
    }
    rest
}
