//! any64 behind the API of the `base64` crate, so that `[patch.crates-io]` moves a whole dependency
//! tree to it. This is not the work of that crate's authors.
//!
//! ```
//! use base64::prelude::*;
//!
//! assert_eq!(BASE64_STANDARD.encode("hi"), "aGk=");
//! assert_eq!(BASE64_STANDARD.decode("aGk=").unwrap(), b"hi");
//! ```
//!
//! It accepts the same texts as `base64`, and gives the same bytes and errors. `docs/drop-in.md` in
//! any64's repository lists what differs.
//!
//! # Panics
//!
//! Any call that encodes panics if the text's length overflows `usize`.

// This one source is built as 0.22 and as 0.23. What only the second has is under `cfg(v0_23)`.
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod alphabet;
mod deprecated;
pub mod display;
pub mod engine;
mod error;
#[cfg(feature = "std")]
pub mod read;
mod text_buffer;
#[cfg(feature = "std")]
pub mod write;

pub use deprecated::*;
pub use engine::Engine;
pub use error::{DecodeError, DecodeSliceError, EncodeSliceError};

/// The [`Engine`] trait and the four common engines, for a glob import.
pub mod prelude {
    pub use crate::engine::Engine;
    pub use crate::engine::general_purpose::{
        STANDARD as BASE64_STANDARD, STANDARD_NO_PAD as BASE64_STANDARD_NO_PAD,
        URL_SAFE as BASE64_URL_SAFE, URL_SAFE_NO_PAD as BASE64_URL_SAFE_NO_PAD,
    };
}

/// The exact length of the text for `bytes_len` bytes, or `None` if that overflows `usize`.
#[inline]
#[cfg_attr(v0_23, must_use)]
pub const fn encoded_len(bytes_len: usize, padding: bool) -> Option<usize> {
    let groups = bytes_len.div_ceil(3);
    if padding { groups.checked_mul(4) } else { bytes_len.checked_add(groups) }
}

/// Room that is enough for the bytes of any text of this length: three for each group begun.
#[inline]
#[cfg_attr(v0_23, must_use)]
pub fn decoded_len_estimate(encoded_len: usize) -> usize {
    encoded_len.div_ceil(4) * 3
}
