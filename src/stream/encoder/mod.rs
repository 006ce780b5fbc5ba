//! Encoding bytes that come in pieces.

#[cfg(feature = "alloc")]
mod append;

use super::Progress;
use crate::codec::{Codec, Encoding, Piece};
use core::{fmt, mem};

/// Encodes bytes that come in pieces.
///
/// However the input is cut, the text is that of one call.
///
/// ```
/// use any64::{Codec, Encoder, Standard};
///
/// let mut encoder = Encoder::new(Codec::<Standard>::VALUE);
/// let mut text = String::new();
/// for piece in ["ca", "ts"] {
///     encoder.push_append(piece, &mut text);
/// }
/// encoder.finish_append(&mut text);
/// assert_eq!(text, "Y2F0cw==");
/// ```
///
/// [`push`](Self::push) writes to a slice instead, and needs neither `std` nor an allocator.
#[derive(Clone)]
pub struct Encoder {
    codec: Encoding,
    /// How many more characters fit on the current line, if the codec wraps.
    line_room: usize,
    /// Bytes that do not make a group yet.
    held: [u8; 3],
    held_len: usize,
    /// The text of a group that did not fit the output. Its last `pending_len` bytes are still to
    /// be written, before any others.
    pending: Piece,
    pending_len: usize,
}

impl Encoder {
    /// An encoder at the start of a text. It keeps a copy of `codec`.
    #[inline]
    #[must_use]
    pub fn new(codec: &Codec) -> Self {
        Self {
            codec: *codec.encoding(),
            line_room: codec.wrap(),
            held: [0; 3],
            held_len: 0,
            pending: Piece::default(),
            pending_len: 0,
        }
    }

    /// Room with which [`push`](Self::push) takes a piece of `len` bytes whole, and
    /// [`finish`](Self::finish) still has enough after it.
    ///
    /// The result does not depend on what was pushed before. [`Codec::encoded_len`] is for a whole
    /// text, and can be too little for a piece. A result that would overflow is `usize::MAX`.
    #[inline]
    #[must_use]
    pub const fn max_output(&self, len: usize) -> usize {
        // One more group for what earlier calls left: bytes that are held, or text that is pending.
        let symbols = (len.div_ceil(3) + 1).saturating_mul(4);
        match self.codec.wrap() {
            0 => symbols,
            wrap => symbols.saturating_add(symbols.div_ceil(wrap).saturating_mul("\r\n".len())),
        }
    }

    /// Encodes `src` into `dst` until either runs out. It holds back up to two bytes for the next
    /// call.
    ///
    /// It may take only part of `src`, so push the rest again:
    ///
    /// ```
    /// use any64::{Codec, Encoder, Standard};
    ///
    /// let mut encoder = Encoder::new(Codec::<Standard>::VALUE);
    /// let (mut room, mut sent) = ([0; 3], Vec::new());
    /// for mut piece in [&b"ca"[..], b"ts"] {
    ///     loop {
    ///         let progress = encoder.push(piece, &mut room);
    ///         sent.extend_from_slice(&room[..progress.written]);
    ///         piece = &piece[progress.consumed..];
    ///         if !progress.output_full {
    ///             break;
    ///         }
    ///     }
    /// }
    /// loop {
    ///     let progress = encoder.finish(&mut room);
    ///     sent.extend_from_slice(&room[..progress.written]);
    ///     if !progress.output_full {
    ///         break;
    ///     }
    /// }
    /// assert_eq!(sent, b"Y2F0cw==");
    /// ```
    #[inline]
    pub fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Progress {
        let groups = (self.held_len + src.len()) / 3;
        if self.writes_only_groups() && groups <= dst.len() / 4 {
            self.push_all(src, dst);
            return Progress { consumed: src.len(), written: groups * 4, output_full: false };
        }
        self.push_what_fits(src, dst)
    }

    /// Whether the next output is just four symbols for each group: no line endings, and no pending
    /// text. `push_all` handles that case, and takes short pieces twice as fast as the general loop.
    #[inline(always)]
    fn writes_only_groups(&self) -> bool {
        self.codec.wrap() == 0 && self.pending_len == 0
    }

    /// Takes all of `src`. `dst` has room for every whole group.
    #[inline(always)]
    fn push_all(&mut self, mut src: &[u8], mut dst: &mut [u8]) {
        debug_assert!(self.writes_only_groups());
        debug_assert!((self.held_len + src.len()) / 3 <= dst.len() / 4);
        if self.held_len > 0 {
            let Some(group) = self.complete_group(&mut src) else { return };
            let (text, rest) = dst.split_first_chunk_mut().expect("the caller found room");
            self.codec.encode_group(&group, text);
            dst = rest;
        }
        let groups = self.hold_rest(src);
        if !groups.is_empty() {
            self.codec.encode_line_slice(groups, dst);
        }
    }

