//! The kernel for every CPU, in safe Rust.
//!
//! It is also the one that unoptimised builds run. There each iterator step is a call, so they take
//! only the loops over slice patterns.

#![forbid(unsafe_code)]

mod check;
mod decode;
mod encode;
mod lines;

pub(super) use check::{span, tally};
pub(super) use decode::decode_groups;
pub(crate) use decode::{decode_last, join_values};
pub(crate) use encode::encode_group;
#[allow(unused_imports, reason = "only the vector backends use some")]
pub(super) use lines::{encode_short_group, encode_staged};

use super::Output;
use super::routines::{Decoders, Encoders, Skipping};
use crate::options::BitOrder;

pub(super) const fn encoders(order: BitOrder) -> Encoders {
    let encode = match order {
        BitOrder::Msb => encode::encode::<true>,
        BitOrder::Lsb => encode::encode::<false>,
    };
    Encoders { encode, encode_lines: encode_staged }
}

pub(super) const fn decoders<const MSB: bool>() -> Decoders {
    Decoders {
        decode: decode::decode::<MSB>,
        span: |scheme, src, _, ()| span(scheme, src),
        skipping: Skipping {
            decode_lines: decode::decode_lines::<MSB>,
            decode_spaced: decode::decode_spaced::<MSB>,
            tally: |scheme, src, _, ()| tally(scheme, src),
        },
    }
}

#[inline(always)]
pub(super) const fn order(is_msb: bool) -> BitOrder {
    if is_msb { BitOrder::Msb } else { BitOrder::Lsb }
}

#[inline(always)]
fn write(dst: &mut Output, bytes: &[u8]) {
    for (slot, &byte) in dst.iter_mut().zip(bytes) {
        slot.write(byte);
    }
}
