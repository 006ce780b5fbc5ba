//! The code that moves valid bytes quickly, and the choice among its versions.
//!
//! A kernel knows no decoding rules: it stops at whatever it cannot take and says how far it got.
//! It writes only bytes that it reports, and never uninitialised ones.

#![allow(unsafe_code)]

#[allow(dead_code, unused_imports, unused_macros, reason = "targets use what their backends need")]
mod generic;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod aarch64;
mod backend;
pub(crate) mod scalar;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm32;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
mod x86;

pub use backend::Backend;

use crate::alphabet::{Alphabet, SparseSet};
use crate::options::{BitOrder, LineEnding};
use core::{mem::MaybeUninit, ops::AddAssign};

/// Every kernel built for this target, best first.
static KERNELS: &[&Kernel] = &[
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    &x86::avx512::KERNEL,
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    &x86::avx2::KERNEL,
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    &x86::avx2::BLENDING_KERNEL,
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    &x86::ssse3::KERNEL,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    &aarch64::neon::KERNEL,
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    &wasm32::simd128::KERNEL,
    &scalar::KERNEL,
];

/// Room for output, which may be uninitialised.
pub(crate) type Output = [MaybeUninit<u8>];

/// One instruction set's routines.
///
/// Each needs a CPU for which `is_supported` holds, and the lengths that the method of the same
/// name on [`Backend`] checks. Those methods also say what each does.
struct Kernel {
    name: &'static str,
    is_supported: fn() -> bool,
    encode: unsafe fn(&Scheme, &[u8], &mut Output),
    encode_lines: unsafe fn(&Scheme, &[u8], &mut Output, &Lines),
    decode: unsafe fn(&Scheme, &[u8], &mut Output) -> usize,
    decode_spaced: unsafe fn(&Scheme, &[u8], &mut Output) -> Moved,
}

/// All that a kernel knows of a codec.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Scheme {
    pub alphabet: Alphabet,
    /// Says which bytes are skipped, of those that are not symbols. It lists no symbol.
    pub ignored: SparseSet,
    pub bit_order: BitOrder,
    /// ASCII. It fills whatever room an encoding leaves in its last group.
    pub pad: u8,
}

impl Scheme {
    #[inline(always)]
    const fn skips(&self, byte: u8) -> bool {
        !self.alphabet.contains(byte) && self.ignored.contains(byte)
    }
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
        let endings = symbols.saturating_sub(self.first).div_ceil(self.width);
        match endings.checked_mul(self.ending.as_bytes().len()) {
            Some(extra) => symbols.checked_add(extra),
            None => None,
        }
    }

    /// The room on the line where `symbols` end.
    #[inline]
    pub const fn left_after(&self, symbols: usize) -> usize {
        match symbols.checked_sub(self.first) {
            None => self.first - symbols,
            Some(later) => later.div_ceil(self.width) * self.width - later,
        }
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
#[derive(Clone, Copy, Default)]
pub(crate) struct Moved {
    pub read: usize,
    pub written: usize,
}

impl Moved {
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
#[allow(dead_code, reason = "only some targets' backends use it")]
fn unlikely() {}
