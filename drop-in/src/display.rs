//! Encoding inside `format!` and its kin.

use crate::{Engine, text_buffer::TextBuffer};
use core::{fmt, mem::MaybeUninit};

/// Bytes that format as their text, without allocating. Width and precision have no effect.
pub struct Base64Display<'a, 'e, E: Engine> {
    bytes: &'a [u8],
    engine: &'e E,
}

impl<'a, 'e, E: Engine> Base64Display<'a, 'e, E> {
    /// Wraps `bytes`, for `engine` to encode.
    pub fn new(bytes: &'a [u8], engine: &'e E) -> Self {
        Self { bytes, engine }
    }
}

impl<E: Engine> fmt::Display for Base64Display<'_, '_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut room = [const { MaybeUninit::uninit() }; 1024];
        // Every piece but the last is whole groups, and so has no pads.
        for piece in self.bytes.chunks(room.len() / 4 * 3) {
            let mut text = TextBuffer::new(&mut room);
            text.push(self.engine, piece);
            f.write_str(text.as_str())?;
        }
        Ok(())
    }
}
