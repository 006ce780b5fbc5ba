//! Encoders and decoders for any alphabet, from 16-entry lookups.

mod decode;
mod encode;
mod indexes;

pub(in crate::kernel) use decode::Decoder;
pub(in crate::kernel) use encode::Encoder;
pub(in crate::kernel) use indexes::{Blocks, CUT_LAST, SHIFT_LAST, Words, per_group};

use super::{Unmasked, Vector};

/// What a backend supplies beyond [`Unmasked`] to use this module. Arithmetic is bytewise.
///
/// A vector is one or two blocks of 16 lanes. Where a method takes a `first` and a `last` address,
/// they are those of its blocks, and a vector of one block ignores `first`. The methods
/// provided are for one block.
pub(in crate::kernel) trait Narrow: Unmasked {
    /// Where `load_groups_exact` leaves the twelve bytes in each block.
    const EXACT_SKEW: [u8; 2] = [0; 2];
    /// The same for `load_groups_inner`, which starts so much before its input as the first says.
    const INNER_SKEW: [u8; 2] = [0; 2];

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn add_saturating_signed(self, other: Self) -> Self;
    fn max_unsigned(self, other: Self) -> Self;
    /// 0xFF where `self` is greater, else 0.
    fn greater_signed(self, other: Self) -> Self;

    /// `[bbbbcccc aaaaaabb ccdddddd bbbbcccc]` to `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]`
    fn split_sextets(self) -> Self;

    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to one number of 24 bits.
    ///
    /// Bytes are summed in pairs with the first weights, then pairs with the second.
    fn merge_sextets(self, weights: [Self; 2]) -> Self;

    /// # Safety
    /// The CPU runs this backend, and `LEN / 4 * 3` bytes at `src` are readable.
    unsafe fn load_groups_exact(src: *const u8) -> Self;

    /// # Safety
    /// As for `load_groups_exact`, with the margins of `Encode::encode_inner`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_groups_inner(src: *const u8) -> Self {
        const { assert!(Self::LEN == 16) };
        // SAFETY: 12 bytes and the margin after them make 16.
        unsafe { Self::load(src) }
    }

    /// # Safety
    /// The CPU runs this backend, and 16 bytes at either address are readable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn load_blocks(_first: *const u8, last: *const u8) -> Self {
        const { assert!(Self::LEN == 16) };
        // SAFETY: passed on from the caller.
        unsafe { Self::load(last) }
    }

    /// Stores the first twelve bytes of each block.
    ///
    /// # Safety
    /// `LEN / 4 * 3` bytes at `dst` are writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_groups_exact(self, dst: *mut u8) {
        const { assert!(Self::LEN == 16) };
        // SAFETY: passed on from the caller.
        unsafe { self.store_last::<12>(dst, dst.add(12)) }
    }

    /// A cheaper `store_groups_exact`.
    ///
    /// # Safety
    /// `LEN` bytes at `dst` are writable. The four past the groups become anything, and no later one is
    /// written.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_groups_inner(self, dst: *mut u8) {
        const { assert!(Self::LEN == 16) };
        // SAFETY: passed on from the caller.
        unsafe { self.store(dst) }
    }

    /// Stores `len` bytes, 12 or 16, of the first of two blocks.
    ///
    /// # Safety
    /// So many bytes at `dst` are writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_first(self, _dst: *mut u8, _len: usize) {
        const { assert!(Self::LEN == 16) };
    }

    /// Stores the first `N` bytes of the last block, 12 or 16: eight at `dst`, and the rest up to
    /// `end`. `cut_lanes` has lined those up.
    ///
    /// # Safety
    /// The bytes from `dst` to `end` are writable, and they are `N - 3` or more.
    unsafe fn store_last<const N: usize>(self, dst: *mut u8, end: *mut u8);
}

/// # Safety
/// The CPU runs `V`'s backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn splat<V: Vector>(byte: u8) -> V {
    // SAFETY: passed on from the caller.
    unsafe { V::table(&[byte; 16]) }
}

/// `tables` in registers. The optimiser drops those that a shape does not use.
///
/// # Safety
/// The CPU runs `V`'s backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) unsafe fn load_tables<V: Vector, const N: usize>(
    tables: &[[u8; 16]; N],
) -> [V; N] {
    // SAFETY: passed on from the caller.
    unsafe {
        let mut vectors = [V::table(&tables[0]); N];
        for index in 1..N {
            vectors[index] = V::table(&tables[index]);
        }
        vectors
    }
}

/// Looks `indexes` up in `rows` of 16, each XORed with the one before.
///
/// Lowering the index by 16 per row makes it negative after its own row, where shuffles give zero.
/// The rows up to its own then cancel down to the entry wanted.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn look_up<V: Narrow>(rows: &[V], mut indexes: V) -> V {
    // SAFETY: `indexes` proves the CPU.
    let sixteen = unsafe { splat(16) };
    let mut found = rows[0].shuffle(indexes);
    for row in &rows[1..] {
        indexes = indexes.sub(sixteen);
        found = found.xor(row.shuffle(indexes));
    }
    found
}
