//! Room on the stack for encoded text, which need not be zeroed first.

#![allow(unsafe_code)]

use crate::engine::{self, Engine};
use core::{mem::MaybeUninit, slice};

/// Its methods panic if the text outgrows the room.
//
// Invariant: the first `len` bytes of `room` are initialised, and ASCII.
pub(crate) struct TextBuffer<'a> {
    room: &'a mut [MaybeUninit<u8>],
    len: usize,
}

impl<'a> TextBuffer<'a> {
    #[inline]
    pub fn new(room: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room, len: 0 }
    }

    /// Appends the symbols for `bytes`.
    #[inline]
    pub fn push_symbols(&mut self, engine: &(impl Engine + ?Sized), bytes: &[u8]) {
        let room = &mut self.room[self.len..];
        if let Some(own) = engine.internal_any64() {
            self.len += own.codec().encode_uninit(bytes, room).expect("the text fits").len();
            return;
        }
        let room = &mut room[..bytes.len().div_ceil(3) * 4];
        room.fill(MaybeUninit::new(0));
        // SAFETY: all of `room` was just initialised.
        let room = unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) };
        let len = engine.internal_encode(bytes, room);
        assert!(room[..len].is_ascii(), "an engine wrote a symbol that is not ASCII");
        self.len += len;
    }

    /// Appends the pads for a text that ends with the symbols for `bytes`.
    #[inline]
    pub fn push_pads(&mut self, engine: &(impl Engine + ?Sized), bytes: &[u8]) {
        for pad in engine::pads_for(engine, bytes) {
            assert!(pad.is_ascii());
            self.room[self.len].write(pad);
            self.len += 1;
        }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        debug_assert!(self.len <= self.room.len());
        // SAFETY: so many bytes are initialised, and ASCII.
        unsafe {
            str::from_utf8_unchecked(slice::from_raw_parts(self.room.as_ptr().cast(), self.len))
        }
    }
}
