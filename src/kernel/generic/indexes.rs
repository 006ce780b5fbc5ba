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
