//! Decoding a text that comes in pieces.

use super::Progress;
use crate::codec::{Codec, Decoding, Machine, Stop};
use crate::error::DecodeError;
use crate::kernel::most_bytes;
#[cfg(feature = "alloc")]
use crate::raw::append;
use crate::raw::overwrite;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

/// Decodes text that comes in pieces.
///
/// However the input is cut, the bytes and the error are those of one call. Offsets count from the
/// start of the first piece.
///
/// ```
/// use any64::{Codec, Decoder, Standard};
///
/// let mut decoder = Decoder::new(Codec::<Standard>::VALUE);
/// let mut bytes = Vec::new();
/// for piece in ["Y2F0c", "w=="] {
///     decoder.push_append(piece, &mut bytes)?;
/// }
/// decoder.finish()?;
/// assert_eq!(bytes, b"cats");
/// # Ok::<(), any64::DecodeError>(())
/// ```
///
/// [`push`](Self::push) writes to a slice instead, and needs neither `std` nor an allocator.
#[derive(Clone)]
pub struct Decoder {
    codec: Decoding,
    machine: Machine,
    fault: Option<DecodeError>,
}

impl Decoder {
    /// A decoder at the start of a text. It keeps a copy of `codec`.
    #[inline]
    #[must_use]
    pub fn new(codec: &Codec) -> Self {
        Self { codec: *codec.decoding(), machine: Machine::at(0), fault: None }
    }

    /// Decodes all of `text` onto the end of `bytes`. Each byte is appended as soon as it is whole.
    ///
    /// # Errors
    ///
    /// At the first fault in the text, after appending the bytes before it. Every later call returns
    /// the error, until a [`reset`](Self::reset).
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push_append(
        &mut self,
        text: impl AsRef<[u8]>,
        bytes: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        self.check()?;
        let mut text = text.as_ref();
        // Fill the spare capacity before reserving any. `max_output` is an upper bound, so reserving
        // it first would double a vector that the caller had made exactly large enough.
        loop {
            match append(
                bytes,
                #[inline(always)]
                |out| self.machine.advance_piece(&self.codec, text, out),
            ) {
                (_, Stop::InputEmpty) => return Ok(()),
                (_, Stop::Fault(error)) => return Err(*self.fault.insert(error)),
                (read, Stop::OutputFull) => text = &text[read..],
            }
            bytes.reserve(self.max_output(text.len()));
        }
    }

    /// Room with which [`push`](Self::push) takes a piece of `len` bytes whole, unless it has a fault.
    ///
    /// The result does not depend on what was pushed before. [`Codec::max_decoded_len`] is for a
    /// whole text, and can be too little for a piece that ends a group.
    #[inline]
    #[must_use]
    pub const fn max_output(&self, len: usize) -> usize {
        // Every symbol completes a byte, but for the first of each four.
        most_bytes(len)
    }

    /// Decodes `src` into `dst` until either runs out. Each byte is written as soon as it is whole.
    ///
    /// It may take only part of `src`, so push the rest again:
    ///
    /// ```
    /// use any64::{Codec, Decoder, Standard};
    ///
    /// let mut decoder = Decoder::new(Codec::<Standard>::VALUE);
    /// let (mut room, mut sent) = ([0; 2], Vec::new());
    /// for mut piece in [&b"Y2F0c"[..], b"w=="] {
    ///     loop {
    ///         let progress = decoder.push(piece, &mut room)?;
    ///         sent.extend_from_slice(&room[..progress.written]);
    ///         piece = &piece[progress.consumed..];
    ///         if !progress.output_full {
    ///             break;
    ///         }
    ///     }
    /// }
    /// decoder.finish()?;
    /// assert_eq!(sent, b"cats");
    /// # Ok::<(), any64::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in the text. A call that has written bytes by then returns those instead,
    /// and leaves the rest of `src` unconsumed. Every later call returns the error, `finish` too.
    #[inline]
    pub fn push(&mut self, src: &[u8], dst: &mut [u8]) -> Result<Progress, DecodeError> {
        self.check()?;
        let (written, (consumed, stop)) = overwrite(
            dst,
            #[inline(always)]
            |out| self.machine.advance_piece(&self.codec, src, out),
        );
        let output_full = matches!(stop, Stop::OutputFull);
        if let Stop::Fault(error) = stop {
            self.fault = Some(error);
            if written == 0 {
                self.check()?;
            }
        }
        Ok(Progress { consumed, written, output_full })
    }

    /// Checks that the text may end here. There is never any output left to write.
    ///
    /// It only checks, so what is pushed next goes on with the same text. To start another, call
    /// [`reset`](Self::reset).
    ///
    /// # Errors
    ///
    /// If the text had a fault, or stops short.
    #[inline]
    pub fn finish(&self) -> Result<(), DecodeError> {
        self.check()?;
        self.machine.finish(&self.codec)
    }

    /// Starts a new text. It forgets any fault and any unfinished group, and offsets count from 0.
    #[inline]
    pub fn reset(&mut self) {
        (self.machine, self.fault) = (Machine::at(0), None);
    }

    /// The fault that was met, if any.
    #[inline]
    pub(super) fn check(&self) -> Result<(), DecodeError> {
        self.fault.map_or(Ok(()), Err)
    }
}

/// Leaves out the symbol held, which may be secret.
impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("codec", &self.codec)
            .field("fault", &self.fault)
            .finish_non_exhaustive()
    }
}
