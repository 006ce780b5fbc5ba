//! The general loop, which takes ignored bytes anywhere: the paper's decoder with `vpcompressb` in the
//! middle.
//!
//! Each vector is translated to values, and those of its symbols are moved to its front. Blocks of four
//! vectors are then gathered side by side in a buffer on the stack, the stage, and packed from there.
//! The last few vectors are joined in a register instead, since a load would have to wait for the
//! stores before it. That gains 50% at 100 B, but is half as fast over a long text.

use super::steps::Decoder;
use super::vectors::{BYTE_LANES, load};
use crate::kernel::arch::avx512::isa::*;
use crate::kernel::arch::avx512::{Avx512, Masks, Register, register};
use crate::kernel::contract::{DecodeScheme, Output, Tally, bytes_in, symbols_fitting};
use crate::kernel::generic::bounds::{readable, writable};
use crate::kernel::generic::{Routine, Vector, decode::Decode};
use core::mem::MaybeUninit;

/// What the table gives for an ignored byte. No value has this bit, nor has the mark of an invalid byte.
const IGNORED: i8 = 0x40;
const BLOCK: usize = 4 * 64;
/// How many values are packed at a time. More would take more stack than a call with too small an
/// output may use.
const BATCH: usize = 4 * BLOCK;

/// From byte `64 - n` on: the indexes that rotate a vector up by `n` lanes.
static ROTATIONS: [Register; 2] = [register!(|lane| lane), register!(|lane| lane)];

/// Room for a batch, and for the block that completes it.
#[repr(align(64))]
struct Stage([MaybeUninit<u8>; BATCH + BLOCK]);

/// A `GatherFn`.
pub(super) struct Gather;

impl Routine for Gather {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> Tally {
        // SAFETY: the caller vouches for the CPU.
        let mut gathering = unsafe { Gathering::new(scheme, src, dst) };
        if src.len() >= BLOCK {
            gathering.blocks();
        }
        gathering.last_block();
        gathering.finish()
    }
}

/// A value of this type proves that the CPU runs this backend.
//
// Invariants: `read` bytes of `src` are done, and `written` of `dst`. The first `held` lanes of
// `pending`, under 64, are the values that follow. `dst` has room for the bytes of those and `wanted`
// more.
struct Gathering<'a> {
    /// Its table gives `IGNORED` for ignored bytes.
    decoder: Decoder,
    /// Whether the bytes past ASCII, which the table does not cover, are ignored too.
    ignores_all_others: bool,
    src: &'a [u8],
    dst: &'a mut Output,
    read: usize,
    written: usize,
    pending: __m512i,
    held: usize,
    wanted: usize,
}

