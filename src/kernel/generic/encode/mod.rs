//! The encoding loops, and what they need of a backend.

mod lines;
mod plain;

pub(in crate::kernel) use lines::{LineWriter, Wrapped};
pub(in crate::kernel) use plain::plain;

use super::Vector;
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output};

/// How far past its input `Encode::encode_inner` may read.
pub(in crate::kernel) const MARGIN: usize = 4;

/// Turns `LEN / 4 * 3` bytes into a vector of symbols.
pub(in crate::kernel) trait Encode: Sized {
    type Vector: Vector;

    /// The scalar routine for the same bit order.
    const SCALAR: EncodeFn;
    /// How far before its input `encode_inner` may read: at most `MARGIN`.
    const MARGIN_BEFORE: usize;

    /// # Safety
    /// The CPU runs this backend, and `scheme` has this encoder's shape.
    unsafe fn new(scheme: &EncodeScheme) -> Self;

    /// The symbols for the first three bytes of each word. The last word ends with a group that lacks
    /// `cut` bytes, and gets the last four symbols of all.
    fn encode_words(&self, words: [u32; 4], cut: usize) -> [u32; 4];

    /// Encodes the last `LEN / 4` groups, or all if they are fewer, but writes no pad.
    ///
    /// # Safety
    /// The lengths are those of an `EncodeFn`, and `src` has at least `SHORTEST` bytes.
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output);

    /// # Safety
    /// One vector's bytes at `src` are readable, and its symbols at `dst` writable.
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8);

    /// A cheaper `encode_exact`.
    ///
    /// # Safety
    /// As for `encode_exact`, and `MARGIN_BEFORE` bytes before the input and `MARGIN` after it are
    /// readable.
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8);

    /// # Safety
    /// As for `encode_inner` on four vectors in a row.
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8);
}
