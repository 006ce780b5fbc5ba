//! Encoders and decoders for any alphabet, from 16-entry lookups.
//!
//! The bit moves are written for `msb`. A group in `lsb` order is the same group with its bytes
//! reversed and its symbols reversed, so that order costs one more shuffle.

use super::{Decode, Encode, Vector};
use crate::alphabet::shuffle::{Shape, ShuffleTables};
use crate::kernel::Scheme;
use crate::options::BitOrder;

/// What a backend supplies beyond [`Vector`] to use this module. Arithmetic is bytewise.
pub(in crate::kernel) trait Narrow: Vector {
    /// Where the twelve bytes start in the first 16 lanes of a loaded vector. Later ones have them at 0.
    const SKEW: Skew = [0; 32];

    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn sub_saturating_signed(self, other: Self) -> Self;
    fn min_unsigned(self, other: Self) -> Self;
    fn max_unsigned(self, other: Self) -> Self;
    /// 0xFF where `self` is greater, else 0.
    fn greater_signed(self, other: Self) -> Self;

    /// `[bbbbcccc aaaaaabb ccdddddd bbbbcccc]` to `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]`
    fn split_sextets(self) -> Self;

    /// `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]` to `[ccdddddd bbbbcccc aaaaaabb 00000000]`
    fn merge_sextets(self) -> Self;

    /// Loads twelve bytes into each 16 lanes, at the offsets in `SKEW`.
    ///
    /// # Safety
    /// The CPU runs this backend, and `LEN / 4 * 3` bytes at `src` are readable.
    unsafe fn load_groups_exact(src: *const u8) -> Self;

    /// # Safety
    /// As for `load_groups_exact`, and `MARGIN` more bytes on either side are readable.
    unsafe fn load_groups_inner(src: *const u8) -> Self;

    /// # Safety
    /// `LEN` bytes at `dst` are writable.
    unsafe fn store(self, dst: *mut u8);

    /// Stores the first twelve bytes of each 16 lanes.
    ///
    /// # Safety
    /// `LEN / 4 * 3` bytes at `dst` are writable.
    unsafe fn store_groups_exact(self, dst: *mut u8);

    /// A cheaper `store_groups_exact`.
    ///
    /// # Safety
    /// `LEN` bytes at `dst` are writable. Those past the groups become anything.
    unsafe fn store_groups_inner(self, dst: *mut u8);
}

pub(in crate::kernel) type Skew = [u8; 32];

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

/// By bit order: bytes to the lanes that `split_sextets` takes.
pub(in crate::kernel) static SPREAD: [[u8; 16]; 2] =
    [per_group([1, 0, 2, 1], 3), per_group([1, 2, 0, 1], 3)];
/// By bit order: the lanes that `merge_sextets` gives to bytes.
pub(in crate::kernel) static PACK: [[u8; 16]; 2] =
    [per_group([2, 1, 0], 4), per_group([0, 1, 2], 4)];
const REVERSE: [u8; 16] = per_group([3, 2, 1, 0], 4);

/// # Safety
/// The CPU runs `V`'s backend.
#[inline(always)]
unsafe fn splat<V: Vector>(byte: u8) -> V {
    // SAFETY: passed on from the caller.
    unsafe { V::table(&[byte; 16]) }
}

/// A way from values to symbols.
pub(in crate::kernel) trait ToSymbols<V>: Sized {
    /// # Safety
    /// The CPU runs `V`'s backend.
    unsafe fn new(tables: &ShuffleTables) -> Option<Self>;

    fn translate(&self, values: V) -> V;
}

/// See `SymbolOffsets`.
pub(in crate::kernel) struct SymbolsByOffset<V, const SHAPE: u8> {
    offsets: V,
    clamp: V,
    limits: [V; 2],
}

impl<V: Narrow, const SHAPE: u8> ToSymbols<V> for SymbolsByOffset<V, SHAPE> {
    #[inline(always)]
    unsafe fn new(tables: &ShuffleTables) -> Option<Self> {
        let found = tables.symbol_offsets.as_ref()?;
        if found.shape as u8 != SHAPE {
            return None;
        }
        // SAFETY: passed on from the caller.
        unsafe {
            Some(Self {
                offsets: V::table(&found.offsets),
                clamp: splat(found.clamp),
                limits: [splat(found.limits[0]), splat(found.limits[1])],
            })
        }
    }

    #[inline(always)]
    fn translate(&self, values: V) -> V {
        let mut class = if SHAPE == Shape::TwoLimitsMirrored as u8 {
            values.min_unsigned(self.clamp)
        } else {
            values.max_unsigned(self.clamp)
        };
        class = class.sub(values.greater_signed(self.limits[0]));
        if SHAPE != Shape::OneLimit as u8 {
            class = class.sub(values.greater_signed(self.limits[1]));
        }
        values.add(self.offsets.shuffle(class))
    }
}

