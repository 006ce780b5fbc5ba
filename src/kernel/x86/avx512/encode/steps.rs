//! The paper's encoder: 48 bytes become 64 symbols in three instructions.
//!
//! Unlike the paper, it gives each 64-bit lane eight bytes, though the lane's eight symbols need only
//! six. With two to spare, a vector can start in the middle of a byte, and so at any symbol. That lets
//! the output be aligned, and lines have any width.
//!
//! A sextet is the six bits of one symbol. `lsb` order changes only the constants.

use super::place::Place;
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, first_lanes, register};
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::Vector;
use crate::options::BitOrder;

/// By bit order: lane `q` gets bytes `6q` to `6q + 7`, as one number in that order.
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

/// A value of this type proves that the CPU runs this backend.
#[derive(Clone, Copy)]
pub(in crate::kernel::arch::avx512) struct Encoder {
    spread: __m512i,
    shifts: __m512i,
    symbols: __m512i,
    all_shifts: &'static [Register; 7],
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

    /// An encoder whose first symbol starts so many `pairs` of bits into its input: 0 to 6.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn skipping(self, pairs: usize) -> Self {
        // SAFETY: `self` proves the CPU.
        let shifts = unsafe { self.all_shifts[pairs].load() };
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

    /// The 64 symbols of `src` from `place` on, with `pad` in each lane past its last symbol.
    ///
    /// It loads under a mask, so `place` may be near the end of `src`, or past it.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn encode_padded(self, src: &[u8], place: Place, pad: u8) -> __m512i {
        let left = src.len().saturating_sub(place.byte()).min(64);
        let from = src.as_ptr().wrapping_add(place.byte());
        // SAFETY: `self` proves the CPU, and the mask takes only the bytes that `src` has left.
        let bytes = unsafe { _mm512_maskz_loadu_epi8(Masks::FIRST.get(left), from.cast()) };
        let symbols = self.skipping(place.phase()).encode(bytes);
        // SAFETY: `self` proves the CPU.
        unsafe {
            let pads = _mm512_set1_epi8(pad.cast_signed());
            _mm512_mask_blend_epi8(first_lanes(place.symbols_in(left)), pads, symbols)
        }
    }
}
