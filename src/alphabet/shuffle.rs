//! Tables for CPUs whose widest lookup has 16 entries.
//!
//! Rows work for every alphabet. The offset tables cost about half as much, and exist when the
//! alphabet's shape allows them.

type Table = [u8; 16];

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct ShuffleTables {
    /// The symbols in rows of 16, each XORed with the row before.
    pub symbol_rows: [Table; 4],
    /// The values of ASCII in rows of 16, chained likewise from `first_value_row` on.
    pub value_rows: [Table; 8],
    pub symbol_offsets: Option<SymbolOffsets>,
    pub value_offsets: Option<ValueOffsets>,
    /// 2 if no symbol is a control character, else 0.
    pub first_value_row: u8,
}

impl ShuffleTables {
    pub const fn new(symbols: &[u8; 64], values: &[u8; 256]) -> Self {
        let mut controls = 0;
        while controls < 32 && values[controls] == super::INVALID {
            controls += 1;
        }
        let first_value_row = if controls == 32 { 2 } else { 0 };
        Self {
            symbol_rows: chain_rows(symbols, 0),
            value_rows: chain_rows(values, first_value_row),
            symbol_offsets: SymbolOffsets::new(symbols),
            value_offsets: ValueOffsets::new(symbols),
            first_value_row: first_value_row as u8,
        }
    }
}

const fn chain_rows<const ROWS: usize>(table: &[u8], first: usize) -> [Table; ROWS] {
    let plain = table.as_chunks::<16>().0;
    let mut rows = [[0; 16]; ROWS];
    let mut before = 0;
    let mut row = first;
    while row < ROWS {
        let this = u128::from_ne_bytes(plain[row]);
        rows[row] = (this ^ before).to_ne_bytes();
        before = this;
        row += 1;
    }
    rows
}

/// Encoding as `value + offsets[class]`, where a class never spans two runs of symbols.
///
/// Near one end of the alphabet every value is a class of its own, which one clamp computes. Runs
/// that start elsewhere each cost a comparison with a `limit`.
#[derive(Clone, Copy)]
pub(crate) struct SymbolOffsets {
    pub offsets: Table,
    /// This and the limits are repeated in every lane, so that loading them costs no shuffle.
    pub clamp: Table,
    pub limits: [Table; 2],
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// `max(value, clamp) + (value > limits[0])`, as for `A-Za-z0-9+/`.
    OneLimit,
    /// `max(value, clamp)` and both limits, as for `./A-Za-z0-9`.
    TwoLimits,
    /// Both limits, with every value clamped alike, as for `./0-9A-Za-z`.
    ThreeRuns,
    /// `min(value, clamp)` and both limits, as for `-_0-9A-Za-z`.
    TwoLimitsMirrored,
}

impl SymbolOffsets {
    const fn new(symbols: &[u8; 64]) -> Option<Self> {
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
        let (shape, clamp, limits) = if second >= 49 {
            (Shape::OneLimit, second, [first, 63])
        } else if third == 63 {
            (Shape::ThreeRuns, third, [first, second])
        } else if third >= 50 {
            (Shape::TwoLimits, third, [first, second])
        } else if third_last < 13 {
            let limits = [second_last, last];
            (Shape::TwoLimitsMirrored, third_last + 1, limits)
        } else {
            return None;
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
        Some(Self {
            offsets,
            clamp: [clamp; 16],
            limits: [[limits[0]; 16], [limits[1]; 16]],
            shape,
        })
    }
}

const fn lowest(bits: u64) -> u8 {
    (bits | 1 << 63).trailing_zeros() as u8
}

const fn highest(bits: u64) -> u8 {
    (bits | 1).ilog2() as u8
}

/// Decoding as `byte + offsets[slot]`, for printable symbols with at most eight offsets between them.
///
/// Each row of ASCII has a slot, and there are two to spare. Each slot has a bit, so with `row` as
/// twice the high nibble, `by_column[low nibble] & by_row[row]` is the bit of a symbol's slot, and
/// zero for any other byte. The bits are dealt so that `min(bit, row)` is the slot.
#[derive(Clone, Copy)]
pub(crate) struct ValueOffsets {
    pub by_column: Table,
    pub by_row: Table,
    /// Slot 0 holds `INVALID`.
    pub offsets: Table,
}

impl ValueOffsets {
    const fn new(symbols: &[u8; 64]) -> Option<Self> {
        // None of these is below its `row`, and the spare bits, 1 and 2, are below every `row`.
        const ROW_BITS: [u8; 8] = [0, 0, 4, 16, 8, 32, 64, 128];
        let mut tables =
            Self { by_column: [0; 16], by_row: [0; 16], offsets: [super::INVALID; 16] };
        let mut value = 0;
        while value < 64 {
            let symbol = symbols[value];
            let offset = (value as u8).wrapping_sub(symbol);
            let row = (symbol >> 3 & 14) as usize;
            let (bit, slot) = if symbol < b' ' {
                return None;
            } else if tables.takes(row, row, offset) {
                (ROW_BITS[row / 2], row)
            } else if tables.takes(1, row, offset) {
                (1, 1)
            } else if tables.takes(2, row, offset) {
                (2, 2)
            } else {
                return None;
            };
            tables.offsets[slot] = offset;
            tables.by_row[row] |= bit;
            tables.by_column[(symbol & 15) as usize] |= bit;
            value += 1;
        }
        Some(tables)
    }

    /// Whether `slot` is free, or already serves this row with this offset.
    const fn takes(&self, slot: usize, row: usize, offset: u8) -> bool {
        let serves_row = slot == row || self.by_row[row] & slot as u8 != 0;
        self.offsets[slot] == super::INVALID || serves_row && self.offsets[slot] == offset
    }
}
