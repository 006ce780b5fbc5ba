//! The routines for backends whose widest lookup is a shuffle of 16 entries.
//!
//! The alphabet's table is held in registers, as rows of 16, and every byte is looked up in every row.
//! A shuffle's index is not a memory address, so it leaves no trace in the cache.

use super::blocks::{Decode, Decoding, Encode, Encoding};
use super::{Routines, marks::Marks, stack::Measured};
use crate::alphabet::shuffle::Shape;
use crate::kernel::contract::{DecodeScheme, EncodeScheme, Output};
use crate::kernel::generic::Routine;
use crate::kernel::generic::shuffle::{Blocks, Narrow, load_tables, look_up, per_group};
use crate::options::BitOrder;
use core::marker::PhantomData;

pub(in crate::kernel) const fn routines<V: Narrow>() -> Routines {
    Routines {
        encode: V::enter::<Measured<ByShape<V>>>,
        decode: V::enter::<Measured<Decoding<Decoder<V>>>>,
        marks: V::enter::<Measured<Marks<V>>>,
    }
}

/// The first `ROWS` rows of `table`, each XORed with the one before, as `look_up` takes them.
///
/// # Safety
/// The CPU runs `V`'s backend.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn chain_rows<V: Narrow, const ROWS: usize>(table: &[u8; 256]) -> [V; ROWS] {
    let plain = table.as_chunks().0;
    // SAFETY: passed on from the caller.
    let mut rows = [unsafe { V::table(&plain[0]) }; ROWS];
    for row in 1..ROWS {
        // SAFETY: likewise.
        rows[row] = unsafe { V::table(&plain[row]).xor(V::table(&plain[row - 1])) };
    }
    rows
}

/// An `EncodeSecretFn`.
struct ByShape<V>(PhantomData<V>);

impl<V: Narrow> Routine for ByShape<V> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller.
        unsafe {
            if scheme.shuffles.shape == Shape::OneLimit && scheme.bit_order == BitOrder::Msb {
                Encoding::<Encoder<V, true>>::run(scheme, src, dst, ());
            } else {
                Encoding::<Encoder<V, false>>::run(scheme, src, dst, ());
            }
        }
    }
}

/// With `ONE_LIMIT`, it is only for alphabets of `Shape::OneLimit` in `msb` order, such as the standard
/// one. It then looks up one row of offsets, and not four of symbols. On AVX2 that gains 14% at 32 B, and 30% at 1,200 B.
///
/// A group in `lsb` order is one in `msb` order with its bytes reversed and its symbols reversed.
struct Encoder<V, const ONE_LIMIT: bool> {
    /// See `SymbolTables`.
    tables: [V; 4],
    /// The shuffle that puts each group's bytes into the lanes that `split_sextets` takes.
    spread: V,
    /// The shuffle that puts each group's sextets in the text's order.
    arrange: V,
}

impl<V: Narrow, const ONE_LIMIT: bool> Encoder<V, ONE_LIMIT> {
    /// By bit order.
    const SPREAD: &[Blocks; 2] = &[
        Blocks::skewed(&per_group([1, 0, 2, 1], 3), V::EXACT_SKEW),
        Blocks::skewed(&per_group([1, 2, 0, 1], 3), V::EXACT_SKEW),
    ];
    const ARRANGE: &[[u8; 16]; 2] = &[per_group([0, 1, 2, 3], 4), per_group([3, 2, 1, 0], 4)];

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn symbols(&self, groups: V) -> V {
        let values = groups.shuffle(self.spread).split_sextets();
        if !ONE_LIMIT {
            return look_up(&self.tables, values.shuffle(self.arrange));
        }
        let [offsets, clamp, limit, _] = self.tables;
        values.add(offsets.shuffle(values.max_unsigned(clamp).sub(values.greater_signed(limit))))
    }
}

impl<V: Narrow, const ONE_LIMIT: bool> Encode for Encoder<V, ONE_LIMIT> {
    const GROUPS: usize = V::LEN / 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &EncodeScheme) -> Self {
        let order = scheme.bit_order as usize;
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                tables: if ONE_LIMIT {
                    load_tables(&scheme.shuffles.tables)
                } else {
                    chain_rows(&scheme.symbols)
                },
                spread: Self::SPREAD[order].load(),
                arrange: V::table(&Self::ARRANGE[order]),
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn block(&self, _: &EncodeScheme, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.symbols(V::load_groups_exact(src)).store(dst) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&self, _: &EncodeScheme, bytes: u32) -> u32 {
        // SAFETY: `self` proves the CPU.
        self.symbols(unsafe { V::from_words([bytes; 4]) }).words()[0]
    }
}

/// By bit order: the weights for `merge_sextets`, and the lanes of its result that hold bytes.
const PACKINGS: &[[[u8; 16]; 3]; 2] = &[
    [per_group([64, 1, 64, 1], 0), per_group([0, 16, 1, 0], 0), per_group([2, 1, 0], 4)],
    [per_group([1, 64, 1, 64], 0), per_group([1, 0, 0, 16], 0), per_group([0, 1, 2], 4)],
];

struct Decoder<V> {
    rows: [V; 8],
    weights: [V; 2],
    pack: V,
    /// Negative in each lane that has held anything but a symbol.
    seen: V,
}

impl<V: Narrow> Decoder<V> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn bytes(&mut self, text: V) -> V {
        let values = look_up(&self.rows, text);
        self.seen = self.seen.or(text).or(values);
        values.merge_sextets(self.weights).shuffle(self.pack)
    }
}

impl<V: Narrow> Decode for Decoder<V> {
    const GROUPS: usize = V::LEN / 4;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        let [pairs, quads, pack] = &PACKINGS[scheme.bit_order as usize];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                rows: chain_rows(&scheme.values),
                weights: [V::table(pairs), V::table(quads)],
                pack: V::table(pack),
                seen: V::table(&[0; 16]),
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn block(&mut self, _: &DecodeScheme, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.bytes(V::load(src)).store_groups_exact(dst) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn group(&mut self, _: &DecodeScheme, symbols: u32) -> u32 {
        // SAFETY: `self` proves the CPU.
        self.bytes(unsafe { V::from_words([symbols; 4]) }).words()[0]
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn faults(&self) -> u64 {
        self.seen.sign_bits()
    }
}
