//! Bytes to symbols.
//!
//! The shifts and masks are written for `msb` order. A group in `lsb` order is the same group with its bytes
//! reversed and its symbols reversed, so that order costs one more shuffle.

use super::indexes::{Blocks, CUT_LAST, Words, by_cut, per_group};
use super::{Narrow, load_tables, look_up};
use crate::alphabet::shuffle::Shape;
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output, groups_of, is_text_len};
use crate::kernel::generic::{SHORTEST, encode::Encode};
use crate::kernel::scalar;

/// By bit order: the shuffle that puts each group's three bytes into the four lanes that
/// `split_sextets` takes.
const SPREAD: [[u8; 16]; 2] = [per_group([1, 0, 2, 1], 3), per_group([1, 2, 0, 1], 3)];
/// By bit order, and by the number of symbols modulo 4: `SPREAD` for the last vector. Its last block is
/// the input's last 16 bytes, so the groups start 4 to 6 lanes into it.
const SPREAD_LAST: [[Blocks; 4]; 2] = [
    by_cut!(|len| Blocks::skewed(&SPREAD[0], [0, 4 + (4 - len as u8) % 4])),
    by_cut!(|len| Blocks::skewed(&SPREAD[1], [0, 4 + (4 - len as u8) % 4])),
];
/// `CUT_LAST`, by the number of symbols modulo 4.
const LINE_UP: [Blocks; 4] = by_cut!(|len| CUT_LAST[(4 - len) % 4]);
/// Reverses each group's symbols, for `lsb` order.
const REVERSE: [u8; 16] = per_group([3, 2, 1, 0], 4);

/// By bit order, and by the bytes that the last group lacks: `SPREAD` for `encode_words`.
const SPREAD_WORDS: [[Words; 4]; 2] = [
    Words::lowering(&per_group([1, 0, 2, 1], 4), 1),
    Words::lowering(&per_group([1, 2, 0, 1], 4), 1),
];

pub(in crate::kernel) struct Encoder<V, const SHAPE: u8, const MSB: bool> {
    /// See `SymbolTables`.
    tables: [V; 4],
    spread_exact: V,
    spread_inner: V,
    reverse: V,
}

impl<V: Narrow, const SHAPE: u8, const MSB: bool> Encoder<V, SHAPE, MSB> {
    const ORDER: usize = scalar::order(MSB) as usize;

    /// The `spread` for blocks whose twelve bytes start `skew` lanes in.
    pub const fn spread(skew: [u8; 2]) -> Blocks {
        Blocks::skewed(&SPREAD[Self::ORDER], skew)
    }

    /// Values to symbols. See `Shape`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate(&self, values: V) -> V {
        if const { SHAPE == Shape::Rows as u8 } {
            return look_up(&self.tables, values);
        }
        let [offsets, clamp, first_limit, second_limit] = self.tables;
        let mut class = if SHAPE == Shape::TwoLimitsMirrored as u8 {
            values.min_unsigned(clamp)
        } else if SHAPE == Shape::ThreeRuns as u8 {
            clamp
        } else {
            values.max_unsigned(clamp)
        };
        class = class.sub(values.greater_signed(first_limit));
        if SHAPE != Shape::OneLimit as u8 {
            class = class.sub(values.greater_signed(second_limit));
        }
        values.add(offsets.shuffle(class))
    }

    /// The symbols for `groups`. The shuffle `spread` says which lanes hold their bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn symbols(&self, groups: V, spread: V) -> V {
        let mut values = groups.shuffle(spread).split_sextets();
        if !MSB {
            values = values.shuffle(self.reverse);
        }
        self.translate(values)
    }
}

impl<V: Narrow, const SHAPE: u8, const MSB: bool> Encode for Encoder<V, SHAPE, MSB> {
    type Vector = V;

    const SCALAR: EncodeFn = scalar::encode::<MSB>;
    const MARGIN_BEFORE: usize = V::INNER_SKEW[0] as usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &EncodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                tables: load_tables(&scheme.shuffles.tables),
                spread_exact: const { &Self::spread(V::EXACT_SKEW) }.load(),
                spread_inner: const { &Self::spread(V::INNER_SKEW) }.load(),
                reverse: V::table(&REVERSE),
            }
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn encode_words(&self, words: [u32; 4], cut: usize) -> [u32; 4] {
        let [spread, end] = const { &[SPREAD_WORDS[Self::ORDER], Words::END_SYMBOLS] };
        // SAFETY: `self` proves the CPU.
        unsafe {
            let symbols = self.symbols(V::from_words(words), V::table(&spread[cut % 4].0));
            symbols.shuffle(V::table(&end[cut % 4].0)).words()
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output) {
        debug_assert!(src.len() >= SHORTEST && is_text_len(dst.len(), src));
        let groups = groups_of::<4>(dst.len());
        let (first, len) = (groups.saturating_sub(8), src.len() + groups);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        debug_assert!(first * 3 + 16 <= src.len() && first * 4 + 16 <= len && len <= dst.len());
        // SAFETY: `self` proves the CPU. The first block starts with `src`, or eight groups before its
        // end, and so has 16 bytes either way.
        let bytes = unsafe { V::load_blocks(from.add(first * 3), from.add(src.len() - 16)) };
        let [spread, line_up] = const { &[SPREAD_LAST[Self::ORDER], LINE_UP] };
        // SAFETY: `self` proves the CPU.
        let lined_up =
            unsafe { self.symbols(bytes, spread[len % 4].load()).shuffle(line_up[len % 4].load()) };
        // SAFETY: `dst` has room for all `len` symbols, of which the last four groups have 14 or more.
        unsafe {
            lined_up.store_first(to.add(first * 4), 16);
            lined_up.store_last::<16>(to.add((groups - 4) * 4), to.add(len));
        }
    }

    /// Loading all four before storing any gains 5% once the data outgrow the first cache.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8) {
        let mut texts = [self.spread_inner; 4];
        for (index, text) in texts.iter_mut().enumerate() {
            // SAFETY: `self` proves the CPU, and the caller vouches for the bytes.
            *text = unsafe { V::load_groups_inner(src.add(index * V::LEN / 4 * 3)) };
        }
        for text in &mut texts {
            *text = self.symbols(*text, self.spread_inner);
        }
        for (index, text) in texts.iter().enumerate() {
            // SAFETY: the caller vouches for the room.
            unsafe { text.store(dst.add(index * V::LEN)) };
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.symbols(V::load_groups_exact(src), self.spread_exact).store(dst) }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8) {
        // SAFETY: `self` proves the CPU, and the caller vouches for the memory.
        unsafe { self.symbols(V::load_groups_inner(src), self.spread_inner).store(dst) }
    }
}
