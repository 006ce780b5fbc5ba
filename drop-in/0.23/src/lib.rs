//! any64 behind the API of `base64` 0.23, so that `[patch.crates-io]` moves a whole dependency tree to
//! it. This is not the work of that crate's authors.
//!
//! ```
//! use base64::prelude::*;
//!
//! let mut text = [0; 4];
//! assert_eq!(BASE64_STANDARD.encode_slice("hi", &mut text), Ok(4));
//! assert_eq!(&text, b"aGk=");
//! ```
//!
//! It accepts the same texts as `base64`, and gives the same bytes and errors. `docs/drop-in.md` in
//! any64's repository lists what differs.

#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "std")]
extern crate std;

use any64_drop_in::v0_23 as shared;

pub use shared::deprecated::*;
pub use shared::{DecodeError, DecodeSliceError, EncodeSliceError, Engine};
pub use shared::{decoded_len_estimate, encoded_len};

/// [`Alphabet`](alphabet::Alphabet), and the common ones.
pub mod alphabet {
    pub use crate::shared::Symbol;
    pub use crate::shared::alphabet::*;
}

/// Encoding inside `format!` and its kin.
pub mod display {
    pub use crate::shared::Base64Display;
}

pub mod engine;

/// The [`Engine`] trait and the four common engines, for a glob import.
pub mod prelude {
    pub use crate::shared::Engine;
    pub use crate::shared::general_purpose::{
        STANDARD as BASE64_STANDARD, STANDARD_NO_PAD as BASE64_STANDARD_NO_PAD,
        URL_SAFE as BASE64_URL_SAFE, URL_SAFE_NO_PAD as BASE64_URL_SAFE_NO_PAD,
    };
}

/// Decoding from a reader.
#[cfg(feature = "std")]
pub mod read {
    pub use crate::shared::DecoderReader;
}

/// Encoding into a writer or a string.
#[cfg(feature = "std")]
pub mod write {
    pub use crate::shared::{EncoderStringWriter, EncoderWriter, StrConsumer};
}
