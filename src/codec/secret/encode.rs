//! Encoding a secret: pads and lines, whose places depend on its length alone.

#![forbid(unsafe_code)]

use crate::codec::{Codec, encode::fitting};
use crate::error::EncodeError;
use crate::kernel::secret::{StackDepth, wipe_stack};
use crate::kernel::{Output, groups_of};

/// Initialises as many bytes of `dst` as it returns, all to ASCII.
///
/// Only its callees hold any of the secret, so its own frame needs no wiping.
#[inline(never)]
pub(super) fn encode_into(
    codec: &Codec,
    src: &[u8],
    dst: &mut Output,
) -> Result<usize, EncodeError> {
    let (encoding, groups) = (&codec.encoding, groups_of::<3>(src.len()));
    let len = fitting(encoding.text_len(src.len(), groups), dst.len())?;
    // The text is first written as one line at the end of its room, so it needs no other buffer.
    let start = len - encoding.symbols_for(src);
    let (symbols, pads) = dst[start..len].split_at_mut(src.len() + groups);
    // There are at most two pads. Writing them without a call of `memset` gains 8 to 16% up to 32 B.
    if let Some(last) = pads.len().checked_sub(1) {
        pads[0].write(codec.decoding.scheme().pad());
        pads[last].write(codec.decoding.scheme().pad());
    }
    let mut depth = encoding.kernel.encode_secret(src, symbols);
    if start > 0 {
        depth.include(break_lines(codec, &mut dst[..len], start));
    }
    wipe_stack(depth);
    Ok(len)
}

/// Moves the lines from `text[from..]` down, to make way for their endings. The last is in place.
#[inline(never)]
fn break_lines(codec: &Codec, text: &mut Output, mut from: usize) -> StackDepth {
    let (width, ending) = (codec.wrap(), codec.line_ending().as_bytes());
    let mut to = 0;
    while to < from {
        text.copy_within(from..from + width, to);
        text[to + width].write(ending[0]);
        (from, to) = (from + width, to + width + ending.len());
        text[to - 1].write(b'\n');
    }
    StackDepth::here()
}
