//! Symbols to bytes.

use super::indexes::{Blocks, SHIFT_LAST, Words, by_cut, per_group};
use super::{Narrow, load_tables, look_up, splat};
use crate::alphabet::shuffle::ValueShape;
use crate::kernel::contract::{DecodeScheme, Output, bytes_in, groups_of};
use crate::kernel::generic::decode::{Decode, DecodeLast, Translate};
use crate::options::BitOrder;

/// What depends on the bit order. Its size makes finding it a shift.
#[repr(C, align(64))]
struct Packing {
    /// See `Narrow::merge_sextets`.
    weights: [Blocks; 2],
    /// By the text's length modulo 4: the lanes of a merged vector that hold its bytes.
    pack: [Blocks; 4],
    /// `SHIFT_LAST`, likewise.
    shift: [Blocks; 4],
    /// By cut: like `pack` and `shift`, for a group in each word.
    pack_words: [Words; 4],
    shift_words: [Words; 4],
    _padding: [u8; 64],
}

const _: () = assert!(size_of::<Packing>().is_power_of_two());

impl Packing {
    const fn new(weights: [[u8; 4]; 2], bytes: [u8; 3]) -> Self {
        Self {
            weights: [Blocks([per_group(weights[0], 0); 2]), Blocks([per_group(weights[1], 0); 2])],
            pack: by_cut!(|len| Blocks::cut_lanes(&per_group(bytes, 4), (4 - len) % 4)),
            shift: by_cut!(|len| SHIFT_LAST[(4 - len) % 4]),
            pack_words: Words::ending(bytes, 4),
            shift_words: Words::LOWER_SYMBOLS,
            _padding: [0; 64],
        }
    }
}

static PACKINGS: [Packing; 2] = [
    Packing::new([[64, 1, 64, 1], [0, 16, 1, 0]], [2, 1, 0]),
    Packing::new([[1, 64, 1, 64], [1, 0, 0, 16]], [0, 1, 2]),
];

/// In place of a `ValueShape`, for a decoder whose input is values already.
const TRANSLATED: u8 = u8::MAX;

/// `SHAPE` is the `ValueShape` of the scheme's tables. `ONLY_MSB` spares short calls the look at the bit order.
pub(in crate::kernel) struct Decoder<V, const SHAPE: u8, const ONLY_MSB: bool = false> {
    /// See `ValueTables`.
    tables: [V; 8],
    pub weights: [V; 2],
    pub pack: V,
    packing: &'static Packing,
}

impl<V: Narrow, const SHAPE: u8, const ONLY_MSB: bool> Decoder<V, SHAPE, ONLY_MSB> {
    /// The values of four vectors, if they are all symbols.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn translate_four(&self, text: [V; 4]) -> Option<[V; 4]> {
        let (a, b) = (self.translate(text[0]), self.translate(text[1]));
        let (c, d) = (self.translate(text[2]), self.translate(text[3]));
        if a.or(b).or(c.or(d)).sign_bits() == 0 { Some([a, b, c, d]) } else { None }
    }

    /// The bytes for `values`, twelve at the start of each block.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn groups(&self, values: V) -> V {
        values.merge_sextets(self.weights).shuffle(self.pack)
    }
}

impl<V: Narrow, const SHAPE: u8, const ONLY_MSB: bool> Translate for Decoder<V, SHAPE, ONLY_MSB> {
    type Packer = Decoder<V, TRANSLATED>;

    const HAS_MANY_TABLES: bool = SHAPE != ValueShape::Offsets as u8;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, text: V) -> V {
        if const { SHAPE == TRANSLATED } {
            return text;
        }
        // SAFETY: `self` proves the CPU.
        unsafe {
            if const { SHAPE == ValueShape::Offsets as u8 } {
                let [by_column, by_row, offsets, ..] = &self.tables;
                let row = text.shift_right_3().and(splat(0x0E));
                let bits = by_column.shuffle(text).and(by_row.shuffle(row));
                return text.add_saturating_signed(offsets.shuffle(bits.min_unsigned(row)));
            }
            // Negative for bytes before the first row, and for those past ASCII.
            let (rows, indexes) = if SHAPE == ValueShape::SixRows as u8 {
                (&self.tables[..6], text.add_saturating_signed(splat(b' '.wrapping_neg())))
            } else {
                (&self.tables[..], text)
            };
            look_up(rows, indexes).or(indexes.and(splat(0x80)))
        }
    }
}

impl<V: Narrow, const SHAPE: u8, const ONLY_MSB: bool> Decode for Decoder<V, SHAPE, ONLY_MSB> {
    type Vector = V;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        let packing = &PACKINGS[if ONLY_MSB { BitOrder::Msb } else { scheme.bit_order } as usize];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                tables: load_tables(&scheme.shuffles.tables),
                weights: [packing.weights[0].load(), packing.weights[1].load()],
                pack: packing.pack[0].load(),
                packing,
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_one(&self, text: V, dst: *mut u8) -> bool {
        let values = self.translate(text);
        if values.sign_bits() != 0 {
            return false;
        }
        // SAFETY: passed on from the caller.
        unsafe { self.groups(values).store_groups_exact(dst) };
        true
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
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

impl<V: Narrow, const SHAPE: u8, const ONLY_MSB: bool> DecodeLast for Decoder<V, SHAPE, ONLY_MSB> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_words(&self, words: [u32; 4], cut: usize) -> Option<[u32; 4]> {
        // SAFETY: `self` proves the CPU.
        unsafe {
            let values = self.translate(V::from_words(words));
            if values.sign_bits() != 0 {
                return None;
            }
            let values = values.shuffle(V::table(&self.packing.shift_words[cut % 4].0));
            let pack = V::table(&self.packing.pack_words[cut % 4].0);
            Some(values.merge_sextets(self.weights).shuffle(pack).words())
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool {
        debug_assert!(src.len() >= 16 && dst.len() >= bytes_in(src.len()));
        debug_assert!(V::LEN == 16 || ONLY == (src.len() <= V::LEN));
        let groups = groups_of::<4>(src.len());
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: `self` proves the CPU. The first block starts with a group and the last ends with the
        // text, which has at least 16 symbols.
        let values = self.translate(unsafe {
            let first = if ONLY { from } else { from.add(groups * 4 - V::LEN) };
            V::load_blocks(first, from.add(src.len() - 16))
        });
        if values.sign_bits() != 0 {
            return false;
        }
        // A short last group left the last block out of step with the groups, which `shift` mends.
        let (shift, pack) = (&self.packing.shift[src.len() % 4], &self.packing.pack[src.len() % 4]);
        // SAFETY: `self` proves the CPU.
        let bytes = unsafe {
            values.shuffle(shift.load()).merge_sextets(self.weights).shuffle(pack.load())
        };
        // SAFETY: `dst` has room for a byte less than the symbols in each group. Unless `ONLY`, the blocks
        // are adjacent, so the first one's excess falls within the last.
        unsafe {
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
