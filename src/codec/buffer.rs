//! Handing buffers to the kernels, and taking them back as initialised.
//!
//! The routines that encode and decode write to an `Output`, a slice of bytes that may be
//! uninitialised. The unsafe code here relies on three promises that they all keep:
//!
//! - They initialise as many bytes at the start of the output as they report.
//! - They never store an uninitialised byte, so a `&mut [u8]` stays valid when it is lent to them.
//! - What an encoder writes is ASCII, since symbols, pads and line endings all are.

#![allow(unsafe_code)]

use super::{Codec, Decoding, Encoding, Machine, Stop};
use crate::error::{DecodeError, EncodeError};
#[cfg(feature = "alloc")]
use crate::kernel::groups_of;
use crate::kernel::{Moved, Output};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{mem::MaybeUninit, slice};

/// Whether debug assertions check that encoded text is UTF-8. In an unoptimised build, that would add
/// a tenth to the time of a short call.
const CHECKS_TEXT: bool = !cfg!(any64_unoptimised);

/// Lends initialised bytes to a routine that takes memory which may be uninitialised.
///
/// # Safety
/// Nothing uninitialised is written through the result.
#[inline(always)]
pub(super) unsafe fn as_output(bytes: &mut [u8]) -> &mut Output {
    // SAFETY: the layouts are the same, and the caller keeps the bytes initialised.
    unsafe { &mut *(&raw mut *bytes as *mut Output) }
}

/// The first `len` bytes of `room`.
///
/// # Safety
/// `room` starts with `len` initialised bytes.
#[inline(always)]
unsafe fn initialised(room: &mut Output, len: usize) -> &mut [u8] {
    debug_assert!(len <= room.len());
    // SAFETY: passed on from the caller.
    unsafe { slice::from_raw_parts_mut(room.as_mut_ptr().cast(), len) }
}

/// The first `len` bytes of `room`, as a string.
///
/// # Safety
/// `room` starts with `len` initialised bytes, which are ASCII.
#[inline(always)]
unsafe fn initialised_text(room: &mut Output, len: usize) -> &mut str {
    // SAFETY: passed on from the caller.
    let text = unsafe { initialised(room, len) };
    debug_assert!(!CHECKS_TEXT || str::from_utf8(text).is_ok());
    // SAFETY: ASCII is UTF-8.
    unsafe { str::from_utf8_unchecked_mut(text) }
}

/// Makes the first `len` bytes of the spare capacity a part of `bytes`.
///
/// # Safety
/// The spare capacity starts with `len` initialised bytes.
#[cfg(feature = "alloc")]
#[inline(always)]
unsafe fn lengthen(bytes: &mut Vec<u8>, len: usize) {
    debug_assert!(len <= bytes.capacity() - bytes.len());
    // SAFETY: passed on from the caller.
    unsafe { bytes.set_len(bytes.len() + len) };
}

/// `lengthen` for encoded text, whose vector may belong to a `String`.
///
/// # Safety
/// The spare capacity starts with `len` initialised bytes, which are ASCII.
#[cfg(feature = "alloc")]
#[inline(always)]
unsafe fn lengthen_text(text: &mut Vec<u8>, len: usize) {
    // SAFETY: passed on from the caller.
    unsafe { lengthen(text, len) };
    debug_assert!(!CHECKS_TEXT || str::from_utf8(&text[text.len() - len..]).is_ok());
}

impl Machine {
    /// `advance` into initialised memory.
    #[inline]
    pub fn advance_slice(&mut self, codec: &Decoding, src: &[u8], dst: &mut [u8]) -> (Moved, Stop) {
        // SAFETY: the routine writes no uninitialised byte.
        self.advance_piece(codec, src, unsafe { as_output(dst) })
    }

    /// `advance` into the spare capacity of `bytes`. Returns how much of `src` it read.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn advance_append(
        &mut self,
        codec: &Decoding,
        src: &[u8],
        bytes: &mut Vec<u8>,
    ) -> (usize, Stop) {
        let (moved, stop) = self.advance_piece(codec, src, bytes.spare_capacity_mut());
        // SAFETY: the routine initialised so many of the spare bytes.
        unsafe { lengthen(bytes, moved.written) };
        (moved.read, stop)
    }

    /// `advance`, which also returns the bytes.
    #[inline(always)]
    pub(super) fn advance_uninit<'dst>(
        &mut self,
        codec: &Decoding,
        src: &[u8],
        dst: &'dst mut Output,
    ) -> (Moved, Stop, &'dst [u8]) {
        let (moved, stop) = self.advance(codec, src, dst);
        // SAFETY: the routine initialised so many bytes.
        (moved, stop, unsafe { initialised(dst, moved.written) })
    }
}

impl Encoding {
    /// `encode_on` into initialised memory.
    #[inline]
    pub fn encode_on_slice(&self, left: &mut usize, src: &[u8], dst: &mut [u8]) -> usize {
        // SAFETY: the routine writes no uninitialised byte.
        self.encode_on(left, src, unsafe { as_output(dst) })
    }

