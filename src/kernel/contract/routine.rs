//! The routines that a backend supplies.
//!
//! Each needs a CPU that runs its backend, a scheme of the shape and bit order that it was chosen
//! for, and whatever its type says below. It stays within its two slices, and initialises the bytes
//! that it reports. Past those it writes only where valid groups follow, which its caller goes on to
//! decode, and never an uninitialised byte. It knows no decoding rules: it stops at whatever it
//! cannot take.

use super::{DecodeScheme, EncodeScheme, Layout, Lines, Moved, Output, Tally};
use super::{bytes_in, is_text_len};

/// All have this form, so that one generic function per backend can enable its features for any.
pub(crate) type RoutineFn<Scheme, With, Outcome> =
    unsafe fn(&Scheme, &[u8], &mut Output, With) -> Outcome;

/// Fills `dst` with the text of `src`. It needs `dst` to have that text's length, padded or not.
pub(crate) type EncodeFn = RoutineFn<EncodeScheme, (), ()>;

/// Fills `dst` with the text of `src`, in lines. It needs `dst` to have that text's length, padded
/// or not, and the text to go on past a first line that is no wider than the rest.
pub(crate) type EncodeLinesFn = RoutineFn<EncodeScheme, Lines, ()>;

/// Decodes `src`, a last group of two or three symbols included. It needs room for those bytes.
///
/// Returns `src.len()`, or the offset of the first group with a byte that is not a symbol. A lone
/// last symbol is safe, but the result then means nothing.
pub(crate) type DecodeFn = RoutineFn<DecodeScheme, (), usize>;

/// Returns how many symbols `src` starts with.
pub(crate) type SpanFn = RoutineFn<DecodeScheme, (), usize>;

/// Decodes whole groups for as long as `src` is lines that end as the first does, and both slices
/// last. It may stop early. Any layout is safe, and the result is right if the first ending is ignored
/// bytes.
pub(crate) type DecodeLinesFn = RoutineFn<DecodeScheme, Layout, Moved>;

/// Decodes whole groups, stepping over ignored bytes, until it meets another byte or either slice
/// runs out.
pub(crate) type DecodeSpacedFn = RoutineFn<DecodeScheme, (), Moved>;

/// Counts symbols, up to the first byte that is neither one nor ignored.
pub(crate) type TallyFn = RoutineFn<DecodeScheme, (), Tally>;

/// A vector backend that this build has.
pub(crate) struct Offer {
    pub name: &'static str,
    pub is_supported: fn() -> bool,
}

/// One backend's routines for one shape, bit order and width.
#[derive(Clone, Copy)]
pub(crate) struct Encoders {
    pub encode: EncodeFn,
    pub encode_lines: EncodeLinesFn,
}

/// One backend's routines for one shape and bit order. `span` and `tally` serve every scheme.
#[derive(Clone, Copy)]
pub(crate) struct Decoders {
    pub decode: DecodeFn,
    pub span: SpanFn,
    pub decode_lines: DecodeLinesFn,
    pub decode_spaced: DecodeSpacedFn,
    pub tally: TallyFn,
}

/// A scheme with a routine that may run on it, which makes the call safe.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'a, Scheme, Routine> {
    scheme: &'a Scheme,
    routine: Routine,
}

pub(crate) type PlainEncoder<'a> = Bound<'a, EncodeScheme, EncodeFn>;
pub(crate) type PlainDecoder<'a> = Bound<'a, DecodeScheme, DecodeFn>;

impl<'a, Scheme, Routine> Bound<'a, Scheme, Routine> {
    /// # Safety
    /// The CPU runs `routine`, which was chosen for `scheme`.
    #[inline(always)]
    pub unsafe fn new(scheme: &'a Scheme, routine: Routine) -> Self {
        Self { scheme, routine }
    }

    #[inline(always)]
    pub fn scheme(&self) -> &'a Scheme {
        self.scheme
    }
}

impl<'a> PlainEncoder<'a> {
    #[inline(always)]
    pub fn safe(
        scheme: &'a EncodeScheme,
        routine: fn(&EncodeScheme, &[u8], &mut Output, ()),
    ) -> Self {
        Self { scheme, routine }
    }

    /// Calls the [`EncodeFn`]. It panics unless the lengths are right.
    #[inline(always)]
    pub fn encode(self, src: &[u8], dst: &mut Output) {
        assert!(is_text_len(dst.len(), src), "wrong room");
        // SAFETY: the routine may run on the scheme, and the lengths were just checked.
        unsafe { (self.routine)(self.scheme, src, dst, ()) }
    }
}

impl PlainDecoder<'_> {
    /// Calls the [`DecodeFn`]. It panics unless there is room.
    #[inline(always)]
    pub fn decode(self, src: &[u8], dst: &mut Output) -> usize {
        assert!(dst.len() >= bytes_in(src.len()), "wrong room");
        debug_assert!(src.len() % 4 != 1);
        // SAFETY: the routine may run on the scheme, and the lengths were just checked.
        unsafe { (self.routine)(self.scheme, src, dst, ()) }
    }
}
