//! The encoder's calls that grow their output, and so always take a whole piece.

use super::Encoder;
use crate::codec::Encoding;
use alloc::{string::String, vec::Vec};
use core::mem;

impl Encoder {
    /// Encodes all of `bytes` onto the end of `text`. It holds back up to two bytes for the next
    /// call, so end with [`finish_append`](Self::finish_append).
    #[inline]
    pub fn push_append(&mut self, bytes: impl AsRef<[u8]>, text: &mut String) {
        self.push_onto(bytes.as_ref(), text);
    }

    /// Like [`push_append`](Self::push_append), onto a vector.
    #[inline]
    pub fn push_append_vec(&mut self, bytes: impl AsRef<[u8]>, text: &mut Vec<u8>) {
        self.push_onto(bytes.as_ref(), text);
    }

    /// Puts the end of the text onto `text`. The encoder then stands at the start of a new text.
    #[inline]
    pub fn finish_append(&mut self, text: &mut String) {
        self.finish_onto(text);
    }

    /// Like [`finish_append`](Self::finish_append), onto a vector.
    #[inline]
    pub fn finish_append_vec(&mut self, text: &mut Vec<u8>) {
        self.finish_onto(text);
    }

    #[inline(always)]
    fn push_onto(&mut self, mut bytes: &[u8], text: &mut impl Text) {
        self.append_pending(text);
        if self.held_len > 0 {
            let Some(group) = self.complete_group(&mut bytes) else { return };
            append_group(&self.codec, &mut self.line_room, &group, text);
        }
        let groups = self.hold_rest(bytes);
        if !groups.is_empty() {
            // Reserve only if the groups do not fit. `max_output` is an upper bound, so reserving it
            // always would double a vector that the caller had made exactly large enough.
            if self.codec.groups_fitting(self.line_room, text.spare()) < groups.len() / 3 {
                text.reserve(self.max_output(groups.len()));
            }
            text.encode(&self.codec, &mut self.line_room, groups);
        }
    }

    #[inline(always)]
    fn finish_onto(&mut self, text: &mut impl Text) {
        self.append_pending(text);
        if self.held_len > 0 {
            let held = &self.held[..mem::take(&mut self.held_len)];
            append_group(&self.codec, &mut self.line_room, held, text);
        }
        self.line_room = self.codec.wrap();
    }

    /// Appends the text that an earlier `push` or `finish` had no room for.
    #[inline(always)]
    fn append_pending(&mut self, text: &mut impl Text) {
        if self.pending_len > 0 {
            let pending = self.pending.as_bytes();
            append_ascii(&pending[pending.len() - mem::take(&mut self.pending_len)..], text);
        }
    }
}

/// Appends the text for one to three bytes.
#[inline(always)]
fn append_group(codec: &Encoding, line_room: &mut usize, bytes: &[u8], text: &mut impl Text) {
    if codec.wrap() > 0 {
        return append_ascii(codec.encode_piece(line_room, bytes).as_bytes(), text);
    }
    let mut group = [0; 4];
    let len = codec.encode_group(bytes, &mut group);
    for (index, character) in group.into_iter().enumerate() {
        if index < len {
            text.push_ascii(character);
        }
    }
}

#[inline(never)]
fn append_ascii(characters: &[u8], text: &mut impl Text) {
    characters.iter().for_each(|&character| text.push_ascii(character));
}

/// A `String` or a `Vec<u8>`.
trait Text {
    /// How many more characters fit without growing.
    fn spare(&self) -> usize;
    fn reserve(&mut self, more: usize);
    fn push_ascii(&mut self, character: u8);
    /// Appends the text for `bytes`, which must fit.
    fn encode(&mut self, codec: &Encoding, line_room: &mut usize, bytes: &[u8]);
}

impl Text for String {
    #[inline(always)]
    fn spare(&self) -> usize {
        self.capacity() - self.len()
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        self.reserve(more);
    }

    #[inline(always)]
    fn push_ascii(&mut self, character: u8) {
        // The mask tells the compiler that the character is one byte.
        self.push((character & 0x7F).into());
    }

    #[inline(always)]
    fn encode(&mut self, codec: &Encoding, line_room: &mut usize, bytes: &[u8]) {
        codec.append_str::<false>(line_room, bytes, self);
    }
}

impl Text for Vec<u8> {
    #[inline(always)]
    fn spare(&self) -> usize {
        self.capacity() - self.len()
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        self.reserve(more);
    }

    #[inline(always)]
    fn push_ascii(&mut self, character: u8) {
        self.push(character);
    }

    #[inline(always)]
    fn encode(&mut self, codec: &Encoding, line_room: &mut usize, bytes: &[u8]) {
        codec.append_vec(line_room, bytes, self);
    }
}
