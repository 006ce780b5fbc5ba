//! Encoders and decoders for any alphabet, from 16-entry lookups.

mod decode;
mod encode;

pub(in crate::kernel) use decode::{Decoder, MergeSextets, Packing};
pub(in crate::kernel) use encode::{Encoder, translate_values};

use super::{splat, table};
use crate::raw::{Simd, Unmasked};

/// `tables` in registers. The optimiser drops those that a shape does not use.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn load_tables<Cpu: Simd, const N: usize>(
    cpu: Cpu,
    tables: &[[u8; 16]; N],
) -> [Cpu::Vector; N] {
    let mut vectors = [table(cpu, &tables[0]); N];
    for index in 1..N {
        vectors[index] = table(cpu, &tables[index]);
    }
    vectors
}

/// Looks `indexes` up in `rows` of 16, each XORed with the one before.
///
/// Lowering the index by 16 per row makes it negative after its own row, where shuffles give zero.
/// The rows up to its own then cancel down to the entry wanted.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn look_up<Cpu: Unmasked>(
    cpu: Cpu,
    rows: &[Cpu::Vector],
    mut indexes: Cpu::Vector,
) -> Cpu::Vector {
    let mut found = cpu.shuffle(rows[0], indexes);
    for &row in &rows[1..] {
        indexes = cpu.sub(indexes, splat(cpu, 16));
        found = cpu.xor(found, cpu.shuffle(row, indexes));
    }
    found
}
