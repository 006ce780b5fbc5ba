//! Values to symbols.

use super::{load_tables, look_up};
use crate::alphabet::shuffle::Shape;
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::encode::{Encode, SplitSextets};
use crate::raw::Unmasked;

/// `SHAPE` is the `Shape` of the scheme's tables.
pub(in crate::kernel) struct Encoder<Cpu: SplitSextets, const SHAPE: u8, const MSB: bool> {
    cpu: Cpu,
    /// See `SymbolTables`.
    tables: [Cpu::Vector; 4],
}

impl<Cpu: SplitSextets, const SHAPE: u8, const MSB: bool> Encode for Encoder<Cpu, SHAPE, MSB> {
    type Cpu = Cpu;

    const MSB: bool = MSB;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Cpu, scheme: &EncodeScheme) -> Self {
        Self { cpu, tables: load_tables(cpu, &scheme.shuffles.tables) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn cpu(&self) -> Cpu {
        self.cpu
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, values: Cpu::Vector) -> Cpu::Vector {
        translate_values::<Cpu, SHAPE>(self.cpu, &self.tables, values)
    }
}

/// See `Shape`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn translate_values<Cpu: Unmasked, const SHAPE: u8>(
    cpu: Cpu,
    tables: &[Cpu::Vector; 4],
    values: Cpu::Vector,
) -> Cpu::Vector {
    if const { SHAPE == Shape::Rows as u8 } {
        return look_up(cpu, tables, values);
    }
    let [offsets, clamp, first_limit, second_limit] = *tables;
    let mut class = if const { SHAPE == Shape::TwoLimitsMirrored as u8 } {
        cpu.min_unsigned(values, clamp)
    } else if const { SHAPE == Shape::ThreeRuns as u8 } {
        clamp
    } else {
        cpu.max_unsigned(values, clamp)
    };
    class = cpu.sub(class, cpu.greater_signed(values, first_limit));
    if const { SHAPE != Shape::OneLimit as u8 } {
        class = cpu.sub(class, cpu.greater_signed(values, second_limit));
    }
    cpu.add(values, cpu.shuffle(offsets, class))
}
