//! The adapters that implement `Read`.

use super::{Buffer, Decoder, Encoder, Push};
use crate::codec::Codec;
use std::io::{self, Read};

/// Either reader. `buffer` holds input from `inner` that `coder` has not taken yet.
#[derive(Debug)]
struct Reader<P, R> {
    coder: P,
    inner: R,
    buffer: Buffer,
    has_ended: bool,
}

impl<P: Push, R: Read> Read for Reader<P, R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        if dst.is_empty() {
            return Ok(0);
        }
        while !self.has_ended {
            // Push even if the buffer is empty: the last call may have left output or a fault.
            let progress = self.coder.push(self.buffer.waiting(), dst)?;
            self.buffer.start += progress.consumed;
            if progress.written > 0 {
                return Ok(progress.written);
            }
            // A read that filled the buffer suggests that there is much more.
            let wanted = if self.buffer.room().is_empty() { 8 * self.buffer.end } else { 0 };
            self.buffer.clear();
            self.buffer.reserve(wanted);
            self.buffer.end = self.inner.read(self.buffer.room())?;
            self.has_ended = self.buffer.end == 0;
        }
        Ok(self.coder.finish(dst)?.written)
    }
}

macro_rules! reader {
    ($(#[$doc:meta])* $name:ident over $coder:ident) => {
        $(#[$doc])*
        ///
        /// It has its own buffer, of 48 KiB at most. An error of the inner reader is passed on and loses
        /// nothing, so `Interrupted` and `WouldBlock` can be retried. The inner reader's first end
        /// is final.
        #[derive(Debug)]
        pub struct $name<R>(Reader<$coder, R>);

        impl<R: Read> $name<R> {
            /// Reads from `inner`, with a copy of `codec`.
            #[inline]
            pub fn new(codec: &Codec, inner: R) -> Self {
                Self(Reader {
                    coder: $coder::new(codec),
                    inner,
                    buffer: Buffer::new(),
                    has_ended: false,
                })
            }

            /// The inner reader.
            pub fn get_ref(&self) -> &R {
                &self.0.inner
            }

            /// The inner reader. Reading from it takes input away from this one.
            pub fn get_mut(&mut self) -> &mut R {
                &mut self.0.inner
            }

            /// The inner reader. What was read ahead from it is lost.
            pub fn into_inner(self) -> R {
                self.0.inner
            }
        }

        impl<R: Read> Read for $name<R> {
            fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
                self.0.read(dst)
            }
        }
    };
}

reader! {
    /// Reads bytes from another reader, and gives their text.
    ///
    /// ```
    /// use any64::{Codec, EncodeReader, Standard};
    ///
    /// let reader = EncodeReader::new(Codec::<Standard>::VALUE, &b"hi"[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, "aGk=");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    EncodeReader over Encoder
}

reader! {
    /// Reads text from another reader, and gives its bytes.
    ///
    /// At a fault it first gives every whole byte before it. Each later read fails with
    /// `InvalidData` around the [`DecodeError`](crate::DecodeError).
    ///
    /// ```
    /// use any64::{Codec, DecodeReader, Mime};
    ///
    /// let reader = DecodeReader::new(Codec::<Mime>::VALUE, &b"Y2F0\r\nZG9n\r\n"[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, "catdog");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    DecodeReader over Decoder
}
