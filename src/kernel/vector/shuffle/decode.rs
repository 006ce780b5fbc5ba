//! Symbols to bytes.

use super::{Blocks, Narrow, Rows, SHIFT_LAST, by_cut, per_group, splat};
use crate::alphabet::shuffle::ShuffleTables;
use crate::kernel::vector::{Decode, DecodeLast};
use crate::kernel::{Output, Scheme, groups_of};

/// What depends on the bit order.
struct Packing {
    /// See `Narrow::merge_sextets`.
    weights: [[u8; 16]; 2],
    /// By cut: the lanes of a merged vector that hold its bytes.
    pack: [Blocks; 4],
}

const PACKINGS: &[Packing; 2] = &[
    Packing {
        weights: [per_group([64, 1, 64, 1], 0), per_group([0, 16, 1, 0], 0)],
        pack: by_cut!(|cut| Blocks::cut_lanes(&per_group([2, 1, 0], 4), cut)),
    },
    Packing {
        weights: [per_group([1, 64, 1, 64], 0), per_group([1, 0, 0, 16], 0)],
        pack: by_cut!(|cut| Blocks::cut_lanes(&per_group([0, 1, 2], 4), cut)),
    },
];

/// A way from text to values.
pub(in crate::kernel) trait ToValues<V>: Sized {
    /// # Safety
    /// The CPU runs `V`'s backend.
    unsafe fn new(tables: &ShuffleTables) -> Option<Self>;

    /// A byte that is not a symbol comes out negative.
    fn translate(&self, text: V) -> V;
}

/// See `ValueOffsets`.
pub(in crate::kernel) struct ValuesByOffset<V> {
    by_column: V,
    by_row: V,
    offsets: V,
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
                row_mask: splat(0x0E),
            })
        }
    }

    #[inline(always)]
    fn translate(&self, text: V) -> V {
        let row = text.shift_right_3().and(self.row_mask);
        let bit = self.by_column.shuffle(text).and(self.by_row.shuffle(row));
        text.add_saturating_signed(self.offsets.shuffle(bit.min_unsigned(row)))
    }
}

/// The last `N` rows of ASCII.
pub(in crate::kernel) struct ValuesByRow<V, const N: usize> {
    rows: Rows<V, N>,
    minus_first_byte: V,
    sign_bit: V,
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
                minus_first_byte: splat((16 * tables.first_value_row).wrapping_neg()),
                sign_bit: splat(0x80),
            })
        }
    }

    #[inline(always)]
    fn translate(&self, text: V) -> V {
        // Negative for bytes before the first row, and for those past ASCII.
        let indexes = text.add_saturating_signed(self.minus_first_byte);
        self.rows.look_up(indexes).or(indexes.and(self.sign_bit))
    }
}

pub(in crate::kernel) struct Decoder<V, T> {
    to_values: T,
    weights: [V; 2],
    pack: V,
    packing: &'static Packing,
}

impl<V: Narrow, T> Decoder<V, T> {
    #[inline(always)]
    fn groups(&self, values: V) -> V {
        values.merge_sextets(self.weights).shuffle(self.pack)
    }
}

impl<V: Narrow, T: ToValues<V>> Decode for Decoder<V, T> {
    type Vector = V;

    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Option<Self> {
        let packing = &PACKINGS[scheme.bit_order as usize];
        // SAFETY: passed on from the caller.
        unsafe {
            Some(Self {
                to_values: T::new(scheme.alphabet.shuffle_tables())?,
                weights: [V::table(&packing.weights[0]), V::table(&packing.weights[1])],
                pack: packing.pack[0].load(),
                packing,
            })
        }
    }

    #[inline(always)]
    unsafe fn decode_one(&self, text: V, dst: *mut u8) -> bool {
        let values = self.to_values.translate(text);
        if values.sign_bits() != 0 {
            return false;
        }
        // SAFETY: passed on from the caller.
        unsafe { self.groups(values).store_groups_exact(dst) };
        true
    }

    #[inline(always)]
    unsafe fn decode_four(&self, text: [V; 4], dst: *mut u8) -> bool {
        let (a, b) = (self.to_values.translate(text[0]), self.to_values.translate(text[1]));
        let (c, d) = (self.to_values.translate(text[2]), self.to_values.translate(text[3]));
        if a.or(b).or(c.or(d)).sign_bits() != 0 {
            return false;
        }
        let bytes = V::LEN / 4 * 3;
        // SAFETY: each store's excess falls where the next one writes, and the last has none.
        unsafe {
            self.groups(a).store_groups_inner(dst);
            self.groups(b).store_groups_inner(dst.add(bytes));
            self.groups(c).store_groups_inner(dst.add(2 * bytes));
            self.groups(d).store_groups_exact(dst.add(3 * bytes));
        }
        true
    }
}

impl<V: Narrow, T: ToValues<V>> DecodeLast for Decoder<V, T> {
    #[inline(always)]
    unsafe fn decode_last(&self, src: &[u8], dst: &mut Output) -> bool {
        let (groups, cut) = (groups_of::<4>(src.len()), src.len().wrapping_neg() % 4);
        let first = groups.saturating_sub(8);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: `self` proves the CPU, and with 16 symbols both blocks have 16 to read. The last
        // group has `cut` fewer bytes than three, and `dst` has room for all.
        unsafe {
            let text = V::load_blocks(from.add(first * 4), from.add(src.len() - 16));
            let values = self.to_values.translate(text);
            if values.sign_bits() != 0 {
                return false;
            }
            let merged = values.shuffle(SHIFT_LAST[cut].load()).merge_sextets(self.weights);
            let bytes = merged.shuffle(self.packing.pack[cut].load());
            bytes.store_blocks::<12>(to.add(first * 3), to.add((groups - 4) * 3), cut);
        }
        true
    }
}
