//! Values that are nothing but bytes, and loading them from slices.

use super::out_of_bounds;

/// A number, a vector or an array of them.
///
/// # Safety
/// The type has no padding, and any bytes are a valid value.
pub unsafe trait Plain: Copy + 'static {}

// SAFETY: an array puts nothing between its elements.
unsafe impl<T: Plain, const N: usize> Plain for [T; N] {}

/// # Safety
/// Each type meets the contract of `Plain`.
macro_rules! unsafe_impl_plain {
    ($($(#[$only:meta])? $type:ty,)+) => {$(
        $(#[$only])?
        // SAFETY: the macro's contract.
        unsafe impl Plain for $type {}
    )+};
}

#[cfg(all(any64_vectors = "x86", target_arch = "x86"))]
use core::arch::x86;
#[cfg(all(any64_vectors = "x86", target_arch = "x86_64"))]
use core::arch::x86_64 as x86;

// SAFETY: each is a number or a vector of numbers, which fills all of its bytes.
unsafe_impl_plain! {
    u8, u16, u32, u64, i8, i16, i32, i64, f32, f64,
    #[cfg(feature = "half")] half::f16,
    #[cfg(feature = "half")] half::bf16,
    #[cfg(any64_vectors = "x86")] x86::__m128i,
    #[cfg(any64_vectors = "x86")] x86::__m256i,
    #[cfg(any64_vectors = "x86")] x86::__m512i,
    #[cfg(any64_vectors = "neon")] core::arch::aarch64::uint8x16_t,
    #[cfg(any64_vectors = "simd128")] core::arch::wasm32::v128,
}

/// The value whose bytes start at `offset` in `src`. It panics unless `src` has them all.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(crate) fn load<T: Plain>(src: &[u8], offset: usize) -> T {
    if src.len() < size_of::<T>() || offset > src.len() - size_of::<T>() {
        out_of_bounds()
    }
    // SAFETY: the bytes lie within `src`, and any bytes are a `T`.
    unsafe { src.as_ptr().add(offset).cast::<T>().read_unaligned() }
}

/// The bytes of `values`, in the CPU's order.
#[inline(always)]
#[allow(dead_code, reason = "only the serde adapters for numbers use it")]
pub(crate) fn bytes_of<T: Plain>(values: &[T]) -> &[u8] {
    // SAFETY: these are the slice's own bytes, and without padding all are initialised.
    unsafe { core::slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) }
}

/// The same bytes as another type, such as a vector as four words.
#[cfg_attr(not(any64_unoptimised), inline(always))]
#[allow(dead_code, reason = "only the vector backends use it")]
pub(crate) fn recast<From: Plain, To: Plain>(value: From) -> To {
    const { assert!(size_of::<From>() == size_of::<To>()) };
    // SAFETY: the sizes are the same, `value` has no padding, and any bytes are a `To`.
    unsafe { core::mem::transmute_copy(&value) }
}
