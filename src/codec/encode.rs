//! Encoding: lengths, padding and lines.

use super::Codec;
use crate::alphabet::Alphabet;
use crate::error::EncodeError;
use crate::kernel::{EncodeKernel, EncodeScheme, Lines, groups_of, scalar};
use crate::options::{Options, Padding};
use crate::raw::{Output, overwrite};
use core::fmt;

/// The half of a codec that encodes.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Encoding {
    pub(super) kernel: EncodeKernel,
    writes_pads: bool,
}

/// The text for one group, with any line endings that fall before its characters.
#[derive(Clone, Copy, Default)]
pub(crate) struct Piece {
    text: [u8; Self::MOST],
    len: usize,
}

impl Piece {
    /// Four characters, each after a CRLF.
    pub(super) const MOST: usize = 12;

    #[inline]
    pub const fn as_bytes(&self) -> &[u8] {
        self.text.split_at(self.len).0
    }

    const fn push(&mut self, byte: u8) {
        self.text[self.len] = byte;
        self.len += 1;
    }
}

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
        self.encoding.text_len(len, len.div_ceil(3))
    }
}

// Throughout, `left` is how many more characters the current line can take, from 0 to `wrap`.
impl Encoding {
    #[inline]
    pub(super) const fn new(alphabet: &Alphabet, options: &Options) -> Self {
        Self::around(EncodeKernel::new(alphabet, options), options)
    }

    #[inline]
    pub(super) const fn with_options(&self, alphabet: &Alphabet, options: &Options) -> Self {
        Self::around(self.kernel.with_options(alphabet, options), options)
    }

    #[inline]
    const fn around(kernel: EncodeKernel, options: &Options) -> Self {
        let writes_pads =
            matches!(options.padding, Padding::Required | Padding::Preferred | Padding::Loose);
        Self { kernel, writes_pads }
    }

    #[inline(always)]
    pub(super) const fn scheme(&self) -> &EncodeScheme {
        self.kernel.scheme()
    }

    /// The width of a line, or 0.
    #[inline(always)]
    pub const fn wrap(&self) -> usize {
        self.scheme().wrap
    }

    /// Encodes a whole text. It writes nothing unless all has room.
    #[inline(always)]
    pub(super) fn encode_into(&self, src: &[u8], out: &mut Output) -> Result<(), EncodeError> {
        self.encode_on(&mut self.wrap(), src, out)
    }

    /// `encode_into` for the next part of a stream.
    #[inline(always)]
    pub(super) fn encode_on(
        &self,
        left: &mut usize,
        src: &[u8],
        out: &mut Output,
    ) -> Result<(), EncodeError> {
        let len = self.symbols_for(src);
        if let Some(lines) = self.lines(*left) {
            *left = lines.left_after(len);
            if len > lines.first {
                return out.lend(out.room(), |out| self.encode_lines(lines.first, src, out));
            }
        }
        self.kernel.encode(src, out, fitting(Some(len), out.room())?);
        Ok(())
    }

    /// `encode_on` into a slice that has room. Returns the text's length.
    #[inline]
    pub fn encode_on_slice(&self, left: &mut usize, src: &[u8], dst: &mut [u8]) -> usize {
        overwrite(dst, |out| self.encode_on(left, src, out).expect("the caller found room")).0
    }

    /// `encode_on_slice` for a codec that does not wrap.
    #[inline(always)]
    pub fn encode_line_slice(&self, src: &[u8], dst: &mut [u8]) {
        overwrite(
            dst,
            #[inline(always)]
            |out| self.kernel.encode(src, out, self.symbols_for(src)),
        );
    }

    /// Encodes a text that is longer than the `first` characters for which its current line has room.
    #[inline]
    fn encode_lines(&self, first: usize, src: &[u8], out: &mut Output) -> Result<(), EncodeError> {
        let len = fitting(self.scheme().lines(first).text_len(self.symbols_for(src)), out.room())?;
        self.kernel.encode_lines(src, out, len, first);
        Ok(())
    }

    /// `encode_line_slice` for at most one group, without a call. It gains 25% on pieces of 16 bytes.
    #[inline(always)]
    pub fn encode_group(&self, bytes: &[u8], room: &mut [u8; 4]) -> usize {
        let (text, len) = (scalar::encode_group(self.scheme(), bytes), self.symbols_for(bytes));
        for index in 0..4 {
            if index < len {
                room[index] = text[index];
            }
        }
        len
    }

    /// The text for the next group of a stream, which has one to three bytes.
    pub const fn encode_piece(&self, left: &mut usize, bytes: &[u8]) -> Piece {
        let group = scalar::encode_group(self.scheme(), bytes);
        let mut piece = Piece { text: [0; _], len: 0 };
        let mut index = 0;
        while index < if self.writes_pads { 4 } else { bytes.len() + 1 } {
            if self.wrap() > 0 {
                if *left == 0 {
                    if let [carriage_return, _] = *self.scheme().line_ending.as_bytes() {
                        piece.push(carriage_return);
                    }
                    piece.push(b'\n');
                    *left = self.wrap();
                }
                *left -= 1;
            }
            piece.push(group[index]);
            index += 1;
        }
        piece
    }

    /// The most whole groups whose text fits in `room`.
    #[inline]
    pub const fn groups_fitting(&self, left: usize, room: usize) -> usize {
        match self.lines(left) {
            Some(lines) => lines.symbols_fitting(room) / 4,
            None => room / 4,
        }
    }

    /// How many characters `src` makes, with pads but without line endings. This cannot overflow, since
    /// a slice has at most `isize::MAX` bytes.
    #[inline(always)]
    pub(super) const fn symbols_for(&self, src: &[u8]) -> usize {
        let groups = groups_of::<3>(src.len());
        if self.writes_pads { groups * 4 } else { src.len() + groups }
    }

    /// The length of the text for `len` bytes in so many `groups`, or `None` if that overflows.
    #[inline(always)]
    pub(super) const fn text_len(&self, len: usize, groups: usize) -> Option<usize> {
        let symbols =
            if self.writes_pads { groups.checked_mul(4) } else { len.checked_add(groups) };
        match (symbols, self.lines(self.wrap())) {
            (Some(symbols), Some(lines)) => lines.text_len(symbols),
            _ => symbols,
        }
    }

    #[inline(always)]
    pub(super) const fn lines(&self, left: usize) -> Option<Lines> {
        match self.wrap() {
            0 => None,
            _ => Some(self.scheme().lines(left)),
        }
    }
}

impl fmt::Debug for Encoding {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols: [u8; 64] = core::array::from_fn(|value| self.scheme().symbol(value as u8));
        f.debug_struct("Codec")
            .field("alphabet", &str::from_utf8(&symbols).unwrap_or_default())
            .field("wrap", &self.wrap())
            .field("backend", &self.kernel.backend().name())
            .finish_non_exhaustive()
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