    /// `encode_on` into the spare capacity of `text`. It panics if that is too little.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn encode_on_append(&self, left: &mut usize, src: &[u8], text: &mut Vec<u8>) {
        let len = self.encode_on(left, src, text.spare_capacity_mut());
        // SAFETY: the first `len` spare bytes are now initialised.
        unsafe { lengthen_text(text, len) };
    }

    /// `encode_line` into initialised memory.
    #[inline(always)]
    pub fn encode_line_slice(&self, src: &[u8], dst: &mut [u8]) -> usize {
        // SAFETY: the routine writes no uninitialised byte.
        self.encode_line(src, unsafe { as_output(dst) })
    }

    /// `encode_on`, which returns the text.
    #[inline(always)]
    pub fn encode_on_uninit<'dst>(
        &self,
        left: &mut usize,
        src: &[u8],
        dst: &'dst mut Output,
    ) -> &'dst str {
        let len = self.encode_on(left, src, dst);
        // SAFETY: the first `len` bytes of `dst` are now ASCII.
        unsafe { initialised_text(dst, len) }
    }
}

impl Codec {
    /// Encodes `src` into the start of `dst`, and returns the text's length.
    ///
    /// ```
    /// let mut text = [0; 8];
    /// let len = any64::Codec::<any64::Standard>::VALUE.encode_slice(b"hi", &mut text)?;
    /// assert_eq!(&text[..len], b"aGk=");
    /// # Ok::<(), any64::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `dst` is shorter than [`encoded_len`](Self::encoded_len). Nothing is written then.
    #[inline]
    pub fn encode_slice(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        // SAFETY: the routine writes no uninitialised byte.
        self.encoding.encode_into(src, unsafe { as_output(dst) })
    }

    /// Decodes `src` into the start of `dst`, and returns how many bytes that was.
    ///
    /// An output of exactly the right size is enough, and nothing past the returned length is
    /// touched.
    ///
    /// ```
    /// let mut bytes = [0; 8];
    /// let len = any64::Codec::<any64::Standard>::VALUE.decode_slice(b"aGk=", &mut bytes)?;
    /// assert_eq!(&bytes[..len], b"hi");
    /// # Ok::<(), any64::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in `src`, or else if `dst` is too small. `dst` may then hold some of the
    /// bytes.
    #[inline]
    pub fn decode_slice(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, DecodeError> {
        // SAFETY: the routine writes no uninitialised byte.
        self.decoding.decode_into(src, unsafe { as_output(dst) })
    }

    /// Like [`encode_slice`](Self::encode_slice), into memory that may be uninitialised.
    ///
    /// ```
    /// use std::mem::MaybeUninit;
    ///
    /// let mut room = [MaybeUninit::uninit(); 64];
    /// let text = any64::Codec::<any64::Standard>::VALUE.encode_uninit(b"hi", &mut room)?;
    /// assert_eq!(text, "aGk=");
    /// # Ok::<(), any64::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub fn encode_uninit<'dst>(
        &self,
        src: &[u8],
        dst: &'dst mut [MaybeUninit<u8>],
    ) -> Result<&'dst mut str, EncodeError> {
        let len = self.encoding.encode_into(src, dst)?;
        // SAFETY: the first `len` bytes of `dst` are now ASCII.
        Ok(unsafe { initialised_text(dst, len) })
    }

    /// Like [`decode_slice`](Self::decode_slice), into memory that may be uninitialised.
    ///
    /// # Errors
    ///
    /// At the first fault in `src`, or else if `dst` is too small.
    #[inline]
    pub fn decode_uninit<'dst>(
        &self,
        src: &[u8],
        dst: &'dst mut [MaybeUninit<u8>],
    ) -> Result<&'dst mut [u8], DecodeError> {
        let len = self.decoding.decode_into(src, dst)?;
        // SAFETY: the first `len` bytes of `dst` are now initialised.
        Ok(unsafe { initialised(dst, len) })
    }
}

/// The most input that one kernel call gets when the output is a new allocation. A longer input is
/// cut into stretches of this length, which is whole groups of both bytes and symbols.
///
/// Given more at once, a kernel writes with stores that bypass the cache. That is 8% slower on new
/// memory, because the operating system has just zeroed each page and so brought it into the cache.
#[cfg(feature = "alloc")]
const FRESH_STRETCH: usize = 3 << 19;

#[cfg(feature = "alloc")]
impl Codec {
    /// Encodes `bytes` into a new string, with one allocation.
    ///
    /// # Panics
    ///
    /// Like any `String`, if the text would be longer than `isize::MAX`.
    #[inline]
    #[must_use]
    pub fn encode(&self, bytes: impl AsRef<[u8]>) -> String {
        let bytes = bytes.as_ref();
        let text = if bytes.len() > FRESH_STRETCH {
            self.encode_long(bytes)
        } else {
            let mut text = Vec::with_capacity(self.capacity_for(bytes));
            self.encode_into_spare(bytes, &mut text);
            text
        };
        // SAFETY: all of `text` is ASCII.
        unsafe { String::from_utf8_unchecked(text) }
    }

