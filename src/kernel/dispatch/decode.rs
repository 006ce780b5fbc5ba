//! The calls that decode and check.

use super::backend::Backend;
use super::choice::{DecodeTables, MEASURE_FROM, SPAN};
use crate::alphabet::{Aliases, Alphabet};
use crate::kernel::contract::{DecodeScheme, Layout, Tally, bytes_in, symbols_of_groups};
use crate::options::Options;
use crate::raw::{Output, Slot};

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
        Self::around(DecodeScheme::new(alphabet, aliases, options), Slot::AUTOMATIC, options)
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

    /// Calls the `DecodeFn`. Unless `src` is all symbols, it returns how many it decoded.
    ///
    /// `src` must not end with a group of one symbol. It panics unless there is room.
    #[inline(always)]
    pub fn decode(&self, src: &[u8], out: &mut Output) -> Result<(), usize> {
        debug_assert!(src.len() % 4 != 1);
        let (room, len) = (out.room(), bytes_in(src.len()));
        self.tables.decode.get(self.pinned).call(&self.scheme, src, out, len, ());
        if out.room() == room - len { Ok(()) } else { Err(symbols_of_groups(room - out.room())) }
    }

    /// How many symbols `src` starts with.
    #[inline(always)]
    pub fn span(&self, src: &[u8]) -> usize {
        SPAN.get(self.pinned).read(&self.scheme, src, ())
    }

    /// How many ignored bytes `src` starts with.
    #[inline(always)]
    pub fn span_ignored(&self, src: &[u8]) -> usize {
        let Some(tables) = self.tables.skipping else { return 0 };
        tables.span_ignored.get(self.pinned).read(&self.scheme, src, ())
    }

    /// See `Decoders::measure_from`.
    #[inline(always)]
    pub(super) fn measure_from(&self) -> usize {
        MEASURE_FROM[self.pinned.index()]
    }

    /// Calls the `DecodeLinesFn`, if the codec skips anything.
    #[inline(always)]
    pub(super) fn decode_lines(&self, src: &[u8], out: &mut Output, layout: Layout) -> Tally {
        let (Some(tables), room) = (self.tables.skipping, out.room()) else { return Tally::NONE };
        let read = tables.decode_lines.get(self.pinned).call(&self.scheme, src, out, room, layout);
        Tally { read, symbols: symbols_of_groups(room - out.room()) }
    }

    /// Calls the `GatherFn`, if the codec skips anything.
    #[inline(always)]
    pub(super) fn gather(&self, src: &[u8], out: &mut Output) -> Tally {
        let Some(tables) = self.tables.skipping else { return Tally::NONE };
        tables.gather.get(self.pinned).call(&self.scheme, src, out, out.room(), ())
    }

    /// Does what a `TallyFn` does.
    #[inline(always)]
    pub fn tally(&self, src: &[u8]) -> Tally {
        let Some(tables) = self.tables.skipping else { return Tally::plain(self.span(src)) };
        tables.tally.get(self.pinned).read(&self.scheme, src, ())
    }
}
