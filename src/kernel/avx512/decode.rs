//! Decoding: `vpermi2b`, `vpternlogd`, `vpmaddubsw`, `vpmaddwd`, `vpermb`.

use super::isa::*;
use super::{Avx512, Register, first_lanes, register};
use crate::kernel::vector::decode::load_four;
use crate::kernel::vector::{Decode, Vector};
use crate::kernel::{Output, Scheme, bytes_in, cache};
use crate::options::BitOrder;

/// The input length from which checking four vectors at once pays for its set-up.
pub(super) const LONG: usize = 512;

/// The `vpternlogd` table for `a | b | c`.
const ANY_OF_THREE: i32 = 0xFE;

/// By bit order: the weights that join sextets in pairs, then pairs in groups.
const WEIGHTS: &[[i32; 2]; 2] =
    &[[(64 | 1 << 8) * 0x1_0001, 4096 | 1 << 16], [(1 | 64 << 8) * 0x1_0001, 1 | 4096 << 16]];

/// By bit order: the lanes of two merged vectors that hold output from its byte 0, 16 and 32 on.
const PACK: &[[Register; 3]; 2] = &[pack(BitOrder::Msb), pack(BitOrder::Lsb)];

const fn pack(order: BitOrder) -> [Register; 3] {
    const fn from(order: BitOrder, first: usize) -> Register {
        register!(|lane| {
            let (group, byte) = ((first + lane) / 3, (first + lane) % 3);
            match order {
                BitOrder::Msb => 4 * group + 2 - byte,
                BitOrder::Lsb => 4 * group + byte,
            }
        })
    }
    [from(order, 0), from(order, 16), from(order, 32)]
}

pub(super) struct Decoder {
    low: __m512i,
    high: __m512i,
    weights: [__m512i; 2],
    pack: [__m512i; 3],
}

impl Decoder {
    /// # Safety
    /// The CPU runs this backend.
    #[inline(always)]
    unsafe fn load(scheme: &Scheme) -> Self {
        let values = scheme.alphabet.values().as_ptr();
        let (weights, pack) =
            (&WEIGHTS[scheme.bit_order as usize], &PACK[scheme.bit_order as usize]);
        // SAFETY: the caller vouches for the CPU, and these are 128 of the table's 256 bytes.
        unsafe {
            Self {
                low: Avx512::load(values).0,
                high: Avx512::load(values.add(64)).0,
                weights: [_mm512_set1_epi32(weights[0]), _mm512_set1_epi32(weights[1])],
                pack: [pack[0].load(), pack[1].load(), pack[2].load()],
            }
        }
    }

