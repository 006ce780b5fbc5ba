//! The safe calls that encode.

use super::backend::{Backend, Slot};
use super::choice::EncodeTables;
use crate::alphabet::Alphabet;
use crate::kernel::contract::{EncodeScheme, Lines, Output, PlainEncoder, is_text_len};
use crate::options::Options;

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
        Self::around(EncodeScheme::new(alphabet, options), Slot::NONE, options)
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

    /// Calls the `EncodeFn`. It panics unless the lengths are right.
    #[inline(always)]
    pub fn encode(&self, src: &[u8], dst: &mut Output) {
        // SAFETY: the CPU runs this routine, which was picked for the scheme.
        unsafe { PlainEncoder::new(&self.scheme, self.tables.encode.get(self.pinned)) }
            .encode(src, dst)
    }

    /// Calls the `EncodeLinesFn`, and returns the text's length: as an error, if `dst` is shorter.
    ///
    /// It panics unless the codec wraps, and `characters` is the text's length on one line and more
    /// than the first line holds.
    #[inline(always)]
    pub fn encode_lines(
        &self,
        src: &[u8],
        characters: usize,
        dst: &mut Output,
        lines: Lines,
    ) -> Result<usize, Option<usize>> {
        let (Some(table), true) = (
            self.tables.encode_lines,
            is_text_len(characters, src) && lines.first <= lines.width && lines.first < characters,
        ) else {
            unreachable!()
        };
        let len = lines.text_len(characters);
        let Some(room) = len.and_then(|len| dst.get_mut(..len)) else { return Err(len) };
        // SAFETY: the CPU runs this routine, which was picked for the scheme. The lengths were just
        // checked.
        unsafe { table.get(self.pinned)(&self.scheme, src, room, lines) };
        Ok(room.len())
    }
}
