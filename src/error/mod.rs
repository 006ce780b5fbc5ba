//! What can go wrong: in the text, in the output's size, and in a codec's description.

mod advice;
mod config;
mod decode;
mod encode;
mod secret;

pub(crate) use advice::Circumstances;
pub use config::ConfigError;
pub(crate) use config::{Excerpt, Problem};
pub use decode::{DecodeError, DecodeErrorKind};
pub use encode::EncodeError;
pub use secret::ConstantTimeError;
