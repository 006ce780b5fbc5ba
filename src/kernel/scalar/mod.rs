//! The backend for every CPU.
//!
//! It is also the one that unoptimised builds run. There each iterator step is a call, and an array is
//! copied many times, so the loops that they take use slice patterns and numbers.

mod check;
mod decode;
mod encode;
mod lines;

#[allow(unused_imports, reason = "only the vector backends use some")]
pub(super) use {
    check::{span, span_ignored, tally},
    decode::{decode_short, gather_bytewise},
    lines::encode_staged,
};
pub(crate) use {
    decode::{decode_in_place, join_values, join_word},
    encode::encode_group,
};

use super::contract::*;
use crate::options::BitOrder;
use crate::raw::{Output, Routine, Scalar, entry, runnable};

pub(super) const fn encoders<const MSB: bool>() -> Encoders {
    Encoders { encode: entry::<Encode<MSB>>(), encode_lines: entry::<EncodeLines<MSB>>() }
}

pub(super) const fn decoders<const MSB: bool>() -> Decoders {
    Decoders {
        decode: entry::<Decode<MSB>>(),
        decode_lines: entry::<DecodeLines<MSB>>(),
        gather: entry::<Gather<MSB>>(),
        span: entry::<Span>(),
        span_ignored: entry::<SpanIgnored>(),
        tally: entry::<Count>(),
        measure_from: 1024,
    }
}

#[inline(always)]
pub(super) const fn order(is_msb: bool) -> BitOrder {
    if is_msb { BitOrder::Msb } else { BitOrder::Lsb }
}

/// Defines a type for each `Routine` of this backend.
macro_rules! routines {
    ($(
        $name:ident $(<$msb:ident>)?($scheme:ident: $scheme_type:ty, $src:ident, $out:pat, $with:tt: $with_type:ty)
            -> $outcome:ty = $body:expr;
    )+) => {$(
        pub(super) struct $name$(<const $msb: bool>)?;

        impl$(<const $msb: bool>)? Routine for $name$(<$msb>)? {
            type Cpu = Scalar;
            type Scheme = $scheme_type;
            type With = $with_type;
            type Outcome = $outcome;

            #[inline(always)]
            fn run(_: Scalar, $scheme: &$scheme_type, $src: &[u8], $out: &mut Output, $with: $with_type) -> $outcome {
                $body
            }
        }
    )+};
}

routines! {
    Encode<MSB>(scheme: EncodeScheme, src, out, _: ()) -> () = encode::encode::<MSB>(scheme, src, out);
    EncodeLines<MSB>(scheme: EncodeScheme, src, out, first: usize) -> () =
        encode_staged(runnable::<Encode<MSB>>(Scalar), scheme, src, out, first);
    Decode<MSB>(scheme: DecodeScheme, src, out, _: ()) -> () = decode::decode::<MSB>(scheme, src, out);
    DecodeLines<MSB>(scheme: DecodeScheme, src, out, layout: Layout) -> usize =
        decode::decode_lines(runnable::<Decode<MSB>>(Scalar), scheme, src, out, layout);
    Gather<MSB>(scheme: DecodeScheme, src, out, _: ()) -> Tally = decode::gather::<MSB>(scheme, src, out);
    Span(scheme: DecodeScheme, src, _, _: ()) -> usize = span(scheme, src);
    SpanIgnored(scheme: DecodeScheme, src, _, _: ()) -> usize = span_ignored(scheme, src);
    Count(scheme: DecodeScheme, src, _, _: ()) -> Tally = tally(scheme, src);
}