    /// Makes a group of the one or two bytes that are held and the start of `src`, which it moves
    /// past them. If `src` is too short for that, it holds all of `src` as well.
    #[inline(always)]
    fn complete_group(&mut self, src: &mut &[u8]) -> Option<[u8; 3]> {
        debug_assert!(matches!(self.held_len, 1 | 2));
        let [first, second, _] = self.held;
        let group;
        (group, *src) = match (self.held_len, *src) {
            (1, [b, c, rest @ ..]) => ([first, *b, *c], rest),
            (2, [c, rest @ ..]) => ([first, second, *c], rest),
            (_, &[b]) => {
                (self.held[1], self.held_len) = (b, 2);
                return None;
            }
            _ => return None,
        };
        Some(group)
    }

    /// Returns the whole groups of `src`, and holds the rest in place of what was held.
    #[inline(always)]
    fn hold_rest<'src>(&mut self, src: &'src [u8]) -> &'src [u8] {
        let (groups, rest) = src.split_at(src.len() / 3 * 3);
        self.held_len = rest.len();
        if let (Some(&first), Some(&last)) = (rest.first(), rest.last()) {
            // This covers a rest of one byte or of two without a call to `memcpy`.
            self.held = [first, last, 0];
        }
        groups
    }

    /// `push` for a codec that wraps, for pending text, or for an output that is too small.
    #[inline(never)]
    fn push_what_fits(&mut self, src: &[u8], dst: &mut [u8]) -> Progress {
        // Room for whole groups is filled exactly, which leaves no text pending.
        if self.writes_only_groups() && !dst.is_empty() && dst.len().is_multiple_of(4) {
            let consumed = dst.len() / 4 * 3 - self.held_len;
            self.push_all(&src[..consumed], dst);
            return Progress { consumed, written: dst.len(), output_full: true };
        }
        // Each round encodes as many whole groups as fit, straight into `dst`. The next group goes
        // by way of `held` and `pending`, since it may be incomplete or fit only in part.
        let mut progress = Progress::default();
        while self.write_pending(dst, &mut progress) {
            if self.held_len == 0 {
                let (bytes, room) = (&src[progress.consumed..], &mut dst[progress.written..]);
                let groups =
                    self.codec.groups_fitting(self.line_room, room.len()).min(bytes.len() / 3);
                let bytes = &bytes[..groups * 3];
                progress.written += self.codec.encode_on_slice(&mut self.line_room, bytes, room);
                progress.consumed += bytes.len();
            }
            for &byte in src[progress.consumed..].iter().take(3 - self.held_len) {
                self.held[self.held_len] = byte;
                self.held_len += 1;
                progress.consumed += 1;
            }
            if self.held_len < 3 {
                break;
            }
            self.encode_held();
        }
        progress
    }

    /// Writes the end of the text. Repeat the call for as long as it reports a full output.
    ///
    /// The encoder then stands at the start of a new text.
    #[inline]
    pub fn finish(&mut self, dst: &mut [u8]) -> Progress {
        if let (true, Some(room)) = (self.writes_only_groups(), dst.first_chunk_mut()) {
            // At most two bytes are held. The `% 3` tells the compiler so.
            let held = &self.held[..mem::take(&mut self.held_len) % 3];
            let written = self.codec.encode_group(held, room);
            return Progress { consumed: 0, written, output_full: false };
        }
        self.finish_what_fits(dst)
    }

    /// `finish` for a codec that wraps, for pending text, or for an output shorter than a group.
    #[inline(never)]
    fn finish_what_fits(&mut self, dst: &mut [u8]) -> Progress {
        let mut progress = Progress::default();
        if self.write_pending(dst, &mut progress) {
            if self.held_len > 0 {
                self.encode_held();
                self.write_pending(dst, &mut progress);
            }
            self.line_room = self.codec.wrap();
        }
        progress
    }

    /// Turns the bytes that are held into pending text.
    fn encode_held(&mut self) {
        debug_assert!(self.held_len > 0 && self.pending_len == 0);
        self.pending = self.codec.encode_piece(&mut self.line_room, &self.held[..self.held_len]);
        (self.held_len, self.pending_len) = (0, self.pending.as_bytes().len());
    }

    /// Writes the pending text, and returns whether it all fitted.
    #[inline(always)]
    fn write_pending(&mut self, dst: &mut [u8], progress: &mut Progress) -> bool {
        let pending = self.pending.as_bytes();
        for (slot, &byte) in
            dst[progress.written..].iter_mut().zip(&pending[pending.len() - self.pending_len..])
        {
            *slot = byte;
            self.pending_len -= 1;
            progress.written += 1;
        }
        progress.output_full = self.pending_len > 0;
        !progress.output_full
    }
}

/// Leaves out the bytes held, which may be secret.
impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("codec", &self.codec).finish_non_exhaustive()
    }
}
