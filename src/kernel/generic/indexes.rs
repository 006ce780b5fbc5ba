//! Building the indexes of shuffles at compile time.

use crate::raw::{Simd, load};

/// Shuffle indexes that apply `pattern` to each of four groups that start `stride` bytes apart.
pub(in crate::kernel) const fn per_group<const N: usize>(pattern: [u8; N], stride: u8) -> [u8; 16] {
    let mut indexes = [0; 16];
    let mut lane = 0;
    while lane < 4 * N {
        indexes[lane] = (lane / N) as u8 * stride + pattern[lane % N];
        lane += 1;
    }
    indexes
}

/// Shuffle indexes for two blocks. A vector of one block takes the second.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(in crate::kernel) struct Blocks(pub [[u8; 16]; 2]);

impl Blocks {
    /// Each lane takes its own byte.
    pub const STILL: [u8; 16] = per_group([0, 1, 2, 3], 4);

    /// `indexes` into blocks whose bytes start `skew` lanes in. Past a block's end they give zero.
    pub const fn skewed(indexes: &[u8; 16], skew: [u8; 2]) -> Self {
        let mut blocks = [[0; 16]; 2];
        let mut lane = 0;
        while lane < 32 {
            let index = indexes[lane % 16] + skew[lane / 16];
            blocks[lane / 16][lane % 16] = if index < 16 { index } else { 0x80 };
            lane += 1;
        }
        Self(blocks)
    }

    /// `indexes`, with the last block's lanes from 8 on showing those `cut` earlier.
    pub const fn cut_lanes(indexes: &[u8; 16], cut: usize) -> Self {
        let mut last = *indexes;
        let mut lane = 8;
        while lane < 16 {
            last[lane] = indexes[lane - cut];
            lane += 1;
        }
        Self([*indexes, last])
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn load<Cpu: Simd>(&self) -> Cpu::Vector {
        load(self.0.as_flattened(), 32 - Cpu::LEN)
    }
}

/// Builds an array of four from an expression of how much the last group lacks.
macro_rules! by_cut {
    (|$cut:ident| $entry:expr) => {{
        let mut entries = [Blocks([[0; 16]; 2]); 4];
        let mut $cut = 0;
        while $cut < 4 {
            entries[$cut] = $entry;
            $cut += 1;
        }
        entries
    }};
}
pub(super) use by_cut;

/// By cut: indexes that move the last block down so many lanes.
pub(in crate::kernel) const SHIFT_LAST: &[Blocks; 4] =
    &by_cut!(|cut| Blocks::skewed(&Blocks::STILL, [0, cut as u8]));
/// By cut: indexes that move the last block's second half up, for a store that ends with the output.
pub(in crate::kernel) const CUT_LAST: &[Blocks; 4] =
    &by_cut!(|cut| Blocks::cut_lanes(&Blocks::STILL, cut));

/// Shuffle indexes for a vector that holds one group in each word, the last of which may be short.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(in crate::kernel) struct Words(pub [u8; 16]);

/// An index that gives zero.
const ZERO: u8 = 0x80;

impl Words {
    /// By `cut`: `indexes`, once the last word has lost its first `cut + least` bytes.
    pub const fn lowering(indexes: &[u8; 16], least: u8) -> [Self; 4] {
        let mut tables = [Self(*indexes); 4];
        let mut entry = 0;
        while entry < 4 * 16 {
            let (cut, index) = (entry / 16, indexes[entry % 16]);
            if index >= 12 {
                let moved = index + cut as u8 + least;
                tables[cut].0[entry % 16] = if moved < 16 { moved } else { ZERO };
            }
            entry += 1;
        }
        tables
    }

    /// By `cut`: the `N` lanes of `pattern` for each group, `stride` apart. The last word gets the four
    /// bytes that end the output, where the last group lacks `cut`.
    pub const fn ending<const N: usize>(pattern: [u8; N], stride: u8) -> [Self; 4] {
        let dense = per_group(pattern, stride);
        let mut tables = [Self([ZERO; 16]); 4];
        let mut entry = 0;
        while entry < 4 * 16 {
            let (cut, word, byte) = (entry / 16, entry / 4 % 4, entry % 4);
            if word == 3 {
                tables[cut].0[entry % 16] = dense[4 * N - cut - 4 + byte];
            } else if byte < N {
                tables[cut].0[entry % 16] = dense[word * N + byte];
            }
            entry += 1;
        }
        tables
    }

    /// By `cut`: for symbols as they are loaded.
    pub const LOWER_SYMBOLS: [Self; 4] = Self::lowering(&Blocks::STILL, 0);
    /// By `cut`: for symbols as they are stored.
    pub const END_SYMBOLS: [Self; 4] = Self::ending([0, 1, 2, 3], 4);
}
