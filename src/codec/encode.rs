//! Encoding: lengths, padding and lines.

use super::Codec;
use crate::error::EncodeError;
use crate::kernel::{Lines, Output, groups_of, scalar};
use crate::options::Padding;

/// The text for one group, with any line endings that fall before its characters.
#[derive(Clone, Copy, Default)]
pub(crate) struct Piece {
    text: [u8; 12],
    len: usize,
}

impl Piece {
    pub const fn as_bytes(&self) -> &[u8] {
        self.text.split_at(self.len).0
    }

    const fn push(&mut self, byte: u8) {
        self.text[self.len] = byte;
        self.len += 1;
    }
}

// Throughout, `left` is the room on the current line, from 0 to `wrap`.
impl Codec {
    /// The exact length of the text for `len` bytes, or `None` if that overflows `usize`.
    ///
    /// ```
    /// use any64::{Codec, Standard};
    ///
    /// const LEN: usize = Codec::<Standard>::VALUE.encoded_len(32).unwrap();
    /// assert_eq!(LEN, 44);
    /// ```
    #[inline]
    #[must_use]
    pub const fn encoded_len(&self, len: usize) -> Option<usize> {
        self.text_len(len, len.div_ceil(3))
    }

    /// A cheaper `encoded_len`.
    #[inline(always)]
    pub(super) const fn encoded_len_of(&self, src: &[u8]) -> Option<usize> {
        self.text_len(src.len(), groups_of::<3>(src.len()))
    }

    /// Initialises as many bytes of `dst` as it returns, all to ASCII.
    #[inline(always)]
    pub(super) fn encode_into(&self, src: &[u8], dst: &mut Output) -> Result<usize, EncodeError> {
        if self.options.wrap > 0 {
            return self.encode_wrapped_into(src, dst);
        }
        let len = fitting(self.encoded_len_of(src), dst.len())?;
        self.kernel().encode(&self.scheme, src, &mut dst[..len]);
        Ok(len)
    }

    #[inline(never)]
    fn encode_wrapped_into(&self, src: &[u8], dst: &mut Output) -> Result<usize, EncodeError> {
        let len = fitting(self.encoded_len_of(src), dst.len())?;
        if len <= self.wrap() {
            // One line needs no count of columns, which measured a third of the call.
            self.kernel().encode(&self.scheme, src, &mut dst[..len]);
            return Ok(len);
        }
        Ok(self.encode_on(&mut self.wrap(), src, dst))
    }

    /// Goes on with a text, and returns how much it initialised. It panics if `dst` lacks room.
    #[inline(always)]
    pub(crate) fn encode_on(&self, left: &mut usize, src: &[u8], dst: &mut Output) -> usize {
        let (groups, last) = src.split_at(src.len() / 3 * 3);
        let symbols = groups.len() / 3 * 4;
        let mut len = symbols;
        if let Some(lines) = self.lines(*left) {
            len = lines.text_len(symbols).expect("the caller found room");
            self.kernel().encode_lines(&self.scheme, groups, &mut dst[..len], &lines);
            *left = lines.left_after(symbols);
        } else {
            self.kernel().encode(&self.scheme, groups, &mut dst[..len]);
        }
        if last.is_empty() {
            return len;
        }
        if self.writes_pads() && *left >= 4 {
            // The usual end of a wrapped text, which needs no look at each character.
            scalar::write(&mut dst[len..][..4], &scalar::encode_group(&self.scheme, last));
            *left -= 4;
            return len + 4;
        }
        let piece = self.encode_piece(left, last);
        scalar::write(&mut dst[len..][..piece.len], piece.as_bytes());
        len + piece.len
    }

    /// Goes on with a text by one group, of one to three bytes.
    pub(crate) const fn encode_piece(&self, left: &mut usize, bytes: &[u8]) -> Piece {
        let group = scalar::encode_group(&self.scheme, bytes);
        let mut piece = Piece { text: [0; 12], len: 0 };
        let mut index = 0;
        while index < if self.writes_pads() { 4 } else { bytes.len() + 1 } {
            if self.options.wrap > 0 {
                if *left == 0 {
                    if let [carriage_return, _] = *self.options.line_ending.as_bytes() {
                        piece.push(carriage_return);
                    }
                    piece.push(b'\n');
                    *left = self.options.wrap;
                }
                *left -= 1;
            }
            piece.push(group[index]);
            index += 1;
        }
        piece
    }

    /// The most whole groups whose text fits in `room`.
    pub(crate) const fn groups_fitting(&self, left: usize, room: usize) -> usize {
        match self.lines(left) {
            Some(lines) => lines.symbols_fitting(room) / 4,
            None => room / 4,
        }
    }

    /// The text's length for `len` bytes, which make `groups`.
    #[inline(always)]
    const fn text_len(&self, len: usize, groups: usize) -> Option<usize> {
        let symbols =
            if self.writes_pads() { groups.checked_mul(4) } else { len.checked_add(groups) };
        match (symbols, self.lines(self.options.wrap)) {
            (Some(symbols), Some(lines)) => lines.text_len(symbols),
            _ => symbols,
        }
    }

    #[inline(always)]
    const fn writes_pads(&self) -> bool {
        matches!(self.options.padding, Padding::Required | Padding::Preferred | Padding::Loose)
    }

    #[inline(always)]
    pub(super) const fn lines(&self, left: usize) -> Option<Lines> {
        match self.options.wrap {
            0 => None,
            width => Some(Lines { first: left, width, ending: self.options.line_ending }),
        }
    }
}

/// `needed`, if `room` is enough for it.
#[inline(always)]
pub(super) const fn fitting(needed: Option<usize>, room: usize) -> Result<usize, EncodeError> {
    match needed {
        Some(len) if len <= room => Ok(len),
        _ => Err(EncodeError { needed }),
    }
}
