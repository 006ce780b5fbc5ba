//! Decoding padded encodings that follow one another, each as one short text.

use super::Decoding;
use crate::kernel::{Moved, Output};

/// Longer encodings are not measured first.
const LONGEST: usize = 16 << 10;

pub(super) type Decode = fn(&Decoding, &[u8], &mut Output) -> Moved;

/// Decodes from the start of a group for as long as `src` is padded lines, or such encodings with
/// nothing between them. It stops at the start of a group.
pub(super) fn decode(codec: &Decoding, src: &[u8], dst: &mut Output) -> Moved {
    let (scheme, mut moved) = (&codec.scheme, Moved::NONE);
    let mut len = 4;
    loop {
        let mut text = &src[moved.read..];
        while let [b'\r' | b'\n', rest @ ..] = text
            && scheme.skips_any()
        {
            text = rest;
        }
        moved.read = src.len() - text.len();

        // Most lists hold values of one length.
        let ends_at =
            |len: usize| codec.options.pad.is_some() && text.get(len - 1) == Some(&scheme.pad());
        if !ends_at(len) {
            len = scheme.span(&text[..text.len().min(LONGEST)]) / 4 * 4 + 4;
            if !ends_at(len) {
                return moved;
            }
        }
        match codec.decode_line(&text[..len], &mut dst[moved.written..]) {
            Ok(written) => moved += Moved { read: len, written },
            Err(symbols) => {
                moved += Moved::groups(symbols);
                return moved;
            }
        }
    }
}
