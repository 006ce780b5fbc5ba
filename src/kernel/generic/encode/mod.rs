//! The encoding loops, and what they need of a backend.

mod lines;
mod plain;

use super::Vector;
use crate::kernel::routines::Encoders;
use crate::kernel::{EncodeScheme, Output};
use crate::options::BitOrder;

/// How far outside its input `Encode::encode_inner` may read.
pub(in crate::kernel) const MARGIN: usize = 4;

/// The routines of `E`. Lines of `WIDTH`, unless that is 0, get a loop of their own.
pub(in crate::kernel) const fn routines<E: Encode, const WIDTH: usize>() -> Encoders {
    Encoders {
        encode: E::Vector::enter::<plain::Short<E>>,
        encode_lines: E::Vector::enter::<lines::Wrapped<E, WIDTH>>,
    }
}

/// Turns `LEN / 4 * 3` bytes into a vector of symbols.
pub(in crate::kernel) trait Encode: Sized {
    type Vector: Vector;
    /// The same with 16 lanes, which is cheaper for `encode_words`.
    type Small: Encode;

    const ORDER: BitOrder;
    /// Whether so many programs run it that the last few percent of speed are worth their bytes.
    const IS_COMMON: bool;
    /// Whether `encode_words` is.
    const TAKES_WORDS: bool;

    /// # Safety
    /// The CPU runs this backend, and `scheme` has this encoder's shape.
    unsafe fn new(scheme: &EncodeScheme) -> Self;

    /// The symbols for the first three bytes of each word. The last word ends with a group that lacks
    /// `cut` bytes, and gets the last four symbols of all.
    fn encode_words(&self, words: [u32; 4], cut: usize) -> [u32; 4];

    /// Encodes the last `LEN / 4` groups, or all if they are fewer, but writes no pad.
    ///
    /// # Safety
    /// The lengths are those of `EncodeScheme::encode`, and `src` has at least `SHORTEST` bytes.
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output);

    /// # Safety
    /// One vector's bytes at `src` are readable, and its symbols at `dst` writable.
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8);

    /// A cheaper `encode_exact`.
    ///
    /// # Safety
    /// As for `encode_exact`, and `MARGIN` more bytes after the input are readable. With more than
    /// 16 lanes, so are as many before it.
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8);

    /// Encodes two lines of PEM's or MIME's width, each with an `ending` of `gap` bytes. Only for
    /// vectors of 32 lanes.
    ///
    /// # Safety
    /// The lines' bytes at `src` are readable, with `MARGIN` more on either side. Their text at `dst`
    /// is writable, with three more bytes, which become anything.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_two_lines<const WIDTH: usize>(
        &self,
        _src: *const u8,
        _dst: *mut u8,
        _ending: [u8; 2],
        _gap: usize,
    ) {
        unreachable!()
    }

    /// # Safety
    /// As for `encode_inner` on four vectors in a row.
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8);
}
