//! The code of any64's stand-ins for `base64`, which export it under that crate's paths.
//!
//! It is a package of its own because `cargo vendor` copies nothing from outside a package's folder.

// `common/` is compiled once for each version, so that their types stay distinct: a program may implement
// one trait for both. Each version's module gives it `DecodeError`, `pad`, and two macros.
// `since_0_23!` keeps or drops items, and `last_symbol!` spells the one variant that differs.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![allow(clippy::duplicate_mod)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod v0_22;
pub mod v0_23;
