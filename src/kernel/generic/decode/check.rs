//! Checking text without decoding it. One set of tables serves every alphabet.

use super::load_four;
use crate::alphabet::AsciiSet;
use crate::kernel::contract::{DecodeScheme, Output, Tally};
use crate::kernel::generic::{Routine, Vector, load_word, low_bits};
use crate::kernel::scalar;
use core::marker::PhantomData;

/// Bytes per step of a `Sorter`, one for each bit of a mask.
pub(super) const CHUNK: usize = 64;

/// A bit for each byte of a chunk, by vector.
pub(super) type Bits = [u64; CHUNK / 16];

/// A `SpanFn`.
pub(in crate::kernel) struct Span<V>(PhantomData<V>);

impl<V: Vector> Routine for Span<V> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        let (from, len) = (src.as_ptr(), src.len());
        // SAFETY: the caller vouches for the CPU, and each path's loads fit the lengths that take it.
        unsafe {
            let symbols = SetTest::<V>::new(&scheme.set);
            // Overlapping loads check a short text 1.5 times as fast as scalar code.
            if len < V::LEN {
                let is_all = if len >= 16 {
                    let last = from.add(len - 16);
                    symbols.holds_both(V::table(&*from.cast()), V::table(&*last.cast()))
                } else if len >= 4 {
                    let (inner, last) = (len / 8 * 4, from.add(len - 4));
                    symbols.outsiders(V::from_words([
                        load_word(from),
                        load_word(from.add(inner)),
                        load_word(last.sub(inner)),
                        load_word(last),
                    ])) == 0
                } else {
                    false
                };
                return if is_all { len } else { scalar::span(scheme, src) };
            }

            // One test for four vectors gains 30% or more.
            let mut read = 0;
            while read + 4 * V::LEN <= len && symbols.holds_four(load_four(from.add(read))) {
                read += 4 * V::LEN;
            }
            // The last vector overlaps the one before.
            let last = len - V::LEN;
            while read < last {
                let others = symbols.outsiders(V::load(from.add(read)));
                if others != 0 {
                    return read + others.trailing_zeros() as usize;
                }
                read += V::LEN;
            }
            last + (symbols.outsiders(V::load(from.add(last))) | !low_bits(V::LEN)).trailing_zeros()
                as usize
        }
    }
}

/// A `TallyFn`.
pub(in crate::kernel) struct Count<V>(PhantomData<V>);

impl<V: Vector> Routine for Count<V> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> Tally {
        let Some(last) = src.len().checked_sub(CHUNK) else {
            return scalar::tally(scheme, src);
        };
        // SAFETY: the caller vouches for the CPU.
        let sorter = unsafe { Sorter::<V>::new(scheme) };
        let (mut read, mut symbols) = (0, 0);
        loop {
            // The last chunk overlaps the one before.
            let start = read.min(last);
            // SAFETY: the chunk starts at `last` or before.
            let (by_vector, stops) = unsafe { sorter.sort(src.as_ptr().add(start)) };
            let mut found = 0;
            for (index, bits) in by_vector[..CHUNK / V::LEN].iter().enumerate() {
                found |= bits << (index * V::LEN);
            }
            if stops != 0 || start == last {
                let before_stop = stops.wrapping_sub(1) & !stops;
                symbols += ((found & before_stop) >> (read - start)).count_ones() as usize;
                return Tally { read: start + stops.trailing_zeros() as usize, symbols };
            }
            (read, symbols) = (read + CHUNK, symbols + found.count_ones() as usize);
        }
    }
}

/// An [`AsciiSet`] in registers.
#[derive(Clone, Copy)]
struct SetTest<V> {
    columns: V,
    row_bits: V,
    row_mask: V,
    zero: V,
}

impl<V: Vector> SetTest<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(set: &AsciiSet) -> Self {
        const ROW_BITS: [u8; 16] = [1, 0, 2, 0, 4, 0, 8, 0, 16, 0, 32, 0, 64, 0, 128, 0];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                columns: V::table(&set.columns),
                row_bits: V::table(&ROW_BITS),
                row_mask: V::table(&[0x0E; 16]),
                zero: V::table(&[0; 16]),
            }
        }
    }

    /// Zero in each lane whose byte is outside the set.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn marks(&self, bytes: V) -> V {
        let rows = self.row_bits.shuffle(bytes.shift_right_3().and(self.row_mask));
        self.columns.shuffle(bytes).and(rows)
    }

    /// Bit `i` says whether byte `i` is outside the set.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn outsiders(&self, bytes: V) -> u64 {
        self.marks(bytes).equal_bits(self.zero)
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_both(&self, first: V, second: V) -> bool {
        self.marks(first).min_unsigned(self.marks(second)).equal_bits(self.zero) == 0
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_four(&self, [a, b, c, d]: [V; 4]) -> bool {
        let front = self.marks(a).min_unsigned(self.marks(b));
        front.min_unsigned(self.marks(c).min_unsigned(self.marks(d))).equal_bits(self.zero) == 0
    }
}

/// The bytes of a chunk that are not in `listed`, a `SparseSet`'s table.
///
/// # Safety
/// `CHUNK` bytes at `src` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn unlisted<V: Vector>(listed: V, src: *const u8) -> Bits {
    let mut unlisted = [0; _];
    for (index, bits) in unlisted[..CHUNK / V::LEN].iter_mut().enumerate() {
        // SAFETY: `listed` proves the CPU, and the vector is within the chunk.
        let text = unsafe { V::load(src.add(index * V::LEN)) };
        *bits = listed.shuffle(text).equal_bits(text) ^ low_bits(V::LEN);
    }
    unlisted
}

/// Tells symbols, ignored bytes and stops apart.
pub(super) struct Sorter<V> {
    symbols: SetTest<V>,
    listed: V,
    /// No bit if the bytes listed are the ignored ones, and every bit if they are the stops.
    flip: u64,
}

impl<V: Vector> Sorter<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn new(scheme: &DecodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                symbols: SetTest::new(&scheme.set),
                listed: V::table(&scheme.ignored.listed),
                flip: if scheme.ignored.is_inverted { u64::MAX } else { 0 },
            }
        }
    }

    /// The symbols and the stops in a chunk.
    ///
    /// # Safety
    /// `CHUNK` bytes at `src` are readable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub unsafe fn sort(&self, src: *const u8) -> (Bits, u64) {
        // SAFETY: passed on from the caller.
        let unlisted = unsafe { unlisted(self.listed, src) };
        let (mut symbols, mut stops) = ([0; _], 0);
        for index in 0..CHUNK / V::LEN {
            // SAFETY: `self` proves the CPU, and the vector is within the chunk.
            let others = self.symbols.outsiders(unsafe { V::load(src.add(index * V::LEN)) });
            symbols[index] = others ^ low_bits(V::LEN);
            stops |= (others & (unlisted[index] ^ self.flip)) << (index * V::LEN);
        }
        (symbols, stops)
    }
}
