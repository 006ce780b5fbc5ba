use crate::{Engine, text_buffer::TextBuffer};
use core::{fmt, mem::MaybeUninit};
use std::io::{self, ErrorKind, Write};

/// The most groups that one `write` encodes from its input. Their text is on the stack.
///
/// That text is not a whole number of pages. Copying is slow at a few distances within a page, and
/// this way a long stream cannot stay at one of them.
const MOST_GROUPS: usize = 2000;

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
    /// One or two bytes that wait for the rest of their group.
    partial: Group,
    /// The rest of a group's text, if the delegate stopped within one.
    unsent: Group,
}

impl<'e, E: Engine, W: Write> EncoderWriter<'e, E, W> {
    /// Wraps `delegate`, for `engine` to encode into.
    pub fn new(delegate: W, engine: &'e E) -> Self {
        let delegate = Delegate { writer: Some(delegate), has_panicked: false };
        Self { engine, delegate, partial: Group::EMPTY, unsent: Group::EMPTY }
    }

    /// Writes the last group and its pads, and returns the delegate.
    ///
    /// # Errors
    ///
    /// The delegate's first error other than `Interrupted`. It may then be called again.
    #[inline]
    pub fn finish(&mut self) -> io::Result<W> {
        self.delegate.assert_unfinished();
        self.send_unsent()?;
        if !self.partial.is_empty() {
            let mut room = [MaybeUninit::uninit(); 4];
            let mut text = TextBuffer::new(&mut room);
            text.push_group(self.engine, self.partial.as_slice());
            (self.partial, self.unsent) = (Group::EMPTY, Group::of(text.as_str().as_bytes()));
            self.send_unsent()?;
        }
        Ok(self.delegate.take())
    }

    /// Returns the delegate, and writes nothing more to it. The text may lack its end.
    pub fn into_inner(mut self) -> W {
        self.delegate.take()
    }

    #[inline]
    fn send_unsent(&mut self) -> io::Result<()> {
        while !self.unsent.is_empty() {
            match self.delegate.write(self.unsent.as_slice()) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(sent) => self.unsent = Group::of(&self.unsent.as_slice()[sent..]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Encodes `partial` and the start of `input`, which make at least a group, and writes once.
    /// Returns how much of `input` is in the groups that the delegate took, in whole or in part.
    fn send_groups(&mut self, input: &[u8]) -> io::Result<usize> {
        let mut room = [const { MaybeUninit::uninit() }; 4 + MOST_GROUPS * 4];
        let mut text = TextBuffer::new(&mut room);
        let mut rest = input;
        if !self.partial.is_empty() {
            let missing;
            (missing, rest) = input.split_at(3 - self.partial.len);
            text.push_group(self.engine, self.partial.and(missing).as_slice());
        }
        text.push(self.engine, &rest[..MOST_GROUPS.min(rest.len() / 3) * 3]);

        let text = text.as_str().as_bytes();
        let sent = self.delegate.write(text)?;
        if sent == 0 {
            return Ok(0);
        }
        let groups = sent.div_ceil(4);
        let taken = groups * 3 - self.partial.len;
        (self.partial, self.unsent) = (Group::EMPTY, Group::of(&text[sent..groups * 4]));
        Ok(taken)
    }
}

impl<E: Engine, W: Write> Write for EncoderWriter<'_, E, W> {
    /// Takes the start of `input`. After an error from the delegate, it has taken none.
    #[inline]
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        self.delegate.assert_unfinished();
        let mut taken = 0;
        if self.partial.len + input.len() >= 3 {
            self.send_unsent()?;
            taken = self.send_groups(input)?;
        }
        if self.partial.len + input.len() - taken >= 3 {
            return Ok(taken);
        }
        self.partial = self.partial.and(&input[taken..]);
        Ok(input.len())
    }

    /// Flushes every whole group. Only [`finish`](Self::finish) can write one that is not.
    fn flush(&mut self) -> io::Result<()> {
        self.send_unsent()?;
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

/// Up to four bytes.
#[derive(Clone, Copy)]
struct Group {
    bytes: [u8; 4],
    len: usize,
}

impl Group {
    const EMPTY: Self = Self { bytes: [0; 4], len: 0 };

    #[inline]
    fn of(bytes: &[u8]) -> Self {
        Self::EMPTY.and(bytes)
    }

    /// These bytes and then `more`, which must fit.
    ///
    /// It works in a register. Calling `memcpy` for a few bytes would cost more than encoding them.
    #[inline]
    fn and(self, more: &[u8]) -> Self {
        debug_assert!(self.len + more.len() <= 4);
        let (mut bits, mut len) = (u32::from_le_bytes(self.bytes), self.len);
        for &byte in more.iter().take(4) {
            bits |= u32::from(byte) << (len * 8);
            len += 1;
        }
        Self { bytes: bits.to_le_bytes(), len }
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}
