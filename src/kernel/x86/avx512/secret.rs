//! The routines for secrets. Masks, which depend on the lengths alone, take the place of tails.

use super::isa::*;
use super::{Avx512, Register, first_lanes, register};
use crate::kernel::generic::{Routine, Vector};
use crate::kernel::secret::{Routines, ShortGroup, marks::Marks, stack::Measured};
use crate::kernel::{DecodeScheme, EncodeScheme, Output};

pub(in crate::kernel) const ROUTINES: Routines = Routines {
    encode: Avx512::enter::<Measured<Encoding>>,
    decode: Avx512::enter::<Measured<Decoding>>,
    marks: Avx512::enter::<Measured<Marks<Avx512>>>,
};

/// By bit order: each group's bytes as a number in its word, and where its sextets start there.
const SPLITS: &[[Register; 2]; 2] = &[
    [
        register!(|lane| lane / 4 * 3 + [2, 1, 0, 0][lane % 4]),
        register!(|lane| lane / 4 % 2 * 32 + 18 - lane % 4 * 6),
    ],
    [
        register!(|lane| lane / 4 * 3 + [0, 1, 2, 0][lane % 4]),
        register!(|lane| lane / 4 % 2 * 32 + lane % 4 * 6),
    ],
];

/// By bit order: the weights of sextets and of their pairs, and the lanes that then hold bytes.
const MERGES: &[[Register; 3]; 2] = &[
    [
        register!(|lane| [64, 1][lane % 2]),
        register!(|lane| [0, 16, 1, 0][lane % 4]),
        register!(|lane| lane / 3 * 4 + 2 - lane % 3),
    ],
    [
        register!(|lane| [1, 64][lane % 2]),
        register!(|lane| [1, 0, 0, 16][lane % 4]),
        register!(|lane| lane / 3 * 4 + lane % 3),
    ],
];

/// Does what `EncodeScheme::encode_secret` says.
struct Encoding;

impl Routine for Encoding {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, mut src: &[u8], mut dst: &mut Output, (): ()) {
        let [spread, shifts] = &SPLITS[scheme.bit_order as usize];
        // SAFETY: the caller vouches for the CPU, there are 64 symbols, and each mask stays within
        // its slice.
        unsafe {
            let (spread, shifts) = (spread.load(), shifts.load());
            let symbols = Avx512::load(scheme.symbols.as_ptr()).0;
            while !src.is_empty() {
                let (read, written) = (src.len().min(48), dst.len().min(64));
                let bytes = _mm512_maskz_loadu_epi8(first_lanes(read), src.as_ptr().cast());
                let values =
                    _mm512_multishift_epi64_epi8(shifts, _mm512_permutexvar_epi8(spread, bytes));
                let text = _mm512_permutexvar_epi8(values, symbols);
                _mm512_mask_storeu_epi8(dst.as_mut_ptr().cast(), first_lanes(written), text);
                (src, dst) = (&src[read..], &mut dst[written..]);
            }
        }
    }
}

/// Does what `DecodeScheme::decode_secret` says.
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
        let [pairs, quads, pack] = &MERGES[scheme.bit_order as usize];
        // SAFETY: the caller vouches for the CPU, the registers are 128 of the table's 256 bytes, and
        // each mask stays within its slice.
        unsafe {
            let (pairs, quads, pack) = (pairs.load(), quads.load(), pack.load());
            let table = scheme.values.as_ptr();
            let (low, high) = (Avx512::load(table).0, Avx512::load(table.add(64)).0);
            let zero = _mm512_set1_epi8(0);
            let (mut seen, mut bytes, mut written) = (zero, zero, 0);
            while !src.is_empty() {
                let read = src.len().min(64);
                written = dst.len().min(48);
                let text = _mm512_maskz_loadu_epi8(first_lanes(read), src.as_ptr().cast());
                let values = _mm512_maskz_permutex2var_epi8(first_lanes(read), low, text, high);
                seen = _mm512_or_si512(seen, _mm512_or_si512(text, values));
                let groups = _mm512_madd_epi16(_mm512_maddubs_epi16(values, pairs), quads);
                bytes = _mm512_permutexvar_epi8(pack, groups);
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
