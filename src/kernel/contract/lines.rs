//! Where the lines of a text break.

use crate::options::LineEnding;

/// The widths that have line loops of their own.
pub(crate) const PEM_WIDTH: usize = 64;
pub(crate) const MIME_WIDTH: usize = 76;

/// Lines in a text that is being decoded: so many symbols, then so many ignored bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Layout {
    pub width: usize,
    pub gap: usize,
}

impl Layout {
    /// The longest ending, indentation included, that one word can compare.
    pub const MAX_GAP: usize = 8;
}

/// Where line endings go: after `first` symbols, then after every `width`, if more follow.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub first: usize,
    pub width: usize,
    pub ending: LineEnding,
}

impl Lines {
    /// The length of `symbols` with their line endings.
    #[inline]
    pub const fn text_len(&self, symbols: usize) -> Option<usize> {
        if symbols <= self.first {
            return Some(symbols);
        }
        let endings = (symbols - self.first - 1) / self.width + 1;
        match endings.checked_mul(self.ending.as_bytes().len()) {
            Some(extra) => symbols.checked_add(extra),
            None => None,
        }
    }

    /// The room on the line where `symbols` end.
    #[inline]
    pub const fn left_after(&self, symbols: usize) -> usize {
        if symbols <= self.first {
            return self.first - symbols;
        }
        self.width - 1 - (symbols - self.first - 1) % self.width
    }

    /// The most symbols that fit in `room` with their line endings.
    #[inline]
    pub const fn symbols_fitting(&self, room: usize) -> usize {
        let Some(later) = room.checked_sub(self.first) else {
            return room;
        };
        let ending = self.ending.as_bytes().len();
        let period = self.width.saturating_add(ending);
        self.first + later / period * self.width + (later % period).saturating_sub(ending)
    }
}
