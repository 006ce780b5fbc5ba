//! The general loop of backends without `vpcompressb`: it takes ignored bytes anywhere.
//!
//! It translates the text to values, and gathers those of the symbols side by side in a buffer on the
//! stack, the stage. Each time that holds a batch of them, and at the end, the plain loop packs them.

use super::plain::{FEWEST, Plain};
use super::sparse::decode_sparse;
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
        entry::<Gather<D, { 384 + SPARE }>>()
    } else {
        entry::<Gather<D, { 768 + SPARE }>>()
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
    let mut text = src;
    if const { D::Cpu::LEN > 16 } {
        text = decode_sparse(&D::new(cpu, scheme), scheme, src, out);
    }
    // The output has room for `most` symbols, of which `wanted` are still to come.
    let most = symbols_fitting(out.len() + out.room());
    let mut wanted = symbols_fitting(out.room());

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
            // The block that ended the loop, or what there is of it.
            let (read, room) = (src.len() - text.len(), stage.room());
            let mut end = src.len().min(read + block);
            if !sieve.sift_last(&src[..end], read, stage) || room - stage.room() > wanted {
                stage.back_to_room(room);
                end = sieve.sift_to_stop(src, read, wanted, stage);
            }
            let symbols = most - wanted + (room - stage.room());
            pack_last::<D>(cpu, scheme, stage, out);
            return Tally { read: end, symbols };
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

    /// Writes the values of the symbols in `src` from `read` on. The last vector overlaps the one before.
    /// Unless it returns true, a byte is invalid, and what it wrote is of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_last(&self, src: &[u8], read: usize, stage: &mut Output) -> bool {
        let (cpu, len, mut rest) = (self.decoder.cpu(), D::Cpu::LEN, &src[read..]);
        let last = load(src, src.len() - len);
        let last_values = self.decoder.translate(last);
        let mut invalid = self.invalid(last, last_values);
        while rest.len() > len {
            let text = load(rest, 0);
            let values = self.decoder.translate(text);
            invalid = cpu.or(invalid, self.invalid(text, values));
            put_lanes(cpu, values, !cpu.sign_bits(values), stage);
            rest = &rest[len..];
        }
        put_lanes(
            cpu,
            last_values,
            !cpu.sign_bits(last_values) & u64::MAX << (len - rest.len()),
            stage,
        );
        !cpu.has_negative(invalid)
    }

    /// Writes the values of at most one vector from `read` on, up to an invalid byte or the last symbol
    /// `wanted`. Returns where it stopped.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_to_stop(&self, src: &[u8], read: usize, wanted: usize, stage: &mut Output) -> usize {
        let (cpu, len) = (self.decoder.cpu(), D::Cpu::LEN);
        let start = read.min(src.len() - len);
        let (text, first) = (load(src, start), read - start);
        let values = self.decoder.translate(text);
        let valid =
            (cpu.sign_bits(self.invalid(text, values)) | 1 << len).trailing_zeros() as usize;
        // `wanted` alone could overflow the sum on a 32-bit CPU.
        let end = valid.min(first + wanted.min(len));
        put_lanes(cpu, values, !cpu.sign_bits(values) & ((1 << end) - (1 << first)), stage);
        start + end
    }
}
