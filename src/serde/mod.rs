//! Base64 fields, and codecs in config files.
//!
//! | A field with | Is stored as | Takes |
//! |---|---|---|
//! | `Text` (needs `alloc`) | a base64 string in every format | any `AsRef<[u8]> + TryFrom<Vec<u8>>` |
//! | `Json` (needs `serde_json`) | the same, and is quicker through serde_json | the same |
//! | [`Base64`] | a string in human-readable formats, and raw bytes in others | a [`Field`] |
//! | `Numbers` (needs `alloc`) | a base64 string of little-endian bytes | a vector of `f32` or other numbers |
//! | `BigEndianNumbers` (needs `alloc`) | the same, big-endian | the same |
//!
//! With the feature `serde_with`, each works in `#[serde_as]`, as in `Vec<Text<Standard>>`. With
//! `schemars`, each describes itself to `#[derive(JsonSchema)]`. `DataUrl` and `MaybeDataUrl` need no
//! adapter.
//!
//! A YAML parser such as serde-saphyr decodes a `!!binary` value itself, and hands it over as any
//! other string. An adapter cannot tell, and decodes it again: `!!binary dGVzdA==` gives B5 EB 2D
//! and not `test`. Read such a value into a plain `Vec<u8>`, with no adapter.
//!
//! [`Codec`](crate::Codec) itself reads from one string or from a table, and writes a table:
//!
//! ```
//! use any64::Codec;
//!
//! let codec: Codec = toml::from_str("alphabet = 'url-safe'\npadding = 'forbidden'")?;
//! assert_eq!(codec, serde_json::from_str(r#""url-safe-no-pad""#)?);
//! assert_eq!(serde_json::to_string(&codec)?, r#"{"alphabet":"url-safe-no-pad"}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codec;
#[cfg(feature = "alloc")]
mod data_url;
mod field;
mod format;
#[cfg(feature = "serde_json")]
mod json;
#[cfg(feature = "alloc")]
mod numbers;
#[cfg(feature = "schemars")]
mod schema;
#[cfg(feature = "alloc")]
mod text;
mod value;
#[cfg(feature = "serde_with")]
mod with;

pub use codec::compact;
pub use field::{Base64, Field};
#[cfg(feature = "serde_json")]
pub use json::Json;
#[cfg(feature = "alloc")]
pub use numbers::{BigEndianNumbers, Numbers};
#[cfg(feature = "alloc")]
pub use text::Text;
