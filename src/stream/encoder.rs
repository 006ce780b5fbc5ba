use super::Progress;
use crate::codec::{Codec, Encoding, Piece};
use core::{fmt, mem};

/// Encodes bytes that come in pieces, without `std` and without allocating.
///
/// However the input is cut, and however small the outputs are, the text is that of one call.
///
/// ```
/// use any64::{Codec, Encoder, Standard};
///
/// let mut encoder = Encoder::new(Codec::<Standard>::VALUE);
/// let mut text = [0; 16];
/// let mut len = encoder.push(b"ca", &mut text).written;
/// len += encoder.push(b"ts", &mut text[len..]).written;
/// len += encoder.finish(&mut text[len..]).written;
/// assert_eq!(&text[..len], b"Y2F0cw==");
/// ```
#[derive(Clone)]
pub struct Encoder {
    codec: Encoding,
    /// The room on the current line.
    left: usize,
    /// Bytes that do not make a group yet.
    held: [u8; 3],
    held_len: usize,
    /// Text whose last `unpaid` bytes are owed to the caller.
    owed: Piece,
    unpaid: usize,
}

impl Encoder {
    /// An encoder at the start of a text. It keeps a copy of `codec`.
    #[inline]
    #[must_use]
    pub fn new(codec: &Codec) -> Self {
        Self {
            codec: *codec.encoding(),
            left: codec.wrap(),
            held: [0; 3],
            held_len: 0,
            owed: Piece::default(),
            unpaid: 0,
        }
    }

    /// Encodes `src` into `dst` until either runs out. It holds back up to two bytes for the next
    /// call.
    #[inline]
    pub fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Progress {
        let groups = (self.held_len + src.len()) / 3;
        if self.is_simple() && groups <= dst.len() / 4 {
            self.push_all(src, dst);
            return Progress { consumed: src.len(), written: groups * 4, output_full: false };
        }
        self.push_what_fits(src, dst)
    }

    /// Whether the text is on one line, and none of it is owed. Short pieces then go twice as fast.
    #[inline(always)]
    fn is_simple(&self) -> bool {
        self.codec.wrap == 0 && self.unpaid == 0
    }

    /// For a simple text with room for every whole group.
    #[inline(always)]
    fn push_all(&mut self, mut src: &[u8], mut dst: &mut [u8]) {
        if self.held_len > 0 {
            let [first, second, _] = self.held;
            let group;
            (group, src) = match (self.held_len, src) {
                (1, [b, c, rest @ ..]) => ([first, *b, *c], rest),
                (2, [c, rest @ ..]) => ([first, second, *c], rest),
                (_, &[b]) => {
                    (self.held[1], self.held_len) = (b, 2);
                    return;
                }
                _ => return,
            };
            let (text, rest) = dst.split_first_chunk_mut().expect("the caller found room");
            self.codec.encode_group(&group, text);
            dst = rest;
        }
        let (groups, rest) = src.split_at(src.len() / 3 * 3);
        self.held_len = rest.len();
        if let (Some(&first), Some(&last)) = (rest.first(), rest.last()) {
            self.held = [first, last, 0];
        }
        if !groups.is_empty() {
            self.codec.encode_line_slice(groups, dst);
        }
    }

    #[inline(never)]
    fn push_what_fits(&mut self, src: &[u8], dst: &mut [u8]) -> Progress {
        // Room for whole groups is filled exactly, so that nothing is owed to the next call.
        if self.is_simple() && !dst.is_empty() && dst.len().is_multiple_of(4) {
            let consumed = dst.len() / 4 * 3 - self.held_len;
            self.push_all(&src[..consumed], dst);
            return Progress { consumed, written: dst.len(), output_full: true };
        }
        let mut progress = Progress::default();
        while self.pay(dst, &mut progress) {
            if self.held_len == 0 {
                let (bytes, room) = (&src[progress.consumed..], &mut dst[progress.written..]);
                let groups = self.codec.groups_fitting(self.left, room.len()).min(bytes.len() / 3);
                let bytes = &bytes[..groups * 3];
                progress.written += self.codec.encode_on_slice(&mut self.left, bytes, room);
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
        if let (true, Some(room)) = (self.is_simple(), dst.first_chunk_mut()) {
            let held = &self.held[..mem::take(&mut self.held_len) % 3];
            let written = self.codec.encode_group(held, room);
            return Progress { consumed: 0, written, output_full: false };
        }
        self.finish_what_fits(dst)
    }

    #[inline(never)]
    fn finish_what_fits(&mut self, dst: &mut [u8]) -> Progress {
        let mut progress = Progress::default();
        if self.pay(dst, &mut progress) {
            if self.held_len > 0 {
                self.encode_held();
                self.pay(dst, &mut progress);
            }
            self.left = self.codec.wrap;
        }
        progress
    }

    fn encode_held(&mut self) {
        self.owed = self.codec.encode_piece(&mut self.left, &self.held[..self.held_len]);
        (self.held_len, self.unpaid) = (0, self.owed.as_bytes().len());
    }

    /// Writes what is owed, and returns whether it all fitted.
    #[inline(always)]
    fn pay(&mut self, dst: &mut [u8], progress: &mut Progress) -> bool {
        let owed = self.owed.as_bytes();
        for (slot, &byte) in
            dst[progress.written..].iter_mut().zip(&owed[owed.len() - self.unpaid..])
        {
            *slot = byte;
            self.unpaid -= 1;
            progress.written += 1;
        }
        progress.output_full = self.unpaid > 0;
        !progress.output_full
    }
}

/// Leaves out the bytes held, which may be secret.
impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("codec", &self.codec).finish_non_exhaustive()
    }
}
