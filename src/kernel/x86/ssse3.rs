//! SSSE3, which runs the shared loops.

use crate::kernel::generic::encode::SplitSextets;
use crate::kernel::generic::{from_words, shuffle::MergeSextets};
use crate::raw::{Simd, arch::Ssse3};

/// The sextets of each group, two to a multiplication. Each comes with the multiplier that shifts it into
/// place: down by way of a product's high half for the first pair, and up for the second.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn sextet_pairs<Cpu: Simd>(cpu: Cpu, groups: Cpu::Vector) -> [[Cpu::Vector; 2]; 2] {
    const HIGH_SEXTETS: u32 = 0x3F << 10 | 0x3F << (16 + 6);
    const SHIFT_HIGH_DOWN: u32 = 1 << (16 - 10) | 1 << (16 + 16 - 6);
    const LOW_SEXTETS: u32 = 0x3F << 4 | 0x3F << 16;
    const SHIFT_LOW_UP: u32 = 1 << 4 | 1 << (16 + 8);
    [
        [
            cpu.and(groups, from_words(cpu, [HIGH_SEXTETS; 4])),
            from_words(cpu, [SHIFT_HIGH_DOWN; 4]),
        ],
        [cpu.and(groups, from_words(cpu, [LOW_SEXTETS; 4])), from_words(cpu, [SHIFT_LOW_UP; 4])],
    ]
}

impl SplitSextets for Ssse3 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, groups: Self::Vector) -> Self::Vector {
        let [high, low] = sextet_pairs(self, groups);
        let [down, up] = self.pmulhuw_pmullw(high, low);
        self.or(down, up)
    }
}

impl MergeSextets for Ssse3 {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn merge_sextets(self, values: Self::Vector, weights: [Self::Vector; 2]) -> Self::Vector {
        self.pmaddwd(self.pmaddubsw(values, weights[0]), weights[1])
    }
}
