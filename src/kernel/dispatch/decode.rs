//! The safe calls that decode and check.

use super::backend::{Backend, Slot};
use super::choice::{DecodeTables, MEASURE_FROM, SPAN};
use crate::alphabet::{Aliases, Alphabet};
use crate::kernel::contract::{DecodeScheme, Layout, Moved, Output, PlainDecoder, Tally};
use crate::options::Options;

/// A scheme, and the routines that decode by it.
//
// Invariant: `tables` were picked for `scheme`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DecodeKernel {
    scheme: DecodeScheme,
    pub(super) pinned: Slot,
    tables: DecodeTables,
}

impl DecodeKernel {
    #[inline]
    pub const fn new(alphabet: &Alphabet, aliases: &Aliases, options: &Options) -> Self {
        Self::around(DecodeScheme::new(alphabet, aliases, options), Slot::NONE, options)
    }

    #[inline]
    pub const fn with_options(&self, options: &Options) -> Self {
        Self::around(self.scheme.with_options(options), self.pinned, options)
    }

    #[inline(always)]
    const fn around(scheme: DecodeScheme, pinned: Slot, options: &Options) -> Self {
        Self { tables: DecodeTables::pick(&scheme, options.ignore), scheme, pinned }
    }

    #[inline(always)]
    pub const fn scheme(&self) -> &DecodeScheme {
        &self.scheme
    }

    /// Whether it skips anything. If so, it skips CR and LF.
    #[inline(always)]
    pub const fn skips_any(&self) -> bool {
        self.tables.skipping.is_some()
    }

    pub fn backend(&self) -> Backend {
        Backend::of(self.pinned)
    }

    pub const fn pin(&mut self, backend: Backend) {
        self.pinned = backend.0;
    }

    /// Keeps the backend of `other`, if that is pinned.
    pub const fn pin_like(&mut self, other: &Self) {
        self.pinned = other.pinned;
    }

    /// Calls the `DecodeFn`. It panics unless there is room.
    #[inline(always)]
    pub fn decode(&self, src: &[u8], dst: &mut Output) -> usize {
        // SAFETY: the CPU runs this routine, which was picked for the scheme.
        unsafe { PlainDecoder::new(&self.scheme, self.tables.decode.get(self.pinned)) }
            .decode(src, dst)
    }

    /// How many symbols `src` starts with.
    #[inline(always)]
    pub fn span(&self, src: &[u8]) -> usize {
        // SAFETY: the CPU runs this routine, which takes any scheme and any length.
        unsafe { SPAN.get(self.pinned)(&self.scheme, src, &mut [], ()) }
    }

    /// How many ignored bytes `src` starts with.
    #[inline(always)]
    pub fn span_ignored(&self, src: &[u8]) -> usize {
        let Some(tables) = self.tables.skipping else { return 0 };
        // SAFETY: the CPU runs this routine, which takes any scheme and any length.
        unsafe { tables.span_ignored.get(self.pinned)(&self.scheme, src, &mut [], ()) }
    }

    /// See `Decoders::measure_from`.
    #[inline(always)]
    pub(super) fn measure_from(&self) -> usize {
        MEASURE_FROM.get(self.pinned)
    }

    /// Calls the `DecodeLinesFn`, if the codec skips anything.
    #[inline(always)]
    pub(super) fn decode_lines(&self, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        let Some(tables) = self.tables.skipping else { return Moved::NONE };
        // SAFETY: the CPU runs this routine, which was picked for the scheme. It takes any lengths
        // and any layout.
        unsafe { tables.decode_lines.get(self.pinned)(&self.scheme, src, dst, layout) }
    }

    /// Calls the `GatherFn`, if the codec skips anything.
    #[inline(always)]
    pub(super) fn gather(&self, src: &[u8], dst: &mut Output) -> Tally {
        let Some(tables) = self.tables.skipping else { return Tally::NONE };
        // SAFETY: the CPU runs this routine, which was picked for the scheme. It takes any lengths.
        unsafe { tables.gather.get(self.pinned)(&self.scheme, src, dst, ()) }
    }

    /// Does what a `TallyFn` does.
    #[inline(always)]
    pub fn tally(&self, src: &[u8]) -> Tally {
        let Some(tables) = self.tables.skipping else { return Tally::plain(self.span(src)) };
        // SAFETY: the CPU runs this routine, which takes any scheme and any length.
        unsafe { tables.tally.get(self.pinned)(&self.scheme, src, &mut [], ()) }
    }
}
