//! Which loop a backend runs for each kind of work.
//!
//! These are the only switches: a shared loop asks a backend only for its width, its margins and its
//! steps. One that does better names its own loop here, from its own folder.
//! The gains are for an AMD Zen 3.

use super::Vector;
use super::decode::{self, Decode};
use crate::kernel::contract::{DecodeFn, DecodeLinesFn, Decoders, SpanFn};

pub(in crate::kernel) trait DecodeLoops: Decode {
    /// The shared loop is `decode::plain::<Self>()`. AVX-512 has masks, and needs none of it.
    ///
    /// AVX2 loads a round ahead on long texts, and gains 8%. Storing past the cache gains 9 to 23%.
    const PLAIN: DecodeFn;

    /// AVX-512 has its alphabet in two registers, and needs no other table.
    const SPAN: SpanFn = Self::Vector::enter::<decode::Span<Self::Vector>>;

    /// AVX2 shares vectors between lines of 76, and gains 25 to 95%. So does AVX-512.
    const LINES: DecodeLinesFn = Self::Vector::enter::<decode::WholeLines<Self>>;
}

pub(in crate::kernel) const fn decoders<D: DecodeLoops>() -> Decoders {
    Decoders {
        decode: D::PLAIN,
        span: D::SPAN,
        decode_lines: D::LINES,
        decode_spaced: decode::spaced::<D>,
        tally: D::Vector::enter::<decode::Count<D::Vector>>,
    }
}
