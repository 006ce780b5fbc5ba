//! The buffer of a stream.

use core::ops::Range;

/// The most text that a stream asks for or hands on at a time.
///
/// Programs can notice this size, so it and the streams' cuts are `base64`'s own. A delegate may make a
/// packet of each write, and which error a misplaced pad gives depends on where a batch ends.
pub const BATCH: usize = 1024;

const CACHE_LINE: usize = 64;

/// It has room for a batch that starts on a cache line. The type itself is not aligned, since some
/// allocators, such as Python's, give no more than 16.
pub type Buffer = [u8; BATCH + CACHE_LINE];

/// Where to put a batch. This changes if the buffer moves.
#[inline]
pub fn place_in(buffer: &Buffer) -> Range<usize> {
    let start = buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    start..start + BATCH
}
