//! Encoding a secret: pads and lines, whose places depend on its length alone.

use crate::codec::{Encoding, encode::fitting};
use crate::error::EncodeError;
use crate::kernel::groups_of;
use crate::kernel::secret::{StackDepth, wipe_stack};
use crate::raw::Output;

/// Encodes a whole text into an empty output. It writes nothing unless all has room.
///
/// Only its callees hold any of the secret, so its own frame needs no wiping.
#[inline(never)]
pub(in crate::codec) fn encode_into(
    codec: &Encoding,
    src: &[u8],
    out: &mut Output,
) -> Result<(), EncodeError> {
    let len = fitting(codec.text_len(src.len(), groups_of::<3>(src.len())), out.room())?;
    // The text is first written as one line, so it needs no other buffer.
    let mut depth = codec.kernel.encode_secret(src, out);
    let characters = codec.symbols_for(src);
    // There are at most two pads. Writing them without a call of `memset` gains 8 to 16% up to 32 B.
    for _ in 0..2 {
        if out.len() < characters {
            out.put(codec.scheme().pad());
        }
    }
    if len > characters {
        depth.include(break_lines(codec, out, len));
    }
    wipe_stack(depth);
    Ok(())
}

/// Makes the line in `out` a text of `len`. From the last line back, each moves up to make way for the
/// endings before it.
#[inline(never)]
fn break_lines(codec: &Encoding, out: &mut Output, len: usize) -> StackDepth {
    let (ending, mut from) = (codec.scheme().line_ending.as_bytes(), out.len());
    while out.len() < len {
        out.put(b'\n');
    }
    let (text, mut to, mut width) = (out.written(), len, (from - 1) % codec.wrap() + 1);
    while to > from {
        text.copy_within(from - width..from, to - width);
        text[to - width - 1] = b'\n';
        (from, to, width) = (from - width, to - width - ending.len(), codec.wrap());
        text[to] = ending[0];
    }
    StackDepth::here()
}
