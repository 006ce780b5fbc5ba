//! The calls for secrets. No codec points at their tables, so only a caller links them.

use super::table::{Sets, table};
use super::{DecodeKernel, EncodeKernel};
use crate::kernel::arch;
use crate::kernel::contract::{bytes_in, groups_of};
use crate::kernel::secret::{DecodeSecretFn, EncodeSecretFn, MarksFn};
use crate::kernel::secret::{Routines, ShortGroup, StackDepth, WINDOW, scalar};
use crate::raw::Output;

const SETS: Sets<Routines> = (arch::SECRET, scalar::ROUTINES);

impl EncodeKernel {
    /// Calls the `EncodeSecretFn`. It panics unless there is room.
    #[inline(always)]
    pub fn encode_secret(&self, src: &[u8], out: &mut Output) -> StackDepth {
        let routine = table!(encode: EncodeSecretFn, SETS).get(self.pinned);
        routine.call(self.scheme(), src, out, src.len() + groups_of::<3>(src.len()), ()).1
    }
}

impl DecodeKernel {
    /// Calls the `DecodeSecretFn`. It panics unless there is room.
    #[inline(always)]
    pub fn decode_secret(
        &self,
        src: &[u8],
        out: &mut Output,
        short: ShortGroup,
    ) -> (u64, StackDepth) {
        let routine = table!(decode: DecodeSecretFn, SETS).get(self.pinned);
        routine.call(self.scheme(), src, out, bytes_in(src.len()), short)
    }

    /// Calls the `MarksFn`.
    #[inline(always)]
    pub fn marks(&self, window: &[u8; WINDOW]) -> (u64, StackDepth) {
        table!(marks: MarksFn, SETS).get(self.pinned).read(self.scheme(), window, ())
    }
}
