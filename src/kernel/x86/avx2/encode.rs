//! Where AVX2 encodes faster than the shared loops do.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::{Avx2, bypass};
use crate::kernel::arch::cache;
use crate::kernel::contract::{EncodeFn, EncodeScheme, MIME_WIDTH, Output, PlainEncoder};
use crate::kernel::generic::Vector;
use crate::kernel::generic::encode::{LineWriter, MARGIN, plain};
use crate::kernel::generic::loops::EncodeLoops;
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
            // SAFETY: `self` proves the CPU. The loads run from 4 bytes before the first line, within
            // the full line that was just passed, to 3 bytes past the second. The stores end 80 bytes
            // into the second line: by `LineWriter`'s invariant, that line has room for 76 symbols, an
            // ending and more than `MARGIN` characters.
            unsafe {
                let (first, second) = (text.from, text.from.add(LINE_BYTES));
                let (to, next) = (text.to, text.to.add(MIME_WIDTH + text.gap));

                let spread = const { &Self::spread(Avx2::<BLEND>::INNER_SKEW) }.load();
                let mut starts = [spread; 4];
                let sources = [first, first.add(24), second, second.add(24)];
                for (start, from) in starts.iter_mut().zip(sources) {
                    *start = self.symbols(Avx2::load_groups_inner(from), spread);
                }
                let ends = Avx2::load_blocks(first.add(44), second.add(44));
                let ends = self.symbols(ends, const { &Self::spread([4; 2]) }.load());
                let ending = _mm256_set1_epi32(u16::from_le_bytes(text.ending).into());
                let ends = _mm256_blend_epi32::<0x88>(ends.0, ending);

                // The ends go first, so that the second line overwrites what follows the first ending.
                _mm256_storeu2_m128i(next.add(64).cast(), to.add(64).cast(), ends);
                for (start, to) in starts.into_iter().zip([to, to.add(32), next, next.add(32)]) {
                    start.store(to);
                }
                text.pass(2, MIME_WIDTH);
            }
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
    unsafe {
        let plain = PlainEncoder::new(scheme, plain::<E>());
        if cache::is_exceeded_by(src.len() + dst.len()) {
            bypass::encode(plain, src, dst);
        } else {
            // The cache's size is known now, so the input does not come back here.
            plain.encode(src, dst);
        }
    }
}
