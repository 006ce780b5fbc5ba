//! The backend for every CPU, in safe Rust.
//!
//! It is also the one that unoptimised builds run. There each iterator step is a call, so they take
//! only the loops over slice patterns.

#![forbid(unsafe_code)]

mod check;
mod decode;
mod encode;
mod lines;

#[allow(unused_imports, reason = "only the vector backends use some")]
pub(super) use {
    check::{span, span_ignored, tally},
    decode::{decode_short, gather_bytewise},
    encode::encode,
    lines::{encode_short_group, encode_staged},
};
pub(crate) use {
    decode::{join_group, join_values},
    encode::encode_group,
};

use super::contract::{Decoders, Encoders, PlainEncoder};
use crate::options::BitOrder;

pub(super) const fn encoders<const MSB: bool>() -> Encoders {
    Encoders {
        encode: encode::<MSB>,
        encode_lines: |scheme, src, dst, lines| {
            encode_staged(PlainEncoder::safe(scheme, encode::<MSB>), src, dst, lines)
        },
    }
}

pub(super) const fn decoders<const MSB: bool>() -> Decoders {
    Decoders {
        decode: decode::decode::<MSB>,
        decode_lines: decode::decode_lines::<MSB>,
        gather: decode::gather::<MSB>,
        span: |scheme, src, _, ()| span(scheme, src),
        span_ignored: |scheme, src, _, ()| span_ignored(scheme, src),
        tally: |scheme, src, _, ()| tally(scheme, src),
        measure_from: 1024,
    }
}

#[inline(always)]
pub(super) const fn order(is_msb: bool) -> BitOrder {
    if is_msb { BitOrder::Msb } else { BitOrder::Lsb }
}
