//! The calls on slices, vectors and strings. Each lends its buffer to the kernels as an `Output`.

use super::Codec;
#[cfg(feature = "alloc")]
use super::{Machine, Stop};
use crate::error::{DecodeError, EncodeError};
#[cfg(feature = "alloc")]
use crate::kernel::groups_of;
#[cfg(feature = "alloc")]
use crate::raw::{Output, append};
use crate::raw::{fill, overwrite};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::mem::MaybeUninit;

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
        let (len, result) = overwrite(
            dst,
            #[inline(always)]
            |out| self.encoding.encode_into(src, out),
        );
        result.map(|()| len)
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
        let (len, result) = overwrite(
            dst,
            #[inline(always)]
            |out| self.decoding.decode_into(src, out),
        );
        result.map(|()| len)
    }

    /// Like [`encode_slice`](Self::encode_slice), into memory that may be uninitialised. A byte of `dst`
    /// that was initialised stays so.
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
        self.encoding.encode_str::<false>(&mut self.wrap(), src, dst)
    }

    /// Like [`decode_slice`](Self::decode_slice), into memory that may be uninitialised. A byte of `dst`
    /// that was initialised stays so, even after an error.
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
        let (bytes, result) = fill(
            dst,
            #[inline(always)]
            |out| self.decoding.decode_into(src, out),
        );
        result.map(|()| bytes)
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
        let mut text = String::with_capacity(self.capacity_for(bytes));
        if bytes.len() > FRESH_STRETCH {
            return self.encode_stretches(bytes, text);
        }
        self.encoding.append_str::<false>(&mut self.wrap(), bytes, &mut text);
        text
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
        let bytes = bytes.as_ref();
        text.reserve(self.capacity_for(bytes));
        self.encoding.append_str::<false>(&mut self.wrap(), bytes, text);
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
        self.encoding.append_vec(&mut self.wrap(), bytes, text);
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
        append(
            &mut bytes,
            #[inline(always)]
            |out| self.decode_fresh(text, out),
        )?;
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
        append(
            bytes,
            #[inline(always)]
            |out| self.decoding.decode_into(text, out).inspect_err(|_| out.truncate(0)),
        )
    }

    /// The length of the text for `bytes`, or on overflow one so large that reserving it panics.
    #[inline(always)]
    pub(super) fn capacity_for(&self, bytes: &[u8]) -> usize {
        self.encoding.text_len(bytes.len(), groups_of::<3>(bytes.len())).unwrap_or(usize::MAX)
    }

    fn encode_stretches(&self, bytes: &[u8], mut text: String) -> String {
        let mut left = self.wrap();
        for stretch in bytes.chunks(FRESH_STRETCH) {
            self.encoding.append_str::<false>(&mut left, stretch, &mut text);
        }
        text
    }

    /// Decodes into a new allocation of at least `max_decoded_len`.
    #[inline(always)]
    pub(super) fn decode_fresh(&self, text: &[u8], out: &mut Output) -> Result<(), DecodeError> {
        if text.len() > FRESH_STRETCH {
            return out.lend(out.room(), |out| self.decode_stretches(text, out));
        }
        self.decoding.decode_into(text, out)
    }

    fn decode_stretches(&self, text: &[u8], out: &mut Output) -> Result<(), DecodeError> {
        let mut machine = Machine::at(0);
        for stretch in text.chunks(FRESH_STRETCH) {
            match machine.advance(&self.decoding, stretch, out).1 {
                Stop::InputEmpty => {}
                Stop::OutputFull => unreachable!("room was reserved"),
                Stop::Fault(error) => return Err(error),
            }
        }
        machine.finish(&self.decoding)
    }
}