    /// Encodes `bytes` onto the end of `text`.
    ///
    /// ```
    /// let mut header = String::from("Basic ");
    /// any64::Codec::<any64::Standard>::VALUE.encode_append("user:pw", &mut header);
    /// assert_eq!(header, "Basic dXNlcjpwdw==");
    /// ```
    ///
    /// # Panics
    ///
    /// Like any `String`, if the text would be longer than `isize::MAX`.
    #[inline]
    pub fn encode_append(&self, bytes: impl AsRef<[u8]>, text: &mut String) {
        // SAFETY: the vector only grows, and by ASCII.
        self.encode_append_vec(bytes, unsafe { text.as_mut_vec() });
    }

    /// Like [`encode_append`](Self::encode_append), onto a vector.
    ///
    /// # Panics
    ///
    /// Like any `Vec`, if the text would be longer than `isize::MAX`.
    #[inline]
    pub fn encode_append_vec(&self, bytes: impl AsRef<[u8]>, text: &mut Vec<u8>) {
        let bytes = bytes.as_ref();
        text.reserve(self.capacity_for(bytes));
        self.encode_into_spare(bytes, text);
    }

    /// Decodes `text` into a new vector, with one allocation.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`.
    // This and its wrappers are always inlined. A caller moves a vector out of a `Result` in memory with
    // wider loads than stored it, and the wait would double the time of a short call.
    #[inline(always)]
    pub fn decode(&self, text: impl AsRef<[u8]>) -> Result<Vec<u8>, DecodeError> {
        let text = text.as_ref();
        let mut bytes = Vec::with_capacity(self.max_decoded_len(text.len()));
        let len = self.decode_fresh(text, bytes.spare_capacity_mut())?.len();
        // SAFETY: the first `len` bytes are now initialised.
        unsafe { lengthen(&mut bytes, len) };
        Ok(bytes)
    }

    /// Decodes `text` onto the end of `bytes`.
    ///
    /// # Errors
    ///
    /// At the first fault in `text`. `bytes` then holds what it held before.
    #[inline]
    pub fn decode_append(
        &self,
        text: impl AsRef<[u8]>,
        bytes: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        let text = text.as_ref();
        if bytes.capacity() - bytes.len() < self.max_decoded_len(text.len()) {
            // Pads are left out of the count, or a vector of exactly the right size would grow.
            bytes.reserve(self.max_decoded_len(self.decoding.without_tail(text).len()));
        }
        self.decode_into_spare(text, bytes)
    }

    /// The length of the text for `bytes`, or on overflow one so large that reserving it panics.
    #[inline(always)]
    pub(super) fn capacity_for(&self, bytes: &[u8]) -> usize {
        self.encoding.text_len(bytes.len(), groups_of::<3>(bytes.len())).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn encode_into_spare(&self, bytes: &[u8], text: &mut Vec<u8>) {
        let len =
            self.encoding.encode_into(bytes, text.spare_capacity_mut()).expect("room was reserved");
        // SAFETY: the first `len` spare bytes are now initialised.
        unsafe { lengthen_text(text, len) };
    }

    fn encode_long(&self, bytes: &[u8]) -> Vec<u8> {
        let mut text = Vec::with_capacity(self.capacity_for(bytes));
        let mut left = self.wrap();
        for stretch in bytes.chunks(FRESH_STRETCH) {
            self.encoding.encode_on_append(&mut left, stretch, &mut text);
        }
        text
    }

    /// Decodes into a new allocation of at least `max_decoded_len`, and returns the bytes.
    #[inline]
    pub(super) fn decode_fresh<'room>(
        &self,
        text: &[u8],
        room: &'room mut Output,
    ) -> Result<&'room mut [u8], DecodeError> {
        debug_assert!(room.len() >= self.max_decoded_len(text.len()));
        let len = if text.len() <= FRESH_STRETCH {
            self.decoding.decode_into(text, room)?
        } else {
            self.decode_stretches(text, room)?
        };
        // SAFETY: the first `len` bytes of `room` are now initialised.
        Ok(unsafe { initialised(room, len) })
    }

    /// Initialises as many bytes of `room` as it returns. `room` holds `max_decoded_len` or more.
    fn decode_stretches(&self, text: &[u8], room: &mut Output) -> Result<usize, DecodeError> {
        let (mut machine, mut len) = (Machine::at(0), 0);
        for stretch in text.chunks(FRESH_STRETCH) {
            let (moved, stop) = machine.advance(&self.decoding, stretch, &mut room[len..]);
            len += moved.written;
            match stop {
                Stop::InputEmpty => {}
                Stop::OutputFull => unreachable!("room was reserved"),
                Stop::Fault(error) => return Err(error),
            }
        }
        machine.finish(&self.decoding).map(|()| len)
    }

    #[inline(always)]
    fn decode_into_spare(&self, text: &[u8], bytes: &mut Vec<u8>) -> Result<(), DecodeError> {
        let len = self.decoding.decode_into(text, bytes.spare_capacity_mut())?;
        // SAFETY: the first `len` spare bytes are now initialised.
        unsafe { lengthen(bytes, len) };
        Ok(())
    }
}
