//! The routines for secrets. Every load and store has a mask, which depends on the lengths alone.

use super::isa::*;
use super::{Avx512, decode::Decoder, encode::Encoder, first_lanes};
use crate::kernel::contract::{DecodeScheme, EncodeScheme, Output};
use crate::kernel::generic::{Routine, Vector, bounds::Bounds};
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
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        let (mut left, mut room, bounds) = (src.len(), dst.len(), Bounds::new(src, dst));
        let (mut from, mut to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller vouches for the CPU.
        let encoder = unsafe { Encoder::new(scheme, scheme.bit_order) };
        while left > 0 {
            let (read, written) = (left.min(48), room.min(64));
            debug_assert!(bounds.can_read(from, read) && bounds.can_write(to, written));
            // SAFETY: `encoder` proves the CPU, and each mask takes only what its slice has left.
            unsafe {
                let bytes = _mm512_maskz_loadu_epi8(first_lanes(read), from.cast());
                _mm512_mask_storeu_epi8(to.cast(), first_lanes(written), encoder.encode(bytes));
                (from, to) = (from.add(read), to.add(written));
            }
            (left, room) = (left - read, room - written);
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
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, short: ShortGroup) -> u64 {
        let (mut left, mut room, bounds) = (src.len(), dst.len(), Bounds::new(src, dst));
        let (mut from, mut to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller vouches for the CPU.
        let (decoder, zero) =
            unsafe { (Decoder::load(scheme, scheme.bit_order), _mm512_set1_epi8(0)) };
        let (mut seen, mut bytes, mut written) = (zero, zero, 0);
        while left > 0 {
            let read = left.min(64);
            written = room.min(48);
            debug_assert!(bounds.can_read(from, read) && bounds.can_write(to, written));
            // SAFETY: `decoder` proves the CPU, and each mask takes only what its slice has left.
            unsafe {
                let text = _mm512_maskz_loadu_epi8(first_lanes(read), from.cast());
                let values = decoder.translate_lanes(first_lanes(read), text);
                seen = decoder.gather_signs(seen, text, values);
                bytes = decoder.pack(decoder.merge_sextets(values));
                _mm512_mask_storeu_epi8(to.cast(), first_lanes(written), bytes);
                (from, to) = (from.add(read), to.add(written));
            }
            (left, room) = (left - read, room - written);
        }
        // Lanes past the text decode as zero, as `ShortGroup::filler` would. So any bit after the last
        // whole byte is a trailing bit.
        // SAFETY: `decoder` proves the CPU.
        unsafe {
            let forbidden = _mm512_and_si512(bytes, _mm512_set1_epi8(short.forbidden as i8));
            let trailing = !_mm512_cmpeq_epi8_mask(forbidden, zero) & first_lanes(48);
            _mm512_movepi8_mask(seen) | trailing >> written
        }
    }
}
