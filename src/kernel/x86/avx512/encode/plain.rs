//! Encoding on one line.

use super::place::Place;
use super::steps::Encoder;
use crate::kernel::arch::cache;
use crate::kernel::contract::EncodeScheme;
use crate::options::BitOrder;
use crate::raw::arch::{Avx512, bypass_cache};
use crate::raw::{Output, Routine, load, runnable};

/// The input length from which aligning pays for its set-up.
const ALIGN_FROM_BYTES: usize = 1536;
/// What four vectors load. Each takes 64 bytes, though it uses 48.
const FOUR_LOADS: usize = 3 * 48 + 64;

/// An `EncodeFn`. It encodes short inputs in `msb` order itself, which needs no stack frame and no
/// choice of constants, and hands all others to `General`.
pub(super) struct Plain;

impl Routine for Plain {
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        match (scheme.bit_order, src.len()) {
            (order @ BitOrder::Msb, ..=48) => {
                Encoder::new(cpu, scheme, order).last(scheme.pad, src, out)
            }
            (order @ BitOrder::Msb, ..ALIGN_FROM_BYTES) => {
                Encoder::new(cpu, scheme, order).finish(scheme.pad, src, out)
            }
            _ => runnable::<General>(cpu).call(scheme, src, out, out.room(), ()),
        }
    }
}

/// An `EncodeFn` for any length and bit order.
struct General;

impl Routine for General {
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        let is_past_cache = cache::is_exceeded_by(src.len() + out.room());
        let (encoder, mut rest) = (Encoder::new(cpu, scheme, scheme.bit_order), src);
        if src.len() >= ALIGN_FROM_BYTES {
            encoder.aligned(src, out, is_past_cache);
            // The last vectors start with a group.
            let groups = out.len() / 4;
            out.truncate(groups * 4);
            rest = &src[groups * 3..];
        }
        encoder.finish(scheme.pad, rest, out);
    }
}

impl Encoder {
    /// Encodes four vectors at a time, and returns the bytes that are left. Storing each before the next is
    /// loaded gains 6%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn fours<'a>(self, mut src: &'a [u8], out: &mut Output) -> &'a [u8] {
        while src.len() >= FOUR_LOADS {
            // This check stands for the four that the stores would make.
            assert!(out.room() >= 4 * 64);
            for index in 0..4 {
                out.put(self.encode(load(src, index * 48)));
            }
            src = &src[4 * 48..];
        }
        src
    }

    /// Encodes the last bytes of the input, at most 48, and pads them to fill the output.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn last(self, pad: u8, src: &[u8], out: &mut Output) {
        self.cpu.put_first(out, self.encode_padded(src, Place::START, pad), out.room());
    }

    /// Encodes all of `src`, without aligning its stores.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn finish(self, pad: u8, mut src: &[u8], out: &mut Output) {
        src = self.fours(src, out);
        // At most five vectors are left. A constant count lets the compiler unroll the loop.
        for _ in 0..4 {
            if src.len() <= 48 {
                return self.last(pad, src, out);
            }
            out.put(self.encode(self.cpu.load_first(&src[..48])));
            src = &src[48..];
        }
        self.last(pad, src, out);
    }

    /// Encodes all but the last few vectors of a long input, with stores that are aligned.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn aligned(self, src: &[u8], out: &mut Output, is_past_cache: bool) {
        // One unaligned vector covers the symbols before the first cache line.
        let head = 64 - out.address() % 64;
        out.put_part(self.encode(load(src, 0)), head);
        let start = Place::START.after(head);
        let (encoder, mut rest) = (self.skipping(start.phase()), &src[start.byte()..]);
        if is_past_cache {
            return bypass_cache(
                out,
                #[inline(always)]
                |out| {
                    while rest.len() >= FOUR_LOADS && out.room() >= 4 * 64 {
                        for index in 0..4 {
                            self.cpu.stream(out, [encoder.encode(load(rest, index * 48))]);
                        }
                        rest = &rest[4 * 48..];
                    }
                },
            );
        }
        encoder.fours(rest, out);
    }
}
