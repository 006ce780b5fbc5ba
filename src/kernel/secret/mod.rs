//! Routines for secrets, in which no branch and no address depends on the data.
//!
//! Unlike the other routines they never stop early. They decode whatever they are given, and return
//! a word that is zero if all of it was right. No codec points at them, so only a program that
//! calls them links them.
//!
//! Each also returns a `Floor`, which the public call hands to `wipe_stack` before it returns.

pub(super) mod blocks;
#[allow(dead_code, reason = "only targets with vectors use it")]
pub(super) mod marks;
#[allow(dead_code, reason = "only the backends with 16-byte shuffles use it")]
pub(super) mod rows;
mod runs;
mod scalar;
pub(super) mod stack;
mod volatile;

pub(crate) use stack::{Floor, wipe_stack};
pub(crate) use volatile::{opaque, wipe};

use super::backend::PerBackend;
use super::routines::table;
use super::{DecodeScheme, EncodeScheme, Output, arch, bytes_in, groups_of};

/// How many bytes `DecodeScheme::marks` looks at.
pub(crate) const WINDOW: usize = 64;

/// What to do with a last group of fewer than four symbols.
#[derive(Clone, Copy)]
pub(crate) struct ShortGroup {
    /// The symbol for zero. Once it fills the group, the byte after the whole ones holds the
    /// trailing bits and no others.
    pub filler: u8,
    /// The bits of that byte that are faults.
    pub forbidden: u8,
}

type Encode = unsafe fn(&EncodeScheme, &[u8], &mut Output, ()) -> ((), Floor);
type Decode = unsafe fn(&DecodeScheme, &[u8], &mut Output, ShortGroup) -> (u64, Floor);
type Mark = unsafe fn(&DecodeScheme, &[u8], &mut Output, ()) -> (u64, Floor);

/// One backend's routines. Each does what the scheme's method for it says. All that it needs for
/// safety is a CPU that runs the backend: it stays within slices of any length.
#[derive(Clone, Copy)]
pub(super) struct Routines {
    pub encode: Encode,
    pub decode: Decode,
    pub marks: Mark,
}

/// These detect a backend, and start again.
const FIRST_CALL: Routines = Routines {
    encode: |scheme, src, dst, ()| {
        scheme.backend();
        ((), scheme.encode_secret(src, dst))
    },
    decode: |scheme, src, dst, short| {
        scheme.backend();
        scheme.decode_secret(src, dst, short)
    },
    marks: |scheme, src, _, ()| {
        scheme.backend();
        src.first_chunk().map_or((0, Floor::NONE), |window| scheme.marks(window))
    },
};

const ALL: PerBackend<Routines> = PerBackend::new(FIRST_CALL, arch::SECRET, scalar::ROUTINES);

impl EncodeScheme {
    /// Fills `dst` with the symbols for `src`. It has no room for pads.
    #[inline(always)]
    pub fn encode_secret(&self, src: &[u8], dst: &mut Output) -> Floor {
        assert!(dst.len() == src.len() + groups_of::<3>(src.len()));
        let routine = table!(encode: Encode, ALL).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self, src, dst, ()).1 }
    }
}

impl DecodeScheme {
    /// Fills `dst` with the whole bytes in `src`, as if all of that were symbols.
    ///
    /// Returns zero if it was, and if no trailing bit is forbidden. Any other result is secret.
    #[inline(always)]
    pub fn decode_secret(&self, src: &[u8], dst: &mut Output, short: ShortGroup) -> (u64, Floor) {
        assert!(dst.len() == bytes_in(src.len()));
        let routine = table!(decode: Decode, ALL).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self, src, dst, short) }
    }

    /// Bit `i` says whether byte `i` is ignored or equals `pad()`, which is public.
    #[inline(always)]
    pub fn marks(&self, window: &[u8; WINDOW]) -> (u64, Floor) {
        let routine = table!(marks: Mark, ALL).get(self.pinned);
        // SAFETY: the CPU runs this routine.
        unsafe { routine(self, window, &mut [], ()) }
    }
}
