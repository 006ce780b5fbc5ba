//! Bytes to symbols.
//!
//! Four vectors at a time use the interleaving load and store, which give each byte of a group, and
//! each symbol, a register of its own. A single vector uses shuffles.

use core::arch::aarch64::*;

use super::neon::Neon;
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output, groups_of, is_text_len};
use crate::kernel::generic::encode::{Encode, EncodeLoops};
use crate::kernel::generic::shuffle::{CUT_LAST, SHIFT_LAST, Words, per_group};
use crate::kernel::generic::{SHORTEST, Vector};
use crate::kernel::scalar;

pub(super) struct Encoder<const MSB: bool> {
    symbols: uint8x16x4_t,
}

impl<const MSB: bool> Encoder<MSB> {
    /// Each 16-bit lane gets the two bytes that hold a pair of sextets.
    const SPREAD: [u8; 16] = per_group(if MSB { [1, 0, 2, 1] } else { [0, 1, 1, 2] }, 3);
    /// Left shifts that take the first and the second of each pair to the low and the high byte.
    const SHIFTS: [[i16; 2]; 2] = if MSB { [[-10, -6], [4, 8]] } else { [[0, -4], [2, -2]] };

    /// Encodes the first twelve bytes of `groups`.
    #[inline]
    #[target_feature(enable = "neon")]
    fn symbols(&self, groups: uint8x16_t) -> uint8x16_t {
        // SAFETY: NEON is on.
        let spread = unsafe { Neon::table(&Self::SPREAD).0 };
        let pairs = vreinterpretq_u16_u8(vqtbl1q_u8(groups, spread));
        let shifted = |[even, odd]: [i16; 2]| {
            let shifts = vzip1q_s16(vdupq_n_s16(even), vdupq_n_s16(odd));
            vreinterpretq_u8_u16(vshlq_u16(pairs, shifts))
        };
        let low_bytes = vreinterpretq_u8_u16(vdupq_n_u16(0xFF));
        let values = vbslq_u8(low_bytes, shifted(Self::SHIFTS[0]), shifted(Self::SHIFTS[1]));
        self.translate(values)
    }

    /// Looks up the low six bits of each byte.
    #[inline]
    #[target_feature(enable = "neon")]
    fn translate(&self, values: uint8x16_t) -> uint8x16_t {
        vqtbl4q_u8(self.symbols, vandq_u8(values, vdupq_n_u8(0x3F)))
    }

    /// `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`, in `msb` order.
    #[inline]
    #[target_feature(enable = "neon")]
    fn split_sextets(uint8x16x3_t(x, y, z): uint8x16x3_t) -> [uint8x16_t; 4] {
        if MSB {
            [
                vshrq_n_u8::<2>(x),
                vsliq_n_u8::<4>(vshrq_n_u8::<4>(y), x),
                vsliq_n_u8::<2>(vshrq_n_u8::<6>(z), y),
                z,
            ]
        } else {
            [
                x,
                vsliq_n_u8::<2>(vshrq_n_u8::<6>(x), y),
                vsliq_n_u8::<4>(vshrq_n_u8::<4>(y), z),
                vshrq_n_u8::<2>(z),
            ]
        }
    }
}

impl<const MSB: bool> Encode for Encoder<MSB> {
    type Vector = Neon;

    const SCALAR: EncodeFn = scalar::encode::<MSB>;
    const MARGIN_BEFORE: usize = 0;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &EncodeScheme) -> Self {
        // SAFETY: NEON is on, and there are 64 symbols.
        Self { symbols: unsafe { vld1q_u8_x4(scheme.symbols.as_ptr()) } }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn encode_words(&self, words: [u32; 4], cut: usize) -> [u32; 4] {
        let [close_up, end] =
            const { &[Words::lowering(&per_group([0, 1, 2], 4), 1), Words::END_SYMBOLS] };
        // SAFETY: this module is built only where NEON is on.
        unsafe {
            let groups = vqtbl1q_u8(Neon::from_words(words).0, Neon::table(&close_up[cut % 4].0).0);
            Neon(vqtbl1q_u8(self.symbols(groups), Neon::table(&end[cut % 4].0).0)).words()
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output) {
        debug_assert!(src.len() >= SHORTEST && is_text_len(dst.len(), src));
        let groups = groups_of::<4>(dst.len());
        let cut = (groups * 3 - src.len()) % 4;
        // SAFETY: `src` has 16 bytes.
        let last = unsafe { vld1q_u8(src.as_ptr().add(src.len() - 16)) };
        // SAFETY: this module is built only where NEON is on.
        let lined_up = unsafe {
            let bytes = vqtbl1q_u8(last, SHIFT_LAST[cut].load::<Neon>().0);
            let symbols = self.symbols(vextq_u8::<4>(bytes, bytes));
            vqtbl1q_u8(symbols, CUT_LAST[cut].load::<Neon>().0)
        };
        debug_assert!(groups >= 4 && groups * 4 - cut <= dst.len());
        // SAFETY: the last four groups have `16 - cut` symbols, for which `dst` has room.
        unsafe {
            let to = dst.as_mut_ptr().cast::<u8>().add((groups - 4) * 4);
            vst1_u8(to, vget_low_u8(lined_up));
            vst1_u8(to.add(8 - cut), vget_high_u8(lined_up));
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: these are 8 and 4 of the 12 bytes that the caller vouches for.
        unsafe {
            let last = src.add(8).cast::<u32>().read_unaligned();
            vst1q_u8(dst, self.symbols(vcombine_u8(vld1_u8(src), vcreate_u8(last.into()))));
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: 12 bytes and the margin after them make 16.
        unsafe { vst1q_u8(dst, self.symbols(vld1q_u8(src))) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: this reads the 48 bytes and writes the 64 that the caller vouches for.
        unsafe {
            let [a, b, c, d] = Self::split_sextets(vld3q_u8(src));
            let symbols = uint8x16x4_t(
                self.translate(a),
                self.translate(b),
                self.translate(c),
                self.translate(d),
            );
            vst4q_u8(dst, symbols);
        }
    }
}

impl<const MSB: bool> EncodeLoops for Encoder<MSB> {}
