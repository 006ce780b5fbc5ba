//! The routines for secrets. Every load and store has a mask, which depends on the lengths alone.

use super::{decode::Decoder, encode::Encoder};
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::kernel::secret::{Routines, ShortGroup, marks::Marks, stack::Measured};
use crate::raw::{Output, Routine, Simd, arch::Avx512, entry};

pub(in crate::kernel) const SECRET: Routines = Routines {
    encode: entry::<Measured<Encoding>>(),
    decode: entry::<Measured<Decoding>>(),
    marks: entry::<Measured<Marks<Avx512>>>(),
};

/// An `EncodeSecretFn`.
struct Encoding;

impl Routine for Encoding {
    type Cpu = Avx512;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &EncodeScheme, mut src: &[u8], out: &mut Output, (): ()) {
        let encoder = Encoder::new(cpu, scheme, scheme.bit_order);
        while !src.is_empty() {
            let bytes;
            (bytes, src) = src.split_at(src.len().min(48));
            cpu.put_first(out, encoder.encode(cpu.load_first(bytes)), out.room().min(64));
        }
    }
}

/// A `DecodeSecretFn`.
struct Decoding;

impl Routine for Decoding {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ShortGroup;
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: Avx512,
        scheme: &DecodeScheme,
        mut src: &[u8],
        out: &mut Output,
        short: ShortGroup,
    ) -> u64 {
        let (decoder, zero) = (Decoder::new(cpu, scheme, scheme.bit_order), cpu.vpbroadcastb(0));
        let (mut seen, mut bytes, mut written) = (zero, zero, 0);
        while !src.is_empty() {
            let symbols;
            (symbols, src) = src.split_at(src.len().min(64));
            let (text, values) = decoder.translate_first(symbols);
            seen = decoder.gather_signs(seen, text, values);
            (bytes, written) = (decoder.bytes(values), out.room().min(48));
            cpu.put_first(out, bytes, written);
        }
        // Lanes past the text decode as zero, as `ShortGroup::filler` would. So any bit after the last
        // whole byte is a trailing bit.
        let trailing =
            !cpu.vptestnmb(bytes, cpu.vpbroadcastb(short.forbidden)) & cpu.first_lanes(48);
        cpu.sign_bits(seen) | trailing >> written
    }
}
