//! The general loop, which takes ignored bytes anywhere: the steps of Muła and Lemire's decoder, with
//! `vpcompressb` in the middle.
//!
//! Each vector is translated to values, and those of its symbols are queued in a register. Whenever that
//! is full, it is packed into bytes.

use super::steps::Decoder;
use crate::kernel::arch::avx512::{Register, Vector, register};
use crate::kernel::contract::{DecodeScheme, Tally, bytes_in, symbols_fitting};
use crate::raw::{Output, Routine, Simd, arch::Avx512, load};

/// What the table gives for an ignored byte. No value has this bit, nor has the mark of an invalid byte.
const IGNORED: u8 = 0x40;

/// A `GatherFn`.
pub(super) struct Gather;

impl Routine for Gather {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) -> Tally {
        let sieve = Sieve::new(cpu, scheme);
        let mut queue = Queue { values: cpu.vpbroadcastb(0), len: 0 };
        // The output has room for the bytes of all the values so far, and of `wanted` more.
        let most = symbols_fitting(out.room());
        let (mut rest, mut wanted) = (src, most);

        while rest.len() > 64 {
            let Sifted { values, symbols, invalid: 0 } = sieve.sift(load(rest, 0)) else { break };
            let count = symbols.count_ones() as usize;
            if count == 0 || count > wanted {
                break;
            }
            queue.push(&sieve.decoder, values, symbols, out);
            (rest, wanted) = (&rest[64..], wanted - count);
        }

        // The vector that ended the loop, up to the text's end, an invalid byte or the last symbol wanted.
        let Sifted { values, mut symbols, invalid } = sieve.sift(cpu.load_first(rest));
        let mut read = rest.len().min(invalid.trailing_zeros() as usize);
        symbols &= cpu.first_lanes(read);
        if symbols.count_ones() as usize > wanted {
            read = wanted;
            symbols &= cpu.first_lanes(read);
        }
        queue.push(&sieve.decoder, values, symbols, out);
        let last = sieve.decoder.first(queue.values, queue.len);
        cpu.put_first(out, sieve.decoder.bytes(last), bytes_in(queue.len));
        Tally {
            read: src.len() - rest.len() + read,
            symbols: most - wanted + symbols.count_ones() as usize,
        }
    }
}

/// Tells symbols from ignored bytes, and from invalid bytes, which are neither.
struct Sieve {
    /// Its table gives `IGNORED` for ignored bytes.
    decoder: Decoder,
    /// Whether the bytes past ASCII, which the table does not cover, are ignored too.
    ignores_all_others: bool,
}

/// A vector's values, with a bit for each symbol and one for each invalid byte. An invalid byte may have both.
struct Sifted {
    values: Vector,
    symbols: u64,
    invalid: u64,
}

impl Sieve {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn new(cpu: Avx512, scheme: &DecodeScheme) -> Self {
        let decoder =
            Decoder::new(cpu, scheme, scheme.bit_order).with_mark(IGNORED, scheme.ignored.bits);
        Self { decoder, ignores_all_others: scheme.ignored.is_inverted }
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn sift(&self, mut text: Vector) -> Sifted {
        let cpu = self.decoder.cpu;
        if self.ignores_all_others {
            text = cpu.vpblendmb(cpu.sign_bits(text), text, cpu.vpbroadcastb(b'\n'));
        }
        let values = self.decoder.translate(text);
        Sifted {
            values,
            symbols: cpu.vptestnmb(values, cpu.vpbroadcastb(IGNORED)),
            invalid: cpu.sign_bits(self.decoder.signs(text, values)),
        }
    }
}

/// Values that do not fill a vector yet.
struct Queue {
    values: Vector,
    /// Below 64.
    len: usize,
}

impl Queue {
    /// Adds the `values` in the lanes of `symbols`, and writes the bytes for 64 if it then has so many.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn push(&mut self, decoder: &Decoder, values: Vector, symbols: u64, out: &mut Output) {
        const LANES: &Register = &register!(|lane| lane);
        let cpu = decoder.cpu;
        // A rotation puts the new values after the old. Those that do not fit come round to the front.
        let rotation = cpu.vpsubb(LANES.load(), cpu.vpbroadcastb(self.len as u8));
        let rotated = cpu.vpermb(rotation, cpu.vpcompressb(symbols, values));
        self.values = cpu.vpblendmb(cpu.sign_bits(rotation), rotated, self.values);
        self.len += symbols.count_ones() as usize;
        if self.len >= 64 {
            cpu.put_first(out, decoder.bytes(self.values), 48);
            (self.values, self.len) = (rotated, self.len - 64);
        }
    }
}
