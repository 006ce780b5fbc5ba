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
/// The bytes of text that share one check.
const BLOCK: usize = 4 * 64;

/// Room for a batch of values, and for the block that completes it.
#[repr(align(64))]
struct Stage<const BLOCKS: usize>([[MaybeUninit<u8>; BLOCK]; BLOCKS]);

/// Packing a batch has to wait for its last stores. A larger batch waits less often, and is a third faster;
/// past a page, the frame would need a probe. But a call whose output may be too small is promised to need
/// little stack.
pub(super) const FEW_BLOCKS: usize = 5;
const MANY_BLOCKS: usize = 14;

/// A `GatherFn` with a stage of so many `BLOCKS`.
pub(super) struct Gather<const BLOCKS: usize>;

impl<const BLOCKS: usize> Routine for Gather<BLOCKS> {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) -> Tally {
        if BLOCKS == FEW_BLOCKS
            && src.len() > FEW_BLOCKS * BLOCK
            && bytes_in(src.len()) <= out.room()
        {
            return runnable::<Gather<MANY_BLOCKS>>(cpu).call(scheme, src, out, out.room(), ());
        }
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
        // `packed` values came before those in the stage.
        let (mut text, mut packed) = (src, 0);
        'batches: while text.len() > BLOCK {
            // The large stage is used only where the output has room for the whole text.
            let most =
                if batch > FEW_BLOCKS * BLOCK { usize::MAX } else { symbols_fitting(out.room()) };
            while stage.room() > BLOCK {
                if text.len() <= BLOCK || !self.sift_block(text, most, stage) {
                    break 'batches;
                }
                text = &text[BLOCK..];
            }
            let (values, rest) = stage.written().split_at(batch);
            self.pack_blocks(values, out);
            let (mut block, carried) = ([cpu.load_first(rest); 4], rest.len());
            for index in 1..4 {
                block[index] = cpu.load_first(&rest[carried.min(64 * index)..]);
            }
            stage.truncate(0);
            stage.put_part(block, carried);
            packed += batch;
        }

        // The block that ended the loop, or what there is of it.
        let (room, last) = (stage.room(), &text[..text.len().min(BLOCK)]);
        let mut read = last.len();
        if room < BLOCK || !self.sift_last(last, stage) || bytes_in(stage.len()) > out.room() {
            stage.back_to_room(room);
            read = self.sift_to_stop(last, symbols_fitting(out.room()) - stage.len(), stage);
        }

        let tally = Tally { read: src.len() - text.len() + read, symbols: packed + stage.len() };
        let mut values = self.pack_blocks(stage.written(), out);
        // A bound lets this unroll.
        for _ in 0..3 {
            if values.len() <= 64 {
                break;
            }
            cpu.put_first(out, self.decoder.bytes(load(values, 0)), 48);
            values = &values[64..];
        }
        cpu.put_first(out, self.decoder.bytes(cpu.load_first(values)), bytes_in(values.len()));
        tally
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

    /// Adds the values of the symbols in the first block of `src` to the stage. It adds none, and returns
    /// false, if there are none, if a byte is invalid, or if the stage would have more than `most`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_block(&self, src: &[u8], most: usize, stage: &mut Output) -> bool {
        let Some(vectors) = self.decoder.translate_all::<4>(self.within_table(load(src, 0))) else {
            return false;
        };
        let room = stage.room();
        for &values in &vectors {
            self.put_lanes(self.kept(values), values, stage);
        }
        if stage.len() > most || stage.room() == room {
            stage.back_to_room(room);
            return false;
        }
        true
    }

    /// Adds the values of the symbols in `src`, which is at most a block. Unless it returns true, a byte is
    /// invalid, and what it added is of no use.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_last(&self, mut src: &[u8], stage: &mut Output) -> bool {
        let (cpu, mut seen) = (self.decoder.cpu, self.decoder.cpu.vpbroadcastb(0));
        for _ in 0..3 {
            if src.len() <= 64 {
                break;
            }
            let [text] = self.within_table(load(src, 0));
            let values = self.decoder.translate(text);
            seen = self.decoder.gather_signs(seen, text, values);
            self.put_lanes(self.kept(values), values, stage);
            src = &src[64..];
        }
        let (text, values) = self.translate_first(src);
        self.put_lanes(self.kept(values), values, stage);
        cpu.sign_bits(self.decoder.gather_signs(seen, text, values)) == 0
    }

    /// Adds the values of one vector, up to an invalid byte or the last symbol `wanted`. Returns how many
    /// bytes it read.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift_to_stop(&self, src: &[u8], wanted: usize, stage: &mut Output) -> usize {
        let (cpu, (text, values)) = (self.decoder.cpu, self.translate_first(src));
        let valid = cpu.sign_bits(self.decoder.signs(text, values)).trailing_zeros() as usize;
        let read = valid.min(wanted).min(src.len());
        self.put_lanes(self.kept(values) & cpu.first_lanes(read), values, stage);
        read
    }

    /// The first vector of `src` and its values. Line feeds, which are ignored, make up for what it lacks.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn translate_first(&self, src: &[u8]) -> (Vector, Vector) {
        let cpu = self.decoder.cpu;
        let text =
            cpu.vpblendmb(cpu.first_lanes(src.len()), cpu.vpbroadcastb(b'\n'), cpu.load_first(src));
        let [text] = self.within_table([text]);
        (text, self.decoder.translate(text))
    }

    /// Writes the bytes for the whole blocks of `values`, and returns the rest.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn pack_blocks<'a>(&self, mut values: &'a [u8], out: &mut Output) -> &'a [u8] {
        while values.len() >= BLOCK {
            self.decoder.put_four(load(values, 0), out);
            values = &values[BLOCK..];
        }
        values
    }
}
