//! Decoding text on one line.

use super::steps::Decoder;
use crate::kernel::arch::cache;
use crate::kernel::contract::DecodeScheme;
use crate::options::BitOrder;
use crate::raw::arch::{Avx512, bypass_cache, prefetch};
use crate::raw::{Output, Routine, load, runnable};

/// The text length from which aligning the output pays for its set-up.
const ALIGN_FROM_TEXT: usize = 2048;
/// The text length from which aligning the input is better, as long as the cache holds it. On a Zen 5 that gains
/// 8% at 400 KB, and would lose as much at 100.
const ALIGN_INPUT_FROM: usize = 256 << 10;

/// A `DecodeFn`. It takes short texts in `msb` order, for which it needs neither a stack frame
/// nor a lookup of its constants, and hands the rest on.
pub(super) struct Plain;

impl Routine for Plain {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) {
        match (scheme.bit_order, src.len()) {
            (order @ BitOrder::Msb, ..=64) => Decoder::new(cpu, scheme, order).last::<1>(src, out),
            (order @ BitOrder::Msb, ..ALIGN_FROM_TEXT) => {
                Decoder::new(cpu, scheme, order).finish(src, out)
            }
            _ => runnable::<General>(cpu).call(scheme, src, out, out.room(), ()),
        }
    }
}

/// A `DecodeFn` for any length and bit order.
struct General;

impl Routine for General {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, mut src: &[u8], out: &mut Output, (): ()) {
        let is_past_cache = cache::is_exceeded_by(src.len() + out.room());
        let decoder = Decoder::new(cpu, scheme, scheme.bit_order);
        if src.len() >= ALIGN_FROM_TEXT {
            let Some(values) = decoder.translate_all(load(src, 0)) else { return };
            // So many groups lead to a cache line.
            let head = if src.len() >= ALIGN_INPUT_FROM
                && !is_past_cache
                && src.as_ptr().addr().is_multiple_of(4)
            {
                src.as_ptr().addr().wrapping_neg() / 4 % 16
            } else {
                // Multiplying by 43 divides by 3, modulo 64, since 3 × 43 is 129.
                64 - out.address().wrapping_mul(43) % 64
            };
            out.put_part(decoder.bytes_of_four(values), head * 3);
            src = decoder.eights(&src[head * 4..], out, is_past_cache);
        }
        decoder.finish(src, out);
    }
}

impl Decoder {
    /// Decodes a text that needs `N` vectors, or nothing if it is not all symbols.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn last<const N: usize>(&self, src: &[u8], out: &mut Output) {
        let (end, end_values) = self.translate_first(&src[(N - 1) * 64..]);
        let (mut text, mut values) = ([end; N], [end_values; N]);
        for index in 0..N - 1 {
            text[index] = load(src, index * 64);
            values[index] = self.translate(text[index]);
        }
        if !((N - 1) * 48..=N * 48).contains(&out.room()) || !self.are_symbols(text, values) {
            return;
        }
        for (index, &values) in values.iter().enumerate() {
            // A whole store needs 64 bytes of room, which only the last two may lack.
            match N - index {
                1 => self.cpu.put_first(out, self.bytes(values), out.room()),
                2 => self.cpu.put_first(out, self.bytes(values), 48),
                _ => out.put_part(self.bytes(values), 48),
            }
        }
    }

    /// Decodes all of `src`, without aligning its stores.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn finish(&self, mut src: &[u8], out: &mut Output) {
        while src.len() > 4 * 64 {
            let (Some(values), 192..) = (self.translate_all(load(src, 0)), out.room()) else {
                return;
            };
            self.put_four(values, out);
            src = &src[4 * 64..];
        }
        match src.len() {
            ..=64 => self.last::<1>(src, out),
            65..=128 => self.last::<2>(src, out),
            129..=192 => self.last::<3>(src, out),
            _ => self.last::<4>(src, out),
        }
    }

    /// Decodes eight vectors at a time, and returns the text that is left. One check for so many measured 5%
    /// faster than one for four. The output must be aligned if it `is_past_cache`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn eights<'a>(&self, mut src: &'a [u8], out: &mut Output, is_past_cache: bool) -> &'a [u8] {
        if is_past_cache {
            return bypass_cache(
                out,
                #[inline(always)]
                |out| {
                    while src.len() >= 8 * 64
                        && out.room() >= 8 * 48
                        && let Some([a, b, c, d, e, f, g, h]) = self.translate_all(load(src, 0))
                    {
                        for line in 0..8 {
                            prefetch(src, cache::PREFETCH_DISTANCE + line * 64);
                        }
                        self.cpu.stream(out, self.bytes_of_four([a, b, c, d]));
                        self.cpu.stream(out, self.bytes_of_four([e, f, g, h]));
                        src = &src[8 * 64..];
                    }
                    src
                },
            );
        }
        while src.len() >= 8 * 64
            && out.room() >= 8 * 48
            && let Some([a, b, c, d, e, f, g, h]) = self.translate_all(load(src, 0))
        {
            self.put_four([a, b, c, d], out);
            self.put_four([e, f, g, h], out);
            src = &src[8 * 64..];
        }
        src
    }
}
