//! The routines for every CPU, on two groups in a little-endian word.
//!
//! Nothing secret is multiplied, since some small cores finish a product early.

use super::Routines;
use super::blocks::{Decode, Decoding, Encode, Encoding};
use super::runs::{NO_VALUE, SIGNS, SymbolRuns, ValueRuns, sign_bits, splat};
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::options::BitOrder::{self, Lsb, Msb};
use crate::raw::{Output, Routine, Scalar, entry, load};

/// These routines call `Runs::of`, whose frame needs 256 more bytes wiped.
type Measured<R> = super::stack::Measured<R, 256>;

pub(in crate::kernel) const ROUTINES: Routines = Routines {
    encode: entry::<Measured<Encoding<Encoder>>>(),
    decode: entry::<Measured<Decoding<Decoder>>>(),
    marks: entry::<Measured<Marks>>(),
};

/// A mask of the low `BITS` bits of every `PERIOD` bits.
#[inline(always)]
const fn fields<const BITS: u32, const PERIOD: u32>() -> u64 {
    const { (u64::MAX as u128 / ((1 << PERIOD) - 1)) as u64 * ((1 << BITS) - 1) }
}

/// Every `PERIOD` bits of `word` hold a number of `2 * BITS` bits. This splits each in two, and puts
/// the part that comes first in the text into the lower half of the period.
#[inline(always)]
fn halve<const BITS: u32, const PERIOD: u32>(word: u64, order: BitOrder) -> u64 {
    let (low, high) = (word & fields::<BITS, PERIOD>(), word >> BITS & fields::<BITS, PERIOD>());
    match order {
        Msb => high | low << (PERIOD / 2),
        Lsb => low | high << (PERIOD / 2),
    }
}

/// Undoes `halve`, and drops whatever is above `BITS` in each half.
#[inline(always)]
fn join<const BITS: u32, const PERIOD: u32>(word: u64, order: BitOrder) -> u64 {
    let first = word & fields::<BITS, PERIOD>();
    let second = word >> (PERIOD / 2) & fields::<BITS, PERIOD>();
    match order {
        Msb => first << BITS | second,
        Lsb => first | second << BITS,
    }
}

/// Splits the first six bytes of `word` into eight values of six bits, one to a byte.
#[inline(always)]
fn split_sextets(word: u64, order: BitOrder) -> u64 {
    let number = if order == Msb { word.swap_bytes() >> 16 } else { word };
    halve::<6, 16>(halve::<12, 32>(halve::<24, 64>(number, order), order), order)
}

/// Joins the low six bits of each byte into six bytes. The last two are zero.
#[inline(always)]
fn merge_sextets(values: u64, order: BitOrder) -> u64 {
    let number = join::<24, 64>(join::<12, 32>(join::<6, 16>(values, order), order), order);
    if order == Msb { number.swap_bytes() >> 16 } else { number }
}

/// Applies `$step` to each of `$words`, with one branch on the `$order` for all. Encoding gains 15%.
macro_rules! in_order {
    ($step:ident, $words:ident, $order:expr) => {
        match $order {
            Msb => {
                for word in &mut $words {
                    *word = $step(*word, Msb)
                }
            }
            Lsb => {
                for word in &mut $words {
                    *word = $step(*word, Lsb)
                }
            }
        }
    };
}

struct Encoder(SymbolRuns);

impl Encoder {
    /// Six bytes to eight symbols, in each word.
    #[inline(always)]
    fn symbols<const N: usize>(&self, scheme: &EncodeScheme, mut words: [u64; N]) -> [u64; N] {
        in_order!(split_sextets, words, scheme.bit_order);
        let offsets = self.0.offsets(&scheme.symbols, words);
        for index in 0..N {
            words[index] = words[index].wrapping_add(offsets[index]) & !SIGNS;
        }
        words
    }
}

impl Encode for Encoder {
    type Cpu = Scalar;

    /// Two words share each step. Against one at a time, that doubles the speed at 1,200 B.
    const GROUPS: usize = 4;

    #[inline(always)]
    fn new(_: Scalar, scheme: &EncodeScheme) -> Self {
        Self(SymbolRuns::of(&scheme.symbols))
    }

    #[inline(always)]
    fn block(&self, scheme: &EncodeScheme, src: &[u8], out: &mut Output) {
        let [first, last] = self.symbols(scheme, [word_at(src, 0), word_at(src, 4) >> 16]);
        out.put([first.to_le(), last.to_le()]);
    }

