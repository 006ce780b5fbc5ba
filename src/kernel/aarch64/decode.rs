//! Symbols to bytes. Four vectors at a time are planes: one register for each place in a group.

use super::Vector;
use super::lookup::{Lookup, Translated, flip_found};
use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::{decode::Decode, indexes::per_group, table};
use crate::kernel::scalar;
use crate::options::BitOrder;
use crate::raw::{Output, Simd, Unmasked, arch::Neon};

/// Turns one vector of values into bytes, in one bit order.
///
/// A group's four values make one number of 24 bits, whose three bytes are the group's.
pub(super) struct Packing {
    /// The shuffle from the text's order to the number's, lowest sextet first.
    sextets: Vector,
    /// The shuffle from the numbers to bytes.
    bytes: Vector,
}

impl Packing {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Neon, order: BitOrder) -> Self {
        const SHUFFLES: &[[[u8; 16]; 2]; 2] = &[
            [per_group([3, 2, 1, 0], 4), per_group([2, 1, 0], 4)],
            [per_group([0, 1, 2, 3], 4), per_group([0, 1, 2], 4)],
        ];
        let [sextets, bytes] = &SHUFFLES[order as usize];
        Self { sextets: table(cpu, sextets), bytes: table(cpu, bytes) }
    }

    /// See `Decode::pack`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack(&self, cpu: Neon, values: Vector) -> Vector {
        let pairs = cpu.close_up_16::<6>(cpu.shuffle_block(values, self.sextets));
        cpu.shuffle_block(cpu.close_up_32::<12>(pairs), self.bytes)
    }
}

pub(super) struct Decoder<L, const MSB: bool> {
    cpu: Neon,
    lookup: L,
}

impl<L: Lookup, const MSB: bool> Decoder<L, MSB> {
    /// `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]` to `[aaaaaabb bbbbcccc ccdddddd]`, or their mirror.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_planes(&self, mut planes: [Vector; 4], out: &mut Output) -> bool {
        let cpu = self.cpu;
        for plane in &mut planes {
            *plane = self.lookup.values(cpu, *plane);
        }
        let [a, b, c, d] = planes;
        if !Self::IS_PACKER && !cpu.are_all_negative(cpu.and(cpu.and(a, b), cpu.and(c, d))) {
            return false;
        }
        let bytes = if const { MSB } {
            [
                cpu.sli::<2>(cpu.ushr::<4>(b), a),
                cpu.sli::<4>(cpu.ushr::<2>(c), b),
                cpu.sli::<6>(d, c),
            ]
        } else {
            [
                cpu.sli::<6>(a, b),
                cpu.sli::<4>(cpu.ushr::<2>(b), c),
                cpu.sli::<2>(cpu.ushr::<4>(c), d),
            ]
        };
        cpu.st3(out, bytes);
        true
    }
}

impl<L: Lookup, const MSB: bool> Decode for Decoder<L, MSB> {
    type Cpu = Neon;
    type Packer = Decoder<Translated, MSB>;

    const IS_PACKER: bool = L::IS_TRANSLATED;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Neon, scheme: &DecodeScheme) -> Self {
        Self { cpu, lookup: L::new(cpu, scheme) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn cpu(&self) -> Neon {
        self.cpu
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, text: Vector) -> Vector {
        if const { Self::IS_PACKER } {
            text
        } else {
            flip_found(self.cpu, self.lookup.values(self.cpu, text))
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pack(&self, values: Vector) -> Vector {
        Packing::new(self.cpu, scalar::order(MSB)).pack(self.cpu, values)
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_four(&self, text: [Vector; 4], out: &mut Output) -> bool {
        let (front, back) = (self.cpu.uzp(text[0], text[1]), self.cpu.uzp(text[2], text[3]));
        let ([a, c], [b, d]) = (self.cpu.uzp(front[0], back[0]), self.cpu.uzp(front[1], back[1]));
        self.decode_planes([a, b, c, d], out)
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_four_at(&self, src: &[u8], out: &mut Output) -> bool {
        self.decode_planes(self.cpu.ld4(src), out)
    }
}
