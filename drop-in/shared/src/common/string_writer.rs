//! Encoding into a string.

use super::{EncoderWriter, Engine};
use alloc::string::String;
use std::io::{self, Write};

/// Takes encoded text, a piece at a time.
pub trait StrConsumer {
    /// Takes the next piece.
    fn consume(&mut self, buf: &str);
}

impl<S: StrConsumer + ?Sized> StrConsumer for &mut S {
    fn consume(&mut self, buf: &str) {
        S::consume(self, buf);
    }
}

impl StrConsumer for String {
    #[inline]
    fn consume(&mut self, buf: &str) {
        self.push_str(buf);
    }
}

/// Takes bytes, and gives their text to a `String` or another [`StrConsumer`].
pub struct EncoderStringWriter<'e, E: Engine, S: StrConsumer> {
    writer: EncoderWriter<'e, E, AsciiSink<S>>,
}

impl<'e, E: Engine> EncoderStringWriter<'e, E, String> {
    /// Writes to a new string.
    pub fn new(engine: &'e E) -> Self {
        Self::from_consumer(String::new(), engine)
    }
}

impl<'e, E: Engine, S: StrConsumer> EncoderStringWriter<'e, E, S> {
    /// Writes to `str_consumer`.
    pub fn from_consumer(str_consumer: S, engine: &'e E) -> Self {
        Self { writer: EncoderWriter::new(AsciiSink(str_consumer), engine) }
    }

    /// Ends the text, and returns the consumer.
    pub fn into_inner(mut self) -> S {
        self.writer.finish().expect("a consumer cannot fail").0
    }
}

impl<E: Engine, S: StrConsumer> Write for EncoderStringWriter<'_, E, S> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        self.writer.write(buf)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Only the `EncoderWriter` above writes to this.
struct AsciiSink<S>(S);

impl<S: StrConsumer> Write for AsciiSink<S> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0.consume(str::from_utf8(text).expect("symbols are ASCII"));
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
