//! The decoding routines.

mod check;
mod gather;
mod lines;
mod plain;
mod steps;
mod vectors;

pub(super) use steps::Decoder;

use crate::kernel::contract::Decoders;
use crate::kernel::generic::decode::{Count, SpanIgnored};
use crate::raw::{arch::Avx512, entry};

pub(in crate::kernel) const DECODERS: Decoders = Decoders {
    decode: entry::<plain::Plain>(),
    decode_lines: entry::<lines::ByWidth>(),
    gather: entry::<gather::Gather<{ gather::FEW_BLOCKS }>>(),
    span: entry::<check::Span>(),
    span_ignored: entry::<SpanIgnored<Avx512>>(),
    tally: entry::<Count<Avx512>>(),
    measure_from: 128 * 64,
};
