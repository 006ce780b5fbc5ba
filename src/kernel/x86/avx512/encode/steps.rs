//! The paper's encoder: 48 bytes become 64 symbols in three instructions.
//!
//! Unlike the paper, it gives each 64-bit lane eight bytes, of which its eight symbols need six. The
//! two to spare let a vector start at any symbol, so the output can be aligned and lines can have any
//! width. `lsb` order changes only the constants.

use super::place::Place;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Register, register};
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::Vector;
use crate::options::BitOrder;

/// By bit order: lane `q` gets bytes `6q` to `6q + 7`, as one number in that order.
const SPREAD: &[Register; 2] =
    &[register!(|lane| lane / 8 * 6 + 7 - lane % 8), register!(|lane| lane / 8 * 6 + lane % 8)];

/// By bit order and by `Place::phase`: where each sextet starts in its lane.
const SHIFTS: &[[Register; 4]; 2] = &[shifts(BitOrder::Msb), shifts(BitOrder::Lsb)];

const fn shifts(order: BitOrder) -> [Register; 4] {
    const fn from(order: BitOrder, phase: usize) -> Register {
        register!(|lane| {
            let start = phase * 2 + lane % 8 * 6;
            match order {
                BitOrder::Msb => 58 - start,
                BitOrder::Lsb => start,
            }
        })
    }
    [from(order, 0), from(order, 1), from(order, 2), from(order, 3)]
}

/// A value of this type proves that the CPU runs this backend.
#[derive(Clone, Copy)]
pub(in crate::kernel::arch::avx512) struct Encoder {
    spread: __m512i,
    shifts: __m512i,
    symbols: __m512i,
    all_shifts: &'static [Register; 4],
}

impl Encoder {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn new(scheme: &EncodeScheme, order: BitOrder) -> Self {
        let all_shifts = &SHIFTS[order as usize];
        // SAFETY: the caller vouches for the CPU, and there are 64 symbols.
        unsafe {
            Self {
                spread: SPREAD[order as usize].load(),
                shifts: all_shifts[0].load(),
                symbols: Avx512::load(scheme.symbols.as_ptr()).0,
                all_shifts,
            }
        }
    }

    /// An encoder for vectors that start at `place`, and are loaded from its byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn starting_at(self, place: Place) -> Self {
        // SAFETY: `self` proves the CPU.
        let shifts = unsafe { self.all_shifts[place.phase()].load() };
        Self { shifts, ..self }
    }

    /// Step 1, `vpermb`: each 64-bit lane gets its bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn spread(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.spread, bytes) }
    }

    /// Step 2, `vpmultishiftqb`: `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn split_sextets(self, lanes: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_multishift_epi64_epi8(self.shifts, lanes) }
    }

    /// Step 3, `vpermb`: values to symbols. The lookup takes only the low six bits of each index.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(values, self.symbols) }
    }

    /// All three.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn encode(self, bytes: __m512i) -> __m512i {
        self.translate(self.split_sextets(self.spread(bytes)))
    }
}
