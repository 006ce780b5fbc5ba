//! Decoding padded encodings that follow one another, each as one short text. On keys of 32 bytes
//! that is twelve times as fast as the state machine.

use super::Decoding;
use crate::kernel::{Moved, Output, bytes_in, scalar};

/// Longer encodings are not measured first.
const LONGEST: usize = 16 << 10;

pub(super) type Decode = fn(&Decoding, &[u8], &mut Output) -> Moved;

/// Decodes from the start of a group for as long as `src` is padded lines, or such encodings with
/// nothing between them. It stops at the start of a group.
pub(super) fn decode(codec: &Decoding, src: &[u8], dst: &mut Output) -> Moved {
    let (scheme, mut moved) = (codec.scheme(), Moved::NONE);
    let mut len = 4;
    loop {
        let mut text = &src[moved.read..];
        while let [b'\r' | b'\n', rest @ ..] = text
            && codec.kernel.skips_any()
        {
            text = rest;
        }
        moved.read = src.len() - text.len();

        // Most lists hold values of one length.
        let ends_at =
            |len: usize| codec.options.pad.is_some() && text.get(len - 1) == Some(&scheme.pad());
        if !ends_at(len) {
            len = codec.kernel.span(&text[..text.len().min(LONGEST)]) / 4 * 4 + 4;
            if !ends_at(len) {
                return moved;
            }
        }
        if len == 4
            && let single @ Moved { read: 1.., .. } =
                single_groups(codec, text, &mut dst[moved.written..])
        {
            moved += single;
            continue;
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

/// Decodes for as long as each group ends in a pad. A call of a kernel for each takes four times as long.
fn single_groups(codec: &Decoding, src: &[u8], dst: &mut Output) -> Moved {
    let (scheme, mut moved) = (codec.scheme(), Moved::NONE);
    for group in src.as_chunks::<4>().0 {
        if let Some(symbols @ ([_, _] | [_, _, _])) = codec.without_pads(group)
            && let Some(room) = dst[moved.written..].get_mut(..bytes_in(symbols.len()))
            && scalar::decode_last(scheme, codec.options.bit_order, symbols, room) > 0
        {
            moved += Moved { read: 4, written: room.len() };
        } else {
            break;
        }
    }
    moved
}
