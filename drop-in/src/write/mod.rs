//! Encoding into a writer or a string.

mod string;
mod writer;

pub use string::{EncoderStringWriter, StrConsumer};
pub use writer::EncoderWriter;
