//! The library's unsafe layer. It knows nothing of base64.
//!
//! Whatever it exports is safe to call with any arguments: a call does what it says, or panics. So a
//! mistake in the loops above it can give a panic or a wrong byte, but no undefined behaviour. The one
//! exception lies outside: `encode_str` in `codec/text.rs` trusts the encoders' bytes to be ASCII.
//!
//! | File | Guarantees |
//! |---|---|
//! | `plain` | A load lies within its slice. |
//! | `output` | A store lies within the output, and all that counts as written is initialised. |
//! | `routine` | A function is called only on a CPU that has its features. |
//! | `simd`, and the target's `arch` | An instruction runs only where a token proves that the CPU has it. |
//! | `volatile` | The optimiser neither drops a wipe nor looks into a secret. |

#![allow(unsafe_code)]

#[macro_use]
#[allow(dead_code, unused_macros, reason = "targets use what their backends need")]
mod simd;

#[cfg_attr(any64_vectors = "x86", path = "x86/mod.rs")]
#[cfg_attr(any64_vectors = "neon", path = "neon.rs")]
#[cfg_attr(any64_vectors = "simd128", path = "simd128.rs")]
pub(crate) mod arch;
mod output;
mod plain;
mod routine;
#[cfg(test)]
mod tests;
mod volatile;

pub(crate) use output::*;
pub(crate) use plain::*;
pub(crate) use routine::*;
pub(crate) use simd::{Simd, Unmasked};
pub(crate) use volatile::*;

/// One panic for every check here, so that a function with many checks needs one call.
#[cold]
#[inline(never)]
fn out_of_bounds() -> ! {
    panic!("a load or a store would leave its slice")
}
