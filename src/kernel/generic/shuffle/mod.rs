//! Encoders and decoders for any alphabet, from 16-entry lookups.

mod decode;
mod encode;
#[path = "../../x86/avx2/decode_mime.rs"]
mod mime;
mod words;

pub(in crate::kernel) use words::Words;

use super::Vector;
use crate::alphabet::shuffle::ValueShape;
use crate::kernel::routines::{Decoders, Encoders};

pub(in crate::kernel) const fn encoders<
    V: Narrow,
    const SHAPE: u8,
    const MSB: bool,
    const WIDTH: usize,
>() -> Encoders {
    super::encode::routines::<encode::Encoder<V, SHAPE, MSB>, WIDTH>()
}

pub(in crate::kernel) const fn decoders<V: Narrow, const SHAPE: u8, const MSB: bool>() -> Decoders {
    let mut routines = super::decode::routines::<decode::Decoder<V, SHAPE, false>>();
    if MSB && V::IS_COMMON && SHAPE == ValueShape::Offsets as u8 {
        routines.decode = super::decode::routines::<decode::Decoder<V, SHAPE, true>>().decode;
    }
    routines
}

/// What a backend supplies beyond [`Vector`] to use this module. Arithmetic is bytewise.
///
/// A vector is one or two blocks of 16 lanes. Where a method takes a `first` and a `last` address,
/// they are those of its blocks, and a vector of one block ignores `first`. The methods
/// provided are for one block.
pub(in crate::kernel) trait Narrow: Vector {
    /// A vector of one block, which any CPU that runs this one also runs.
    type Block: Narrow;

    /// Whether it is the best backend of the CPUs in common use.
    const IS_COMMON: bool = true;
    /// Where `load_groups_exact` leaves the twelve bytes in each block.
    const EXACT_SKEW: [u8; 2] = [0; 2];
    /// The same for `load_groups_inner`.
    const INNER_SKEW: [u8; 2] = [0; 2];

    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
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

    /// # Safety
    /// 16 bytes at either address are writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_apart(self, _first: *mut u8, last: *mut u8) {
        const { assert!(Self::LEN == 16) };
        // SAFETY: passed on from the caller.
        unsafe { self.store(last) }
    }

    /// `self` with `word` as the last four bytes of each block. Only for vectors of two blocks.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn ending_in(self, _word: u32) -> Self {
        unreachable!()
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
    /// `LEN` bytes at `dst` are writable. Those past the groups become anything.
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

/// Shuffle indexes that apply `pattern` to each of four groups that start `stride` bytes apart.
pub(in crate::kernel) const fn per_group<const N: usize>(pattern: [u8; N], stride: u8) -> [u8; 16] {
    let mut indexes = [0; 16];
    let mut lane = 0;
    while lane < 4 * N {
        indexes[lane] = (lane / N) as u8 * stride + pattern[lane % N];
        lane += 1;
    }
    indexes
}

/// Shuffle indexes for two blocks. A vector of one block takes the second.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(in crate::kernel) struct Blocks([[u8; 16]; 2]);

impl Blocks {
    /// Each lane takes its own byte.
    const STILL: [u8; 16] = per_group([0, 1, 2, 3], 4);

    /// `indexes` into blocks whose bytes start `skew` lanes in. Past a block's end they give zero.
    pub const fn skewed(indexes: &[u8; 16], skew: [u8; 2]) -> Self {
        let mut blocks = [[0; 16]; 2];
        let mut lane = 0;
        while lane < 32 {
            let index = indexes[lane % 16] + skew[lane / 16];
            blocks[lane / 16][lane % 16] = if index < 16 { index } else { 0x80 };
            lane += 1;
        }
        Self(blocks)
    }

    /// `indexes`, with the last block's lanes from 8 on showing those `cut` earlier.
    pub const fn cut_lanes(indexes: &[u8; 16], cut: usize) -> Self {
        let mut last = *indexes;
        let mut lane = 8;
        while lane < 16 {
            last[lane] = indexes[lane - cut];
            lane += 1;
        }
        Self([*indexes, last])
    }

    /// # Safety
    /// The CPU runs `V`'s backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn load<V: Vector>(&self) -> V {
        // SAFETY: the caller vouches for the CPU, and the slice is a vector long.
        unsafe { V::load(self.0.as_flattened()[32 - V::LEN..].as_ptr()) }
    }
}

/// Builds an array of four from an expression of how much the last group lacks.
macro_rules! by_cut {
    (|$cut:ident| $entry:expr) => {{
        let mut entries = [Blocks([[0; 16]; 2]); 4];
        let mut $cut = 0;
        while $cut < 4 {
            entries[$cut] = $entry;
            $cut += 1;
        }
        entries
    }};
}
use by_cut;

/// By cut: indexes that move the last block down so many lanes.
pub(in crate::kernel) const SHIFT_LAST: &[Blocks; 4] =
    &by_cut!(|cut| Blocks::skewed(&Blocks::STILL, [0, cut as u8]));
/// By cut: indexes that line up symbols for `Narrow::store_last`.
pub(in crate::kernel) const CUT_LAST: [Blocks; 4] =
    by_cut!(|cut| Blocks::cut_lanes(&Blocks::STILL, cut));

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
