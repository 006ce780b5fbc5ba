//! Shuffle indexes for a vector that holds one group in each word, the last of which may be short.

use super::{Blocks, per_group};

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
