//! Bytes to symbols.

use super::order;
use crate::kernel::contract::{EncodeScheme, Output};
use crate::options::BitOrder;
use core::mem::MaybeUninit;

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
        if bytes.len() > 1 { third } else { scheme.pads[0] },
        if bytes.len() > 2 { fourth } else { scheme.pads[0] },
    ]
}

/// Does what an `EncodeFn` does, for at most one group.
#[inline(always)]
fn encode_last(scheme: &EncodeScheme, order: BitOrder, src: &[u8], dst: &mut Output) {
    // The room is short where there is no padding.
    let (new, pad) = (MaybeUninit::new, MaybeUninit::new(scheme.pads[0]));
    match (src, dst) {
        (&[a, b, c], [w, x, y, z]) => {
            let text = encode_three(scheme, order, [a, b, c]);
            (*w, *x, *y, *z) = (new(text[0]), new(text[1]), new(text[2]), new(text[3]));
        }
        (&[a, b], [w, x, y, pads @ ..]) => {
            let text = encode_three(scheme, order, [a, b, 0]);
            (*w, *x, *y) = (new(text[0]), new(text[1]), new(text[2]));
            if let [z] = pads {
                *z = pad;
            }
        }
        (&[a], [w, x, pads @ ..]) => {
            let text = encode_three(scheme, order, [a, 0, 0]);
            (*w, *x) = (new(text[0]), new(text[1]));
            if let [y, z] = pads {
                (*y, *z) = (pad, pad);
            }
        }
        _ => {}
    }
}

/// An `EncodeFn`.
#[inline(never)]
pub(in crate::kernel) fn encode<const MSB: bool>(
    scheme: &EncodeScheme,
    mut src: &[u8],
    mut dst: &mut Output,
    (): (),
) {
    if !cfg!(any64_unoptimised) && src.len() >= 12 {
        let blocks = encode_blocks::<MSB>(scheme, src, dst);
        (src, dst) = (&src[blocks * 12..], &mut dst[blocks * 16..]);
    }
    // Not `encode_three`, whose arrays an unoptimised build copies by calls.
    let symbols = scheme.symbols_as_output();
    while let [a, b, c, bytes @ ..] = src {
        let [w, x, y, z, room @ ..] = dst else { return };
        *w = symbols[if MSB { *a >> 2 } else { *a } as usize];
        *x = symbols[if MSB { *a << 4 | *b >> 4 } else { *a >> 6 | *b << 2 } as usize];
        *y = symbols[if MSB { *b << 2 | *c >> 6 } else { *b >> 4 | *c << 4 } as usize];
        *z = symbols[if MSB { *c } else { *c >> 2 } as usize];
        src = bytes;
        dst = room;
    }
    encode_last(scheme, order(MSB), src, dst);
}

/// Encodes 12 bytes at a time from two overlapping words, which gains 40%. Returns how many blocks
/// that was.
#[inline(always)]
fn encode_blocks<const MSB: bool>(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) -> usize {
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
                slot.write(scheme.symbol(bits as u8));
                if !MSB {
                    bits >>= 6;
                }
            }
        }
    }
    blocks.len()
}
