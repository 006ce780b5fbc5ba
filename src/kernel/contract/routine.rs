//! The routines that a backend supplies.
//!
//! A scheme is a codec's lookup tables for one direction, and its shape is the method of lookup that
//! its alphabet allows. Each routine is for a scheme of the shape and bit order that it was chosen for,
//! and for the lengths that its type gives below. On any others it may panic or write wrong bytes.
//!
//! A routine's output starts empty. It may store past the cursor only where its caller will next write
//! decoded bytes. It knows no decoding rules: it stops at whatever it cannot take.

use super::{DecodeScheme, EncodeScheme, Layout, Tally};
use crate::raw::{Entry, Runnable};

/// Fills the output with the text of `src`. The room is that text's length, padded or not.
pub(crate) type EncodeFn = Entry<EncodeScheme, (), ()>;
/// An [`EncodeFn`] that this CPU runs.
pub(crate) type PlainEncoder = Runnable<EncodeScheme, (), ()>;

/// Fills the output with the text of `src`, in lines. The room is that text's length, padded or not. The
/// argument is the width of the first line, which the text goes on past. It is no wider than the rest.
pub(crate) type EncodeLinesFn = Entry<EncodeScheme, usize, ()>;

/// The plain routine: decodes `src`, a last group of two or three symbols included. The room is just that
/// of those bytes.
///
/// It fills the output if all of `src` is symbols. Otherwise it writes whole groups, which may end a few
/// vectors before the first other byte.
pub(crate) type DecodeFn = Entry<DecodeScheme, (), ()>;

/// Returns how many bytes of one kind `src` starts with: symbols, or ignored bytes.
pub(crate) type SpanFn = Entry<DecodeScheme, (), usize>;

/// Decodes whole groups for as long as `src` is lines that end as the first does, and the room lasts.
/// Returns how many bytes it read. It may stop early, and it trusts the first ending to be ignored bytes.
pub(crate) type DecodeLinesFn = Entry<DecodeScheme, Layout, usize>;

/// The general loop: decodes symbols wherever they stand among ignored bytes, up to the first other byte.
/// The last group may be short. It takes any lengths, and may stop early where the output is nearly full,
/// or before the last byte of `src`.
///
/// It also stops in a long run of ignored bytes, so the last symbol that it read is near the end of
/// what it read.
pub(crate) type GatherFn = Entry<DecodeScheme, (), Tally>;

/// Reads as a [`GatherFn`] does, and only counts.
pub(crate) type TallyFn = Entry<DecodeScheme, (), Tally>;

/// One backend's routines for one shape and bit order.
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
