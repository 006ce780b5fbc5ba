//! The routines for secrets, with the whole alphabet in registers.

use core::arch::aarch64::*;

use super::neon::Neon;
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::kernel::generic::Vector;
use crate::kernel::generic::shuffle::per_group;
use crate::kernel::secret::blocks::{Decode, Decoding, Encode, Encoding};
use crate::kernel::secret::{Routines, marks::Marks, stack::Measured};

pub(super) const ROUTINES: Routines = Routines {
    encode: Neon::enter::<Measured<Encoding<Encoder>>>,
    decode: Neon::enter::<Measured<Decoding<Decoder>>>,
    marks: Neon::enter::<Measured<Marks<Neon>>>,
};

// A group's three bytes make one number of 24 bits, whose four sextets are its symbols' values.

/// By bit order: the shuffle between the text's order and the number's, lowest sextet first.
const SEXTETS: &[[u8; 16]; 2] = &[per_group([3, 2, 1, 0], 4), per_group([0, 1, 2, 3], 4)];
/// By bit order: the shuffle that makes each group's number, in a word whose top byte means nothing.
const SPREAD: &[[u8; 16]; 2] = &[per_group([2, 1, 0, 0], 3), per_group([0, 1, 2, 0], 3)];
/// By bit order: the shuffle from the numbers back to bytes.
const PACK: &[[u8; 16]; 2] = &[per_group([2, 1, 0], 4), per_group([0, 1, 2], 4)];

struct Encoder {
    symbols: uint8x16x4_t,
    spread: uint8x16_t,
    sextets: uint8x16_t,
}

impl Encoder {
    /// Encodes the first twelve bytes of `groups`.
    #[inline]
    #[target_feature(enable = "neon")]
    fn symbols(&self, groups: uint8x16_t) -> uint8x16_t {
        let numbers = vreinterpretq_u32_u8(vqtbl1q_u8(groups, self.spread));
        let pairs = vreinterpretq_u16_u32(vsliq_n_u32::<16>(numbers, vshrq_n_u32::<12>(numbers)));
        let values = vreinterpretq_u8_u16(vsliq_n_u16::<8>(pairs, vshrq_n_u16::<6>(pairs)));
        vqtbl4q_u8(self.symbols, vandq_u8(vqtbl1q_u8(values, self.sextets), vdupq_n_u8(0x3F)))
    }
}

impl Encode for Encoder {
    const GROUPS: usize = 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &EncodeScheme) -> Self {
        let order = scheme.bit_order as usize;
        // SAFETY: NEON is on, and each table fills its registers.
        unsafe {
            Self {
                symbols: vld1q_u8_x4(scheme.symbols.as_ptr()),
                spread: vld1q_u8(SPREAD[order].as_ptr()),
                sextets: vld1q_u8(SEXTETS[order].as_ptr()),
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn block(&self, _: &EncodeScheme, src: *const u8, dst: *mut u8) {
        // SAFETY: these are 8 and 4 of the 12 bytes that the caller vouches for, and their symbols.
        unsafe {
            let rest = vcreate_u8(src.add(8).cast::<u32>().read_unaligned().into());
            vst1q_u8(dst, self.symbols(vcombine_u8(vld1_u8(src), rest)));
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&self, _: &EncodeScheme, bytes: u32) -> u32 {
        // SAFETY: this module is built only where NEON is on.
        unsafe {
            let symbols = self.symbols(vreinterpretq_u8_u32(vdupq_n_u32(bytes)));
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(symbols))
        }
    }
}

struct Decoder {
    values: [uint8x16x4_t; 2],
    sextets: uint8x16_t,
    pack: uint8x16_t,
    /// Negative in each lane that has held anything but a symbol.
    seen: uint8x16_t,
}

impl Decoder {
    /// Decodes 16 symbols into the first twelve bytes of the result.
    #[inline]
    #[target_feature(enable = "neon")]
    fn bytes(&mut self, text: uint8x16_t) -> uint32x4_t {
        // A lookup out of range gives zero.
        let low = vqtbl4q_u8(self.values[0], text);
        let values = vorrq_u8(low, vqtbl4q_u8(self.values[1], veorq_u8(text, vdupq_n_u8(0x40))));
        self.seen = vorrq_u8(self.seen, vorrq_u8(text, values));
        let values = vreinterpretq_u16_u8(vqtbl1q_u8(values, self.sextets));
        let pairs = vreinterpretq_u32_u16(vsliq_n_u16::<6>(values, vshrq_n_u16::<8>(values)));
        let numbers = vreinterpretq_u8_u32(vsliq_n_u32::<12>(pairs, vshrq_n_u32::<16>(pairs)));
        vreinterpretq_u32_u8(vqtbl1q_u8(numbers, self.pack))
    }
}

impl Decode for Decoder {
    const GROUPS: usize = 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        let (values, order) = (scheme.values.as_ptr(), scheme.bit_order as usize);
        // SAFETY: NEON is on, and each table fills its registers.
        unsafe {
            Self {
                values: [vld1q_u8_x4(values), vld1q_u8_x4(values.add(64))],
                sextets: vld1q_u8(SEXTETS[order].as_ptr()),
                pack: vld1q_u8(PACK[order].as_ptr()),
                seen: vdupq_n_u8(0),
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn block(&mut self, _: &DecodeScheme, src: *const u8, dst: *mut u8) {
        // SAFETY: these are the 16 symbols that the caller vouches for, and 8 and 4 of their bytes.
        unsafe {
            let bytes = self.bytes(vld1q_u8(src));
            vst1_u8(dst, vreinterpret_u8_u32(vget_low_u32(bytes)));
            dst.add(8).cast::<u32>().write_unaligned(vgetq_lane_u32::<2>(bytes));
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&mut self, _: &DecodeScheme, symbols: u32) -> u32 {
        // SAFETY: this module is built only where NEON is on.
        unsafe { vgetq_lane_u32::<0>(self.bytes(vreinterpretq_u8_u32(vdupq_n_u32(symbols)))) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn faults(&self) -> u64 {
        // SAFETY: this module is built only where NEON is on.
        u64::from(unsafe { vmaxvq_u8(self.seen) } >> 7)
    }
}
