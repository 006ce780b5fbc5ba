//! The paper's encoder: 48 bytes become 64 symbols in three instructions.
//!
//! Unlike the paper, it gives each 64-bit lane eight bytes, though the lane's eight symbols need only
//! six. With two to spare, a vector can start in the middle of a byte, and so at any symbol. That lets
//! the output be aligned, and lines have any width.
//!
//! A sextet is the six bits of one symbol. `lsb` order changes only the constants.

use super::place::Place;
use crate::kernel::arch::avx512::{Register, Vector, register};
use crate::kernel::contract::EncodeScheme;
use crate::options::BitOrder;
use crate::raw::{arch::Avx512, load};

/// By bit order: the 64-bit lane `q` gets bytes `6q` to `6q + 7`, as one number in that order.
const SPREAD: &[Register; 2] =
    &[register!(|lane| lane / 8 * 6 + 7 - lane % 8), register!(|lane| lane / 8 * 6 + lane % 8)];

/// By bit order, and by the pairs of bits before the first symbol: where each sextet starts in its lane.
const SHIFTS: &[[Register; 7]; 2] = &[shifts(BitOrder::Msb), shifts(BitOrder::Lsb)];

const fn shifts(order: BitOrder) -> [Register; 7] {
    let mut all = [const { Register([0; 64]) }; 7];
    let mut pairs = 0;
    while pairs < all.len() {
        all[pairs] = register!(|lane| {
            let start = pairs * 2 + lane % 8 * 6;
            match order {
                BitOrder::Msb => 58 - start,
                BitOrder::Lsb => start,
            }
        });
        pairs += 1;
    }
    all
}

#[derive(Clone, Copy)]
pub(in crate::kernel::arch::avx512) struct Encoder {
    pub cpu: Avx512,
    spread: Vector,
    shifts: Vector,
    symbols: Vector,
    all_shifts: &'static [Register; 7],
}

impl Encoder {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Avx512, scheme: &EncodeScheme, order: BitOrder) -> Self {
        let all_shifts = &SHIFTS[order as usize];
        Self {
            cpu,
            spread: SPREAD[order as usize].load(),
            shifts: all_shifts[0].load(),
            symbols: load(&scheme.symbols, 0),
            all_shifts,
        }
    }

    /// An encoder whose first symbol starts so many `pairs` of bits into its input: 0 to 6.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn skipping(self, pairs: usize) -> Self {
        Self { shifts: self.all_shifts[pairs].load(), ..self }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn encode(self, bytes: Vector) -> Vector {
        // Step 1: each 64-bit lane gets its bytes.
        let lanes = self.cpu.vpermb(self.spread, bytes);
        // Step 2: `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`
        let values = self.cpu.vpmultishiftqb(self.shifts, lanes);
        // Step 3: values to symbols. The lookup takes only the low six bits of each.
        self.cpu.vpermb(values, self.symbols)
    }

    /// The 64 symbols of `src` from `place` on, with `pad` in each lane past its last symbol.
    ///
    /// It loads under a mask, so `place` may be near the end of `src`, or past it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn encode_padded(self, src: &[u8], place: Place, pad: u8) -> Vector {
        let (cpu, rest) = (self.cpu, &src[place.byte().min(src.len())..]);
        let symbols = self.skipping(place.phase()).encode(cpu.load_first(rest));
        cpu.vpblendmb(place.symbol_lanes(src), cpu.vpbroadcastb(pad), symbols)
    }
}
