//! Encoding into memory that need not be zeroed first, nor checked for UTF-8 afterwards.

#![allow(unsafe_code)]

use crate::encoded_len;
use crate::engine::{self, Config, Engine};
use core::{mem::MaybeUninit, slice};

/// Text that grows within borrowed memory. The first `len` bytes of `room` are initialised, and ASCII.
pub(crate) struct TextBuffer<'a> {
    room: &'a mut [MaybeUninit<u8>],
    len: usize,
}

impl<'a> TextBuffer<'a> {
    #[inline]
    pub fn new(room: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room, len: 0 }
    }

    /// Appends the text for `bytes`, with any pads. It panics if that does not fit.
    #[inline(always)]
    pub fn push(&mut self, engine: &(impl Engine + ?Sized), bytes: &[u8]) {
        let writes_pads = engine.config().encode_padding();
        let len = encoded_len(bytes.len(), writes_pads).expect("the text is too long");
        let room = &mut self.room[self.len..][..len];
        // A text has at most two pads, and symbols overwrite any that it does not need.
        if writes_pads && let Some(end) = room.last_chunk_mut() {
            *end = [MaybeUninit::new(engine::pad(engine)); 2];
        }
        match engine.internal_any64() {
            // Its codec neither wraps nor pads, so the symbols fill all of `room` but the pads.
            Some(own) => _ = own.codec().encode_uninit(bytes, room).expect("the symbols fit"),
            None => write_symbols(engine, bytes, room),
        }
        self.len += len;
    }

    /// `push` for one to three bytes. So few are quicker to look up here than to hand to a kernel.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub fn push_group(&mut self, engine: &(impl Engine + ?Sized), bytes: &[u8]) {
        debug_assert!(matches!(bytes.len(), 1..=3));
        let Some(own) = engine.internal_any64() else { return self.push(engine, bytes) };
        let byte = |index| bytes.get(index).copied().unwrap_or(0);
        let bits = u32::from_be_bytes([0, byte(0), byte(1), byte(2)]) as usize;
        for (index, slot) in self.room[self.len..][..4].iter_mut().enumerate() {
            let symbol = own.alphabet.symbols[bits >> (18 - 6 * index) & 63];
            slot.write(if index <= bytes.len() { symbol } else { engine::pad(own) });
        }
        self.len += if own.config().encode_padding() { 4 } else { (bytes.len() + 1).min(4) };
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        let text = &self.room[..self.len];
        // SAFETY: these bytes are initialised, and ASCII. Asserting that would double the time that
        // a dependent's debug build takes to encode.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(text.as_ptr().cast(), text.len())) }
    }
}

/// Fills the symbols' part of `room` with ASCII, whatever another crate's `engine` does.
fn write_symbols(engine: &(impl Engine + ?Sized), bytes: &[u8], room: &mut [MaybeUninit<u8>]) {
    let room = &mut room[..bytes.len() + bytes.len().div_ceil(3)];
    room.fill(MaybeUninit::new(0));
    // SAFETY: all of `room` was just initialised.
    let symbols = unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) };
    engine.internal_encode(bytes, symbols);
    assert!(symbols.is_ascii(), "an engine wrote a symbol that is not ASCII");
}

/// Appends the text for `bytes` to `string`. It panics unless room was reserved.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn append(
    engine: &(impl Engine + ?Sized),
    bytes: &[u8],
    string: &mut alloc::string::String,
) {
    // SAFETY: the vector only grows, and by ASCII.
    let vector = unsafe { string.as_mut_vec() };
    let mut text = TextBuffer::new(vector.spare_capacity_mut());
    text.push(engine, bytes);
    let added = text.len;
    debug_assert!(added <= vector.capacity() - vector.len());
    // SAFETY: the first `added` spare bytes are now initialised.
    unsafe { vector.set_len(vector.len() + added) };
}
