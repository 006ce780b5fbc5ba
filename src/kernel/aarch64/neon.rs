//! NEON, whose lookups span 64 bytes, so that an alphabet's shape does not matter.
//!
//! Four vectors at a time are worked on as planes: one register for each place in a group.

use core::arch::aarch64::*;

use super::lookup::{FOUND, Lookup};
use crate::kernel::generic::decode::{Decode, DecodeLast};
use crate::kernel::generic::encode::Encode;
use crate::kernel::generic::lanes::mask_from;
use crate::kernel::generic::shuffle::{CUT_LAST, SHIFT_LAST, Words, per_group};
use crate::kernel::generic::{Vector, enter_with, lanewise};
use crate::kernel::{DecodeScheme, EncodeScheme, Output, groups_of, scalar};
use crate::options::BitOrder;

#[derive(Clone, Copy)]
pub(super) struct Neon(uint8x16_t);

impl Neon {
    /// One bit from each byte, all of which are 0 or 0xFF.
    #[inline]
    #[target_feature(enable = "neon")]
    fn bits(flags: uint8x16_t) -> u64 {
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = vandq_u8(flags, weights);
        vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
    }
}

impl Vector for Neon {
    const LEN: usize = 16;

    enter_with!("neon");

    lanewise! {
        min_unsigned => vminq_u8,
        and => vandq_u8,
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load(src: *const u8) -> Self {
        // SAFETY: passed on from the caller.
        Self(unsafe { vld1q_u8(src) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn table(table: &[u8; 16]) -> Self {
        // SAFETY: the table fills a vector.
        unsafe { Self::load(table.as_ptr()) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shuffle(self, indexes: Self) -> Self {
        // SAFETY: this module is built only where NEON is on.
        Self(unsafe { vqtbl1q_u8(self.0, vandq_u8(indexes.0, vdupq_n_u8(0x8F))) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn shift_right_3(self) -> Self {
        // SAFETY: this module is built only where NEON is on.
        Self(unsafe { vshrq_n_u8::<3>(self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sign_bits(self) -> u64 {
        // SAFETY: this module is built only where NEON is on.
        unsafe { Self::bits(vcltzq_s8(vreinterpretq_s8_u8(self.0))) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn equal_bits(self, other: Self) -> u64 {
        // SAFETY: this module is built only where NEON is on.
        unsafe { Self::bits(vceqq_u8(self.0, other.0)) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn splice(self, count: usize, other: Self) -> Self {
        // SAFETY: NEON is on, and the mask is longer than a vector.
        Self(unsafe { vbslq_u8(vld1q_u8(mask_from(count).as_ptr()), other.0, self.0) })
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(self, dst: *mut u8) {
        // SAFETY: passed on from the caller.
        unsafe { vst1q_u8(dst, self.0) }
    }
}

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

    /// `[aaaaaabb bbbbcccc ccdddddd]` to `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]`, or their mirror.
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
    type Small = Self;

    const ORDER: BitOrder = scalar::order(MSB);
    const IS_COMMON: bool = MSB;
    const TAKES_WORDS: bool = true;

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
        let groups = groups_of::<4>(dst.len());
        let cut = (groups * 3 - src.len()) % 4;
        // SAFETY: `src` has 16 bytes. The last group has `cut` fewer symbols than four, and `dst`
        // has room for all.
        unsafe {
            let last = vld1q_u8(src.as_ptr().add(src.len() - 16));
            let bytes = vqtbl1q_u8(last, SHIFT_LAST[cut].load::<Neon>().0);
            let symbols = self.symbols(vextq_u8::<4>(bytes, bytes));
            let lined_up = vqtbl1q_u8(symbols, CUT_LAST[cut].load::<Neon>().0);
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

pub(super) struct Decoder<L, const MSB: bool>(L);

impl<L: Lookup, const MSB: bool> Decoder<L, MSB> {
    /// Decodes `text` without its first `cut` symbols, which end a group.
    ///
    /// # Safety
    /// `12 - cut` bytes at `dst` are writable, and `cut` is below 4.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_cut(&self, text: Neon, dst: *mut u8, cut: usize) -> bool {
        const INTERLEAVE: [u8; 16] = per_group([0, 16, 32], 1);
        // SAFETY: the stores are the first 8 and the last 4 of the bytes that the caller vouches for.
        unsafe {
            let (mut values, mut interleave) = (self.0.values(text.0), Neon::table(&INTERLEAVE).0);
            if !Self::are_found(values) {
                return false;
            }
            if cut > 0 {
                values = vqtbl1q_u8(values, SHIFT_LAST[cut].load::<Neon>().0);
                interleave = vqtbl1q_u8(interleave, CUT_LAST[cut].load::<Neon>().0);
            }
            let bytes = vqtbl3q_u8(Self::pack(Self::planes([values; 4])), interleave);
            vst1_u8(dst, vget_low_u8(bytes));
            let last = vgetq_lane_u32::<2>(vreinterpretq_u32_u8(bytes));
            dst.add(8 - cut).cast::<u32>().write_unaligned(last);
        }
        true
    }

    /// # Safety
    /// 48 bytes at `dst` are writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_planes(&self, text: uint8x16x4_t, dst: *mut u8) -> bool {
        let (a, b) = (self.0.values(text.0), self.0.values(text.1));
        let (c, d) = (self.0.values(text.2), self.0.values(text.3));
        // SAFETY: this writes the 48 bytes that the caller vouches for.
        unsafe {
            if !Self::are_found(vandq_u8(vandq_u8(a, b), vandq_u8(c, d))) {
                return false;
            }
            vst3q_u8(dst, Self::pack(uint8x16x4_t(a, b, c, d)));
        }
        true
    }

    /// One pairwise step and a scalar test cost less than a minimum across the vector.
    #[inline]
    #[target_feature(enable = "neon")]
    fn are_found(values: uint8x16_t) -> bool {
        let least = vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpminq_u8(values, values)));
        !least & u64::from_ne_bytes([FOUND; 8]) == 0
    }

    #[inline]
    #[target_feature(enable = "neon")]
    fn planes(vectors: [uint8x16_t; 4]) -> uint8x16x4_t {
        let (front, back) = (vuzpq_u8(vectors[0], vectors[1]), vuzpq_u8(vectors[2], vectors[3]));
        let uint8x16x2_t(a, c) = vuzpq_u8(front.0, back.0);
        let uint8x16x2_t(b, d) = vuzpq_u8(front.1, back.1);
        uint8x16x4_t(a, b, c, d)
    }

    /// `[..aaaaaa ..bbbbbb ..cccccc ..dddddd]` to `[aaaaaabb bbbbcccc ccdddddd]`, or their mirror.
    #[inline]
    #[target_feature(enable = "neon")]
    fn pack(uint8x16x4_t(a, b, c, d): uint8x16x4_t) -> uint8x16x3_t {
        if MSB {
            uint8x16x3_t(
                vsliq_n_u8::<2>(vshrq_n_u8::<4>(b), a),
                vsliq_n_u8::<4>(vshrq_n_u8::<2>(c), b),
                vsliq_n_u8::<6>(d, c),
            )
        } else {
            uint8x16x3_t(
                vsliq_n_u8::<6>(a, b),
                vsliq_n_u8::<4>(vshrq_n_u8::<2>(b), c),
                vsliq_n_u8::<2>(vshrq_n_u8::<4>(c), d),
            )
        }
    }
}

impl<L: Lookup, const MSB: bool> Decode for Decoder<L, MSB> {
    type Vector = Neon;

    const IS_QUICK: bool = true;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        Self(L::new(scheme))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_one(&self, text: Neon, dst: *mut u8) -> bool {
        // SAFETY: passed on from the caller.
        unsafe { self.decode_cut(text, dst, 0) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_four(&self, [a, b, c, d]: [Neon; 4], dst: *mut u8) -> bool {
        // SAFETY: passed on from the caller.
        unsafe { self.decode_planes(Self::planes([a.0, b.0, c.0, d.0]), dst) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_four_at(&self, src: *const u8, dst: *mut u8) -> bool {
        // SAFETY: this reads the 64 symbols that the caller vouches for.
        unsafe { self.decode_planes(vld4q_u8(src), dst) }
    }
}

impl<L: Lookup, const MSB: bool> DecodeLast for Decoder<L, MSB> {
    type Small = Self;

    const TAKES_WORDS: bool = true;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_words(&self, words: [u32; 4], cut: usize) -> Option<[u32; 4]> {
        let [shift, interleave] = const { &[Words::LOWER_SYMBOLS, Words::ending([0, 16, 32], 1)] };
        // SAFETY: this module is built only where NEON is on.
        unsafe {
            let values = self.0.values(Neon::from_words(words).0);
            if !Self::are_found(values) {
                return None;
            }
            let values = vqtbl1q_u8(values, Neon::table(&shift[cut % 4].0).0);
            let planes = Self::pack(Self::planes([values; 4]));
            Some(Neon(vqtbl3q_u8(planes, Neon::table(&interleave[cut % 4].0).0)).words())
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool {
        let (groups, cut) = (groups_of::<4>(src.len()), src.len().wrapping_neg() % 4);
        // SAFETY: `src` has 16 symbols. The last group has `cut` fewer bytes than three, and `dst`
        // has room for all.
        unsafe {
            let text = Neon::load(src.as_ptr().add(src.len() - 16));
            self.decode_cut(text, dst.as_mut_ptr().cast::<u8>().add((groups - 4) * 3), cut)
        }
    }
}
