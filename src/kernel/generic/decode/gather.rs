//! The general loop of backends without `vpcompressb`: it takes ignored bytes anywhere.
//!
//! It translates the text to values, and gathers those of the symbols side by side in a buffer on the
//! stack, the stage. Each time that holds a batch of them, and at the end, the plain loop packs them.

use super::plain::{FEWEST, Plain};
use super::steps::Decode;
use crate::kernel::contract::{DecodeScheme, GatherFn, Tally, bytes_in, symbols_fitting};
use crate::kernel::generic::lanes::put_lanes;
use crate::kernel::generic::{Vector, splat, table};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Simd, Unmasked, entry, fill, load, recast, runnable};
use core::{marker::PhantomData, mem::MaybeUninit};

/// What a stage holds beside a batch: twice four of the widest vectors.
const SPARE: usize = 2 * 4 * 32;

#[repr(align(32))]
struct Stage<const SIZE: usize>([MaybeUninit<u8>; SIZE]);

/// The general loop on the steps of `D`. A larger batch is faster, but a call with too small an output is
/// promised to need little stack, and tables that do not fit in registers take their share of it.
pub(super) const fn gather<D: Decode>() -> GatherFn {
    if const { D::HAS_MANY_TABLES } {
        entry::<Gather<D, { 512 + SPARE }>>()
    } else {
        entry::<Gather<D, { 896 + SPARE }>>()
    }
}

/// A `GatherFn` with a stage of so many bytes.
struct Gather<D, const STAGE: usize>(PhantomData<D>);

impl<D: Decode, const STAGE: usize> Routine for Gather<D, STAGE> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: D::Cpu, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) -> Tally {
        if src.len() < D::Cpu::LEN {
            return out.lend(out.room(), |out| scalar::gather_bytewise(scheme, src, out));
        }
        let Stage(stage) = &mut Stage([const { MaybeUninit::uninit() }; STAGE]);
        let (_, tally) = fill(
            stage,
            #[inline(always)]
            |stage| through_stage::<D>(cpu, scheme, src, stage, out),
        );
        tally
    }
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn through_stage<D: Decode>(
    cpu: D::Cpu,
    scheme: &DecodeScheme,
    src: &[u8],
    stage: &mut Output,
    out: &mut Output,
) -> Tally {
    let (block, batch) = (4 * D::Cpu::LEN, stage.room() - SPARE);
    let (packer, zero) = (runnable::<Plain<D::Packer>>(cpu), splat(cpu, 0));
    // The output has room for the bytes of all the values so far, and of `wanted` more.
    let most = symbols_fitting(out.room());
    let (mut text, mut wanted) = (src, most);

    loop {
        // The call below would push these registers to the stack, so they are loaded again after it.
        let sieve = Sieve::<D>::new(cpu, scheme);
        while stage.room() > SPARE && text.len() >= block {
            let room = stage.room();
            sieve.sift_block(text, stage);
            let kept = room - stage.room();
            if kept == 0 || kept > wanted {
                stage.back_to_room(room);
                break;
            }
            (text, wanted) = (&text[block..], wanted - kept);
        }
        let Some(carried) = stage.len().checked_sub(batch) else {
            let last = sieve.sift_last(src, src.len() - text.len(), wanted, stage);
            pack_last::<D>(cpu, scheme, stage, out);
            return Tally { read: last.read, symbols: most - wanted + last.symbols };
        };
        packer.call(scheme, &stage.written()[..batch], out, bytes_in(batch), ());
        // Fewer than a block of values are left. Zeros after them let them move as one.
        stage.put([zero; 4]);
        let rest: [Vector<D::Cpu>; 4] = load(stage.written(), batch);
        stage.truncate(0);
        stage.put_part(rest, carried);
    }
}

/// Writes the bytes for all the values in `stage`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn pack_last<D: Decode>(cpu: D::Cpu, scheme: &DecodeScheme, stage: &mut Output, out: &mut Output) {
    let held = stage.len();
    if held >= FEWEST {
        // A value that starts a group completes no byte, and the plain loop must not end on one.
        let values = &stage.written()[..held - usize::from(held % 4 == 1)];
        return runnable::<Plain<D::Packer>>(cpu).call(scheme, values, out, bytes_in(held), ());
    }
    stage.put(splat(cpu, 0));
    let bytes = D::Packer::new(cpu, scheme).pack(load(stage.written(), 0));
    out.put_slice(&recast::<_, [u8; 16]>(cpu.first_block(bytes))[..bytes_in(held)]);
}

