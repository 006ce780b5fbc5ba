//! The general loop, which takes ignored bytes anywhere: the steps of Muła and Lemire's decoder, with
//! `vpcompressb` in the middle.
//!
//! Each vector is translated to values. Those of its symbols are gathered side by side in a buffer on the
//! stack, the stage, and packed into bytes from there.

use super::steps::Decoder;
use super::vectors::{BYTE_LANES, load};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks};
use crate::kernel::contract::{DecodeScheme, GatherFn, Output, Tally, bytes_in, symbols_fitting};
use crate::kernel::generic::bounds::{readable, writable};
use crate::kernel::generic::{Routine, Vector, decode::Decode};
use core::mem::MaybeUninit;

/// What the table gives for an ignored byte. No value has this bit, nor has the mark of an invalid byte.
const IGNORED: i8 = 0x40;
const BLOCK: usize = 4 * 64;

/// Room for a batch of values, and for the block that completes it.
#[repr(align(64))]
struct Stage<const BLOCKS: usize>([[MaybeUninit<u8>; BLOCK]; BLOCKS]);

/// A `GatherFn`.
///
/// # Safety
/// As that type says.
pub(super) unsafe fn gather(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> Tally {
    // Packing a batch has to wait for its last stores. A larger batch waits less often, and is a third
    // faster; past a page, the frame would need a probe. But a call whose output may be too small is
    // promised to need little stack.
    let routine: GatherFn = if bytes_in(src.len()) <= dst.len() {
        Avx512::enter::<Gather<14>>
    } else {
        Avx512::enter::<Gather<5>>
    };
    // SAFETY: passed on from the caller.
    unsafe { routine(scheme, src, dst, ()) }
}

/// A `GatherFn` with a stage of so many `BLOCKS`.
struct Gather<const BLOCKS: usize>;

impl<const BLOCKS: usize> Routine for Gather<BLOCKS> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> Tally {
        // SAFETY: the caller vouches for the CPU.
        let sieve = unsafe { Sieve::new(scheme) };
        let Stage(stage) = &mut Stage([const { [const { MaybeUninit::uninit() }; _] }; BLOCKS]);
        let (stage, batch) = (stage.as_flattened_mut(), (BLOCKS - 1) * BLOCK);
        // The stage starts with `held` values, and `packed` came before them. `dst` has room for the bytes
        // of all those and `wanted` more.
        let (mut read, mut held, mut packed) = (0, 0, 0);
        let mut wanted = symbols_fitting(dst.len());

        while read + BLOCK <= src.len()
            // SAFETY: the block lies within `src`, and `held` is below a batch.
            && let Some(kept @ 1..) = unsafe {
                sieve.sift::<4>(readable(src, read, BLOCK), writable(stage, held, BLOCK))
            }
            && kept <= wanted
        {
            (read, held, wanted) = (read + BLOCK, held + kept, wanted - kept);
            if held >= batch {
                let bytes = bytes_in(batch);
                // SAFETY: the stage starts with a batch of values, whose bytes have room.
                unsafe { sieve.pack(stage, batch, writable(dst, packed / 4 * 3, bytes)) };
                stage.copy_within(batch.., 0);
                (held, packed) = (held - batch, packed + batch);
            }
        }

        // The block that ended the loop, or what there is of it: up to three whole vectors, then a part.
        for _ in 0..3 {
            if read + 64 < src.len()
                // SAFETY: the vector lies within `src`, and this loop adds less than a block to `held`.
                && let Some(kept) = unsafe {
                    sieve.sift::<1>(readable(src, read, 64), writable(stage, held, 64))
                }
                && kept <= wanted
            {
                (read, held, wanted) = (read + 64, held + kept, wanted - kept);
            } else {
                break;
            }
        }
        // SAFETY: `read` is within `src`, and `held` is three vectors past a batch at most.
        let last = unsafe {
            sieve.sift_last(src.get_unchecked(read..), writable(stage, held, 64), wanted)
        };
        held += last.symbols;
        // SAFETY: the stage starts with `held` values, whose bytes have room.
        unsafe { sieve.pack(stage, held, writable(dst, packed / 4 * 3, bytes_in(held))) };
        Tally { read: read + last.read, symbols: packed + held }
    }
}

/// Lets the values of symbols through, drops ignored bytes, and finds those that are neither.
///
/// A value of this type proves that the CPU runs this backend.
struct Sieve {
    /// Its table gives `IGNORED` for ignored bytes.
    decoder: Decoder,
    /// Whether the bytes past ASCII, which the table does not cover, are ignored too.
    ignores_all_others: bool,
}

