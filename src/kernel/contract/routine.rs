//! The routines that a backend supplies.
//!
//! A scheme is a codec's lookup tables for one direction, and its shape is the method of lookup that
//! its alphabet allows. Each routine needs a CPU that runs its backend, a scheme of the shape and bit
//! order that it was chosen for, and whatever its type says below.
//!
//! A routine stays within its two slices, and initialises the bytes that it reports. It may write past
//! those only where its caller will next write decoded bytes, and never writes an uninitialised byte. It
//! knows no decoding rules: it stops at whatever it cannot take.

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

/// The plain routine: decodes `src`, a last group of two or three symbols included. It needs room for those bytes.
///
/// Returns `src.len()` if all of `src` is symbols. Otherwise it returns how many it decoded: whole
/// groups, which may end a few vectors before the first other byte. A lone last symbol is safe, but
/// the result then means nothing.
pub(crate) type DecodeFn = RoutineFn<DecodeScheme, (), usize>;

/// Returns how many bytes of one kind `src` starts with: symbols, or ignored bytes.
pub(crate) type SpanFn = RoutineFn<DecodeScheme, (), usize>;

/// Decodes whole groups for as long as `src` is lines that end as the first does, and both slices
/// last. It may stop early. Any layout is safe, and the result is right if the first ending is ignored
/// bytes.
pub(crate) type DecodeLinesFn = RoutineFn<DecodeScheme, Layout, Moved>;

/// Decodes symbols wherever they stand among ignored bytes, up to the first other byte. The last group
/// may be short. It takes any lengths, and may stop early where `dst` is nearly full, or before the
/// last byte of `src`.
///
/// It also stops in a long run of ignored bytes, so the last symbol that it read is near the end of
/// what it read.
pub(crate) type GatherFn = RoutineFn<DecodeScheme, (), Tally>;

/// Reads as a [`GatherFn`] does, and only counts.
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

/// One backend's routines for one shape and bit order. Those that write nothing serve every scheme.
#[derive(Clone, Copy)]
pub(crate) struct Decoders {
    pub decode: DecodeFn,
    pub decode_lines: DecodeLinesFn,
    pub gather: GatherFn,
    pub span: SpanFn,
    pub span_ignored: SpanFn,
    pub tally: TallyFn,
    /// The length of text from which it pays to measure lines, for `decode_lines` to take them.
    pub measure_from: usize,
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
