//! Checking text without decoding it. One set of tables serves every alphabet.

use crate::alphabet::AsciiSet;
use crate::kernel::contract::{DecodeScheme, Tally};
use crate::kernel::generic::{from_words, low_bits, splat, table};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Simd, load};
use core::marker::PhantomData;

/// Bytes per step of a `Sorter`, one for each bit of a mask.
const CHUNK: usize = 64;

/// A `SpanFn` for symbols.
pub(super) struct Span<Cpu>(PhantomData<Cpu>);

impl<Cpu: Simd> Routine for Span<Cpu> {
    type Cpu = Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Cpu, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        let symbols = SetTest::new(cpu, &scheme.set);
        let Some(last) = src.len().checked_sub(Cpu::LEN) else {
            return if symbols.holds_short(src) { src.len() } else { scalar::span(scheme, src) };
        };

        // One test for four vectors gains 30% or more.
        let mut text = src;
        while text.len() >= 4 * Cpu::LEN && symbols.holds_four(load(text, 0)) {
            text = &text[4 * Cpu::LEN..];
        }
        while text.len() > Cpu::LEN {
            let others = symbols.outsiders(load(text, 0));
            if others != 0 {
                return src.len() - text.len() + others.trailing_zeros() as usize;
            }
            text = &text[Cpu::LEN..];
        }
        // The last vector overlaps the one before.
        last + (symbols.outsiders(load(src, last)) | !low_bits(Cpu::LEN)).trailing_zeros() as usize
    }
}

/// A `SpanFn` for ignored bytes.
pub(in crate::kernel) struct SpanIgnored<Cpu>(PhantomData<Cpu>);

impl<Cpu: Simd> Routine for SpanIgnored<Cpu> {
    type Cpu = Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Cpu, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        let (sorter, mut rest) = (Sorter::new(cpu, scheme), src);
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
pub(in crate::kernel) struct Count<Cpu>(PhantomData<Cpu>);

impl<Cpu: Simd> Routine for Count<Cpu> {
    type Cpu = Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Cpu, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> Tally {
        let Some(last) = src.last_chunk() else { return scalar::tally(scheme, src) };
        let (sorter, mut rest, mut symbols) = (Sorter::new(cpu, scheme), src, 0);
        while let Some((chunk, later @ [_, ..])) = rest.split_first_chunk() {
            let (found, invalid) = sorter.sort(chunk);
            if invalid != 0 || found == 0 {
                break;
            }
            (rest, symbols) = (later, symbols + found.count_ones() as usize);
        }
        // The chunk that ended the loop, or else the last, which overlaps the one before.
        let (found, invalid) = sorter.sort(rest.first_chunk().unwrap_or(last));
        let (overlap, before_invalid) =
            (CHUNK.saturating_sub(rest.len()), invalid.wrapping_sub(1) & !invalid);
        symbols += ((found & before_invalid) >> overlap).count_ones() as usize;
        Tally {
            read: src.len() - rest.len() - overlap + invalid.trailing_zeros() as usize,
            symbols,
        }
    }
}

/// An [`AsciiSet`] in registers. A byte's low nibble is its column, which gives a bit for each row that the
/// set has there. Its high nibble is its row, which gives the bit to test.
pub(in crate::kernel) struct SetTest<Cpu: Simd> {
    cpu: Cpu,
    columns: Cpu::Vector,
}

impl<Cpu: Simd> SetTest<Cpu> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Cpu, set: &AsciiSet) -> Self {
        Self { cpu, columns: table(cpu, &set.columns) }
    }

    /// Zero in each lane whose byte is outside the set.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn marks(&self, bytes: Cpu::Vector) -> Cpu::Vector {
        // A shift by 3 and the mask 0x0E leave twice the row, so every other entry is used.
        const ROW_BITS: [u8; 16] = [1, 0, 2, 0, 4, 0, 8, 0, 16, 0, 32, 0, 64, 0, 128, 0];
        let cpu = self.cpu;
        let rows = cpu.and(cpu.shift_right_3(bytes), splat(cpu, 0x0E));
        cpu.and(cpu.shuffle(self.columns, bytes), cpu.shuffle(table(cpu, &ROW_BITS), rows))
    }

    /// Bit `i` says whether byte `i` is outside the set.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn outsiders(&self, bytes: Cpu::Vector) -> u64 {
        self.zero_bits(self.marks(bytes))
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn zero_bits(&self, marks: Cpu::Vector) -> u64 {
        self.cpu.equal_bits(marks, splat(self.cpu, 0))
    }

    /// Whether `src`, which is shorter than 32 bytes, has four or more and all in the set. Loads that overlap
    /// check it 1.5 times as fast as scalar code.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_short(&self, src: &[u8]) -> bool {
        let cpu = self.cpu;
        if let (Some(first), Some(last)) = (src.first_chunk(), src.last_chunk()) {
            let (first, last) = (self.marks(table(cpu, first)), self.marks(table(cpu, last)));
            return self.zero_bits(cpu.min_unsigned(first, last)) == 0;
        }
        let Some(last) = src.len().checked_sub(4) else { return false };
        let inner = last.min(4);
        let words = [load(src, 0), load(src, inner), load(src, last - inner), load(src, last)];
        self.outsiders(from_words(cpu, words)) == 0
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn holds_four(&self, [a, b, c, d]: [Cpu::Vector; 4]) -> bool {
        let cpu = self.cpu;
        let front = cpu.min_unsigned(self.marks(a), self.marks(b));
        self.zero_bits(cpu.min_unsigned(front, cpu.min_unsigned(self.marks(c), self.marks(d)))) == 0
    }
}

/// Tells symbols from ignored bytes, and from invalid bytes, which are neither.
struct Sorter<Cpu: Simd> {
    symbols: SetTest<Cpu>,
    /// The table of the scheme's `SparseSet`.
    listed: Cpu::Vector,
    /// Every bit if the bytes listed are the ignored ones, and none if all others are.
    flip: u64,
}

impl<Cpu: Simd> Sorter<Cpu> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Cpu, scheme: &DecodeScheme) -> Self {
        Self {
            symbols: SetTest::new(cpu, &scheme.set),
            listed: table(cpu, &scheme.ignored.listed),
            flip: if scheme.ignored.is_inverted { 0 } else { u64::MAX },
        }
    }

    /// A bit for each symbol in `chunk`, and one for each invalid byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sort(&self, chunk: &[u8; CHUNK]) -> (u64, u64) {
        let (cpu, mut others, mut listed) = (self.symbols.cpu, 0, 0);
        for index in 0..CHUNK / Cpu::LEN {
            let text = load(chunk, index * Cpu::LEN);
            others |= self.symbols.outsiders(text) << (index * Cpu::LEN);
            listed |= cpu.equal_bits(cpu.shuffle(self.listed, text), text) << (index * Cpu::LEN);
        }
        (!others, others & (listed ^ self.flip))
    }
}
