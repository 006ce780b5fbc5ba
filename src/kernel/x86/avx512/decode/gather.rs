//! The general loop, which takes ignored bytes anywhere: the steps of Muła and Lemire's decoder, with
//! `vpcompressb` in the middle.
//!
//! Each vector is translated to values. Those of its symbols are gathered side by side in a buffer on the
//! stack, the stage, and packed into bytes from there.

use super::steps::Decoder;
use crate::kernel::arch::avx512::Vector;
use crate::kernel::contract::{DecodeScheme, Tally, bytes_in, symbols_fitting};
use crate::raw::{Output, Routine, Simd, arch::Avx512, fill, load, runnable};
use core::mem::MaybeUninit;

/// What the table gives for an ignored byte. No value has this bit, nor has the mark of an invalid byte.
const IGNORED: u8 = 0x40;
const BLOCK: usize = 4 * 64;

/// Room for a batch of values, and for the block that completes it.
#[repr(align(64))]
struct Stage<const BLOCKS: usize>([[MaybeUninit<u8>; BLOCK]; BLOCKS]);

/// A `GatherFn`.
pub(super) struct ByRoom;

impl Routine for ByRoom {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) -> Tally {
        // Packing a batch has to wait for its last stores. A larger batch waits less often, and is a third
        // faster; past a page, the frame would need a probe. But a call whose output may be too small is
        // promised to need little stack.
        let routine = if src.len() > 4 * BLOCK && bytes_in(src.len()) <= out.room() {
            runnable::<Gather<14>>(cpu)
        } else {
            runnable::<Gather<5>>(cpu)
        };
        routine.call(scheme, src, out, out.room(), ())
    }
}

/// A `GatherFn` with a stage of so many `BLOCKS`.
struct Gather<const BLOCKS: usize>;

impl<const BLOCKS: usize> Routine for Gather<BLOCKS> {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) -> Tally {
        let Stage(stage) = &mut Stage([const { [const { MaybeUninit::uninit() }; _] }; BLOCKS]);
        let sieve = Sieve::new(cpu, scheme);
        fill(
            stage.as_flattened_mut(),
            #[inline(always)]
            |stage| sieve.gather(src, stage, out),
        )
        .1
    }
}

/// Lets the values of symbols through, drops ignored bytes, and finds those that are neither.
struct Sieve {
    /// Its table gives `IGNORED` for ignored bytes.
    decoder: Decoder,
    /// Whether the bytes past ASCII, which the table does not cover, are ignored too.
    ignores_all_others: bool,
}

impl Sieve {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Avx512, scheme: &DecodeScheme) -> Self {
        let decoder =
            Decoder::new(cpu, scheme, scheme.bit_order).with_mark(IGNORED, scheme.ignored.bits);
        Self { decoder, ignores_all_others: scheme.ignored.is_inverted }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn gather(&self, src: &[u8], stage: &mut Output, out: &mut Output) -> Tally {
        let (cpu, batch) = (self.decoder.cpu, stage.room() - BLOCK);
        // The output has room for `most` values, and `packed` came before those in the stage.
        let (most, mut packed, mut text) = (symbols_fitting(out.room()), 0, src);

        while text.len() >= BLOCK
            && stage.room() > BLOCK
            && self.sift::<4>(text, most - packed, stage)
        {
            text = &text[BLOCK..];
            if let Some(carried) = stage.len().checked_sub(batch) {
                let (values, rest) = stage.written().split_at(batch);
                self.pack_blocks(values, out);
                let mut block = [cpu.load_first(rest); 4];
                for index in 1..4 {
                    block[index] = cpu.load_first(&rest[carried.min(64 * index)..]);
                }
                stage.truncate(0);
                stage.put_part(block, carried);
                packed += batch;
            }
        }
        // The block that ended the loop, or what there is of it: up to three whole vectors, then a part.
        for _ in 0..3 {
            if text.len() <= 64 || !self.sift::<1>(text, most - packed, stage) {
                break;
            }
            text = &text[64..];
        }
        let read =
            src.len() - text.len() + self.sift_last(text, most - packed - stage.len(), stage);

        let symbols = packed + stage.len();
        let mut values = self.pack_blocks(stage.written(), out);
        while values.len() > 64 {
            cpu.put_first(out, self.decoder.bytes(load(values, 0)), 48);
            values = &values[64..];
        }
        cpu.put_first(out, self.decoder.bytes(cpu.load_first(values)), bytes_in(values.len()));
        Tally { read, symbols }
    }

    /// `text`, with a line feed for each ignored byte past ASCII.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn within_table<const N: usize>(&self, mut text: [Vector; N]) -> [Vector; N] {
        let cpu = self.decoder.cpu;
        if self.ignores_all_others {
            for vector in &mut text {
                *vector = cpu.vpblendmb(cpu.sign_bits(*vector), *vector, cpu.vpbroadcastb(b'\n'));
            }
        }
        text
    }

    /// The mask of the `values` that are not `IGNORED`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn kept(&self, values: Vector) -> u64 {
        self.decoder.cpu.vptestnmb(values, self.decoder.cpu.vpbroadcastb(IGNORED))
    }

    /// Compressing straight to memory is microcoded on Zen 4, so this goes through a register.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn put_lanes(&self, lanes: u64, values: Vector, stage: &mut Output) {
        stage.put_part(self.decoder.cpu.vpcompressb(lanes, values), lanes.count_ones() as usize);
    }

    /// Adds the values of the symbols in the first `N` vectors of `src` to the stage. It adds none, and
    /// returns false, if there are none, if a byte is invalid, or if the stage would have more than `most`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift<const N: usize>(&self, src: &[u8], most: usize, stage: &mut Output) -> bool {
        let Some(vectors) = self.decoder.translate_all::<N>(self.within_table(load(src, 0))) else {
            return false;
        };
        let room = stage.room();
        for &values in &vectors {
            self.put_lanes(self.kept(values), values, stage);
        }
        if stage.len() > most {
            stage.back_to_room(room);
        }
        stage.room() < room
    }

    /// `sift` for what there is of one vector, up to an invalid byte or the last symbol `wanted`. Returns how
    /// many bytes it read.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_last(&self, src: &[u8], wanted: usize, stage: &mut Output) -> usize {
        let (cpu, mut read) = (self.decoder.cpu, src.len().min(64));
        let [text] = self.within_table([cpu.load_first(src)]);
        let values = self.decoder.first(self.decoder.translate(text), read);
        let invalid = cpu.sign_bits(self.decoder.signs(text, values));
        let mut lanes = self.kept(values) & cpu.first_lanes(read);
        if invalid != 0 || lanes.count_ones() as usize > wanted {
            read = (invalid.trailing_zeros() as usize).min(wanted);
            lanes &= cpu.first_lanes(read);
        }
        self.put_lanes(lanes, values, stage);
        read
    }

    /// Writes the bytes for the whole blocks of `values`, and returns the rest.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pack_blocks<'a>(&self, mut values: &'a [u8], out: &mut Output) -> &'a [u8] {
        while values.len() >= BLOCK {
            out.put(self.decoder.bytes_of_four(load(values, 0)));
            values = &values[BLOCK..];
        }
        values
    }
}
