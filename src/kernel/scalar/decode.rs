//! Symbols to bytes.

use super::check::{LONG_RUN, span_ignored};
use super::order;
use crate::alphabet::INVALID;
use crate::kernel::contract::{DecodeScheme, Layout, Tally, symbols_of_groups};
use crate::options::BitOrder;
use crate::raw::{Output, Runnable, Scalar, runnable};
use core::cell::Cell;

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
fn join_group(order: BitOrder, a: u8, b: u8, c: u8, d: u8) -> [u8; 3] {
    match order {
        BitOrder::Msb => [a << 2 | b >> 4, b << 4 | c >> 2, c << 6 | d],
        BitOrder::Lsb => [a | b << 6, b >> 2 | c << 4, c >> 4 | d << 2],
    }
}

/// The three bytes for the four `values` of a little-endian word, and one more.
#[inline(always)]
pub(crate) fn join_word(order: BitOrder, values: u32) -> [u8; 4] {
    let (even, odd) = (values & 0x003F_003F, values >> 8 & 0x003F_003F);
    match order {
        BitOrder::Msb => {
            let pairs = even << 6 | odd;
            (pairs << 20 | pairs >> 16 << 8).to_be_bytes()
        }
        BitOrder::Lsb => {
            let pairs = even | odd << 6;
            (pairs & 0xFFF | pairs >> 16 << 12).to_le_bytes()
        }
    }
}

/// Replaces the start of `text` with its bytes, as a `DecodeFn` would write them. Unless it is all symbols,
/// it returns how many it decoded.
///
/// A short text was most likely written just now, in pieces that a vector's load would have to wait for.
/// Loads of single bytes never wait.
#[inline(always)]
pub(crate) fn decode_in_place(scheme: &DecodeScheme, text: &mut [u8]) -> Result<(), usize> {
    let text = Cell::from_mut(text).as_slice_of_cells();
    // Sign extension smears an invalid value up to the top of the word, where one test finds it.
    let value = |symbol: &Cell<u8>| i32::from(scheme.value(symbol.get()).cast_signed());
    let join = |[a, b, c, d]: [i32; 4]| {
        let (word, bytes) = match scheme.bit_order {
            BitOrder::Msb => {
                let word = a << 18 | b << 12 | c << 6 | d;
                (word, [word >> 16, word >> 8, word])
            }
            BitOrder::Lsb => {
                let word = a | b << 6 | c << 12 | d << 18;
                (word, [word, word >> 8, word >> 16])
            }
        };
        (word >= 0).then_some([bytes[0] as u8, bytes[1] as u8, bytes[2] as u8])
    };
    let (mut from, mut to) = (text, text);
    while let ([a, b, c, d, rest @ ..], [x, y, z, later @ ..]) = (from, to) {
        let bytes =
            join([value(a), value(b), value(c), value(d)]).ok_or(text.len() - from.len())?;
        x.set(bytes[0]);
        y.set(bytes[1]);
        z.set(bytes[2]);
        (from, to) = (rest, later);
    }
    if let ([a, b, rest @ ..], [x, y, ..]) = (from, to) {
        let bytes = join([value(a), value(b), rest.first().map_or(0, value), 0])
            .ok_or(text.len() - from.len())?;
        x.set(bytes[0]);
        if !rest.is_empty() {
            y.set(bytes[1]);
        }
    }
    Ok(())
}

/// Does what a `DecodeFn` does.
#[inline(always)]
pub(super) fn decode<const MSB: bool>(scheme: &DecodeScheme, src: &[u8], out: &mut Output) {
    let rest = decode_blocks::<MSB>(scheme, src, out);
    decode_groups(scheme, order(MSB), rest, out);
}

/// Does what a `DecodeFn` does, for a text that is too short for a vector backend.
#[inline(always)]
#[allow(dead_code, reason = "only the vector backends use it")]
pub(in crate::kernel) fn decode_short(scheme: &DecodeScheme, src: &[u8], out: &mut Output) {
    let routine = match scheme.bit_order {
        BitOrder::Msb => runnable::<super::Decode<true>>(Scalar),
        BitOrder::Lsb => runnable::<super::Decode<false>>(Scalar),
    };
    routine.call(scheme, src, out, out.room(), ());
}

