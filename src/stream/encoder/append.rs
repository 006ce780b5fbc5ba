//! The encoder's calls that grow their output, and so always take a whole piece.

#![allow(unsafe_code)]

use super::Encoder;
use crate::codec::Encoding;
use alloc::{string::String, vec::Vec};
use core::mem;

impl Encoder {
    /// Encodes all of `bytes` onto the end of `text`. It holds back up to two bytes for the next
    /// call, so end with [`finish_append`](Self::finish_append).
    #[inline]
    pub fn push_append(&mut self, bytes: impl AsRef<[u8]>, text: &mut String) {
        // SAFETY: the vector only grows, and by ASCII.
        self.push_append_vec(bytes, unsafe { text.as_mut_vec() });
    }

    /// Like [`push_append`](Self::push_append), onto a vector.
    #[inline]
    pub fn push_append_vec(&mut self, bytes: impl AsRef<[u8]>, text: &mut Vec<u8>) {
        self.append_pending(text);
        let mut bytes = bytes.as_ref();
        if self.held_len > 0 {
            let Some(group) = self.complete_group(&mut bytes) else { return };
            append_group(&self.codec, &mut self.line_room, &group, text);
        }
        let groups = self.hold_rest(bytes);
        if !groups.is_empty() {
            // Reserve only if the groups do not fit. `max_output` is an upper bound, so reserving it
            // always would double a vector that the caller had made exactly large enough.
            let spare = text.capacity() - text.len();
            if self.codec.groups_fitting(self.line_room, spare) < groups.len() / 3 {
                text.reserve(self.max_output(groups.len()));
            }
            self.codec.encode_on_append(&mut self.line_room, groups, text);
        }
    }

    /// Puts the end of the text onto `text`. The encoder then stands at the start of a new text.
    #[inline]
    pub fn finish_append(&mut self, text: &mut String) {
        // SAFETY: the vector only grows, and by ASCII.
        self.finish_append_vec(unsafe { text.as_mut_vec() });
    }

    /// Like [`finish_append`](Self::finish_append), onto a vector.
    #[inline]
    pub fn finish_append_vec(&mut self, text: &mut Vec<u8>) {
        self.append_pending(text);
        if self.held_len > 0 {
            let held = &self.held[..mem::take(&mut self.held_len)];
            append_group(&self.codec, &mut self.line_room, held, text);
        }
        self.line_room = self.codec.wrap;
    }

    /// Appends the text that an earlier `push` or `finish` had no room for.
    #[inline(always)]
    fn append_pending(&mut self, text: &mut Vec<u8>) {
        if self.pending_len > 0 {
            let pending = self.pending.as_bytes();
            text.extend_from_slice(&pending[pending.len() - mem::take(&mut self.pending_len)..]);
        }
    }
}

/// Appends the text for one to three bytes.
#[inline(always)]
fn append_group(codec: &Encoding, line_room: &mut usize, bytes: &[u8], text: &mut Vec<u8>) {
    let start = text.len();
    if codec.wrap > 0 || text.capacity() - start < 4 {
        return text.extend_from_slice(codec.encode_piece(line_room, bytes).as_bytes());
    }
    // The symbols are stored one by one, so a copy of all four would have to wait for those stores.
    // They go straight into the vector instead.
    text.extend_from_slice(&[0; 4]);
    let len = codec.encode_group(bytes, text.last_chunk_mut().expect("four bytes were added"));
    text.truncate(start + len);
}