    #[inline(always)]
    fn group(&self, scheme: &EncodeScheme, bytes: u32) -> u32 {
        self.symbols(scheme, [bytes.into()])[0] as u32
    }
}

struct Decoder {
    runs: ValueRuns,
    faults: u64,
}

/// The sign of each byte of `text` that is no symbol, given the `offsets` for its low seven bits.
#[inline(always)]
fn non_symbols(text: u64, offsets: u64) -> u64 {
    const { assert!(NO_VALUE << 1 == 0x80) };
    (text | offsets << 1) & SIGNS
}

impl Decoder {
    /// Eight symbols to six bytes, in each word.
    #[inline(always)]
    fn bytes<const N: usize>(&mut self, scheme: &DecodeScheme, text: [u64; N]) -> [u64; N] {
        let mut words = text;
        for word in &mut words {
            *word &= !SIGNS;
        }
        let offsets = self.runs.offsets(&scheme.values, words);
        for index in 0..N {
            self.faults |= non_symbols(text[index], offsets[index]);
            words[index] = words[index].wrapping_add(offsets[index]);
        }
        in_order!(merge_sextets, words, scheme.bit_order);
        words
    }
}

impl Decode for Decoder {
    type Cpu = Scalar;

    /// Two words share each step. Against one at a time, that gains 30% at 1,200 B.
    const GROUPS: usize = 4;

    #[inline(always)]
    fn new(_: Scalar, scheme: &DecodeScheme) -> Self {
        Self { runs: ValueRuns::of(&scheme.values), faults: 0 }
    }

    #[inline(always)]
    fn block(&mut self, scheme: &DecodeScheme, src: &[u8], out: &mut Output) {
        let [first, last] = self.bytes(scheme, [word_at(src, 0), word_at(src, 8)]);
        out.put((first as u32).to_le());
        out.put((first >> 32 | last << 16).to_le());
    }

    #[inline(always)]
    fn group(&mut self, scheme: &DecodeScheme, symbols: u32) -> u32 {
        self.bytes(scheme, [u64::from(symbols) << 32 | u64::from(symbols)])[0] as u32
    }

    #[inline(always)]
    fn faults(&self) -> u64 {
        self.faults
    }
}

#[inline(always)]
fn word_at(src: &[u8], offset: usize) -> u64 {
    u64::from_le(load(src, offset))
}

/// A `MarksFn`.
struct Marks;

impl Routine for Marks {
    type Cpu = Scalar;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = u64;

    #[inline(always)]
    fn run(_: Scalar, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> u64 {
        let words = src.as_chunks().0;
        if scheme.ignored.is_inverted {
            all_but_symbols(scheme, words)
        } else {
            listed(scheme, words)
        }
    }
}

/// A bit for each byte that is not a symbol, and so is the pad or is ignored.
#[inline(always)]
fn all_but_symbols(scheme: &DecodeScheme, words: &[[u8; 8]]) -> u64 {
    let (runs, mut marks) = (ValueRuns::of(&scheme.values), 0);
    for word in words.iter().rev() {
        let text = u64::from_le_bytes(*word);
        let [offsets] = runs.offsets(&scheme.values, [text & !SIGNS]);
        marks = marks << 8 | sign_bits(non_symbols(text, offsets));
    }
    marks
}

/// A bit for each byte that is the pad or on the list of ignored ones.
#[inline(always)]
fn listed(scheme: &DecodeScheme, words: &[[u8; 8]]) -> u64 {
    let (mut marked, mut count, mut marks) = ([scheme.pad; 17], 1, 0);
    for (nibble, byte) in (0..).zip(scheme.ignored.listed) {
        if byte & 15 == nibble {
            marked[count] = byte;
            count += 1;
        }
    }
    for word in words.iter().rev() {
        // Which ignored byte stands in a place is secret, so the comparisons share one mask.
        let (text, mut unlike_all) = (u64::from_le_bytes(*word), SIGNS);
        for &byte in &marked[..count] {
            // `byte` is ASCII, so the sum is negative wherever the low seven bits differ.
            unlike_all &= (text & !SIGNS ^ splat(byte)).wrapping_add(!SIGNS);
        }
        marks = marks << 8 | sign_bits(!(unlike_all | text) & SIGNS);
    }
    marks
}