/// Does what a `DecodeFn` does, a group at a time.
#[inline(always)]
fn decode_groups(scheme: &DecodeScheme, order: BitOrder, mut src: &[u8], out: &mut Output) {
    let values = &scheme.values;
    while let [a, b, c, d, rest @ ..] = src {
        let (a, b) = (values[*a as usize], values[*b as usize]);
        let (c, d) = (values[*c as usize], values[*d as usize]);
        if (a | b | c | d) & INVALID != 0 {
            return;
        }
        out.put(join_group(order, a, b, c, d));
        src = rest;
    }
    let (a, b, c) = match *src {
        [a, b] => (scheme.value(a), scheme.value(b), 0),
        [a, b, c] => (scheme.value(a), scheme.value(b), scheme.value(c)),
        _ => return,
    };
    if (a | b | c) & INVALID == 0 {
        let [first, second, _] = join_group(order, a, b, c, 0);
        if src.len() == 2 { out.put(first) } else { out.put([first, second]) }
    }
}

/// Decodes 8 symbols at a time through one word, which gains 40%. Returns the text that is left.
#[inline(always)]
fn decode_blocks<'a, const MSB: bool>(
    scheme: &DecodeScheme,
    mut src: &'a [u8],
    out: &mut Output,
) -> &'a [u8] {
    // Sign extension smears an invalid value up to the top of the word, where one test finds it.
    macro_rules! join {
        ($($symbol:ident at $index:literal),+) => {
            $((scheme.values[*$symbol as usize] as i8 as i64) << const { 6 * if MSB { 7 - $index } else { $index } })|+
        };
    }
    while let [a, b, c, d, e, f, g, h, rest @ ..] = src
        && out.room() >= 6
    {
        let word = join!(a at 0, b at 1, c at 2, d at 3, e at 4, f at 5, g at 6, h at 7);
        if word < 0 {
            break;
        }
        let bytes = if MSB { (word << 16).swap_bytes() } else { word };
        out.put((bytes as u32).to_le());
        out.put(((bytes >> 32) as u16).to_le());
        src = rest;
    }
    src
}

/// Does what a `DecodeLinesFn` does, with the `plain` routine. Knowing where a line ends, it need not take
/// the group there a byte at a time, as `gather` does.
#[inline(always)]
pub(super) fn decode_lines(
    plain: Runnable<DecodeScheme, (), ()>,
    scheme: &DecodeScheme,
    src: &[u8],
    out: &mut Output,
    Layout { width, .. }: Layout,
) -> usize {
    let (mut text, groups) = (src, width / 4);
    while let Some((line, rest)) = text.split_at_checked(groups * 4)
        && let Some(room_after) = out.room().checked_sub(groups * 3)
    {
        plain.call(scheme, line, out, groups * 3, ());
        if out.room() > room_after {
            return src.len() - rest.len() - symbols_of_groups(out.room() - room_after);
        }
        let gap = span_ignored(scheme, rest);
        text = &rest[gap..];
        if gap == 0 {
            break;
        }
    }
    src.len() - text.len()
}

/// Does what a `GatherFn` does. It takes runs of symbols as plain text, and a group that holds ignored
/// bytes a byte at a time.
#[inline(always)]
pub(super) fn gather<const MSB: bool>(
    scheme: &DecodeScheme,
    src: &[u8],
    out: &mut Output,
) -> Tally {
    let mut text = src;
    loop {
        text = decode_blocks::<MSB>(scheme, text, out);
        let near = &text[..text.len().min(LONG_RUN)];
        let (Some((read, [a, b, c, d])), 3..) = (next_group(scheme, near), out.room()) else {
            let done =
                Tally { read: src.len() - text.len(), symbols: symbols_of_groups(out.len()) };
            return out
                .lend(out.room().min(3), |out| gather_bytewise(scheme, near, out))
                .after(done);
        };
        out.put(join_group(order(MSB), a, b, c, d));
        text = &text[read..];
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

/// Does what a `GatherFn` does, for a short text. It stops as soon as the output is full.
#[inline(never)]
pub(in crate::kernel) fn gather_bytewise(
    scheme: &DecodeScheme,
    src: &[u8],
    out: &mut Output,
) -> Tally {
    let (mut tally, mut before) = (Tally::NONE, 0);
    while tally.read < src.len() && out.room() > 0 {
        let byte = src[tally.read];
        if scheme.is_symbol(byte) {
            let (value, index) = (scheme.value(byte), tally.symbols as u8 % 4);
            if index > 0 {
                out.put(join_values(scheme.bit_order, index, before, value));
            }
            (before, tally.symbols) = (value, tally.symbols + 1);
        } else if !scheme.ignored.contains(byte) {
            break;
        }
        tally.read += 1;
    }
    tally
}