/// Rows of 16, each XORed with the one before.
///
/// Lowering the index by 16 per row makes it negative after its own row, where shuffles give zero.
/// The rows up to its own then cancel down to the entry wanted.
pub(in crate::kernel) struct Rows<V, const N: usize> {
    rows: [V; N],
    sixteen: V,
}

impl<V: Narrow, const N: usize> Rows<V, N> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[inline(always)]
    unsafe fn load(tables: &[[u8; 16]]) -> Self {
        // SAFETY: passed on from the caller.
        unsafe {
            let sixteen = splat(16);
            let mut rows = [sixteen; N];
            for (row, table) in rows.iter_mut().zip(tables) {
                *row = V::table(table);
            }
            Self { rows, sixteen }
        }
    }

    #[inline(always)]
    fn look_up(&self, mut indexes: V) -> V {
        let mut found = self.rows[0].shuffle(indexes);
        for row in &self.rows[1..] {
            indexes = indexes.sub(self.sixteen);
            found = found.xor(row.shuffle(indexes));
        }
        found
    }
}

impl<V: Narrow> ToSymbols<V> for Rows<V, 4> {
    #[inline(always)]
    unsafe fn new(tables: &ShuffleTables) -> Option<Self> {
        // SAFETY: passed on from the caller.
        Some(unsafe { Self::load(&tables.symbol_rows) })
    }

    #[inline(always)]
    fn translate(&self, values: V) -> V {
        self.look_up(values)
    }
}

pub(in crate::kernel) struct Encoder<V, T> {
    to_symbols: T,
    spread: V,
    reverse: V,
    is_lsb: bool,
}

impl<V: Narrow, T: ToSymbols<V>> Encoder<V, T> {
    #[inline(always)]
    fn symbols(&self, groups: V) -> V {
        let mut values = groups.shuffle(self.spread).split_sextets();
        if self.is_lsb {
            values = values.shuffle(self.reverse);
        }
        self.to_symbols.translate(values)
    }
}

impl<V: Narrow, T: ToSymbols<V>> Encode for Encoder<V, T> {
    type Vector = V;

    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Option<Self> {
        const { assert!(V::LEN <= size_of::<Skew>()) };
        // SAFETY: the caller vouches for the CPU, and `SKEW` fills a vector.
        unsafe {
            Some(Self {
                to_symbols: T::new(scheme.alphabet.shuffle_tables())?,
                spread: V::table(&SPREAD[scheme.bit_order as usize]).add(V::load(V::SKEW.as_ptr())),
                reverse: V::table(&REVERSE),
                is_lsb: scheme.bit_order == BitOrder::Lsb,
            })
        }
    }

    #[inline(always)]
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.symbols(V::load_groups_exact(src)).store(dst) }
    }

    #[inline(always)]
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.symbols(V::load_groups_inner(src)).store(dst) }
    }
}

/// A way from text to values, with evidence of whether the text was all symbols.
pub(in crate::kernel) trait ToValues<V>: Sized {
    /// # Safety
    /// The CPU runs `V`'s backend.
    unsafe fn new(tables: &ShuffleTables) -> Option<Self>;

    /// Returns the values and the evidence.
    fn translate(&self, text: V) -> (V, V);

    fn combine(evidence: V, more: V) -> V;

    fn is_valid(evidence: V) -> bool;
}

/// See `ValueOffsets`. The evidence is zero for a byte that is not a symbol.
pub(in crate::kernel) struct ValuesByOffset<V> {
    by_column: V,
    by_row: V,
    offsets: V,
    limit: V,
    row_mask: V,
}

impl<V: Narrow> ToValues<V> for ValuesByOffset<V> {
    #[inline(always)]
    unsafe fn new(tables: &ShuffleTables) -> Option<Self> {
        let found = tables.value_offsets.as_ref()?;
        // SAFETY: passed on from the caller.
        unsafe {
            Some(Self {
                by_column: V::table(&found.by_column),
                by_row: V::table(&found.by_row),
                offsets: V::table(&found.offsets),
                limit: splat(found.limit),
                row_mask: splat(0x0E),
            })
        }
    }

    #[inline(always)]
    fn translate(&self, text: V) -> (V, V) {
        let row = text.shift_right_3().and(self.row_mask);
        let bit = self.by_column.shuffle(text).and(self.by_row.shuffle(row));
        let slot = row.sub(bit.greater_signed(self.limit));
        (text.add(self.offsets.shuffle(slot)), bit)
    }

    #[inline(always)]
    fn combine(evidence: V, more: V) -> V {
        evidence.min_unsigned(more)
    }

    #[inline(always)]
    fn is_valid(evidence: V) -> bool {
        evidence.zero_bits() == 0
    }
}

