//! The code that moves valid bytes quickly, in three layers. Each imports only those below it.
//!
//! 3. `dispatch` chooses a codec's routines and a text's route, and makes the calls.
//! 2. The backends supply routines: `scalar`, and the target's `arch`, built on `generic` and `secret`.
//! 1. `contract` says what a routine is given and must do.

#![forbid(unsafe_code)]

#[cfg_attr(any64_vectors = "x86", path = "x86/mod.rs")]
#[cfg_attr(any64_vectors = "neon", path = "aarch64/mod.rs")]
#[cfg_attr(any64_vectors = "simd128", path = "wasm32.rs")]
mod arch;
mod contract;
mod dispatch;
#[allow(dead_code, unused_imports, unused_macros, reason = "targets use what their backends need")]
mod generic;
pub(crate) mod scalar;
pub(crate) mod secret;

pub(crate) use contract::{DecodeScheme, EncodeScheme, Lines, Tally};
pub(crate) use contract::{bytes_in, decodable, groups_of, most_bytes};
pub use dispatch::Backend;
pub(crate) use dispatch::{DecodeKernel, EncodeKernel};
