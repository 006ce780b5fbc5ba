//! Symbols to values, and values to bytes.

use super::{load_tables, look_up};
use crate::alphabet::shuffle::ValueShape;
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::decode::Decode;
use crate::kernel::generic::{indexes::per_group, splat, table};
use crate::options::BitOrder;
use crate::raw::Unmasked;

pub(in crate::kernel) trait MergeSextets: Unmasked {
    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to one number of 24 bits.
    ///
    /// Bytes are summed in pairs with the first weights, then pairs with the second.
    fn merge_sextets(self, values: Self::Vector, weights: [Self::Vector; 2]) -> Self::Vector;
}

/// By bit order: the weights for `merge_sextets`, and the lanes of its result that hold bytes. A fourth row
/// makes finding them a shift.
const PACKINGS: &[[[u8; 16]; 4]; 2] = &[
    [per_group([64, 1, 64, 1], 0), per_group([0, 16, 1, 0], 0), per_group([2, 1, 0], 4), [0; 16]],
    [per_group([1, 64, 1, 64], 0), per_group([1, 0, 0, 16], 0), per_group([0, 1, 2], 4), [0; 16]],
];

/// Turns values into bytes, in one bit order.
pub(in crate::kernel) struct Packing<Cpu: MergeSextets> {
    pairs: Cpu::Vector,
    quads: Cpu::Vector,
    lanes: Cpu::Vector,
}

impl<Cpu: MergeSextets> Packing<Cpu> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Cpu, order: BitOrder) -> Self {
        let [pairs, quads, lanes, _] = &PACKINGS[order as usize];
        Self { pairs: table(cpu, pairs), quads: table(cpu, quads), lanes: table(cpu, lanes) }
    }

    /// See `Decode::pack`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack(&self, cpu: Cpu, values: Cpu::Vector) -> Cpu::Vector {
        cpu.shuffle(cpu.merge_sextets(values, [self.pairs, self.quads]), self.lanes)
    }
}

/// In place of a `ValueShape`, for a decoder whose input is values already.
const TRANSLATED: u8 = u8::MAX;

/// `SHAPE` is the `ValueShape` of the scheme's tables.
pub(in crate::kernel) struct Decoder<Cpu: MergeSextets, const SHAPE: u8> {
    cpu: Cpu,
    /// See `ValueTables`.
    tables: [Cpu::Vector; 8],
    packing: Packing<Cpu>,
}

impl<Cpu: MergeSextets, const SHAPE: u8> Decode for Decoder<Cpu, SHAPE> {
    type Cpu = Cpu;
    type Packer = Decoder<Cpu, TRANSLATED>;

    const IS_PACKER: bool = SHAPE == TRANSLATED;
    const HAS_MANY_TABLES: bool = SHAPE != ValueShape::Offsets as u8;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Cpu, scheme: &DecodeScheme) -> Self {
        let tables = load_tables(cpu, &scheme.shuffles.tables);
        Self { cpu, tables, packing: Packing::new(cpu, scheme.bit_order) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn cpu(&self) -> Cpu {
        self.cpu
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, text: Cpu::Vector) -> Cpu::Vector {
        let cpu = self.cpu;
        if const { SHAPE == TRANSLATED } {
            text
        } else if const { SHAPE == ValueShape::Offsets as u8 } {
            let [by_column, by_row, offsets, ..] = self.tables;
            let row = cpu.and(cpu.shift_right_3(text), splat(cpu, 0x0E));
            let bits = cpu.and(cpu.shuffle(by_column, text), cpu.shuffle(by_row, row));
            cpu.add_saturating_signed(text, cpu.shuffle(offsets, cpu.min_unsigned(bits, row)))
        } else {
            // Negative for bytes before the first row, and for those past ASCII.
            let (rows, indexes) = if const { SHAPE == ValueShape::SixRows as u8 } {
                (
                    &self.tables[..6],
                    cpu.add_saturating_signed(text, splat(cpu, b' '.wrapping_neg())),
                )
            } else {
                (&self.tables[..], text)
            };
            cpu.or(look_up(cpu, rows, indexes), cpu.and(indexes, splat(cpu, 0x80)))
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pack(&self, values: Cpu::Vector) -> Cpu::Vector {
        self.packing.pack(self.cpu, values)
    }
}
