//! The decoding loops, and what they need of a backend.

mod check;
mod gather;
mod lines;
mod plain;
mod spaced;
mod spliced;

use super::Vector;
use crate::kernel::routines::{Decoders, Skipping};
use crate::kernel::{DecodeScheme, Output};

/// The routines of a decoder without masks.
pub(in crate::kernel) const fn routines<D: DecodeLast>() -> Decoders {
    Decoders {
        decode: D::Vector::enter::<plain::Short<D>>,
        span: D::Vector::enter::<check::Span<D::Vector>>,
        skipping: skipping::<D>(),
    }
}

pub(in crate::kernel) const fn skipping<D: Decode>() -> Skipping {
    Skipping {
        decode_lines: D::Vector::enter::<lines::WholeLines<D>>,
        decode_spaced: spaced::decode::<D>,
        tally: D::Vector::enter::<check::Count<D::Vector>>,
    }
}

/// Turns vectors of symbols into bytes. Where one holds anything else, it writes nothing.
pub(in crate::kernel) trait Decode: Sized {
    type Vector: Vector;

    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &DecodeScheme) -> Self;

    /// # Safety
    /// `LEN / 4 * 3` bytes at `dst` are writable.
    unsafe fn decode_one(&self, text: Self::Vector, dst: *mut u8) -> bool;

    /// # Safety
    /// `LEN * 3` bytes at `dst` are writable.
    unsafe fn decode_four(&self, text: [Self::Vector; 4], dst: *mut u8) -> bool;

    /// `decode_four` for vectors that lie in a row, which a backend may load in another order.
    ///
    /// # Safety
    /// As for `decode_four`, and four vectors at `src` are readable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_four_at(&self, src: *const u8, dst: *mut u8) -> bool {
        // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
        unsafe { self.decode_four(load_four(src), dst) }
    }

    /// Whether it translates so quickly that unrolled loops, and loops for each kind of whitespace,
    /// are worth their bytes.
    const IS_QUICK: bool;

    /// The numbers of lines that `decode_mime_lines` takes, the greatest first, or 0.
    const MIME_LINES: [usize; 3] = [0; 3];

    /// Decodes so many `lines` of `MIME_WIDTH` symbols, with `gap` bytes between them. Where it
    /// fails, it may have written over the bytes of the groups before the stop.
    ///
    /// # Safety
    /// `lines` is one of `MIME_LINES`. They are readable, and their bytes at `dst` writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_mime_lines(
        &self,
        _lines: usize,
        _src: *const u8,
        _gap: usize,
        _dst: *mut u8,
    ) -> bool {
        false
    }
}

/// What the shared loop needs of a decoder to end without a mask.
pub(in crate::kernel) trait DecodeLast: Decode {
    /// The same with 16 lanes, which is cheaper for `decode_words`.
    type Small: DecodeLast;

    /// Whether so many programs run it that `decode_words` is worth its bytes.
    const TAKES_WORDS: bool;

    /// Whether `decode_and_load` beats `decode_four`.
    const RUNS_AHEAD: bool = false;

    /// `decode_four` for an output that is aligned to four. If it succeeds, it leaves the vectors at
    /// `next` in `text`.
    ///
    /// # Safety
    /// As for `decode_four`, and four vectors at `next` are readable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_and_load(
        &self,
        text: &mut [Self::Vector; 4],
        next: *const u8,
        dst: *mut u8,
    ) -> bool {
        // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
        unsafe { self.decode_four(core::mem::replace(text, load_four(next)), dst) }
    }

    /// For each word of four symbols, its three bytes and one more. The last word ends with a group
    /// that lacks `cut` symbols, and gets the last four bytes of all.
    fn decode_words(&self, words: [u32; 4], cut: usize) -> Option<[u32; 4]>;

    /// Decodes the last `LEN / 4` groups, or all if they are fewer.
    ///
    /// # Safety
    /// The lengths are those of `DecodeScheme::decode`, and `src` has at least `SHORTEST` bytes. `ONLY`
    /// says whether it has at most `LEN`.
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool;
}

/// # Safety
/// The CPU runs `V`'s backend, and four vectors at `src` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn load_four<V: Vector>(src: *const u8) -> [V; 4] {
    // SAFETY: passed on from the caller.
    unsafe {
        [
            V::load(src),
            V::load(src.add(V::LEN)),
            V::load(src.add(2 * V::LEN)),
            V::load(src.add(3 * V::LEN)),
        ]
    }
}