impl Sieve {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        let decoder = unsafe { Decoder::new(scheme) }.with_mark(IGNORED, scheme.ignored.bits);
        Self { decoder, ignores_all_others: scheme.ignored.is_inverted }
    }

    /// `text`, with a line feed for each ignored byte past ASCII.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn within_table<const N: usize>(&self, mut text: [Avx512; N]) -> [Avx512; N] {
        if self.ignores_all_others {
            for vector in &mut text {
                let others = vector.sign_bits();
                // SAFETY: `self` proves the CPU.
                vector.0 = unsafe {
                    _mm512_mask_blend_epi8(others, vector.0, _mm512_set1_epi8(b'\n' as i8))
                };
            }
        }
        text
    }

    /// The mask of the `values` that are not `IGNORED`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn kept(&self, values: __m512i) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_testn_epi8_mask(values, _mm512_set1_epi8(IGNORED)) }
    }

    /// Stores the lanes in `keep` side by side, and returns their number.
    ///
    /// # Safety
    /// A vector at `dst` is writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store(&self, keep: u64, values: __m512i, dst: *mut u8) -> usize {
        // Compressing straight to memory is microcoded on Zen 4, so this goes through a register.
        // It merges, since Bochs 2.7 gets the zeroing form wrong when every lane is kept.
        // SAFETY: `self` proves the CPU, and the caller vouches for `dst`.
        unsafe { Avx512(_mm512_mask_compress_epi8(values, keep, values)).store(dst) };
        keep.count_ones() as usize
    }

    /// Stores the values of the symbols in `N` vectors side by side, and returns their number, unless a
    /// byte is neither a symbol nor ignored.
    ///
    /// # Safety
    /// `N` vectors at `src` are readable, and as many at `dst` writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn sift<const N: usize>(&self, src: *const u8, dst: *mut u8) -> Option<usize> {
        // SAFETY: `self` proves the CPU, and the caller vouches for `src`.
        let text = unsafe { load::<N>(src) };
        let mut kept = 0;
        for values in self.decoder.translate_all(self.within_table(text))? {
            // SAFETY: each vector before this one kept 64 bytes at most.
            kept += unsafe { self.store(self.kept(values), values, dst.add(kept)) };
        }
        Some(kept)
    }

    /// `sift` for what there is of one vector, up to an invalid byte or the last symbol `wanted`.
    ///
    /// # Safety
    /// A vector at `dst` is writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn sift_last(&self, src: &[u8], dst: *mut u8, wanted: usize) -> Tally {
        let mut read = src.len().min(64);
        // SAFETY: `self` proves the CPU, and the mask takes only bytes of `src`.
        let (lanes, text) = unsafe {
            let lanes = Masks::FIRST.get(read);
            (lanes, Avx512(_mm512_maskz_loadu_epi8(lanes, src.as_ptr().cast())))
        };
        let [Avx512(text)] = self.within_table([text]);
        let values = self.decoder.translate_lanes(lanes, text);
        let invalid = Avx512(self.decoder.signs(text, values)).sign_bits();
        let mut keep = self.kept(values) & lanes;
        if invalid != 0 || keep.count_ones() as usize > wanted {
            read = (invalid.trailing_zeros() as usize).min(wanted);
            keep &= (1 << read) - 1;
        }
        // SAFETY: passed on from the caller.
        Tally { read, symbols: unsafe { self.store(keep, values, dst) } }
    }

    /// Writes the bytes for the first `count` values of `stage`.
    ///
    /// # Safety
    /// Those are initialised, and their bytes at `dst` writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pack(&self, stage: &Output, count: usize, dst: *mut u8) {
        debug_assert!(count <= stage.len());
        let (mut from, mut left, mut to) = (stage.as_ptr().cast::<u8>(), count, dst);
        while left >= BLOCK {
            // SAFETY: the block is among the `left` values at `from`, whose bytes have room at `to`.
            unsafe {
                let [a, b, c, d] = load(from);
                self.decoder.store_fours::<false>(&[a.0, b.0, c.0, d.0], to);
                (from, left, to) = (from.add(BLOCK), left - BLOCK, to.add(bytes_in(BLOCK)));
            }
        }
        // A bound lets this unroll.
        for _ in 0..3 {
            if left <= 64 {
                break;
            }
            // SAFETY: the same holds for this vector.
            unsafe {
                self.pack_one(Avx512::load(from).0, 64, to);
                (from, left, to) = (from.add(64), left - 64, to.add(48));
            }
        }
        // SAFETY: the mask takes only the values that are left.
        unsafe {
            self.pack_one(_mm512_maskz_loadu_epi8(Masks::FIRST.get(left), from.cast()), left, to);
        }
    }

    /// Writes the bytes for the first `count` of `values`.
    ///
    /// # Safety
    /// `count` is at most 64, and those bytes at `dst` are writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pack_one(&self, values: __m512i, count: usize, dst: *mut u8) {
        let bytes = self.decoder.pack(self.decoder.merge_sextets(values));
        // SAFETY: the mask takes the bytes that the caller vouches for.
        unsafe { _mm512_mask_storeu_epi8(dst.cast(), BYTE_LANES.get(count), bytes) }
    }
}
