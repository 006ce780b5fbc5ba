//! Where AVX2 encodes faster than the shared loops do.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::{Avx2, bypass};
use crate::kernel::arch::cache;
use crate::kernel::contract::{EncodeFn, EncodeScheme, MIME_WIDTH, Output, PlainEncoder};
use crate::kernel::generic::Vector;
use crate::kernel::generic::encode::{EncodeLoops, LineWriter, MARGIN, plain};
use crate::kernel::generic::shuffle::{Encoder, Narrow};

const LINE_BYTES: usize = MIME_WIDTH / 4 * 3;

impl<const BLEND: bool, const SHAPE: u8, const MSB: bool> EncodeLoops
    for Encoder<Avx2<BLEND>, SHAPE, MSB>
{
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn for_long_input(total: usize) -> Option<EncodeFn> {
        if cache::may_be_exceeded_by(total) { Some(past_cache::<Self>) } else { None }
    }

    /// Two lines are four vectors, and a fifth for the last twelve symbols and the ending of each.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn more_mime_lines(&self, text: &mut LineWriter) {
        while text.left >= 2 * LINE_BYTES + MARGIN {
            let (first, second) = (text.from, text.from.wrapping_add(LINE_BYTES));
            let (to, next) = (text.to, text.to.wrapping_add(MIME_WIDTH + text.gap));
            debug_assert!(text.bounds.can_read(first.wrapping_sub(MARGIN), MARGIN));
            debug_assert!(text.bounds.can_read(second, 44 + 16));
            debug_assert!(text.bounds.can_write(next, 64 + 16));

            // SAFETY: `self` proves the CPU.
            let spread = unsafe { const { &Self::spread(Avx2::<BLEND>::INNER_SKEW) }.load() };
            let mut starts = [spread; 4];
            let sources = [first, first.wrapping_add(24), second, second.wrapping_add(24)];
            for (start, from) in starts.iter_mut().zip(sources) {
                // SAFETY: each is within a line. The line just passed is the margin before the first.
                *start = self.symbols(unsafe { Avx2::load_groups_inner(from) }, spread);
            }
            // SAFETY: each block ends 3 bytes past its line, and the margin follows the second line.
            let ends = unsafe { Avx2::load_blocks(first.add(44), second.add(44)) };
            // SAFETY: `self` proves the CPU.
            let ends = unsafe {
                let symbols = self.symbols(ends, const { &Self::spread([4; 2]) }.load());
                let ending = _mm256_set1_epi32(u16::from_le_bytes(text.ending).into());
                _mm256_blend_epi32::<0x88>(symbols.0, ending)
            };

            // The ends go first, so that the second line overwrites what follows the first ending.
            // SAFETY: each block ends 4 bytes past its line's symbols. The margin's text follows the
            // second line, so there is room.
            unsafe { _mm256_storeu2_m128i(next.add(64).cast(), to.add(64).cast(), ends) };
            let places = [to, to.wrapping_add(32), next, next.wrapping_add(32)];
            for (start, to) in starts.into_iter().zip(places) {
                // SAFETY: each is within a line.
                unsafe { start.store(to) };
            }
            // SAFETY: the margin follows both lines.
            unsafe { text.pass(2, MIME_WIDTH) };
        }
    }
}

/// An `EncodeFn` that bypasses the cache, if the input and its text cannot stay there.
///
/// # Safety
/// As that type says, and the CPU has AVX2.
#[inline(never)]
unsafe fn past_cache<E: EncodeLoops>(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
    // SAFETY: passed on from the caller.
    let plain = unsafe { PlainEncoder::new(scheme, plain::<E>()) };
    if cache::is_exceeded_by(src.len() + dst.len()) {
        // SAFETY: the caller vouches for AVX2.
        unsafe { bypass::encode(plain, src, dst) };
    } else {
        // The cache's size is known now, so the plain routine does not hand the input back.
        plain.encode(src, dst);
    }
}
