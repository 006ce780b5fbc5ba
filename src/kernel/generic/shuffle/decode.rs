//! Symbols to bytes.

use super::{Blocks, Narrow, Rows, SHIFT_LAST, by_cut, per_group, splat};
use crate::alphabet::shuffle::ShuffleTables;
use crate::kernel::generic::{Decode, DecodeLast, decode::plain::load_four};
use crate::kernel::{Output, Scheme, groups_of};

/// What depends on the bit order. Its size makes finding it a shift.
#[repr(align(512))]
struct Packing {
    /// See `Narrow::merge_sextets`.
    weights: [Blocks; 2],
    /// By the text's length modulo 4: the lanes of a merged vector that hold its bytes.
    pack: [Blocks; 4],
    /// `SHIFT_LAST`, likewise.
    shift: [Blocks; 4],
}

impl Packing {
    const fn new(weights: [[u8; 4]; 2], bytes: [u8; 3]) -> Self {
        Self {
            weights: [Blocks([per_group(weights[0], 0); 2]), Blocks([per_group(weights[1], 0); 2])],
            pack: by_cut!(|len| Blocks::cut_lanes(&per_group(bytes, 4), (4 - len) % 4)),
            shift: by_cut!(|len| SHIFT_LAST[(4 - len) % 4]),
        }
    }
}

const PACKINGS: &[Packing; 2] = &[
    Packing::new([[64, 1, 64, 1], [0, 16, 1, 0]], [2, 1, 0]),
    Packing::new([[1, 64, 1, 64], [1, 0, 0, 16]], [0, 1, 2]),
];

/// Moves the low block's twelve bytes up to meet the high block's, after a copy of the first four.
const CENTRED: &Blocks =
    &Blocks([[0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], Blocks::STILL]);

/// A way from text to values.
pub(in crate::kernel) trait ToValues<V>: Sized {
    /// Whether its tables leave registers for four more vectors.
    const IS_SMALL: bool;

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
    const IS_SMALL: bool = true;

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
    const IS_SMALL: bool = false;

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

impl<V: Narrow, T: ToValues<V>> Decoder<V, T> {
    /// The values of four vectors, if they are all symbols.
    #[inline(always)]
    fn translate_four(&self, text: [V; 4]) -> Option<[V; 4]> {
        let (a, b) = (self.to_values.translate(text[0]), self.to_values.translate(text[1]));
        let (c, d) = (self.to_values.translate(text[2]), self.to_values.translate(text[3]));
        if a.or(b).or(c.or(d)).sign_bits() == 0 { Some([a, b, c, d]) } else { None }
    }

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
                weights: [packing.weights[0].load(), packing.weights[1].load()],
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
        let Some([a, b, c, d]) = self.translate_four(text) else {
            return false;
        };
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
    const RUNS_AHEAD: bool = V::LEN == 32 && T::IS_SMALL;

    /// The middle vectors are stored whole, which saves extracting their high halves. Each spoils
    /// four bytes on either side, and later stores mend those. That and loading ahead measured 7%.
    #[inline(always)]
    unsafe fn decode_and_load(&self, text: &mut [V; 4], next: *const u8, dst: *mut u8) -> bool {
        let Some([a, b, c, d]) = self.translate_four(*text) else {
            return false;
        };
        // SAFETY: `self` proves the CPU, and the caller vouches for `next`. With 32 lanes, every store
        // falls within the 96 bytes at `dst`.
        unsafe {
            assert!(V::LEN == 32);
            *text = load_four(next);
            let pack = self.pack.shuffle(CENTRED.load());
            let (b, c) = (
                b.merge_sextets(self.weights).shuffle(pack),
                c.merge_sextets(self.weights).shuffle(pack),
            );
            c.store(dst.add(48 - 4));
            b.store(dst.add(24 - 4));
            c.store_word(dst.add(48));
            self.groups(a).store_groups_inner(dst);
            b.store_word(dst.add(24));
            self.groups(d).store_groups_exact(dst.add(72));
        }
        true
    }

    #[inline(always)]
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool {
        let groups = groups_of::<4>(src.len());
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: `self` proves the CPU, and with 16 symbols both blocks have 16 to read. `dst` has
        // room for a byte less than the symbols in each group. Unless `ONLY`, the blocks are
        // adjacent, so the first one's excess falls within the last.
        unsafe {
            let first = if ONLY { from } else { from.add(groups * 4 - V::LEN) };
            let values = self.to_values.translate(V::load_blocks(first, from.add(src.len() - 16)));
            if values.sign_bits() != 0 {
                return false;
            }
            let (shift, pack) =
                (&self.packing.shift[src.len() % 4], &self.packing.pack[src.len() % 4]);
            let bytes =
                values.shuffle(shift.load()).merge_sextets(self.weights).shuffle(pack.load());
            let last = to.add(groups * 3 - 12);
            if ONLY {
                bytes.store_first(to, 12);
            } else if V::LEN > 16 {
                bytes.store_first(last.sub(12), 16);
            }
            bytes.store_last::<12>(last, to.add(src.len() - groups));
        }
        true
    }
}
