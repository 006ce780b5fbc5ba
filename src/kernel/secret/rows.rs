//! The routines for backends whose widest lookup is a shuffle of 16 entries.
//!
//! The alphabet's table is held in registers, as rows of 16, and every byte is looked up in every row.
//! A shuffle's index is not a memory address, so it leaves no trace in the cache.

use super::blocks::{Decode, Decoding, Encode, Encoding};
use super::{Routines, marks::Marks, stack::Measured};
use crate::alphabet::shuffle::Shape;
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::kernel::generic::decode::put_groups;
use crate::kernel::generic::encode::{SplitAnyOrder, SplitSextets, load_groups};
use crate::kernel::generic::shuffle::{
    MergeSextets, Packing, load_tables, look_up, translate_values,
};
use crate::kernel::generic::{first_words, from_words, splat, table};
use crate::options::BitOrder;
use crate::raw::{Output, Routine, Unmasked, entry, load};
use core::marker::PhantomData;

pub(in crate::kernel) const fn routines<Cpu: SplitSextets + MergeSextets>() -> Routines {
    Routines {
        encode: entry::<Measured<ByShape<Cpu>>>(),
        decode: entry::<Measured<Decoding<Decoder<Cpu>>>>(),
        marks: entry::<Measured<Marks<Cpu>>>(),
    }
}

/// The first `ROWS` rows of `entries`, each XORed with the one before, as `look_up` takes them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn chain_rows<Cpu: Unmasked, const ROWS: usize>(
    cpu: Cpu,
    entries: &[u8; 256],
) -> [Cpu::Vector; ROWS] {
    let plain = entries.as_chunks().0;
    let mut rows = [table(cpu, &plain[0]); ROWS];
    for row in 1..ROWS {
        rows[row] = cpu.xor(table(cpu, &plain[row]), table(cpu, &plain[row - 1]));
    }
    rows
}

/// An `EncodeSecretFn`.
struct ByShape<Cpu>(PhantomData<Cpu>);

impl<Cpu: SplitSextets> Routine for ByShape<Cpu> {
    type Cpu = Cpu;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        if scheme.shuffles.shape == Shape::OneLimit && scheme.bit_order == BitOrder::Msb {
            Encoding::<Encoder<Cpu, true>>::run(cpu, scheme, src, out, ());
        } else {
            Encoding::<Encoder<Cpu, false>>::run(cpu, scheme, src, out, ());
        }
    }
}

/// With `ONE_LIMIT`, it is only for alphabets of `Shape::OneLimit` in `msb` order, such as the standard
/// one. It then looks up one row of offsets, and not four of symbols. On AVX2 that gains 14% at 32 B, and
/// 30% at 1,200 B.
struct Encoder<Cpu: SplitSextets, const ONE_LIMIT: bool> {
    cpu: Cpu,
    /// See `SymbolTables`.
    tables: [Cpu::Vector; 4],
    split: SplitAnyOrder<Cpu>,
}

impl<Cpu: SplitSextets, const ONE_LIMIT: bool> Encoder<Cpu, ONE_LIMIT> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn symbols(&self, groups: Cpu::Vector) -> Cpu::Vector {
        let values = self.split.values(self.cpu, groups);
        if const { ONE_LIMIT } {
            translate_values::<Cpu, { Shape::OneLimit as u8 }>(self.cpu, &self.tables, values)
        } else {
            look_up(self.cpu, &self.tables, values)
        }
    }
}

impl<Cpu: SplitSextets, const ONE_LIMIT: bool> Encode for Encoder<Cpu, ONE_LIMIT> {
    type Cpu = Cpu;

    const GROUPS: usize = Cpu::LEN / 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Cpu, scheme: &EncodeScheme) -> Self {
        let (tables, order) = if const { ONE_LIMIT } {
            (load_tables(cpu, &scheme.shuffles.tables), BitOrder::Msb)
        } else {
            (chain_rows(cpu, &scheme.symbols), scheme.bit_order)
        };
        Self { cpu, tables, split: SplitAnyOrder::new(cpu, order) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn block(&self, _: &EncodeScheme, src: &[u8], out: &mut Output) {
        out.put(self.symbols(load_groups(self.cpu, src)));
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&self, _: &EncodeScheme, bytes: u32) -> u32 {
        first_words(self.cpu, self.symbols(from_words(self.cpu, [bytes; 4])))[0]
    }
}

struct Decoder<Cpu: MergeSextets> {
    cpu: Cpu,
    rows: [Cpu::Vector; 8],
    packing: Packing<Cpu>,
    /// Negative in each lane that has held anything but a symbol.
    seen: Cpu::Vector,
}

impl<Cpu: MergeSextets> Decoder<Cpu> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn bytes(&mut self, text: Cpu::Vector) -> Cpu::Vector {
        let (cpu, values) = (self.cpu, look_up(self.cpu, &self.rows, text));
        self.seen = cpu.or(cpu.or(self.seen, text), values);
        self.packing.pack(cpu, values)
    }
}

impl<Cpu: MergeSextets> Decode for Decoder<Cpu> {
    type Cpu = Cpu;

    const GROUPS: usize = Cpu::LEN / 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Cpu, scheme: &DecodeScheme) -> Self {
        let packing = Packing::new(cpu, scheme.bit_order);
        Self { cpu, rows: chain_rows(cpu, &scheme.values), packing, seen: splat(cpu, 0) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn block(&mut self, _: &DecodeScheme, src: &[u8], out: &mut Output) {
        put_groups(self.cpu, self.bytes(load(src, 0)), out);
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&mut self, _: &DecodeScheme, symbols: u32) -> u32 {
        first_words(self.cpu, self.bytes(from_words(self.cpu, [symbols; 4])))[0]
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn faults(&self) -> u64 {
        self.cpu.sign_bits(self.seen)
    }
}
