//! Finding a symbol's bits in the input.

use crate::kernel::contract::groups_of;

/// Where a symbol's six bits start in the input, counted in pairs of bits.
#[derive(Clone, Copy)]
pub(in crate::kernel::arch::avx512) struct Place(usize);

impl Place {
    pub const START: Self = Self(0);

    /// The place so many `pairs` of bits after the start of `byte`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(byte: usize, pairs: usize) -> Self {
        Self(byte * 4 + pairs)
    }

    /// The place so many symbols on. Each is three pairs of bits, so four are three bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub const fn after(self, symbols: usize) -> Self {
        Self(self.0 + 3 * symbols)
    }

    /// The offset of the byte that holds the symbol's first bit. A pad's is past the input.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn byte(self) -> usize {
        self.0 / 4
    }

    /// How many pairs of bits come before the symbol in that byte: 0 to 3.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn phase(self) -> usize {
        self.0 % 4
    }

    /// The mask of the lanes that get symbols of `src`, and not pads, in a vector that starts here.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn symbol_lanes(self, src: &[u8]) -> u64 {
        /// By the pairs of bits that are left. Loading a mask is one instruction, and working it out eight.
        static MASKS: [u64; 3 * 64 + 1] = {
            let (mut masks, mut pairs) = ([0; _], 0);
            while pairs < masks.len() {
                masks[pairs] = !u64::MAX.unbounded_shl(groups_of::<3>(pairs) as u32);
                pairs += 1;
            }
            masks
        };
        MASKS[(src.len() * 4).saturating_sub(self.0).min(3 * 64)]
    }
}
