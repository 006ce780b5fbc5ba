//! Telling symbols from other bytes.

use super::steps::Decoder;
use crate::kernel::contract::DecodeScheme;
use crate::raw::{Output, Routine, Simd, arch::Avx512, load};

/// A `SpanFn` for symbols.
pub(super) struct Span;

impl Routine for Span {
    type Cpu = Avx512;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx512, scheme: &DecodeScheme, src: &[u8], _: &mut Output, (): ()) -> usize {
        let (decoder, mut rest) = (Decoder::new(cpu, scheme, scheme.bit_order), src);
        while rest.len() > 4 * 64 && decoder.translate_all::<4>(load(rest, 0)).is_some() {
            rest = &rest[4 * 64..];
        }
        while rest.len() > 64 && decoder.translate_all::<1>(load(rest, 0)).is_some() {
            rest = &rest[64..];
        }
        let text = cpu.load_first(rest);
        let others = cpu.sign_bits(decoder.signs(text, decoder.translate(text)));
        src.len() - rest.len() + (others | !cpu.first_lanes(rest.len())).trailing_zeros() as usize
    }
}
