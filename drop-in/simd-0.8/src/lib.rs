//! any64 behind the API of `base64-simd` 0.8, so that `[patch.crates-io]` moves a whole dependency tree
//! to it. This is not the work of that crate's authors.
//!
//! ```
//! use base64_simd::{AsOut, STANDARD};
//!
//! let mut room = [0; 8];
//! assert_eq!(STANDARD.encode_as_str(b"hi", room[..].as_out()), "aGk=");
//! ```
//!
//! It accepts the same texts as `base64-simd`, gives the same bytes, and panics on the same calls.
//! `docs/drop-in.md` in any64's repository lists what differs.

#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod containers;
mod forgiving;
mod out;
mod variant;

pub use containers::{AppendBase64Decode, AppendBase64Encode, FromBase64Decode, FromBase64Encode};
pub use forgiving::*;
pub use outref::{AsOut, Out};
pub use variant::{Base64, STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};

use core::fmt;

/// The text is not valid. Like `base64-simd`'s error, this does not say why.
pub struct Error(());

impl Error {
    /// Not a `From`, which would be public, and could leave a program's `?` ambiguous.
    #[inline]
    fn of(_: any64::DecodeError) -> Self {
        Self(())
    }
}

const FAULT: &str = "Base64Error";

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(FAULT, f)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(FAULT)
    }
}

impl core::error::Error for Error {}
