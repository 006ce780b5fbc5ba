//! Routines for secrets, in which no branch and no address depends on the data.
//!
//! Unlike the other routines they never stop early. They decode whatever they are given, and return
//! a word that is zero if all of it was right. No codec points at them, so only a program that
//! calls them links them.
//!
//! Each also returns a `StackDepth`, which says how much stack it used. The public call hands that to
//! `wipe_stack` before it returns.

pub(super) mod blocks;
#[allow(dead_code, reason = "only targets with vectors use it")]
pub(super) mod marks;
#[allow(dead_code, reason = "only the backends with 16-byte shuffles use it")]
pub(super) mod rows;
mod runs;
pub(super) mod scalar;
pub(super) mod stack;

pub(crate) use stack::{StackDepth, wipe_stack};

use super::contract::{DecodeScheme, EncodeScheme};
use crate::raw::Entry;

/// How many bytes a `MarksFn` looks at.
pub(crate) const WINDOW: usize = 64;

/// What to do with a last group of fewer than four symbols.
#[derive(Clone, Copy)]
pub(crate) struct ShortGroup {
    /// The symbol for zero, to fill the group up with. The byte after the group's whole ones then holds
    /// its trailing bits, and no others.
    pub filler: u8,
    /// The bits of that byte that must be zero: all or none.
    pub forbidden: u8,
}

/// Fills the output with the symbols for `src`, and writes no pad.
pub(super) type EncodeSecretFn = Entry<EncodeScheme, (), ((), StackDepth)>;

/// Fills the output with the whole bytes in `src`, as if all of that were symbols.
///
/// Returns zero if it was, and if no trailing bit is forbidden. Any other result is secret.
pub(super) type DecodeSecretFn = Entry<DecodeScheme, ShortGroup, (u64, StackDepth)>;

/// Returns a word whose bit `i` says whether byte `i` of a `WINDOW` is ignored or is the pad. Where
/// those stand is public.
pub(super) type MarksFn = Entry<DecodeScheme, (), (u64, StackDepth)>;

/// One backend's routines.
#[derive(Clone, Copy)]
pub(super) struct Routines {
    pub encode: EncodeSecretFn,
    pub decode: DecodeSecretFn,
    pub marks: MarksFn,
}
