//! What the shared decoding loops need of a backend, and the steps that they build from it.

use crate::kernel::contract::DecodeScheme;
use crate::kernel::generic::Vector;
use crate::raw::{Output, Simd, Unmasked, load, recast};

/// Turns vectors of symbols into bytes.
pub(in crate::kernel) trait Decode: Sized {
    type Cpu: Unmasked;
    /// A decoder for the same scheme, whose input is values and not symbols.
    type Packer: Decode<Cpu = Self::Cpu>;

    /// Whether its input is known to be values, so that there is nothing to check.
    const IS_PACKER: bool;
    /// Whether its tables leave too few registers for a loop, so that some go to the stack.
    const HAS_MANY_TABLES: bool = false;

    fn new(cpu: Self::Cpu, scheme: &DecodeScheme) -> Self;

    fn cpu(&self) -> Self::Cpu;

    /// Symbols to values. Any other byte comes out negative.
    fn translate(&self, text: Vector<Self::Cpu>) -> Vector<Self::Cpu>;

    /// The bytes for `values`, twelve at the start of each block.
    fn pack(&self, values: Vector<Self::Cpu>) -> Vector<Self::Cpu>;

    /// Writes the bytes for four vectors. Unless they are all symbols, it writes nothing.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_four(&self, text: [Vector<Self::Cpu>; 4], out: &mut Output) -> bool {
        let Some([a, b, c, d]) = translate_all(self, text) else { return false };
        put_groups_loosely(self.cpu(), self.pack(a), out);
        put_groups_loosely(self.cpu(), self.pack(b), out);
        put_groups_loosely(self.cpu(), self.pack(c), out);
        put_groups(self.cpu(), self.pack(d), out);
        true
    }

    /// `decode_four` for the start of `src`, which a backend may load in another order.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn decode_four_at(&self, src: &[u8], out: &mut Output) -> bool {
        self.decode_four(load(src, 0), out)
    }
}

/// The values of `N` vectors, if they are all symbols.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn translate_all<D: Decode, const N: usize>(
    decoder: &D,
    mut vectors: [Vector<D::Cpu>; N],
) -> Option<[Vector<D::Cpu>; N]> {
    vectors[0] = decoder.translate(vectors[0]);
    let mut signs = vectors[0];
    for vector in &mut vectors[1..] {
        *vector = decoder.translate(*vector);
        signs = decoder.cpu().or(signs, *vector);
    }
    if !D::IS_PACKER && decoder.cpu().has_negative(signs) { None } else { Some(vectors) }
}

/// Writes the bytes for the first vector of `src`. Unless it is all symbols and they have room, it writes
/// nothing.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn decode_one<D: Decode>(decoder: &D, src: &[u8], out: &mut Output) -> bool {
    if out.room() >= D::Cpu::LEN / 4 * 3
        && let Some([values]) = translate_all(decoder, load(src, 0))
    {
        put_groups(decoder.cpu(), decoder.pack(values), out);
        return true;
    }
    false
}

/// Writes the twelve bytes at the start of each block, and touches no others.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn put_groups<Cpu: Unmasked>(cpu: Cpu, bytes: Cpu::Vector, out: &mut Output) {
    if const { Cpu::LEN > 16 } {
        out.put_part(cpu.first_block(bytes), 12);
    }
    put_twelve(cpu.last_block(bytes), out);
}

/// A cheaper `put_groups`, which spoils the four bytes after its own.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn put_groups_loosely<Cpu: Unmasked>(
    cpu: Cpu,
    bytes: Cpu::Vector,
    out: &mut Output,
) {
    if const { Cpu::LEN > 16 } {
        out.put_part(cpu.first_block(bytes), 12);
    }
    out.put_part(cpu.last_block(bytes), 12);
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn put_twelve(block: impl crate::raw::Plain, out: &mut Output) {
    out.put(recast::<_, [u64; 2]>(block)[0]);
    out.put(recast::<_, [u32; 4]>(block)[2]);
}
