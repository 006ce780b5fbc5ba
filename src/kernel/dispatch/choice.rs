//! Which routines a codec needs.
//!
//! A codec points at a few tables. A constant codec thus refers to its own routines alone, and the
//! linker drops the rest.

use super::table::{Sets, Table, by_slot, column, table};
use crate::alphabet::shuffle::{Shape, ValueShape};
use crate::kernel::arch;
use crate::kernel::contract::*;
use crate::kernel::scalar;
use crate::options::BitOrder::{Lsb, Msb};
use crate::options::Ignore;
use crate::raw::SLOTS;

const fn encoders<const SHAPE: u8, const MSB: bool>() -> Sets<Encoders> {
    (arch::encoders::<SHAPE, MSB>(), scalar::encoders::<MSB>())
}

const fn decoders<const SHAPE: u8, const MSB: bool>() -> Sets<Decoders> {
    (arch::decoders::<SHAPE, MSB>(), scalar::decoders::<MSB>())
}

#[derive(Clone, Copy)]
pub(super) struct EncodeTables {
    pub encode: &'static Table<EncodeFn>,
    pub encode_lines: Option<&'static Table<EncodeLinesFn>>,
}

impl EncodeTables {
    #[inline]
    pub const fn pick(scheme: &EncodeScheme, wrap: usize) -> Self {
        macro_rules! of {
            ($shape:ident, $order:ident) => {{
                const SETS: Sets<Encoders> =
                    encoders::<{ Shape::$shape as u8 }, { matches!($order, Msb) }>();
                (table!(encode: EncodeFn, SETS), table!(encode_lines: EncodeLinesFn, SETS))
            }};
        }
        let (encode, lines) = match (scheme.shuffles.shape, scheme.bit_order) {
            (Shape::OneLimit, Msb) => of!(OneLimit, Msb),
            (Shape::TwoLimits, Msb) => of!(TwoLimits, Msb),
            (Shape::TwoLimitsMirrored, Msb) => of!(TwoLimitsMirrored, Msb),
            (Shape::Rows, Msb) => of!(Rows, Msb),
            (Shape::ThreeRuns, Lsb) => of!(ThreeRuns, Lsb),
            (Shape::TwoLimits, Lsb) => of!(TwoLimits, Lsb),
            (Shape::Rows, Lsb) => of!(Rows, Lsb),
            _ => panic!("the shape was not made for this bit order"),
        };
        Self { encode, encode_lines: if wrap > 0 { Some(lines) } else { None } }
    }
}

// These are the same for every codec.
const ANY_SCHEME: Sets<Decoders> = decoders::<{ ValueShape::Offsets as u8 }, true>();
pub(super) const SPAN: &Table<SpanFn> = table!(span: SpanFn, ANY_SCHEME);
const SPAN_IGNORED: &Table<SpanFn> = table!(span_ignored: SpanFn, ANY_SCHEME);
const TALLY: &Table<TallyFn> = table!(tally: TallyFn, ANY_SCHEME);
pub(super) const MEASURE_FROM: &[usize; SLOTS] =
    &by_slot(ANY_SCHEME.1.measure_from, column!(measure_from, ANY_SCHEME));

#[derive(Clone, Copy)]
pub(super) struct DecodeTables {
    pub decode: &'static Table<DecodeFn>,
    pub skipping: Option<&'static Skipping>,
}

/// Those that only a codec that ignores some bytes needs.
pub(super) struct Skipping {
    pub decode_lines: &'static Table<DecodeLinesFn>,
    pub gather: &'static Table<GatherFn>,
    pub span_ignored: &'static Table<SpanFn>,
    pub tally: &'static Table<TallyFn>,
}

impl DecodeTables {
    #[inline]
    pub const fn pick(scheme: &DecodeScheme, ignore: Ignore) -> Self {
        macro_rules! of {
            ($shape:ident, $order:ident) => {{
                const SETS: Sets<Decoders> =
                    decoders::<{ ValueShape::$shape as u8 }, { matches!($order, Msb) }>();
                const SKIPPING: &Skipping = &Skipping {
                    decode_lines: table!(decode_lines: DecodeLinesFn, SETS),
                    gather: table!(gather: GatherFn, SETS),
                    span_ignored: SPAN_IGNORED,
                    tally: TALLY,
                };
                (table!(decode: DecodeFn, SETS), SKIPPING)
            }};
        }
        let (decode, skipping) = match (scheme.shuffles.shape, scheme.bit_order) {
            #[cfg(any64_vectors = "neon")]
            (ValueShape::FiveRows, Msb) => of!(FiveRows, Msb),
            #[cfg(any64_vectors = "neon")]
            (ValueShape::FiveRows, Lsb) => of!(FiveRows, Lsb),
            (ValueShape::Offsets, Msb) => of!(Offsets, Msb),
            (ValueShape::Offsets, Lsb) => of!(Offsets, Lsb),
            (ValueShape::SixRows, Msb) => of!(SixRows, Msb),
            (ValueShape::SixRows, Lsb) => of!(SixRows, Lsb),
            (ValueShape::EightRows, Msb) => of!(EightRows, Msb),
            (ValueShape::EightRows, Lsb) => of!(EightRows, Lsb),
            #[cfg(not(any64_vectors = "neon"))]
            (ValueShape::FiveRows, _) => panic!("the shape is only for NEON"),
        };
        let skips = !matches!(ignore, Ignore::Nothing);
        Self { decode, skipping: if skips { Some(skipping) } else { None } }
    }
}
