//! A backend's encoding steps, each with its needs asserted.

use super::{Encode, MARGIN};
use crate::kernel::generic::{Vector, bounds::Bounds};

/// `Encode::encode_exact`.
///
/// # Safety
/// As for that method, with all of the memory within `bounds`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn exact<E: Encode>(encoder: &E, bounds: &Bounds, from: *const u8, to: *mut u8) {
    debug_assert!(bounds.can_read(from, E::Vector::LEN / 4 * 3));
    debug_assert!(bounds.can_write(to, E::Vector::LEN));
    // SAFETY: passed on from the caller.
    unsafe { encoder.encode_exact(from, to) }
}

/// `Encode::encode_inner`.
///
/// # Safety
/// As for that method, with all of the memory within `bounds`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn inner<E: Encode>(encoder: &E, bounds: &Bounds, from: *const u8, to: *mut u8) {
    debug_assert!(has_margins::<E>(bounds, from, 1));
    debug_assert!(bounds.can_write(to, E::Vector::LEN));
    // SAFETY: passed on from the caller.
    unsafe { encoder.encode_inner(from, to) }
}

/// `Encode::encode_four`.
///
/// # Safety
/// As for that method, with all of the memory within `bounds`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn four<E: Encode>(encoder: &E, bounds: &Bounds, from: *const u8, to: *mut u8) {
    debug_assert!(has_margins::<E>(bounds, from, 4));
    debug_assert!(bounds.can_write(to, 4 * E::Vector::LEN));
    // SAFETY: passed on from the caller.
    unsafe { encoder.encode_four(from, to) }
}

/// Whether the bytes of so many `vectors` at `from` are readable, with a margin on either side.
#[inline]
fn has_margins<E: Encode>(bounds: &Bounds, from: *const u8, vectors: usize) -> bool {
    let len = E::MARGIN_BEFORE + vectors * E::Vector::LEN / 4 * 3 + MARGIN;
    bounds.can_read(from.wrapping_sub(E::MARGIN_BEFORE), len)
}
