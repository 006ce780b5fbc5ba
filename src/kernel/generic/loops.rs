//! Which loop a backend runs for each kind of work.
//!
//! These are the only switches: a shared loop asks a backend only for its width, its margins and its
//! steps. One that does better names its own loop here, from its own folder.
//! The gains are for an AMD Zen 3.

use super::Vector;
use super::decode::{self, Decode};
use super::encode::{self, Encode};
use crate::kernel::contract::{DecodeFn, DecodeLinesFn, Decoders, EncodeFn, Encoders, SpanFn};

pub(in crate::kernel) trait EncodeLoops: Encode {
    /// An `EncodeFn` to hand a long input to, by the length of that and its text together.
    ///
    /// AVX2 stores past the cache where the two cannot stay there, and gains 25 to 33%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn for_long_input(_total: usize) -> Option<EncodeFn> {
        None
    }

    /// Encodes as many more lines of MIME's width as it likes.
    ///
    /// AVX2 shares a vector between the ends of two lines, and gains 15 to 20%.
    ///
    /// # Safety
    /// `text` has such lines, and has just passed a full one.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn more_mime_lines(&self, _text: &mut encode::LineWriter) {}
}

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

/// The routines of `E`. Lines of `WIDTH`, unless that is 0, get a loop of their own.
pub(in crate::kernel) const fn encoders<E: EncodeLoops, const WIDTH: usize>() -> Encoders {
    Encoders {
        encode: encode::plain::<E>(),
        encode_lines: E::Vector::enter::<encode::Wrapped<E, WIDTH>>,
    }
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
