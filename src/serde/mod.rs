//! Base64 fields, and codecs in config files.
//!
//! [`Base64`] stores a field's bytes as text. [`Codec`](crate::Codec) itself reads from one string
//! or from a table, and writes a table:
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
mod field;

pub use codec::compact;
pub use field::{Base64, Field};
