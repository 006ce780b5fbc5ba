//! Tables for CPUs whose widest lookup has 16 entries.
//!
//! Rows work for every alphabet. The offset tables cost about half as much, and exist when the
//! alphabet's shape allows them.

use super::INVALID;
use crate::options::BitOrder;

type Table = [u8; 16];

/// How values become symbols.
///
/// All but `Rows` add `offsets[class]` to the value, where a class never spans two runs of symbols.
/// Near one end of the alphabet every value is a class of its own, which one clamp computes. Runs
/// that start elsewhere each cost a comparison with a limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// `max(value, clamp) + (value > limits[0])`, as for `A-Za-z0-9+/`.
    OneLimit,
    /// `max(value, clamp)` and both limits, as for `./A-Za-z0-9`.
    TwoLimits,
    /// Both limits, with every value clamped alike, as for `./0-9A-Za-z`. It gains 8%.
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
    /// The values of ASCII from the space on, in rows chained as for `Shape::Rows`. It gains 25%.
    SixRows,
    /// The same for all of ASCII.
    EightRows,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ValueTables {
    pub tables: [Table; 8],
    pub shape: ValueShape,
}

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
        let mut first = 0;
        while first < 32 && values[first] == INVALID {
            first += 1;
        }
        if first < 32 {
            Self { tables: chain_rows(ascii), shape: ValueShape::EightRows }
        } else if let Some(tables) = value_offsets(values) {
            Self { tables, shape: ValueShape::Offsets }
        } else {
            Self { tables: chain_rows(ascii.split_at(32).1), shape: ValueShape::SixRows }
        }
    }
}

/// Tables `by_column`, `by_row` and `offsets`, to decode printable symbols as `byte + offsets[slot]`.
///
/// With `row` as twice the high nibble, `by_column[low nibble] & by_row[row]` is zero for a byte that
/// is not a symbol, and slot 0 holds `INVALID`. No two rows share a bit, and the bits are dealt so
/// that `min(bits, row)` is the slot. The row of punctuation takes slots 1 to 4 as it needs them.
/// Each later row has a slot of its own, and may take those of 1, 2 and 4 that are left.
#[inline]
const fn value_offsets(values: &[u8; 256]) -> Option<[Table; 8]> {
    const PUNCTUATION: usize = 4;
    // By high nibble. None of these is below its `row`.
    const OWN_BITS: [u8; 8] = [0, 0, 0, 16, 8, 32, 64, 128];
    let mut tables = [[0; 16]; 8];
    let [by_column, by_row, offsets, ..] = &mut tables;
    *offsets = [INVALID; 16];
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
