//! The buffer that each `std::io` adapter has.

use std::{fmt, vec::Vec};

/// Bytes on their way to or from the inner stream.
///
/// It starts as a small array, and moves to the heap once the stream proves long. So a stream of a
/// few bytes costs no allocation and little zeroing.
pub(super) struct Buffer {
    small: [u8; Self::SMALL],
    /// Takes the place of `small` once it is not empty.
    large: Vec<u8>,
    /// The bytes from `start` to `end` are waiting to be taken.
    pub start: usize,
    pub end: usize,
}

impl Buffer {
    // Multiples of both 3 and 4, so that a full buffer never ends within a group of bytes or of
    // symbols, which would be slower.
    const SMALL: usize = 192;
    const MOST: usize = 48 << 10;

    #[inline]
    pub fn new() -> Self {
        Self { small: [0; _], large: Vec::new(), start: 0, end: 0 }
    }

    #[inline]
    pub fn waiting(&self) -> &[u8] {
        let bytes = if self.large.is_empty() { &self.small } else { &self.large[..] };
        &bytes[self.start..self.end]
    }

    /// What follows the bytes that are waiting.
    #[inline]
    pub fn room(&mut self) -> &mut [u8] {
        let bytes = if self.large.is_empty() { &mut self.small } else { &mut self.large[..] };
        &mut bytes[self.end..]
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.start, self.end) = (0, 0);
    }

    /// Makes room for `wanted` more bytes, or for as many as `MOST` allows.
    #[inline]
    pub fn reserve(&mut self, wanted: usize) {
        if self.room().len() < wanted && self.large.len() < Self::MOST {
            self.grow(wanted);
        }
    }

    fn grow(&mut self, wanted: usize) {
        let len = (self.end + wanted.min(Self::MOST)).max(2 * self.large.len());
        let len = len.next_multiple_of(Self::SMALL).min(Self::MOST);
        self.large.reserve_exact(len - self.large.len());
        if self.large.is_empty() {
            self.large.extend_from_slice(&self.small[..self.end]);
        }
        self.large.resize(len, 0);
    }
}

/// Leaves out the bytes, which may be secret.
impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.waiting().len())
    }
}
