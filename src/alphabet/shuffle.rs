//! Tables for CPUs whose widest lookup has 16 entries.
//!
//! There are two methods. Any table can be cut into rows of 16, and each byte looked up in every row.
//! But most alphabets are a few runs of consecutive characters, such as `A` to `Z`, and within a run a
//! symbol is its value plus one offset. Finding the run and adding its offset costs about half as
//! much. An alphabet's shape says which method it allows.

use super::INVALID;
use crate::options::BitOrder;

type Table = [u8; 16];

/// How values become symbols.
///
/// All but `Rows` sort the values into at most 16 classes, none of which spans two runs, and add
/// `offsets[class % 16]` to each. Each variant gives its formula for the class.
///
/// Take `A-Za-z0-9+/`. With a clamp of 51, `max(value, clamp)` makes each digit, `+` and `/` a class of
/// its own, and all the letters one. Adding `value > 25`, a comparison with a limit, then parts the
/// capitals from the small letters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// `max(value, clamp) + (value > limits[0])`, as for `A-Za-z0-9+/`.
    OneLimit,
    /// `max(value, clamp)` and both limits, as for `./A-Za-z0-9`.
    TwoLimits,
    /// Both limits and no `max`, as for `./0-9A-Za-z`. It gains 8% over `TwoLimits`.
    ThreeRuns,
    /// `min(value, clamp)` and both limits, as for `-_0-9A-Za-z`. It gains 45% over rows.
    TwoLimitsMirrored,
    /// Any alphabet.
    Rows,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct SymbolTables {
    /// For `Rows`, the symbols in rows of 16, each XORed with the row before. Otherwise the offsets,
    /// then the clamp and the two limits, repeated in every lane so that loading costs no shuffle.
    pub tables: [Table; 4],
    pub shape: Shape,
}

/// How symbols become values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueShape {
    /// See `value_offsets`.
    Offsets,
    /// The values of ASCII from the space on, in rows as for `Shape::Rows`. It gains 25% over eight.
    SixRows,
    /// The same for all of ASCII.
    EightRows,
    /// Only for NEON, which needs no tables but the values: all symbols lie in the five rows from
    /// `FIVE_ROWS_FROM` on, `+` to `z`. By llvm-mca's model it gains 17 to 49% over eight.
    FiveRows,
}

pub(crate) const FIVE_ROWS_FROM: u8 = b'+';

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ValueTables {
    pub tables: [Table; 8],
    pub shape: ValueShape,
}

/// `table` in rows of 16, each XORed with the row before, as the kernels' `look_up` takes them.
#[inline]
const fn chain_rows<const ROWS: usize>(table: &[u8]) -> [Table; ROWS] {
    let plain = table.as_chunks::<16>().0;
    let mut rows = [[0; 16]; ROWS];
    let mut before = 0;
    let mut row = 0;
    while row < plain.len() {
        let this = u128::from_ne_bytes(plain[row]);
        rows[row] = (this ^ before).to_ne_bytes();
        before = this;
        row += 1;
    }
    rows
}

impl SymbolTables {
    /// The cheapest shape that fits `symbols`, of those that have routines in this `order`.
    #[inline]
    pub const fn new(symbols: &[u8; 64], order: BitOrder) -> Self {
        let is_msb = matches!(order, BitOrder::Msb);
        // Bit `v` is set where a run ends with value `v`.
        let mut ends = 1u64 << 63;
        let mut value = 0;
        while value < 63 {
            ends |= ((symbols[value] + 1 != symbols[value + 1]) as u64) << value;
            value += 1;
        }
        // The ends of the first three runs, and of the three before the last run.
        let first = lowest(ends);
        let second = lowest(ends & !(1 << first));
        let third = lowest(ends & !(1 << first | 1 << second));
        let last = highest(ends & !(1 << 63));
        let second_last = highest(ends & !(1 << 63 | 1 << last));
        let third_last = highest(ends & !(1 << 63 | 1 << last | 1 << second_last));

        // A shuffle tells 16 classes apart: one for each limit, the rest for the clamp.
        let (shape, clamp, limits) = if second >= 49 && is_msb {
            (Shape::OneLimit, second, [first, 63])
        } else if third == 63 && !is_msb {
            (Shape::ThreeRuns, third, [first, second])
        } else if third >= 50 {
            (Shape::TwoLimits, third, [first, second])
        } else if third_last < 13 && is_msb {
            let limits = [second_last, last];
            (Shape::TwoLimitsMirrored, third_last + 1, limits)
        } else {
            return Self { tables: chain_rows(symbols), shape: Shape::Rows };
        };

        let mut offsets = [0; 16];
        let mut value = 0;
        while value < 64 {
            let is_clamped = match shape {
                Shape::TwoLimitsMirrored => value > clamp,
                _ => value < clamp,
            };
            let class = if is_clamped { clamp } else { value }
                + (value > limits[0]) as u8
                + (value > limits[1]) as u8;
            offsets[(class & 15) as usize] = symbols[value as usize].wrapping_sub(value);
            value += 1;
        }
        Self { tables: [offsets, [clamp; 16], [limits[0]; 16], [limits[1]; 16]], shape }
    }
}

