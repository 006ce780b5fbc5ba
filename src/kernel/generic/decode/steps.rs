//! What the shared decoding loops need of a backend.

use crate::kernel::contract::{DecodeScheme, Output};
use crate::kernel::generic::Vector;

/// Turns vectors of symbols into bytes. Where one holds anything else, it writes nothing.
pub(in crate::kernel) trait Decode: Sized {
    type Vector: Vector;

    /// # Safety
    /// The CPU runs this backend, and `scheme` has this decoder's shape.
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
}

/// What the shared loop needs of a decoder to end without a mask.
pub(in crate::kernel) trait DecodeLast: Decode {
    /// For each word of four symbols, its three bytes and one more. The last word ends with a group
    /// that lacks `cut` symbols, and gets the last four bytes of all.
    fn decode_words(&self, words: [u32; 4], cut: usize) -> Option<[u32; 4]>;

    /// Decodes the last `LEN / 4` groups, or all if they are fewer.
    ///
    /// # Safety
    /// The lengths are those of a `DecodeFn`, and `src` has at least `SHORTEST` bytes. `ONLY` says
    /// whether it has at most `LEN`.
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool;
}

/// A decoder whose two halves can run apart, so that ignored bytes can be dropped between them.
pub(in crate::kernel) trait Translate: DecodeLast {
    /// The second half: a decoder for the same scheme, whose input is values and not symbols.
    type Packer: DecodeLast<Vector = Self::Vector>;

    /// Whether its tables leave too few registers for a loop, so that some go to the stack.
    const HAS_MANY_TABLES: bool = false;

    /// The first half: symbols to values. Any other byte comes out negative.
    fn translate(&self, text: Self::Vector) -> Self::Vector;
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
