//! Bytes to symbols.
//!
//! Four vectors at a time use the interleaving load and store, which give each byte of a group, and
//! each symbol, a register of its own. A single vector uses shuffles.

use super::Vector;
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::encode::{Encode, SplitSextets};
use crate::kernel::generic::{from_words, splat};
use crate::raw::{Output, Simd, Unmasked, arch::Neon, load, recast};

impl SplitSextets for Neon {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, groups: Vector) -> Vector {
        // Each 16-bit lane holds two sextets. One shift takes the first to its low byte, and another takes
        // the second to its high byte.
        let first = self.ushl_16(groups, recast([[-10i16, -6]; 4]));
        let second = self.ushl_16(groups, recast([[4i16, 8]; 4]));
        self.and(self.select(from_words(self, [0x00FF_00FF; 4]), first, second), splat(self, 0x3F))
    }
}

pub(super) struct Encoder<const MSB: bool> {
    cpu: Neon,
    symbols: [Vector; 4],
}

impl<const MSB: bool> Encode for Encoder<MSB> {
    type Cpu = Neon;

    const MSB: bool = MSB;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &EncodeScheme) -> Self {
        Self { cpu, symbols: load(&scheme.symbols, 0) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn cpu(&self) -> Neon {
        self.cpu
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, values: Vector) -> Vector {
        self.cpu.tbl4(self.symbols, values)
    }

    /// `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`, or their mirror.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn encode_four(&self, window: &[u8], out: &mut Output) {
        let (cpu, low_six) = (self.cpu, splat(self.cpu, 0x3F));
        let [x, y, z] = cpu.ld3(window);
        let mut values = if const { MSB } {
            [
                cpu.ushr::<2>(x),
                cpu.sli::<4>(cpu.ushr::<4>(y), x),
                cpu.sli::<2>(cpu.ushr::<6>(z), y),
                z,
            ]
        } else {
            [
                x,
                cpu.sli::<2>(cpu.ushr::<6>(x), y),
                cpu.sli::<4>(cpu.ushr::<4>(y), z),
                cpu.ushr::<2>(z),
            ]
        };
        for plane in &mut values {
            *plane = self.translate(cpu.and(*plane, low_six));
        }
        cpu.st4(out, values);
    }
}
