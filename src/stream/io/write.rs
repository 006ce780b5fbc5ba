//! The adapters that implement `Write`.

use super::{Buffer, Decoder, Encoder, Push};
use crate::codec::Codec;
use std::io::{self, ErrorKind, Write};

/// Either writer. `buffer` holds output from `coder` that `inner` has not taken yet.
#[derive(Debug)]
struct Writer<P: Push, W: Write> {
    coder: P,
    /// `None` only between `finish` or `into_inner` and the drop that follows.
    inner: Option<W>,
    buffer: Buffer,
    has_ended: bool,
    /// Set during each call to `inner`, so it stays set if that panics. `drop` then writes no more,
    /// since it is unknown how much was written.
    is_writing: bool,
}

const HAS_INNER: &str = "only the calls that consume this writer take the inner one";

impl<P: Push, W: Write> Writer<P, W> {
    /// Lends out the inner writer and the bytes waiting for it.
    fn use_inner<T>(&mut self, call: impl FnOnce(&mut W, &[u8]) -> T) -> T {
        self.is_writing = true;
        let result = call(self.inner.as_mut().expect(HAS_INNER), self.buffer.waiting());
        self.is_writing = false;
        result
    }

    /// Writes all of the buffer to `inner`. After an error, the buffer holds what was not written.
    fn drain(&mut self) -> io::Result<()> {
        while !self.buffer.waiting().is_empty() {
            match self.use_inner(|inner, waiting| inner.write(waiting)) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(len) => self.buffer.start += len,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.buffer.clear();
        Ok(())
    }

    fn write(&mut self, src: &[u8]) -> io::Result<usize> {
        if self.has_ended {
            return Err(io::Error::other("the base64 text is already finished"));
        }
        self.buffer.reserve(P::likely_output(src.len()));
        loop {
            match self.coder.push(src, self.buffer.room()) {
                Ok(progress) => {
                    self.buffer.end += progress.written;
                    // Once any input is taken, return without writing to `inner`. If that failed,
                    // the caller would send the same input again.
                    if progress.consumed > 0 || src.is_empty() {
                        return Ok(progress.consumed);
                    }
                    self.drain()?;
                }
                Err(fault) => return self.drain().and(Err(fault.into())),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain()?;
        // The encoder may still hold the text of a group that did not fit the buffer.
        if let Ok(progress) = self.coder.push(&[], self.buffer.room()) {
            self.buffer.end = progress.written;
            self.drain()?;
        }
        self.use_inner(|inner, _| inner.flush())?;
        Ok(self.coder.check()?)
    }

    #[inline]
    fn try_finish(&mut self) -> io::Result<()> {
        self.has_ended = true;
        loop {
            let ending = self.coder.finish(self.buffer.room());
            self.buffer.end += ending.as_ref().map_or(0, |progress| progress.written);
            self.drain()?;
            if !ending.as_ref().is_ok_and(|progress| progress.output_full) {
                self.use_inner(|inner, _| inner.flush())?;
                return Ok(ending.map(drop)?);
            }
        }
    }
}

impl<P: Push, W: Write> Drop for Writer<P, W> {
    fn drop(&mut self) {
        if self.inner.is_some() && !self.is_writing {
            let _ = self.try_finish();
        }
    }
}

macro_rules! writer {
    ($(#[$doc:meta])* $name:ident over $coder:ident) => {
        $(#[$doc])*
        ///
        /// It has its own buffer, of 48 KiB at most. Short writes lose nothing, and a call that fails
        /// has taken no input, so `WouldBlock` can be retried.
        ///
        /// End with [`finish`](Self::finish). Dropping the writer finishes it too, but hides any
        /// error.
        #[derive(Debug)]
        pub struct $name<W: Write>(Writer<$coder, W>);

        impl<W: Write> $name<W> {
            /// Writes to `inner`, with a copy of `codec`.
            #[inline]
            pub fn new(codec: &Codec, inner: W) -> Self {
                Self(Writer {
                    coder: $coder::new(codec),
                    inner: Some(inner),
                    buffer: Buffer::new(),
                    has_ended: false,
                    is_writing: false,
                })
            }

            /// The inner writer.
            pub fn get_ref(&self) -> &W {
                self.0.inner.as_ref().expect(HAS_INNER)
            }

            /// The inner writer. Flush before writing to it, or the order is lost.
            pub fn get_mut(&mut self) -> &mut W {
                self.0.inner.as_mut().expect(HAS_INNER)
            }

            /// Ends the text, and flushes. It may be repeated after an error; writing may not.
            ///
            /// # Errors
            ///
            /// If the inner writer fails, or text being decoded has a fault or stops short.
            pub fn try_finish(&mut self) -> io::Result<()> {
                self.0.try_finish()
            }

            /// Ends the text, flushes, and returns the inner writer.
            ///
            /// # Errors
            ///
            /// As for [`try_finish`](Self::try_finish), which keeps the writer for another try.
            #[inline]
            pub fn finish(mut self) -> io::Result<W> {
                let result = self.try_finish();
                // Not `into_inner`, which would move all of this writer once more.
                let inner = self.0.inner.take().expect(HAS_INNER);
                result.map(|()| inner)
            }

            /// The inner writer, as it is. Output that was not flushed is lost.
            #[inline]
            pub fn into_inner(mut self) -> W {
                self.0.inner.take().expect(HAS_INNER)
            }
        }

        impl<W: Write> Write for $name<W> {
            fn write(&mut self, src: &[u8]) -> io::Result<usize> {
                self.0.write(src)
            }

            fn flush(&mut self) -> io::Result<()> {
                self.0.flush()
            }
        }
    };
}

writer! {
    /// Takes bytes, and writes their text to another writer.
    ///
    /// `flush` passes on every whole group. The last one or two bytes wait for `finish`.
    ///
    /// ```
    /// use any64::{Codec, EncodeWriter, Standard};
    /// use std::io::Write;
    ///
    /// let mut writer = EncodeWriter::new(Codec::<Standard>::VALUE, Vec::new());
    /// writer.write_all(b"hi")?;
    /// assert_eq!(writer.finish()?, b"aGk=");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    EncodeWriter over Encoder
}

writer! {
    /// Takes text, and writes its bytes to another writer.
    ///
    /// At a fault it first passes on every whole byte before it. Each later call fails with
    /// `InvalidData` around the [`DecodeError`](crate::DecodeError).
    ///
    /// ```
    /// use any64::{Codec, DecodeWriter, Standard};
    /// use std::io::Write;
    ///
    /// let mut writer = DecodeWriter::new(Codec::<Standard>::VALUE, Vec::new());
    /// writer.write_all(b"aGk=")?;
    /// assert_eq!(writer.finish()?, b"hi");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    DecodeWriter over Decoder
}
