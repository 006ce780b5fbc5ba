//! Decoding a piece of a stream, with a quick path for those of symbols and pads alone. That gains
//! 40% on pieces of 16 bytes.

use super::{Decoding, Machine, Stop};
use crate::kernel::{Moved, Output, bytes_in, decodable};

impl Machine {
    /// Does what `advance` does.
    #[inline(always)]
    pub(super) fn advance_piece(
        &mut self,
        codec: &Decoding,
        src: &[u8],
        dst: &mut Output,
    ) -> (Moved, Stop) {
        let mut moved = Moved::NONE;
        if !src.is_empty() && !codec.kernel.skips_any() && !self.follows_pad() {
            moved = self.take_plain(codec, src, dst);
        }
        let (text, room) = (&src[moved.read..], &mut dst[moved.written..]);
        match *text {
            [] => (moved, Stop::InputEmpty),
            [next, ..]
                if room.is_empty() && self.is_within_group() && codec.scheme().is_symbol(next) =>
            {
                (moved, Stop::OutputFull)
            }
            _ => {
                let (more, stop) = self.advance(codec, text, room);
                moved += more;
                (moved, stop)
            }
        }
    }

    /// Takes symbols while there is room for their bytes, and the pads after them if those end `src`.
    #[inline(always)]
    fn take_plain(&mut self, codec: &Decoding, src: &[u8], dst: &mut Output) -> Moved {
        // The rest of a group that the last piece began.
        let mut head = 0;
        while self.is_within_group() {
            match (src.get(head), dst.get_mut(head)) {
                (Some(&byte), Some(slot)) if codec.scheme().is_symbol(byte) => {
                    slot.write(self.take_symbol(codec, byte).unwrap_or_default());
                }
                _ => return Moved { read: head, written: head },
            }
            head += 1;
        }

        let (text, room) = (&src[head..], &mut dst[head..]);
        let whole = if text.len().is_multiple_of(4) { codec.without_pads(text) } else { None };
        let mut read = codec.kernel.decode(decodable(whole.unwrap_or(text), room.len()), room);
        let written = head + bytes_in(read);
        if whole.is_some_and(|symbols| symbols.len() == read) {
            self.pass_text(codec, text.len(), read < text.len());
            return Moved { read: src.len(), written };
        }
        self.pass(codec, &text[..read], read);

        // A group's first symbol completes no byte, so no kernel takes it.
        if let Some(&byte) = text.get(read)
            && !self.is_within_group()
            && codec.scheme().is_symbol(byte)
        {
            self.take_symbol(codec, byte);
            read += 1;
        }
        Moved { read: head + read, written }
    }
}
