//! The code that moves valid bytes quickly, and the choice among its versions.
//!
//! A kernel knows no decoding rules: it stops at whatever it cannot take and says how far it got.
//! It initialises the bytes that it reports. Past those it writes only where valid groups follow,
//! which its caller goes on to decode, and never an uninitialised byte.

#![allow(unsafe_code)]

#[cfg_attr(
    all(
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2",
        not(any(any64_scalar, miri))
    ),
    path = "x86/mod.rs"
)]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little",
        not(any(any64_scalar, miri))
    ),
    path = "aarch64/mod.rs"
)]
#[cfg_attr(
    all(target_arch = "wasm32", target_feature = "simd128", not(any(any64_scalar, miri))),
    path = "wasm32/mod.rs"
)]
mod arch;
#[path = "dispatch/backend.rs"]
mod backend;
#[allow(dead_code, unused_imports, unused_macros, reason = "targets use what their backends need")]
mod generic;
#[path = "dispatch/choice.rs"]
mod routines;
pub(crate) mod scalar;
#[path = "contract/scheme.rs"]
mod scheme;
pub(crate) mod secret;

pub use backend::Backend;
pub(crate) use scheme::{DecodeScheme, EncodeScheme};

use crate::options::LineEnding;
use core::{mem::MaybeUninit, ops::AddAssign};

/// Room for output, which may be uninitialised.
pub(crate) type Output = [MaybeUninit<u8>];

/// Whether this build has a vector backend. One without favours size.
pub(crate) const HAS_VECTORS: bool = !matches!(arch::OFFERS.as_slice(), []);

/// The widths that have line loops of their own.
pub(crate) const PEM_WIDTH: usize = 64;
pub(crate) const MIME_WIDTH: usize = 76;

/// Lines in a text that is being decoded: so many symbols, then so many ignored bytes.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub width: usize,
    pub gap: usize,
}

impl Layout {
    /// The longest ending, indentation included, that one word can compare.
    const MAX_GAP: usize = 8;
}

/// How far a check got, and how many symbols it passed.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub read: usize,
    pub symbols: usize,
}

/// Where line endings go: after `first` symbols, then after every `width`, if more follow.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub first: usize,
    pub width: usize,
    pub ending: LineEnding,
}

impl Lines {
    /// The length of `symbols` with their line endings.
    #[inline]
    pub const fn text_len(&self, symbols: usize) -> Option<usize> {
        if symbols <= self.first {
            return Some(symbols);
        }
        let endings = (symbols - self.first - 1) / self.width + 1;
        match endings.checked_mul(self.ending.as_bytes().len()) {
            Some(extra) => symbols.checked_add(extra),
            None => None,
        }
    }

    /// The room on the line where `symbols` end.
    #[inline]
    pub const fn left_after(&self, symbols: usize) -> usize {
        if symbols <= self.first {
            return self.first - symbols;
        }
        self.width - 1 - (symbols - self.first - 1) % self.width
    }

    /// The most symbols that fit in `room` with their line endings.
    #[inline]
    pub const fn symbols_fitting(&self, room: usize) -> usize {
        let Some(later) = room.checked_sub(self.first) else {
            return room;
        };
        let ending = self.ending.as_bytes().len();
        let period = self.width.saturating_add(ending);
        self.first + later / period * self.width + (later % period).saturating_sub(ending)
    }
}

/// How far a routine got in its input and its output.
#[derive(Clone, Copy)]
pub(crate) struct Moved {
    pub read: usize,
    pub written: usize,
}

impl Moved {
    pub const NONE: Self = Self { read: 0, written: 0 };

    /// The effect of decoding `symbols`, a whole number of groups with nothing between them.
    #[inline(always)]
    pub const fn groups(symbols: usize) -> Self {
        Self { read: symbols, written: symbols / 4 * 3 }
    }
}

impl AddAssign for Moved {
    #[inline(always)]
    fn add_assign(&mut self, step: Self) {
        self.read += step.read;
        self.written += step.written;
    }
}

/// The groups, the last of which may be short, in `len` items of `SIZE` to a group.
///
/// `len` is at most a slice's length, so the sum cannot overflow.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "`div_ceil` also works out a remainder")]
pub(crate) const fn groups_of<const SIZE: usize>(len: usize) -> usize {
    (len + (SIZE - 1)) / SIZE
}

/// The whole bytes in a slice of so many `symbols`.
#[inline(always)]
pub(crate) const fn bytes_in(symbols: usize) -> usize {
    symbols - groups_of::<4>(symbols)
}

/// The most symbols, in whole groups, that `text` can supply and `room` bytes can take.
#[inline(always)]
fn whole_groups(text: usize, room: usize) -> usize {
    (text / 4).min(room / 3) * 4
}

/// Marks its branch as rare, so that the compiler keeps it a branch and moves it out of the way.
#[cold]
#[inline(always)]
pub(crate) fn unlikely() {}
