//! What every backend is given, and what it must do. This imports nothing else of the kernel.

mod lengths;
mod lines;
mod routine;
mod scheme;

pub(crate) use lengths::*;
pub(crate) use lines::{Layout, Lines, MIME_WIDTH, PEM_WIDTH};
pub(crate) use routine::*;
pub(crate) use scheme::{DecodeScheme, EncodeScheme};
