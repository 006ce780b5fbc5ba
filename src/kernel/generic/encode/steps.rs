//! What the shared encoding loops need of a backend, and the steps that they build from it.
//!
//! The shifts and masks are written for `msb` order. A group in `lsb` order is the same group with its bytes
//! reversed and its symbols reversed, so that order costs one more shuffle.

use crate::kernel::contract::{EncodeScheme, PlainEncoder};
use crate::kernel::generic::indexes::{Blocks, per_group};
use crate::kernel::generic::{Vector, table};
use crate::options::BitOrder;
use crate::raw::{Output, Simd, Unmasked, load, recast};

/// By bit order: the lanes that `split_sextets` wants a group's three bytes in.
pub(in crate::kernel) const SPREAD: [[u8; 4]; 2] = [[1, 0, 2, 1], [1, 2, 0, 1]];
/// Reverses each group's values, for `lsb` order.
const REVERSE: [u8; 16] = per_group([3, 2, 1, 0], 4);

pub(in crate::kernel) trait SplitSextets: Unmasked {
    /// `[bbbbcccc aaaaaabb ccdddddd bbbbcccc]` to `[00aaaaaa 00bbbbbb 00cccccc 00dddddd]`
    fn split_sextets(self, groups: Self::Vector) -> Self::Vector;

    /// An `EncodeFn` on the steps of `E` that is better for this long input, if there is one.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn for_long_input<E: Encode<Cpu = Self>>(
        self,
        _src: &[u8],
        _out: &Output,
    ) -> Option<PlainEncoder> {
        None
    }
}

/// Turns `LEN / 4 * 3` bytes into a vector of symbols.
pub(in crate::kernel) trait Encode: Sized {
    type Cpu: SplitSextets;

    const MSB: bool;
    /// The index of the bit order in tables.
    const ORDER: usize = !Self::MSB as usize;

    fn new(cpu: Self::Cpu, scheme: &EncodeScheme) -> Self;

    fn cpu(&self) -> Self::Cpu;

    /// Values to symbols.
    fn translate(&self, values: Vector<Self::Cpu>) -> Vector<Self::Cpu>;

    /// Writes four vectors from a `window`, as `from_window` takes one.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn encode_four(&self, window: &[u8], out: &mut Output) {
        out.put(four_from_window(self, window));
    }
}

/// The symbols for `groups`. The shuffle `spread` says which lanes hold their bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn symbols<E: Encode>(
    encoder: &E,
    groups: Vector<E::Cpu>,
    spread: Vector<E::Cpu>,
) -> Vector<E::Cpu> {
    let cpu = encoder.cpu();
    let mut values = cpu.split_sextets(cpu.shuffle(groups, spread));
    if const { !E::MSB } {
        values = cpu.shuffle(values, table(cpu, &REVERSE));
    }
    encoder.translate(values)
}

/// The first steps of `symbols` for `load_groups`, in a bit order that is known only at run time.
pub(in crate::kernel) struct SplitAnyOrder<Cpu: SplitSextets> {
    spread: Cpu::Vector,
    /// The shuffle that puts each group's values in the text's order.
    arrange: Cpu::Vector,
}

impl<Cpu: SplitSextets> SplitAnyOrder<Cpu> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new(cpu: Cpu, order: BitOrder) -> Self {
        let spread = const { &[spread(0, groups_skew::<Cpu>()), spread(1, groups_skew::<Cpu>())] };
        let arrange = const { &[Blocks::STILL, REVERSE] };
        Self {
            spread: spread[order as usize].load::<Cpu>(),
            arrange: table(cpu, &arrange[order as usize]),
        }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn values(&self, cpu: Cpu, groups: Cpu::Vector) -> Cpu::Vector {
        cpu.shuffle(cpu.split_sextets(cpu.shuffle(groups, self.spread)), self.arrange)
    }
}

/// The `spread` for blocks whose twelve bytes start `skew` lanes in.
pub(in crate::kernel) const fn spread(order: usize, skew: [u8; 2]) -> Blocks {
    Blocks::skewed(&per_group(SPREAD[order], 3), skew)
}

/// Where `load_groups` leaves the twelve bytes in each block.
pub(in crate::kernel) const fn groups_skew<Cpu: Simd>() -> [u8; 2] {
    [0, lead::<Cpu>() as u8]
}

/// The `LEN / 4 * 3` bytes that `src` starts with. It reads no others.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn load_groups<Cpu: Unmasked>(cpu: Cpu, src: &[u8]) -> Cpu::Vector {
    if const { Cpu::LEN == 16 } {
        cpu.repeat(recast([load::<u64>(src, 0), load::<u32>(src, 8).into()]))
    } else {
        cpu.join_blocks(load(src, 0), load(src, 8))
    }
}

/// The first vector of symbols for `src`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn from_groups<E: Encode>(encoder: &E, src: &[u8]) -> Vector<E::Cpu> {
    let spread = const { &spread(E::ORDER, groups_skew::<E::Cpu>()) }.load::<E::Cpu>();
    symbols(encoder, load_groups(encoder.cpu(), src), spread)
}

/// How far a window starts before its groups. For two blocks, that puts twelve bytes on either side of the
/// middle.
#[inline(always)]
pub(in crate::kernel) const fn lead<Cpu: Simd>() -> usize {
    if Cpu::LEN == 16 { 0 } else { 4 }
}

/// A vector of symbols from one load, which is cheaper than `load_groups`. The `window` starts `lead` bytes
/// before the groups, and goes on for four after them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn from_window<E: Encode>(
    encoder: &E,
    window: Vector<E::Cpu>,
) -> Vector<E::Cpu> {
    symbols(encoder, window, const { &spread(E::ORDER, [4, 0]) }.load::<E::Cpu>())
}

/// The length of a window for four vectors.
#[inline(always)]
pub(in crate::kernel) const fn four_window<Cpu: Simd>() -> usize {
    3 * Cpu::LEN + Cpu::LEN / 4
}

/// Loading all four before storing any gains 5% once the data outgrow the first cache.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn four_from_window<E: Encode>(
    encoder: &E,
    window: &[u8],
) -> [Vector<E::Cpu>; 4] {
    let step = E::Cpu::LEN / 4 * 3;
    let mut vectors =
        [load(window, 0), load(window, step), load(window, 2 * step), load(window, 3 * step)];
    for vector in &mut vectors {
        *vector = from_window(encoder, *vector);
    }
    vectors
}
