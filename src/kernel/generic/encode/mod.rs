//! The encoding loops, and what they need of a backend.

mod lines;
mod plain;
mod steps;

pub(in crate::kernel) use lines::LineWriter;
pub(in crate::kernel) use plain::plain;

use super::Vector;
use crate::kernel::contract::{EncodeFn, EncodeScheme, Encoders, Lines, Output, groups_of};
use lines::Wrapped;

/// How far past its input `Encode::encode_inner` may read.
pub(in crate::kernel) const MARGIN: usize = 4;

/// Whether the arguments of an `EncodeLinesFn` are as that type needs them.
#[inline]
pub(in crate::kernel) fn is_wrapped_text(src: &[u8], dst: &Output, lines: &Lines) -> bool {
    let groups = groups_of::<3>(src.len());
    let fills = |symbols| lines.first < symbols && lines.text_len(symbols) == Some(dst.len());
    lines.first <= lines.width && (fills(groups * 4) || fills(src.len() + groups))
}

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

    /// Encodes four groups, one to a word. The first three words each start with their group.
    ///
    /// The last word is the input's last four bytes, and so ends with its group, which is `cut` bytes
    /// short of three. Its result is likewise the text's last four symbols.
    fn encode_words(&self, words: [u32; 4], cut: usize) -> [u32; 4];

    /// Encodes the last `LEN / 4` groups, or all if they are fewer, but writes no pad.
    ///
    /// # Safety
    /// The lengths are those of an `EncodeFn`, and `src` has at least `SHORTEST` bytes.
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output);

    /// Encodes one vector, and reads no other byte.
    ///
    /// # Safety
    /// One vector's bytes at `src` are readable, and its symbols at `dst` writable.
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8);

    /// Encodes one vector with a cheaper load, which also reads a few bytes around it.
    ///
    /// # Safety
    /// As for `encode_exact`, and `MARGIN_BEFORE` bytes before the input and `MARGIN` after it are
    /// readable.
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8);

    /// Encodes four vectors.
    ///
    /// # Safety
    /// As for `encode_inner` on four vectors in a row.
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8);
}

/// The two places where a backend may put a loop of its own into the shared ones.
///
/// The gains are for an AMD Zen 3.
pub(in crate::kernel) trait EncodeLoops: Encode {
    /// An `EncodeFn` to hand a long input to, given the `total` length of the input and its text.
    ///
    /// AVX2 stores past the cache where the two cannot stay there, and gains 25 to 33%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn for_long_input(_total: usize) -> Option<EncodeFn> {
        None
    }

    /// Encodes any number of further lines of MIME's width, or none.
    ///
    /// AVX2 shares a vector between the ends of two lines, and gains 15 to 20%.
    ///
    /// # Safety
    /// `text` has such lines, and has just passed a full one.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn more_mime_lines(&self, _text: &mut LineWriter) {}
}

/// The routines of `E`. Lines of `WIDTH`, unless that is 0, get a loop of their own.
pub(in crate::kernel) const fn encoders<E: EncodeLoops, const WIDTH: usize>() -> Encoders {
    Encoders { encode: plain::<E>(), encode_lines: E::Vector::enter::<Wrapped<E, WIDTH>> }
}
