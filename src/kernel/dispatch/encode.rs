//! The calls that encode.

use super::backend::Backend;
use super::choice::EncodeTables;
use crate::alphabet::Alphabet;
use crate::kernel::contract::EncodeScheme;
use crate::options::Options;
use crate::raw::{Output, Slot};

/// A scheme, and the routines that encode by it.
//
// Invariant: `tables` were picked for `scheme`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct EncodeKernel {
    scheme: EncodeScheme,
    pub(super) pinned: Slot,
    tables: EncodeTables,
}

impl EncodeKernel {
    #[inline]
    pub const fn new(alphabet: &Alphabet, options: &Options) -> Self {
        Self::around(EncodeScheme::new(alphabet, options), Slot::AUTOMATIC, options)
    }

    #[inline]
    pub const fn with_options(&self, alphabet: &Alphabet, options: &Options) -> Self {
        Self::around(self.scheme.with_options(alphabet, options), self.pinned, options)
    }

    #[inline(always)]
    const fn around(scheme: EncodeScheme, pinned: Slot, options: &Options) -> Self {
        Self { tables: EncodeTables::pick(&scheme, options.wrap), scheme, pinned }
    }

    #[inline(always)]
    pub const fn scheme(&self) -> &EncodeScheme {
        &self.scheme
    }

    pub fn backend(&self) -> Backend {
        Backend::of(self.pinned)
    }

    pub const fn pin(&mut self, backend: Backend) {
        self.pinned = backend.0;
    }

    /// Calls the `EncodeFn` for a text of `len` characters. It panics unless there is room.
    #[inline(always)]
    pub fn encode(&self, src: &[u8], out: &mut Output, len: usize) {
        self.tables.encode.get(self.pinned).call(&self.scheme, src, out, len, ());
    }

    /// Calls the `EncodeLinesFn` likewise. It panics unless the codec wraps.
    #[inline(always)]
    pub fn encode_lines(&self, src: &[u8], out: &mut Output, len: usize, first: usize) {
        let Some(table) = self.tables.encode_lines else { unreachable!() };
        table.get(self.pinned).call(&self.scheme, src, out, len, first);
    }
}