    /// Symbols to values. A byte is a symbol if neither it nor its value has the sign bit set.
    #[inline(always)]
    fn translate(&self, text: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutex2var_epi8(self.low, text, self.high) }
    }

    /// The values of four vectors, if they are all symbols.
    #[inline(always)]
    fn translate_four(&self, [a, b, c, d]: [Avx512; 4]) -> Option<[__m512i; 4]> {
        let values =
            [self.translate(a.0), self.translate(b.0), self.translate(c.0), self.translate(d.0)];
        // SAFETY: `self` proves the CPU.
        let signs = unsafe {
            let front = _mm512_ternarylogic_epi32::<ANY_OF_THREE>(a.0, b.0, c.0);
            let back = _mm512_ternarylogic_epi32::<ANY_OF_THREE>(d.0, values[0], values[1]);
            _mm512_ternarylogic_epi32::<ANY_OF_THREE>(
                front,
                back,
                _mm512_or_si512(values[2], values[3]),
            )
        };
        (Avx512(signs).sign_bits() == 0).then_some(values)
    }

    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to `[ccdddddd bbbbcccc aaaaaabb 00000000]`
    #[inline(always)]
    fn merge_sextets(&self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_madd_epi16(_mm512_maddubs_epi16(values, self.weights[0]), self.weights[1]) }
    }

    /// The 48 bytes for `values`, then 16 of no use.
    #[inline(always)]
    fn pack(&self, values: __m512i) -> __m512i {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_permutexvar_epi8(self.pack[0], self.merge_sextets(values)) }
    }

    /// Decodes from symbol `read`, where a group starts, as `Backend::decode` does.
    ///
    /// # Safety
    /// The lengths are those of `Backend::decode`, and `read` is at most `src.len()`.
    #[inline(always)]
    unsafe fn finish(&self, src: &[u8], dst: &mut Output, mut read: usize) -> usize {
        let (from, mut to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: no load takes a lane past the end of `src`, and each store takes only the bytes
        // of the symbols just loaded, for which `dst` has room.
        unsafe {
            to = to.add(read / 4 * 3);
            let mut left = src.len() - read;
            while left > 64 {
                if !self.decode_one(Avx512::load(from.add(read)), to) {
                    left = 64;
                    break;
                }
                (read, left, to) = (read + 64, left - 64, to.add(48));
            }
            let lanes = first_lanes(left);
            let text = _mm512_maskz_loadu_epi8(lanes, from.add(read).cast());
            let values = _mm512_maskz_permutex2var_epi8(lanes, self.low, text, self.high);
            let strangers = Avx512(_mm512_or_si512(text, values)).sign_bits();
            if strangers != 0 {
                crate::kernel::unlikely();
                left = strangers.trailing_zeros() as usize / 4 * 4;
            }
            _mm512_mask_storeu_epi8(to.cast(), first_lanes(bytes_in(left)), self.pack(values));
            read + left
        }
    }

    /// Decodes past the cache, with two-source permutes that turn four vectors into three full
    /// stores. Returns the symbol it stopped at.
    ///
    /// # Safety
    /// The lengths are those of `Backend::decode`, and `src` has at least `LONG` bytes.
    #[inline(always)]
    unsafe fn bypass_cache(&self, src: &[u8], dst: &mut Output) -> usize {
        let head = cache::groups_to_line(dst) * 4;
        // SAFETY: `head` is below 256 and aligns the output. The loop's condition covers the loads,
        // `dst` has room for their bytes, and the fence follows the bypassing stores.
        unsafe {
            let mut read = self.finish(&src[..head], dst, 0);
            if read < head {
                return read;
            }
            let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
            while read + 4 * 64 <= src.len() {
                let Some(values) = self.translate_four(load_four(from.add(read))) else {
                    break;
                };
                for index in 0..3 {
                    let (front, back) =
                        (self.merge_sextets(values[index]), self.merge_sextets(values[index + 1]));
                    let bytes = _mm512_permutex2var_epi8(front, self.pack[index], back);
                    _mm512_stream_si512(to.add(read / 4 * 3 + 64 * index).cast(), bytes);
                }
                read += 4 * 64;
            }
            cache::fence();
            read
        }
    }
}

impl Decode for Decoder {
    type Vector = Avx512;

    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Option<Self> {
        // SAFETY: passed on from the caller.
        Some(unsafe { Self::load(scheme) })
    }

    #[inline(always)]
    unsafe fn decode_one(&self, text: Avx512, dst: *mut u8) -> bool {
        let values = self.translate(text.0);
        // SAFETY: `self` proves the CPU, and the caller vouches for 48 bytes.
        unsafe {
            if Avx512(_mm512_or_si512(text.0, values)).sign_bits() != 0 {
                return false;
            }
            _mm512_mask_storeu_epi8(dst.cast(), first_lanes(48), self.pack(values));
        }
        true
    }

    #[inline(always)]
    unsafe fn decode_four(&self, text: [Avx512; 4], dst: *mut u8) -> bool {
        let Some([a, b, c, d]) = self.translate_four(text) else {
            return false;
        };
        // SAFETY: each store's excess falls where the next one writes, and the last has none.
        unsafe {
            _mm512_storeu_si512(dst.cast(), self.pack(a));
            _mm512_storeu_si512(dst.add(48).cast(), self.pack(b));
            _mm512_storeu_si512(dst.add(2 * 48).cast(), self.pack(c));
            _mm512_mask_storeu_epi8(dst.add(3 * 48).cast(), first_lanes(48), self.pack(d));
        }
        true
    }
}

/// # Safety
/// The CPU runs this backend, and the lengths are those of `Backend::decode`.
#[inline(always)]
pub(super) unsafe fn short(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
    // SAFETY: passed on from the caller.
    unsafe { Decoder::load(scheme).finish(src, dst, 0) }
}

/// # Safety
/// As for `short`, and `src` has at least `LONG` bytes.
#[inline(always)]
pub(super) unsafe fn long(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
    // SAFETY: the loop's condition covers the loads, and `dst` has room for their bytes. The rest
    // is passed on from the caller.
    unsafe {
        let decoder = Decoder::load(scheme);
        let mut read = 0;
        if cache::is_exceeded_by(src.len() + bytes_in(src.len())) {
            read = decoder.bypass_cache(src, dst);
        }
        let (from, mut to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>().add(read / 4 * 3));
        while read + 4 * 64 < src.len() && decoder.decode_four(load_four(from.add(read)), to) {
            (read, to) = (read + 4 * 64, to.add(4 * 48));
        }
        decoder.finish(src, dst, read)
    }
}
