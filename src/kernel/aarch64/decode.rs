//! Symbols to bytes. Four vectors at a time are planes: one register for each place in a group.

use core::arch::aarch64::*;

use super::lookup::{FOUND, Lookup, Translated, flip_found};
use super::neon::Neon;
use crate::kernel::contract::{DecodeScheme, Output, bytes_in, groups_of};
use crate::kernel::generic::Vector;
use crate::kernel::generic::decode::{Decode, DecodeLast, Translate};
use crate::kernel::generic::shuffle::{CUT_LAST, SHIFT_LAST, Words, per_group};

pub(super) struct Decoder<L, const MSB: bool>(L);

impl<L: Lookup, const MSB: bool> Decoder<L, MSB> {
    /// Decodes `text` without its first `cut` symbols, which end a group.
    ///
    /// # Safety
    /// `12 - cut` bytes at `dst` are writable, and `cut` is below 4.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_cut(&self, text: Neon, dst: *mut u8, cut: usize) -> bool {
        const INTERLEAVE: [u8; 16] = per_group([0, 16, 32], 1);
        debug_assert!(cut < 4);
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
        debug_assert!(src.len() >= 16 && dst.len() >= bytes_in(src.len()));
        let (groups, cut) = (groups_of::<4>(src.len()), src.len().wrapping_neg() % 4);
        // SAFETY: `src` has 16 symbols. The last group has `cut` fewer bytes than three, and `dst`
        // has room for all.
        unsafe {
            let text = Neon::load(src.as_ptr().add(src.len() - 16));
            self.decode_cut(text, dst.as_mut_ptr().cast::<u8>().add((groups - 4) * 3), cut)
        }
    }
}

impl<L: Lookup, const MSB: bool> Translate for Decoder<L, MSB> {
    type Packer = Decoder<Translated, MSB>;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, text: Neon) -> Neon {
        Neon(flip_found(self.0.values(text.0)))
    }
}
