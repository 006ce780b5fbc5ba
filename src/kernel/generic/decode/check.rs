//! Checking text without decoding it. One set of tables serves every alphabet.

use super::steps::load_four;
use crate::alphabet::AsciiSet;
use crate::kernel::contract::{DecodeScheme, Output, Tally};
use crate::kernel::generic::bounds::readable;
use crate::kernel::generic::{Routine, Vector, load_word, low_bits};
use crate::kernel::scalar;
use core::marker::PhantomData;

/// Bytes per step of a `Sorter`, one for each bit of a mask.
const CHUNK: usize = 64;

/// A `SpanFn` for symbols.
pub(super) struct Span<V>(PhantomData<V>);

impl<V: Vector> Routine for Span<V> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        // SAFETY: the caller vouches for the CPU.
        let symbols = unsafe { SetTest::<V>::new(&scheme.set) };
        let Some(last) = src.len().checked_sub(V::LEN) else {
            return if symbols.holds_short(src) { src.len() } else { scalar::span(scheme, src) };
        };

        // One test for four vectors gains 30% or more.
        let mut read = 0;
        while read + 4 * V::LEN <= src.len()
            // SAFETY: `symbols` proves the CPU, and the vectors lie within `src`.
            && symbols.holds_four(unsafe { load_four(readable(src, read, 4 * V::LEN)) })
        {
            read += 4 * V::LEN;
        }
        while read < last {
            // SAFETY: the vector starts before `last`.
            let others = symbols.outsiders(unsafe { V::load(readable(src, read, V::LEN)) });
            if others != 0 {
                return read + others.trailing_zeros() as usize;
            }
            read += V::LEN;
        }
        // SAFETY: this vector, which overlaps the one before, ends with `src`.
        let others = symbols.outsiders(unsafe { V::load(readable(src, last, V::LEN)) });
        last + (others | !low_bits(V::LEN)).trailing_zeros() as usize
    }
}

/// A `SpanFn` for ignored bytes.
pub(in crate::kernel) struct SpanIgnored<V>(PhantomData<V>);

impl<V: Vector> Routine for SpanIgnored<V> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        // SAFETY: the caller vouches for the CPU.
        let sorter = unsafe { Sorter::<V>::new(scheme) };
        let mut rest = src;
        while let Some((chunk, later)) = rest.split_first_chunk() {
            let (symbols, invalid) = sorter.sort(chunk);
            if symbols | invalid != 0 {
                return src.len() - rest.len() + (symbols | invalid).trailing_zeros() as usize;
            }
            rest = later;
        }
        src.len() - rest.len() + scalar::span_ignored(scheme, rest)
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
        while read < last {
            // SAFETY: the chunk starts before `last`.
            let (found, invalid) = sorter.sort(unsafe { &*readable(src, read, CHUNK).cast() });
            if invalid != 0 || found == 0 {
                break;
            }
            (read, symbols) = (read + CHUNK, symbols + found.count_ones() as usize);
        }
        // The chunk that ended the loop, or else the last, which overlaps the one before.
        let start = read.min(last);
        // SAFETY: it starts at `last` or before.
        let (found, invalid) = sorter.sort(unsafe { &*readable(src, start, CHUNK).cast() });
        let before_invalid = invalid.wrapping_sub(1) & !invalid;
        symbols += ((found & before_invalid) >> (read - start)).count_ones() as usize;
        Tally { read: start + invalid.trailing_zeros() as usize, symbols }
    }
}

/// An [`AsciiSet`] in registers. A byte's low nibble is its column, which gives a bit for each row that the
/// set has there. Its high nibble is its row, which gives the bit to test.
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
        // A shift by 3 and the mask 0x0E leave twice the row, so every other entry is used.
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

    /// Whether `src`, which is shorter than a vector, is four bytes or more and all in the set. Loads that
    /// overlap check it 1.5 times as fast as scalar code.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_short(&self, src: &[u8]) -> bool {
        debug_assert!(src.len() < V::LEN && V::LEN <= 32);
        if let (Some(first), Some(last)) = (src.first_chunk(), src.last_chunk()) {
            // SAFETY: `self` proves the CPU.
            let (first, last) = unsafe { (V::table(first), V::table(last)) };
            return self.marks(first).min_unsigned(self.marks(last)).equal_bits(self.zero) == 0;
        }
        let Some(last) = src.len().checked_sub(4) else { return false };
        let inner = src.len() / 8 * 4;
        // SAFETY: `self` proves the CPU. `inner` is 4 from 8 bytes on, and 0 below that.
        let words = unsafe {
            V::from_words([
                load_word(readable(src, 0, 4)),
                load_word(readable(src, inner, 4)),
                load_word(readable(src, last - inner, 4)),
                load_word(readable(src, last, 4)),
            ])
        };
        self.outsiders(words) == 0
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_four(&self, [a, b, c, d]: [V; 4]) -> bool {
        let front = self.marks(a).min_unsigned(self.marks(b));
        front.min_unsigned(self.marks(c).min_unsigned(self.marks(d))).equal_bits(self.zero) == 0
    }
}

/// Tells symbols from ignored bytes, and from invalid bytes, which are neither.
struct Sorter<V> {
    symbols: SetTest<V>,
    /// The table of the scheme's `SparseSet`.
    listed: V,
    /// Every bit if the bytes listed are the ignored ones, and none if all others are.
    flip: u64,
}

impl<V: Vector> Sorter<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                symbols: SetTest::new(&scheme.set),
                listed: V::table(&scheme.ignored.listed),
                flip: if scheme.ignored.is_inverted { 0 } else { u64::MAX },
            }
        }
    }

    /// A bit for each symbol in `chunk`, and one for each invalid byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sort(&self, chunk: &[u8; CHUNK]) -> (u64, u64) {
        let (mut others, mut listed) = (0, 0);
        for index in 0..CHUNK / V::LEN {
            // SAFETY: `self` proves the CPU, and the vector is within the chunk.
            let text = unsafe { V::load(readable(chunk, index * V::LEN, V::LEN)) };
            others |= self.symbols.outsiders(text) << (index * V::LEN);
            listed |= self.listed.shuffle(text).equal_bits(text) << (index * V::LEN);
        }
        (!others, others & (listed ^ self.flip))
    }
}
