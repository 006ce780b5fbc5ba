//! Encoding inside `format!` and its kin.

use super::{Engine, engine::encode_and_pad};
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
        const ROOM: usize = 1024;
        // Every piece but the last is whole groups, and so has no pads.
        for piece in self.bytes.chunks(ROOM / 4 * 3) {
            if let Some(own) = self.engine.internal_any64() {
                let mut room = [const { MaybeUninit::uninit() }; ROOM];
                f.write_str(own.codec().encode_uninit(piece, &mut room).expect("a piece fits"))?;
            } else {
                let mut room = [0; ROOM];
                let len = encode_and_pad(self.engine, piece, &mut room).expect("a piece fits");
                f.write_str(str::from_utf8(&room[..len]).expect("symbols are ASCII"))?;
            }
        }
        Ok(())
    }
}
