//! Which routines a codec needs.
//!
//! A codec points at a few tables, each with one routine for every backend. A constant codec thus
//! refers to its own routines alone, and the linker drops the rest. The tables are statics so that
//! their routines are compiled here, at this crate's level of optimisation, and not in each dependent.

use super::backend::{self, PerBackend};
use super::{DecodeScheme, EncodeScheme, Layout, Lines, MIME_WIDTH, Moved, Output, PEM_WIDTH};
use super::{Tally, arch, scalar};
use crate::alphabet::shuffle::{Shape, ValueShape};
use crate::options::BitOrder::{Lsb, Msb};
use crate::options::{Ignore, Options};

// A routine needs a CPU that runs its backend, a scheme of its shape, and the lengths that the
// scheme's method of the same name checks. Those methods, in `backend`, also say what each does. All
// have one form, so that one generic function per backend can enable its features for any of them.
pub(super) type Encode = unsafe fn(&EncodeScheme, &[u8], &mut Output, ());
pub(super) type EncodeLines = unsafe fn(&EncodeScheme, &[u8], &mut Output, Lines);
pub(super) type Reading<With, Outcome> =
    unsafe fn(&DecodeScheme, &[u8], &mut Output, With) -> Outcome;

/// One backend's routines for one shape, bit order and width.
#[derive(Clone, Copy)]
pub(super) struct Encoders {
    pub encode: Encode,
    pub encode_lines: EncodeLines,
}

/// One backend's routines for one shape and bit order.
#[derive(Clone, Copy)]
pub(super) struct Decoders {
    pub decode: Reading<(), usize>,
    pub span: Reading<(), usize>,
    pub skipping: Skipping,
}

/// Those that only a codec that ignores some bytes needs.
#[derive(Clone, Copy)]
pub(super) struct Skipping {
    pub decode_lines: Reading<Layout, Moved>,
    pub decode_spaced: Reading<(), Moved>,
    pub tally: Reading<(), Tally>,
}

/// A static table of one `$field`, from each backend's `$routines`.
macro_rules! table {
    ($field:ident: $type:ty, $routines:expr) => {{
        static TABLE: PerBackend<$type> = {
            let all = $routines.0;
            let (mut column, mut slot) = ([all[0].$field; _], 0);
            while slot < all.len() {
                column[slot] = all[slot].$field;
                slot += 1;
            }
            PerBackend(column)
        };
        &TABLE
    }};
}
pub(super) use table;

/// For lines of any width.
const ANY_WIDTH: usize = 0;

const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>() -> PerBackend<Encoders> {
    let vectors = arch::encoders::<SHAPE, MSB, WIDTH>();
    PerBackend::new(backend::FIRST_ENCODERS, vectors, scalar::encoders(scalar::order(MSB)))
}

const fn decoders<const SHAPE: u8, const MSB: bool>() -> PerBackend<Decoders> {
    let vectors = arch::decoders::<SHAPE, MSB>();
    PerBackend::new(backend::FIRST_DECODERS, vectors, scalar::decoders::<MSB>())
}

#[derive(Clone, Copy)]
pub(super) struct EncodeRoutines {
    pub encode: &'static PerBackend<Encode>,
    pub encode_lines: Option<&'static PerBackend<EncodeLines>>,
}

impl EncodeRoutines {
    #[inline]
    pub const fn pick(shape: Shape, options: &Options) -> Self {
        macro_rules! of {
            ($shape:ident, $order:ident, $width:ident) => {{
                const ALL: PerBackend<Encoders> =
                    encoders::<{ Shape::$shape as u8 }, { matches!($order, Msb) }, $width>();
                (table!(encode: Encode, ALL), table!(encode_lines: EncodeLines, ALL))
            }};
        }
        let (encode, lines) = match (shape, options.bit_order, options.wrap) {
            (Shape::OneLimit, Msb, PEM_WIDTH) => of!(OneLimit, Msb, PEM_WIDTH),
            (Shape::OneLimit, Msb, MIME_WIDTH) => of!(OneLimit, Msb, MIME_WIDTH),
            (Shape::OneLimit, Msb, _) => of!(OneLimit, Msb, ANY_WIDTH),
            (Shape::TwoLimits, Msb, _) => of!(TwoLimits, Msb, ANY_WIDTH),
            (Shape::TwoLimitsMirrored, Msb, _) => of!(TwoLimitsMirrored, Msb, ANY_WIDTH),
            (Shape::Rows, Msb, _) => of!(Rows, Msb, ANY_WIDTH),
            (Shape::ThreeRuns, Lsb, _) => of!(ThreeRuns, Lsb, ANY_WIDTH),
            (Shape::TwoLimits, Lsb, _) => of!(TwoLimits, Lsb, ANY_WIDTH),
            (Shape::Rows, Lsb, _) => of!(Rows, Lsb, ANY_WIDTH),
            _ => panic!("the shape was not made for this bit order"),
        };
        Self { encode, encode_lines: if options.wrap > 0 { Some(lines) } else { None } }
    }
}

/// It is the same for every codec.
pub(super) static SPAN: PerBackend<Reading<(), usize>> =
    *table!(span: Reading<(), usize>, decoders::<{ ValueShape::Offsets as u8 }, true>());

#[derive(Clone, Copy)]
pub(super) struct DecodeRoutines {
    pub decode: &'static PerBackend<Reading<(), usize>>,
    pub skipping: Option<&'static PerBackend<Skipping>>,
}

impl DecodeRoutines {
    #[inline]
    pub const fn pick(shape: ValueShape, options: &Options) -> Self {
        macro_rules! of {
            ($shape:ident, $order:ident) => {{
                const ALL: PerBackend<Decoders> =
                    decoders::<{ ValueShape::$shape as u8 }, { matches!($order, Msb) }>();
                (table!(decode: Reading<(), usize>, ALL), table!(skipping: Skipping, ALL))
            }};
        }
        let (decode, skipping) = match (shape, options.bit_order) {
            (ValueShape::Offsets, Msb) => of!(Offsets, Msb),
            (ValueShape::Offsets, Lsb) => of!(Offsets, Lsb),
            (ValueShape::SixRows, Msb) => of!(SixRows, Msb),
            (ValueShape::SixRows, Lsb) => of!(SixRows, Lsb),
            (ValueShape::EightRows, Msb) => of!(EightRows, Msb),
            (ValueShape::EightRows, Lsb) => of!(EightRows, Lsb),
        };
        let skips = !matches!(options.ignore, Ignore::Nothing);
        Self { decode, skipping: if skips { Some(skipping) } else { None } }
    }
}
