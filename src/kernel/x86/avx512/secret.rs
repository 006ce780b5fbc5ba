//! The routines for secrets. Masks, which depend on the lengths alone, take the place of tails.

use super::isa::*;
use super::{Avx512, decode::Decoder, encode::Encoder, first_lanes};
use crate::kernel::contract::{DecodeScheme, EncodeScheme, Output};
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::secret::{Routines, ShortGroup, marks::Marks, stack::Measured};

pub(in crate::kernel) const ROUTINES: Routines = Routines {
    encode: Avx512::enter::<Measured<Encoding>>,
    decode: Avx512::enter::<Measured<Decoding>>,
    marks: Avx512::enter::<Measured<Marks<Avx512>>>,
};

/// An `EncodeSecretFn`.
struct Encoding;

impl Routine for Encoding {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, mut src: &[u8], mut dst: &mut Output, (): ()) {
        // SAFETY: the caller vouches for the CPU, and each mask stays within its slice.
        unsafe {
            let encoder = Encoder::new(scheme, scheme.bit_order);
            while !src.is_empty() {
                let (read, written) = (src.len().min(48), dst.len().min(64));
                let bytes = _mm512_maskz_loadu_epi8(first_lanes(read), src.as_ptr().cast());
                let text = encoder.encode(bytes);
                _mm512_mask_storeu_epi8(dst.as_mut_ptr().cast(), first_lanes(written), text);
                (src, dst) = (&src[read..], &mut dst[written..]);
            }
        }
    }
}

/// A `DecodeSecretFn`.
struct Decoding;

impl Routine for Decoding {
    type Scheme = DecodeScheme;
    type With<'a> = ShortGroup;
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(
        scheme: &DecodeScheme,
        mut src: &[u8],
        mut dst: &mut Output,
        short: ShortGroup,
    ) -> u64 {
        // SAFETY: the caller vouches for the CPU, and each mask stays within its slice.
        unsafe {
            let decoder = Decoder::load(scheme, scheme.bit_order);
            let zero = _mm512_set1_epi8(0);
            let (mut seen, mut bytes, mut written) = (zero, zero, 0);
            while !src.is_empty() {
                let read = src.len().min(64);
                written = dst.len().min(48);
                let text = _mm512_maskz_loadu_epi8(first_lanes(read), src.as_ptr().cast());
                let values = decoder.translate_lanes(first_lanes(read), text);
                seen = decoder.gather_signs(seen, text, values);
                bytes = decoder.pack(decoder.merge_sextets(values));
                _mm512_mask_storeu_epi8(dst.as_mut_ptr().cast(), first_lanes(written), bytes);
                (src, dst) = (&src[read..], &mut dst[written..]);
            }
            // The mask did the filler's job, so only trailing bits follow the last whole byte.
            let forbidden = _mm512_and_si512(bytes, _mm512_set1_epi8(short.forbidden as i8));
            let trailing = !_mm512_cmpeq_epi8_mask(forbidden, zero) & first_lanes(48);
            _mm512_movepi8_mask(seen) | trailing >> written
        }
    }
}
