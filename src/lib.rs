//! Base64 in any alphabet at vector speed: wrapped or streamed, with exact errors.
//!
//! ```
//! use any64::{Codec, UrlSafe};
//!
//! assert_eq!(any64::encode(b"hi"), "aGk=");
//! assert_eq!(Codec::<UrlSafe>::decode("-_8=")?, [0xFB, 0xFF]);
//!
//! // A preset's name or any 64 symbols, known only at run time, at the same speed.
//! let codec: Codec = "bcrypt".parse()?;
//! assert_eq!(codec.encode("hi"), "YEi");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | encode or decode with a preset | [`Codec`] with [`Standard`], [`UrlSafe`], [`Mime`], [`Pem`] and others |
//! | read both of RFC 4648's alphabets | [`Either`], or [`Codec::with_aliases`] |
//! | bring an alphabet at compile time | `alphabet!` |
//! | bring one at run time | [`str::parse`] to [`Alphabet`] or [`Codec`], or [`Config`] |
//! | work in pieces | [`Encoder`] and [`Decoder`], or the `std::io` readers and writers |
//! | read or write `data:image/png;base64,…` | [`DataUrl`], or [`MaybeDataUrl`] where it may be a link |
//! | send floats or integers | [`Codec::encode_numbers`] and [`Codec::decode_numbers`] |
//! | code a key in constant time | [`Codec::constant_time`] |
//! | decode at compile time | [`decode_literal!`] |
//! | store bytes in JSON or TOML | the `serde` module |
//!
//! The kernel is chosen at run time, with no compiler flags: see [`Backend`]. The ordinary calls
//! index tables by the data, so code keys and other secrets through [`Codec::constant_time`].
//!
//! An unoptimised build runs the scalar kernel. For vector speed in a debug build, set
//! `opt-level = 1` under `[profile.dev.package.any64]` in your `Cargo.toml`.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `std` | yes | `std::io` adapters and conversions |
//! | `alloc` | yes | calls that return or extend a `String` or a `Vec`, and `DataUrl` |
//! | `macros` | yes | `alphabet!` |
//! | `phf` | yes | a perfect hash table of the presets' names, which are otherwise compared in turn |
//! | `serde` | no | base64 fields, and codecs in config files |
//! | `serde_json` | no | `serde::Json`, a field that serde_json writes and reads several times as fast, and that speed for `DataUrl` and `serde::Numbers` |
//! | `serde_with` | no | those fields inside vectors and maps, through `#[serde_as]` |
//! | `schemars` | no | JSON Schemas of those fields, for `#[derive(JsonSchema)]` |
//! | `half` | no | the `half` crate's `f16` and `bf16` as a [`Number`] |
//! | `cli` | no | the `any64` program |

// Many functions that are not hot are `#[inline]` all the same. Such a function is compiled only in
// the programs that call it, which shortens every other program's build.
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod alphabet;
mod codec;
mod config;
#[cfg(feature = "alloc")]
mod data_url;
mod error;
mod kernel;
mod macros;
#[cfg(feature = "alloc")]
mod maybe_data_url;
mod options;
mod presets;
mod raw;
#[cfg(feature = "serde")]
pub mod serde;
mod stream;
mod typed;

pub use alphabet::Alphabet;
pub use codec::{Codec, ConstAlphabet, ConstantTime};
#[cfg(feature = "alloc")]
pub use codec::{Number, NumbersError};
pub use config::{AliasPairs, Config};
#[cfg(feature = "alloc")]
pub use data_url::{DataUrl, DataUrlError};
pub use error::{ConfigError, ConstantTimeError, DecodeError, DecodeErrorKind, EncodeError};
pub use kernel::Backend;
#[cfg(feature = "alloc")]
pub use maybe_data_url::MaybeDataUrl;
pub use options::{BitOrder, Ignore, LineEnding, Padding, TrailingBits};
pub use presets::{
    Bcrypt, BinHex, Crypt, Either, Forgiving, Imap, Mime, Pem, Standard, StandardNoPad, UrlSafe,
    UrlSafeNoPad,
};
#[cfg(feature = "std")]
pub use stream::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
pub use stream::{Decoder, Encoded, Encoder, Progress};

#[cfg(feature = "macros")]
#[doc(hidden)]
pub use base64_macros::alphabet as __alphabet;

/// Encodes `bytes` with the [`Standard`] alphabet, padded, on one line.
///
/// ```
/// assert_eq!(any64::encode(b"hi"), "aGk=");
/// ```
#[cfg(feature = "alloc")]
#[inline]
#[must_use]
pub fn encode(bytes: impl AsRef<[u8]>) -> alloc::string::String {
    Codec::<Standard>::encode(bytes)
}

/// Decodes exactly what [`encode`] writes. For text from elsewhere, see [`Forgiving`] and [`Mime`].
///
/// ```
/// assert_eq!(any64::decode("aGk=")?, b"hi");
/// # Ok::<(), any64::DecodeError>(())
/// ```
///
/// # Errors
///
/// At the first fault in `text`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn decode(text: impl AsRef<[u8]>) -> Result<alloc::vec::Vec<u8>, DecodeError> {
    Codec::<Standard>::decode(text)
}

/// Runs the manual's samples as doctests.
#[cfg(all(doctest, feature = "std", feature = "macros", feature = "serde"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/alphabets.md")]
    struct Alphabets;
    #[doc = include_str!("../docs/constant-time.md")]
    struct ConstantTime;
    #[cfg(feature = "serde_with")]
    #[doc = include_str!("../docs/migrating.md")]
    struct Migrating;
    #[cfg(feature = "serde_with")]
    #[doc = include_str!("../docs/payloads.md")]
    struct Payloads;
    #[doc = include_str!("../docs/streams.md")]
    struct Streams;
}
