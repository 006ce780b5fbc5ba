//! Encoding into a writer.

use super::batch::{self, BATCH, Buffer};
use super::{Engine, engine::encode_and_pad};
use core::{fmt, ops::Range};
use std::io::{self, ErrorKind, Write};

/// How many times in a row the delegate may take nothing before it counts as full.
///
/// `Ok(0)` can mean "not now". `base64` tries for ever, and so hangs on a slice that is full.
const PATIENCE: u32 = 1_000_000;

const FINISHED: &str = "the writer has already finished";

/// Takes bytes, and writes their text to `W`. It does not allocate.
///
/// [`finish`](Self::finish) writes the last group. So does dropping it, but any error is then lost.
///
/// # Panics
///
/// Once `finish` has succeeded, every method panics.
pub struct EncoderWriter<'e, E: Engine, W: Write> {
    engine: &'e E,
    delegate: Delegate<W>,
    /// The first `waiting` bytes, at most two, wait for the rest of their group.
    group: [u8; 3],
    waiting: usize,
    text: Buffer,
    /// The part of `text` that the delegate has yet to take.
    unsent: Range<usize>,
}

impl<'e, E: Engine, W: Write> EncoderWriter<'e, E, W> {
    /// Wraps `delegate`, for `engine` to encode into.
    #[inline]
    pub fn new(delegate: W, engine: &'e E) -> Self {
        let delegate = Delegate { writer: Some(delegate), has_panicked: false };
        Self { engine, delegate, group: [0; _], waiting: 0, text: [0; _], unsent: 0..0 }
    }

    /// Writes the last group and its pads, and returns the delegate.
    ///
    /// # Errors
    ///
    /// The delegate's first error other than `Interrupted`. It may then be called again.
    #[inline]
    pub fn finish(&mut self) -> io::Result<W> {
        self.delegate.assert_unfinished();
        self.send_all()?;
        if self.waiting > 0 {
            let len = encode_and_pad(self.engine, &self.group[..self.waiting], &mut self.text);
            (self.waiting, self.unsent) = (0, 0..len.expect("a group fits"));
            self.send_all()?;
        }
        Ok(self.delegate.take())
    }

    /// Returns the delegate, and writes nothing more to it. The text may lack its end.
    pub fn into_inner(mut self) -> W {
        self.delegate.take()
    }

    /// Puts the start of `bytes` after the waiting ones. A call to `memcpy` would cost more than encoding.
    #[inline]
    fn fill_group(&mut self, bytes: &[u8]) {
        for (index, slot) in self.group.iter_mut().enumerate() {
            if let Some(&byte) = bytes.get(index.wrapping_sub(self.waiting)) {
                *slot = byte;
            }
        }
    }

    /// Offers the unsent text once, and returns how much the delegate took.
    #[inline]
    fn send(&mut self) -> io::Result<usize> {
        let sent = self.delegate.write(&self.text[self.unsent.clone()])?;
        self.unsent.start += sent;
        Ok(sent)
    }

    #[inline]
    fn send_all(&mut self) -> io::Result<()> {
        let mut refusals = 0;
        while !self.unsent.is_empty() {
            match self.send() {
                Ok(0) if refusals == PATIENCE => return Err(ErrorKind::WriteZero.into()),
                Ok(0) => refusals += 1,
                Ok(_) => refusals = 0,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<E: Engine, W: Write> Write for EncoderWriter<'_, E, W> {
    /// Takes the start of `input`. After an error from the delegate, it has taken none.
    #[inline]
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        self.delegate.assert_unfinished();
        if input.is_empty() {
            return Ok(0);
        }
        while !self.unsent.is_empty() {
            if self.send()? == 0 {
                return Ok(0);
            }
        }

        let groups = (self.waiting + input.len()).min(BATCH / 4 * 3) / 3;
        if groups == 0 {
            self.fill_group(input);
            self.waiting += input.len();
            return Ok(input.len());
        }
        let taken = groups * 3 - self.waiting;
        let start = batch::place_in(&self.text).start;
        let (mut bytes, mut end) = (&input[..taken], start);
        if self.waiting > 0 {
            self.fill_group(bytes);
            bytes = &bytes[3 - self.waiting..];
            end += self.engine.internal_encode(&self.group, &mut self.text[end..]);
        }
        end += self.engine.internal_encode(bytes, &mut self.text[end..]);
        let sent = self.delegate.write(&self.text[start..end])?;
        (self.waiting, self.unsent) = (0, start + sent..end);
        Ok(taken)
    }

    /// Flushes every whole group. Only [`finish`](Self::finish) can write one that is not.
    fn flush(&mut self) -> io::Result<()> {
        self.send_all()?;
        self.delegate.get().flush()
    }
}

impl<E: Engine, W: Write> Drop for EncoderWriter<'_, E, W> {
    #[inline]
    fn drop(&mut self) {
        // A second panic from the delegate would abort the program.
        if self.delegate.writer.is_some() && !self.delegate.has_panicked {
            let _ = self.finish();
        }
    }
}

impl<E: Engine, W: Write> fmt::Debug for EncoderWriter<'_, E, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_finished = self.delegate.writer.is_none();
        f.debug_struct("EncoderWriter").field("is_finished", &is_finished).finish_non_exhaustive()
    }
}

/// The wrapped writer, until it is given back. After that, each method panics.
struct Delegate<W> {
    writer: Option<W>,
    has_panicked: bool,
}

impl<W: Write> Delegate<W> {
    fn assert_unfinished(&self) {
        assert!(self.writer.is_some(), "{FINISHED}");
    }

    fn get(&mut self) -> &mut W {
        self.writer.as_mut().expect(FINISHED)
    }

    fn take(&mut self) -> W {
        self.writer.take().expect(FINISHED)
    }

    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.has_panicked = true;
        let result = self.get().write(text);
        self.has_panicked = false;
        result
    }
}
