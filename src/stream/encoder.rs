use super::Progress;
use crate::codec::{Codec, Encoding, Piece};
use core::fmt;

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
    /// Text that is owed to the caller, from `paid` on.
    owed: Piece,
    paid: usize,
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
            paid: 0,
        }
    }

    /// Encodes `src` into `dst` until either runs out. It holds back up to two bytes for the next
    /// call.
    pub fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Progress {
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
    pub fn finish(&mut self, dst: &mut [u8]) -> Progress {
        let mut progress = Progress::default();
        if self.pay(dst, &mut progress) {
            if let (1.., Some(room)) =
                (self.held_len, dst[progress.written..].get_mut(..Piece::MOST))
            {
                let held = &self.held[..self.held_len];
                progress.written += self.codec.encode_on_slice(&mut self.left, held, room);
                self.held_len = 0;
            } else if self.held_len > 0 {
                self.encode_held();
                self.pay(dst, &mut progress);
            }
            self.left = self.codec.wrap;
        }
        progress
    }

    fn encode_held(&mut self) {
        self.owed = self.codec.encode_piece(&mut self.left, &self.held[..self.held_len]);
        (self.held_len, self.paid) = (0, 0);
    }

    /// Writes what is owed, and returns whether it all fitted.
    #[inline(always)]
    fn pay(&mut self, dst: &mut [u8], progress: &mut Progress) -> bool {
        let owed = self.owed.as_bytes();
        if self.paid == owed.len() {
            return true;
        }
        for (slot, &byte) in dst[progress.written..].iter_mut().zip(&owed[self.paid..]) {
            *slot = byte;
            self.paid += 1;
            progress.written += 1;
        }
        progress.output_full = self.paid < owed.len();
        !progress.output_full
    }
}

/// Leaves out the bytes held, which may be secret.
impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("codec", &self.codec).finish_non_exhaustive()
    }
}
