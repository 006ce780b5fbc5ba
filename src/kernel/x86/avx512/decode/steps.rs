//! The paper's decoder: 64 symbols become 48 bytes in five instructions.
//!
//! The weights and the last indexes correct those printed in the paper. `lsb` order changes only the
//! constants, and an alias is one more entry in the table.

use crate::kernel::arch::avx512::{Register, Vector, register};
use crate::kernel::contract::DecodeScheme;
use crate::options::BitOrder;
use crate::raw::{Simd, arch::Avx512, load};

/// The `vpternlogd` table for `a | b | c`.
const ANY_OF_THREE: i32 = 0xFE;

/// By bit order: the weights that join sextets in pairs, then pairs in groups.
const WEIGHTS: &[[u32; 2]; 2] =
    &[[(64 | 1 << 8) * 0x1_0001, 4096 | 1 << 16], [(1 | 64 << 8) * 0x1_0001, 1 | 4096 << 16]];

/// By bit order: the lanes of two merged vectors that hold output from its byte 0, 16 and 32 on.
const PACK: &[[Register; 3]; 2] = &[pack(BitOrder::Msb), pack(BitOrder::Lsb)];

/// The lane that holds `byte` of the output of merged vectors.
pub(super) const fn lane_of(order: BitOrder, byte: usize) -> usize {
    match order {
        BitOrder::Msb => byte / 3 * 4 + 2 - byte % 3,
        BitOrder::Lsb => byte / 3 * 4 + byte % 3,
    }
}

const fn pack(order: BitOrder) -> [Register; 3] {
    const fn from(order: BitOrder, first: usize) -> Register {
        register!(|lane| lane_of(order, first + lane))
    }
    [from(order, 0), from(order, 16), from(order, 32)]
}

pub(in crate::kernel::arch::avx512) struct Decoder {
    pub cpu: Avx512,
    /// The values of ASCII, in two halves.
    low: Vector,
    high: Vector,
    weights: [Vector; 2],
    /// See `PACK`.
    pub lanes: [Vector; 3],
}

impl Decoder {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Avx512, scheme: &DecodeScheme, order: BitOrder) -> Self {
        let (weights, pack) = (&WEIGHTS[order as usize], &PACK[order as usize]);
        Self {
            cpu,
            low: load(&scheme.values, 0),
            high: load(&scheme.values, 64),
            weights: [cpu.vpbroadcastd(weights[0]), cpu.vpbroadcastd(weights[1])],
            lanes: [pack[0].load(), pack[1].load(), pack[2].load()],
        }
    }

    /// Makes the table give `mark`, which is 0x40 to 0x7F, for the bytes that are no symbols and are in `bits`,
    /// a bitmap of ASCII.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn with_mark(self, mark: u8, bits: [u8; 16]) -> Self {
        let (cpu, mark) = (self.cpu, self.cpu.vpbroadcastb(mark));
        let low = cpu.vpblendmb(load(&bits, 0), self.low, cpu.min_unsigned(self.low, mark));
        let high = cpu.vpblendmb(load(&bits, 8), self.high, cpu.min_unsigned(self.high, mark));
        Self { low, high, ..self }
    }

    /// Step 1: symbols to values, and any other ASCII to 0x80 unless it has a mark.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate(&self, text: Vector) -> Vector {
        self.cpu.vpermi2b(text, self.low, self.high)
    }

    /// Step 2: ORs `text` and its `values` into `seen`. A sign bit there means a byte that is no symbol.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn gather_signs(&self, seen: Vector, text: Vector, values: Vector) -> Vector {
        self.cpu.vpternlogd::<ANY_OF_THREE>(seen, text, values)
    }

    /// Step 2 for the first vector.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn signs(&self, text: Vector, values: Vector) -> Vector {
        self.cpu.or(text, values)
    }

    /// Steps 3 and 4: `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to `[ccdddddd bbbbcccc aaaaaabb 00000000]`
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn merge_sextets(&self, values: Vector) -> Vector {
        let pairs = self.cpu.vpmaddubsw(values, self.weights[0]);
        self.cpu.vpmaddwd(pairs, self.weights[1])
    }

    /// Step 5: the 48 bytes of a `merged` vector, then 16 of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack(&self, merged: Vector) -> Vector {
        self.cpu.vpermb(self.lanes[0], merged)
    }

    /// Step 5 for a full store: the 64 bytes of two merged vectors that `lanes` name.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn pack_two(&self, front: Vector, back: Vector, lanes: Vector) -> Vector {
        self.cpu.vpermi2b(lanes, front, back)
    }
}