/// The last `N` rows of ASCII. The evidence is negative for a byte that is not a symbol.
pub(in crate::kernel) struct ValuesByRow<V, const N: usize> {
    rows: Rows<V, N>,
    first_byte: V,
}

impl<V: Narrow, const N: usize> ToValues<V> for ValuesByRow<V, N> {
    #[inline(always)]
    unsafe fn new(tables: &ShuffleTables) -> Option<Self> {
        if usize::from(tables.first_value_row) != 8 - N {
            return None;
        }
        // SAFETY: passed on from the caller.
        unsafe {
            Some(Self {
                rows: Rows::load(&tables.value_rows[8 - N..]),
                first_byte: splat(16 * tables.first_value_row),
            })
        }
    }

    #[inline(always)]
    fn translate(&self, text: V) -> (V, V) {
        // Negative for bytes before the first row, and for those past ASCII.
        let indexes = text.sub_saturating_signed(self.first_byte);
        let values = self.rows.look_up(indexes);
        (values, values.or(indexes))
    }

    #[inline(always)]
    fn combine(evidence: V, more: V) -> V {
        evidence.or(more)
    }

    #[inline(always)]
    fn is_valid(evidence: V) -> bool {
        evidence.sign_bits() == 0
    }
}

pub(in crate::kernel) struct Decoder<V, T> {
    to_values: T,
    pack: V,
    reverse: V,
    is_lsb: bool,
}

impl<V: Narrow, T> Decoder<V, T> {
    #[inline(always)]
    fn groups(&self, mut values: V) -> V {
        if self.is_lsb {
            values = values.shuffle(self.reverse);
        }
        values.merge_sextets().shuffle(self.pack)
    }
}

impl<V: Narrow, T: ToValues<V>> Decode for Decoder<V, T> {
    type Vector = V;

    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Option<Self> {
        // SAFETY: passed on from the caller.
        unsafe {
            Some(Self {
                to_values: T::new(scheme.alphabet.shuffle_tables())?,
                pack: V::table(&PACK[scheme.bit_order as usize]),
                reverse: V::table(&REVERSE),
                is_lsb: scheme.bit_order == BitOrder::Lsb,
            })
        }
    }

    #[inline(always)]
    unsafe fn decode_one(&self, text: V, dst: *mut u8) -> bool {
        let (values, evidence) = self.to_values.translate(text);
        if !T::is_valid(evidence) {
            return false;
        }
        // SAFETY: passed on from the caller.
        unsafe { self.groups(values).store_groups_exact(dst) };
        true
    }

    #[inline(always)]
    unsafe fn decode_four(&self, text: [V; 4], dst: *mut u8) -> bool {
        let a = self.to_values.translate(text[0]);
        let b = self.to_values.translate(text[1]);
        let c = self.to_values.translate(text[2]);
        let d = self.to_values.translate(text[3]);
        if !T::is_valid(T::combine(T::combine(a.1, b.1), T::combine(c.1, d.1))) {
            return false;
        }
        let bytes = V::LEN / 4 * 3;
        // SAFETY: each store's excess falls where the next one writes, and the last has none.
        unsafe {
            self.groups(a.0).store_groups_inner(dst);
            self.groups(b.0).store_groups_inner(dst.add(bytes));
            self.groups(c.0).store_groups_inner(dst.add(2 * bytes));
            self.groups(d.0).store_groups_exact(dst.add(3 * bytes));
        }
        true
    }
}

/// Defines `KERNEL` for a [`Narrow`] vector, with every method above, cheapest first.
macro_rules! shuffle_kernel {
    (name: $name:literal, features: $features:literal, is_supported: $is_supported:expr, vector: $v:ty $(,)?) => {
        use $crate::alphabet::shuffle::Shape;
        use $crate::kernel::vector::shuffle::{
            Decoder, Encoder, Rows, SymbolsByOffset, ValuesByOffset, ValuesByRow,
        };

        $crate::kernel::vector::kernel! {
            name: $name,
            features: $features,
            is_supported: $is_supported,
            vector: $v,
            encoders: [
                Encoder<$v, SymbolsByOffset<$v, { Shape::OneLimit as u8 }>>,
                Encoder<$v, SymbolsByOffset<$v, { Shape::TwoLimits as u8 }>>,
                Encoder<$v, SymbolsByOffset<$v, { Shape::TwoLimitsMirrored as u8 }>>,
                Encoder<$v, Rows<$v, 4>>,
            ],
            decoders: [
                Decoder<$v, ValuesByOffset<$v>>,
                Decoder<$v, ValuesByRow<$v, 6>>,
                Decoder<$v, ValuesByRow<$v, 8>>,
            ],
        }
    };
}
pub(in crate::kernel) use shuffle_kernel;
