//! The routines for secrets, with the whole alphabet in registers.

use super::{Vector, decode::Packing};
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::kernel::generic::decode::put_groups;
use crate::kernel::generic::encode::{SplitAnyOrder, load_groups};
use crate::kernel::generic::{first_words, from_words, splat};
use crate::kernel::secret::blocks::{Decode, Decoding, Encode, Encoding};
use crate::kernel::secret::{Routines, marks::Marks, stack::Measured};
use crate::raw::{Output, Simd, Unmasked, arch::Neon, entry, load};

pub(super) const ROUTINES: Routines = Routines {
    encode: entry::<Measured<Encoding<Encoder>>>(),
    decode: entry::<Measured<Decoding<Decoder>>>(),
    marks: entry::<Measured<Marks<Neon>>>(),
};

struct Encoder {
    cpu: Neon,
    symbols: [Vector; 4],
    split: SplitAnyOrder<Neon>,
}

impl Encoder {
    /// Encodes the first twelve bytes of `groups`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn symbols(&self, groups: Vector) -> Vector {
        self.cpu.tbl4(self.symbols, self.split.values(self.cpu, groups))
    }
}

impl Encode for Encoder {
    type Cpu = Neon;

    const GROUPS: usize = 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &EncodeScheme) -> Self {
        Self {
            cpu,
            symbols: load(&scheme.symbols, 0),
            split: SplitAnyOrder::new(cpu, scheme.bit_order),
        }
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

struct Decoder {
    cpu: Neon,
    values: [[Vector; 4]; 2],
    packing: Packing,
    /// Negative in each lane that has held anything but a symbol.
    seen: Vector,
}

impl Decoder {
    /// Decodes 16 symbols into the first twelve bytes of the result.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn bytes(&mut self, text: Vector) -> Vector {
        let (cpu, [low, high]) = (self.cpu, self.values);
        // A lookup out of range gives zero.
        let values = cpu.or(cpu.tbl4(low, text), cpu.tbl4(high, cpu.xor(text, splat(cpu, 0x40))));
        self.seen = cpu.or(self.seen, cpu.or(text, values));
        self.packing.pack(cpu, values)
    }
}

impl Decode for Decoder {
    type Cpu = Neon;

    const GROUPS: usize = 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &DecodeScheme) -> Self {
        let packing = Packing::new(cpu, scheme.bit_order);
        Self { cpu, values: load(&scheme.values, 0), packing, seen: splat(cpu, 0) }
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