#[inline]
const fn lowest(bits: u64) -> u8 {
    (bits | 1 << 63).trailing_zeros() as u8
}

#[inline]
const fn highest(bits: u64) -> u8 {
    (bits | 1).ilog2() as u8
}

impl ValueTables {
    #[inline]
    pub const fn new(values: &[u8; 256]) -> Self {
        let ascii = values.split_at(128).0;
        if cfg!(any64_vectors = "neon") {
            let from = FIVE_ROWS_FROM as usize;
            let fits = !has_symbol(values, 0, from) && !has_symbol(values, from + 5 * 16, 128);
            let shape = if fits { ValueShape::FiveRows } else { ValueShape::EightRows };
            Self { tables: [[0; 16]; 8], shape }
        } else if has_symbol(values, 0, 32) {
            Self { tables: chain_rows(ascii), shape: ValueShape::EightRows }
        } else if let Some(tables) = value_offsets(values) {
            Self { tables, shape: ValueShape::Offsets }
        } else {
            Self { tables: chain_rows(ascii.split_at(32).1), shape: ValueShape::SixRows }
        }
    }
}

/// Whether any byte from `start` up to `end` is a symbol.
#[inline]
const fn has_symbol(values: &[u8; 256], mut start: usize, end: usize) -> bool {
    while start < end && values[start] == INVALID {
        start += 1;
    }
    start < end
}

/// The tables `by_column`, `by_row` and `offsets`, if the alphabet needs few enough offsets.
///
/// In a chart of ASCII, a byte's column is its low nibble. Its `row` is here twice its high nibble. A
/// kernel checks and decodes it with three lookups:
///
/// ```text
/// bits  = by_column[column] & by_row[row]    // zero unless the byte is a symbol
/// slot  = min(bits, row)
/// value = byte + offsets[slot]               // slot 0 holds INVALID
/// ```
///
/// No two rows share a bit. Each row from the digits on has one bit that is at least `row`, so the
/// symbols that get that bit use slot `row`. A row whose symbols need another offset takes slot 1, 2
/// or 4, if that is still free, with the slot's number as its bit. The row of punctuation comes first,
/// and takes as many of slots 1 to 4 as it needs.
#[inline]
const fn value_offsets(values: &[u8; 256]) -> Option<[Table; 8]> {
    const PUNCTUATION: usize = 4;
    // By high nibble: the bit that leads to a row's own slot.
    const OWN_BITS: [u8; 8] = [0, 0, 0, 16, 8, 32, 64, 128];
    let mut tables = [[0; 16]; 8];
    let [by_column, by_row, offsets, ..] = &mut tables;
    *offsets = [INVALID; 16];
    // The row that has taken each slot, or 0.
    let mut owners = [0; 16];
    let mut byte = 32;
    while byte < 128 {
        if values[byte] != INVALID {
            let (row, offset) = (byte >> 3 & 14, values[byte].wrapping_sub(byte as u8));
            let slots = if row == PUNCTUATION { [1, 2, 3, 4] } else { [row, 1, 2, 4] };
            let mut tried = 0;
            while owners[slots[tried]] != 0
                && (owners[slots[tried]] != row || offsets[slots[tried]] != offset)
            {
                tried += 1;
                if tried == slots.len() {
                    return None;
                }
            }
            let slot = slots[tried];
            let bits = if slot > PUNCTUATION { OWN_BITS[row / 2] } else { slot as u8 };
            (owners[slot], offsets[slot]) = (row, offset);
            by_row[row] |= bits;
            by_column[byte & 15] |= bits;
        }
        byte += 1;
    }
    Some(tables)
}
