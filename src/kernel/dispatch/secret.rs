//! The safe calls for secrets. No codec points at their tables, so only a caller links them.

use super::table::table;
use super::{DecodeKernel, EncodeKernel};
use crate::kernel::arch::{self, OFFERS};
use crate::kernel::contract::{Output, bytes_in, groups_of};
use crate::kernel::secret::{DecodeSecretFn, EncodeSecretFn, MarksFn};
use crate::kernel::secret::{Routines, ShortGroup, StackDepth, WINDOW, scalar};

const SETS: ([Routines; OFFERS.len()], Routines) = (arch::SECRET, scalar::ROUTINES);

impl EncodeKernel {
    /// Calls the `EncodeSecretFn`.
    #[inline(always)]
    pub fn encode_secret(&self, src: &[u8], dst: &mut Output) -> StackDepth {
        assert!(dst.len() == src.len() + groups_of::<3>(src.len()));
        let routine = table!(encode: EncodeSecretFn, SETS).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self.scheme(), src, dst, ()).1 }
    }
}

impl DecodeKernel {
    /// Calls the `DecodeSecretFn`.
    #[inline(always)]
    pub fn decode_secret(
        &self,
        src: &[u8],
        dst: &mut Output,
        short: ShortGroup,
    ) -> (u64, StackDepth) {
        assert!(dst.len() == bytes_in(src.len()));
        let routine = table!(decode: DecodeSecretFn, SETS).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self.scheme(), src, dst, short) }
    }

    /// Calls the `MarksFn`.
    #[inline(always)]
    pub fn marks(&self, window: &[u8; WINDOW]) -> (u64, StackDepth) {
        let routine = table!(marks: MarksFn, SETS).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self.scheme(), window, &mut [], ()) }
    }
}