/// Lets the values of symbols through, drops ignored bytes, and finds those that are neither.
struct Sieve<D: Decode> {
    decoder: D,
    /// The table of the scheme's `SparseSet`.
    listed: Vector<D::Cpu>,
    /// 0xFF if the bytes listed are the ignored ones, and 0 if all others are.
    flip: Vector<D::Cpu>,
}

impl<D: Decode> Sieve<D> {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: D::Cpu, scheme: &DecodeScheme) -> Self {
        let flip = &const { [[0xFF; 16], [0; 16]] }[usize::from(scheme.ignored.is_inverted)];
        Self {
            decoder: D::new(cpu, scheme),
            listed: table(cpu, &scheme.ignored.listed),
            flip: table(cpu, flip),
        }
    }

    /// Negative where a byte of `text`, which has these `values`, is neither a symbol nor ignored.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn invalid(&self, text: Vector<D::Cpu>, values: Vector<D::Cpu>) -> Vector<D::Cpu> {
        let cpu = self.decoder.cpu();
        cpu.and(cpu.xor(cpu.equal(cpu.shuffle(self.listed, text), text), self.flip), values)
    }

    /// Writes the values of the symbols in the first four vectors of `src`. If a byte there is neither a
    /// symbol nor ignored, it writes nothing.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_block(&self, src: &[u8], stage: &mut Output) {
        let (cpu, text) = (self.decoder.cpu(), load::<[Vector<D::Cpu>; 4]>(src, 0));
        let mut values = text;
        for vector in &mut values {
            *vector = self.decoder.translate(*vector);
        }
        // Where ignored bytes are rare, most blocks have none. That gains 50%.
        if !cpu.has_negative(cpu.or(cpu.or(values[0], values[1]), cpu.or(values[2], values[3]))) {
            return stage.put(values);
        }

        let mut invalid = self.invalid(text[0], values[0]);
        for index in 1..4 {
            invalid = cpu.or(invalid, self.invalid(text[index], values[index]));
        }
        if !cpu.has_negative(invalid) {
            // Within room for just a block, no store needs a check of its own.
            stage.lend(
                4 * D::Cpu::LEN,
                #[inline(always)]
                |stage| {
                    let [a, b, c, d] = values;
                    put_lanes(cpu, a, !cpu.sign_bits(a), stage);
                    put_lanes(cpu, b, !cpu.sign_bits(b), stage);
                    put_lanes(cpu, c, !cpu.sign_bits(c), stage);
                    put_lanes(cpu, d, !cpu.sign_bits(d), stage);
                },
            );
        }
    }

    /// Goes on from `read` for one block at most, up to an invalid byte or the last symbol `wanted`. The last
    /// vector overlaps the one before. The result has the new `read`, and the symbols that it added.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_last(&self, src: &[u8], mut read: usize, wanted: usize, stage: &mut Output) -> Tally {
        let (cpu, len, before) = (self.decoder.cpu(), D::Cpu::LEN, stage.len());
        let end = src.len().min(read + 4 * len);
        while read < end {
            let (start, held) = (read.min(src.len() - len), stage.len());
            let text = load(src, start);
            let values = self.decoder.translate(text);
            let gaps = cpu.sign_bits(values) | ((1 << (read - start)) - 1);
            put_lanes(cpu, values, !gaps, stage);
            let invalid = cpu.sign_bits(self.invalid(text, values));
            if invalid != 0 || stage.len() - before > wanted {
                // End before the invalid byte, and take no more bytes than symbols are wanted. Only the
                // values up to there count. `wanted` alone could overflow the sum on a 32-bit CPU.
                let most = (wanted - (held - before)).min(len);
                read = (start + invalid.trailing_zeros() as usize).min(read + most);
                stage.truncate(held + (!gaps & ((1 << (read - start)) - 1)).count_ones() as usize);
                break;
            }
            read = start + len;
        }
        Tally { read, symbols: stage.len() - before }
    }
}
