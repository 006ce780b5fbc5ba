//! A table lookup as arithmetic over the table's runs, on eight bytes in a word.
//!
//! A run is a stretch of consecutive entries, such as `A` to `Z`. Within it, each entry is its index
//! plus the run's offset. To find its run, every byte is compared with the start of every run. Each
//! comparison gives eight answers in one word, so there is no single condition that a compiler could
//! turn back into a branch.
//!
//! A byte's top bit is called its sign, and a byte that has it set is negative.

use crate::alphabet::INVALID;
use crate::raw::opaque;

/// `byte` in every lane.
#[inline(always)]
pub(super) const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

pub(super) const SIGNS: u64 = splat(0x80);

/// Packs the eight `signs` of a little-endian word, whose other bits are zero, into one byte.
///
/// It multiplies them, so they must be public.
#[inline(always)]
pub(super) const fn sign_bits(signs: u64) -> u64 {
    // A bit every seven places, so that the product has the eight signs in its top byte.
    signs.wrapping_mul(((1 << 56) - 1) / 0x7F) >> 56
}

/// The offset of a run of `INVALID` entries, in a table of values. No other offset there has this bit.
pub(super) const NO_VALUE: u8 = 0x40;

/// Offsets are modulo 128. The presets' symbols have up to five runs.
pub(super) type SymbolRuns = Runs<64, 4>;
/// Offsets are modulo 64. The gaps between symbols are runs too.
pub(super) type ValueRuns = Runs<128, 10>;

/// The start of a run, in the form that applies it to eight bytes.
#[derive(Clone, Copy)]
struct Step {
    /// Adding this makes a byte negative if it is in this run or past it.
    bias: u64,
    /// This run's offset, XORed with the one before.
    change: u64,
}

impl Step {
    /// Changes the offset of each byte of `words` that is in this run or past it.
    #[inline(always)]
    fn apply<const N: usize>(self, words: &[u64; N], offsets: &mut [u64; N]) {
        for index in 0..N {
            let reached = words[index].wrapping_add(self.bias) & SIGNS;
            offsets[index] ^= reached.wrapping_sub(reached >> 7) & self.change;
        }
    }
}

/// The runs in the first `LEN` entries of a table. They are as public as it is.
pub(super) struct Runs<const LEN: usize, const READY: usize> {
    first_offset: u64,
    /// The first `READY` steps are worked out once for a call, and any others again for each block.
    /// That gains 30 to 50% at 32 B, and two to four times at 1,200 B.
    ready: [Step; READY],
    others: Steps<LEN>,
}

/// Gives the steps of a table, one at a time.
#[derive(Clone)]
struct Steps<const LEN: usize> {
    /// Bit `i` is set if a run that is still to come starts at `i + 1`.
    starts: u128,
    /// The offset of the run before those.
    offset: u8,
}

impl<const LEN: usize> Steps<LEN> {
    #[inline(always)]
    fn offset_at(table: &[u8; 256], index: u8) -> u8 {
        match table[usize::from(index)] {
            entry if LEN == 64 => entry.wrapping_sub(index) & 0x7F,
            INVALID => NO_VALUE,
            entry => entry.wrapping_sub(index) & 0x3F,
        }
    }

    #[inline(always)]
    fn next(&mut self, table: &[u8; 256]) -> Option<Step> {
        if self.starts == 0 {
            return None;
        }
        let (start, before) = (self.starts.trailing_zeros() as u8 + 1, self.offset);
        (self.starts, self.offset) =
            (self.starts & (self.starts - 1), Self::offset_at(table, start));
        Some(Step { bias: splat(0x80 - start), change: splat(self.offset ^ before) })
    }
}

impl<const LEN: usize, const READY: usize> Runs<LEN, READY> {
    /// Finds the runs in `table`. Every call does this first, so it reads eight entries at a time.
    #[inline(never)]
    pub fn of(table: &[u8; 256]) -> Self {
        let word_at = |at: usize| u64::from_le_bytes(*table[at..].first_chunk().unwrap());
        let mut starts = 0;
        for word in (0..LEN / 8).rev() {
            let (entries, nexts) = (word_at(word * 8), word_at(word * 8 + 1));
            // Within a run, the next entry is one more than this one, or both are `INVALID`.
            let steps_up = if LEN == 64 { splat(1) } else { (!entries & SIGNS) >> 7 };
            let unlike = (entries + steps_up) ^ nexts;
            // The sign of each byte of `unlike` that is not zero.
            let signs = (((unlike & !SIGNS) + !SIGNS) | unlike) & SIGNS;
            starts = starts << 8 | u128::from(sign_bits(signs));
        }
        let mut others = Steps {
            starts: starts & u128::MAX >> (129 - LEN),
            offset: Steps::<LEN>::offset_at(table, 0),
        };
        let (first_offset, mut ready) =
            (splat(others.offset), [Step { bias: 0, change: 0 }; READY]);
        for slot in &mut ready {
            let Some(step) = others.next(table) else { break };
            *slot = step;
        }
        Self { first_offset, ready, others }
    }

    /// The offset for each byte of `words`, none of which is negative. `table` is the one given to `of`.
    #[inline(always)]
    pub fn offsets<const N: usize>(&self, table: &[u8; 256], words: [u64; N]) -> [u64; N] {
        let mut offsets = [self.first_offset; N];
        // Or else the compiler copies the steps to the stack for each loop, which overruns the limit there.
        for step in opaque(&self.ready) {
            step.apply(&words, &mut offsets);
        }
        let mut others = self.others.clone();
        while let Some(step) = others.next(table) {
            step.apply(&words, &mut offsets);
        }
        offsets
    }
}