impl<'a> Gathering<'a> {
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme, src: &'a [u8], dst: &'a mut Output) -> Self {
        // SAFETY: passed on from the caller.
        let (decoder, pending) = unsafe { (Decoder::new(scheme), _mm512_set1_epi8(0)) };
        let decoder = decoder.with_mark(IGNORED, u128::from_le_bytes(scheme.ignored.bits));
        let (ignores_all_others, wanted) = (scheme.ignored.is_inverted, symbols_fitting(dst.len()));
        Self {
            decoder,
            ignores_all_others,
            src,
            dst,
            read: 0,
            written: 0,
            pending,
            held: 0,
            wanted,
        }
    }

    /// `text`, with a line feed for each ignored byte past ASCII.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn within_table(&self, text: Avx512) -> Avx512 {
        if !self.ignores_all_others {
            return text;
        }
        // SAFETY: `self` proves the CPU.
        Avx512(unsafe { _mm512_mask_blend_epi8(text.sign_bits(), text.0, _mm512_set1_epi8(10)) })
    }

    /// The mask of the `values` that are not `IGNORED`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn kept(&self, values: __m512i) -> u64 {
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_testn_epi8_mask(values, _mm512_set1_epi8(IGNORED)) }
    }

    /// Moves the lanes in `keep` to the front.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn compress(&self, keep: u64, values: __m512i) -> __m512i {
        // Compressing straight to memory is microcoded on Zen 4, so this goes through a register.
        // It merges, since Bochs 2.7 gets the zeroing form wrong when every lane is kept.
        // SAFETY: `self` proves the CPU.
        unsafe { _mm512_mask_compress_epi8(values, keep, values) }
    }

    /// Takes whole blocks from the start of the text, up to one that has an invalid byte, no symbol, or
    /// more symbols than are wanted.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn blocks(&mut self) {
        debug_assert!(self.held == 0);
        let Stage(stage) = &mut Stage([const { MaybeUninit::uninit() }; _]);
        let mut staged = 0;
        while self.read + BLOCK <= self.src.len() {
            // SAFETY: the block lies within `src`, and `staged` is below `BATCH`.
            let kept = unsafe {
                self.stage_block(
                    readable(self.src, self.read, BLOCK),
                    writable(stage, staged, BLOCK),
                )
            };
            if kept == 0 || kept > self.wanted {
                break;
            }
            (self.read, self.wanted, staged) =
                (self.read + BLOCK, self.wanted - kept, staged + kept);
            if staged >= BATCH {
                // SAFETY: the stage starts with so many values, which were wanted.
                unsafe { self.pack_blocks(&stage[..BATCH]) };
                stage.copy_within(BATCH.., 0);
                staged -= BATCH;
            }
        }

        let (whole, mut packed) = (staged / 64 * 64, staged / BLOCK * BLOCK);
        // SAFETY: the stage starts with `staged` values, which were wanted. The mask takes only those.
        unsafe {
            self.pack_blocks(stage.get_unchecked(..packed));
            while packed < whole {
                self.pack(Avx512::load(stage.as_ptr().add(packed).cast()).0, 64);
                packed += 64;
            }
            self.held = staged % 64;
            self.pending = _mm512_maskz_loadu_epi8(
                Masks::FIRST.get(self.held),
                stage.as_ptr().add(whole).cast(),
            );
        }
    }

    /// Stores the values of the symbols in a block side by side, and returns their number. If a byte is
    /// neither a symbol nor ignored, it returns 0.
    ///
    /// # Safety
    /// A block at `src` is readable, and one at `dst` writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn stage_block(&self, src: *const u8, dst: *mut u8) -> usize {
        // SAFETY: `self` proves the CPU, and the caller vouches for `src`.
        let mut text = unsafe { load::<4>(src) };
        for vector in &mut text {
            *vector = self.within_table(*vector);
        }
        let Some(block) = self.decoder.translate_all(text) else { return 0 };
        let mut kept = 0;
        for values in block {
            let keep = self.kept(values);
            // SAFETY: each vector before this one kept 64 bytes at most.
            unsafe { Avx512(self.compress(keep, values)).store(dst.add(kept)) };
            kept += keep.count_ones() as usize;
        }
        kept
    }

    /// Takes what there is of the next block, up to an invalid byte or the last symbol wanted.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn last_block(&mut self) {
        let mut end = self.src.len().min(self.read + BLOCK);
        while self.read < end {
            let mut len = (end - self.read).min(64);
            // SAFETY: `len` is at most 64, and the mask takes only bytes before `end`.
            let (lanes, text) = unsafe {
                let (lanes, at) = (Masks::FIRST.get(len), readable(self.src, self.read, len));
                (lanes, self.within_table(Avx512(_mm512_maskz_loadu_epi8(lanes, at.cast()))).0)
            };
            let values = self.decoder.translate_lanes(lanes, text);
            let invalid = Avx512(self.decoder.signs(text, values)).sign_bits();
            let mut keep = self.kept(values) & lanes;
            if invalid != 0 || keep.count_ones() as usize > self.wanted {
                len = (invalid.trailing_zeros() as usize).min(self.wanted);
                (keep, end) = (keep & ((1 << len) - 1), self.read + len);
            }
            self.read += len;
            self.append(self.compress(keep, values), keep.count_ones() as usize);
        }
    }

    /// Adds the first `count` of `values`, which are wanted, to those pending.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn append(&mut self, values: __m512i, count: usize) {
        debug_assert!(self.held < 64 && count <= self.wanted.min(64));
        // The lanes that do not fit after those pending come round to the front.
        // SAFETY: `self` proves the CPU. `held` is below 64, so the load lies within `ROTATIONS`.
        let rotated = unsafe {
            let rotation = Avx512::load(ROTATIONS.as_ptr().cast::<u8>().add(64 - self.held));
            let rotated = _mm512_permutexvar_epi8(rotation.0, values);
            self.pending =
                _mm512_mask_blend_epi8(Masks::FIRST.get(self.held), rotated, self.pending);
            rotated
        };
        (self.held, self.wanted) = (self.held + count, self.wanted - count);
        if self.held >= 64 {
            // SAFETY: these 64 values were wanted.
            unsafe { self.pack(self.pending, 64) };
            (self.pending, self.held) = (rotated, self.held - 64);
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn finish(mut self) -> Tally {
        let symbols = self.written / 3 * 4 + self.held;
        // SAFETY: `self` proves the CPU, and the values pending were wanted. The other lanes are cleared,
        // since a mark there would spill into the last byte.
        unsafe {
            let lanes = Masks::FIRST.get(self.held);
            self.pack(_mm512_mask_blend_epi8(lanes, _mm512_set1_epi8(0), self.pending), self.held);
        }
        Tally { read: self.read, symbols }
    }

    /// Writes the bytes for the first `count` of `values`.
    ///
    /// # Safety
    /// `count` is at most 64, and `dst` has room for those bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pack(&mut self, values: __m512i, count: usize) {
        let bytes = self.decoder.pack(self.decoder.merge_sextets(values));
        // SAFETY: the mask takes the bytes that the caller vouches for.
        unsafe {
            let to = writable(self.dst, self.written, bytes_in(count));
            _mm512_mask_storeu_epi8(to.cast(), BYTE_LANES.get(count), bytes);
        }
        self.written += bytes_in(count);
    }

    /// Writes the bytes for `values`, which are whole blocks.
    ///
    /// # Safety
    /// `values` are initialised, and `dst` has room for their bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn pack_blocks(&mut self, values: &Output) {
        for block in values.as_chunks::<BLOCK>().0 {
            // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
            unsafe {
                let [a, b, c, d] = load(block.as_ptr().cast());
                let to = writable(self.dst, self.written, bytes_in(BLOCK));
                self.decoder.store_fours::<false>(&[a.0, b.0, c.0, d.0], to);
            }
            self.written += bytes_in(BLOCK);
        }
    }
}
