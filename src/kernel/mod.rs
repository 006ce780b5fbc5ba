//! The code that moves valid bytes quickly, in three layers. Each imports only those below it.
//!
//! 3. `dispatch` detects the CPU, chooses a codec's routines, and makes the safe calls.
//! 2. The backends supply routines: `scalar`, and the target's `arch`, built on `generic` and `secret`.
//! 1. `contract` says what a routine is given and must do.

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
mod contract;
mod dispatch;
#[allow(dead_code, unused_imports, unused_macros, reason = "targets use what their backends need")]
mod generic;
pub(crate) mod scalar;
pub(crate) mod secret;

pub(crate) use contract::{DecodeScheme, EncodeScheme, Lines, Moved, Output, Tally};
pub(crate) use contract::{bytes_in, decodable, groups_of, most_bytes};
pub use dispatch::Backend;
pub(crate) use dispatch::{DecodeKernel, EncodeKernel, Start};
