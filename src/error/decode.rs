//! A fault in the text, or an output that is too small for it.

use super::advice::{Circumstances, advise};
use core::{fmt, hash, num::NonZeroU64};

/// Why decoding failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// A byte outside the alphabet, as in `Y2*0`. The offset is that byte's.
    InvalidByte,
    /// A pad where none may be, as in `Y2F0=`. The offset is that pad's.
    UnexpectedPad,
    /// A symbol after or between pads, as in `aGk=eW8=`. The offset is that symbol's.
    DataAfterPad,
    /// Padding that is missing or short, as in `aGk`. The offset is the input's length.
    MissingPadding,
    /// One symbol left over, as in `Y2F0Z`. The offset is that symbol's.
    LeftoverSymbol,
    /// Unused bits that are not zero, as in `aGl=`. The offset is the last symbol's.
    TrailingBits,
    /// Valid text that holds more bytes than the output. There is no offset.
    OutputTooSmall,
    /// Valid text that holds too few bytes to fill an array. The offset is the input's length.
    InputTooShort,
}

/// The first fault that a reader going byte by byte would meet.
///
/// It is the same on every backend, through every entry point, and however a stream is cut. It
/// holds at most one byte of the input, so it is safe to log when the input is a secret.
///
/// `Display` gives the fault and its likely cause, for whoever supplied the text. The way out is in
/// [`hint`](Self::hint), which `Debug` adds. Two errors may be equal and have different hints, if
/// their codecs differ.
///
/// ```
/// use any64::DecodeErrorKind;
///
/// let error = any64::decode("Y2*0").unwrap_err();
/// assert_eq!(error.kind(), DecodeErrorKind::InvalidByte);
/// assert_eq!(error.offset(), Some(2));
/// assert_eq!(error.byte(), Some(b'*'));
/// ```
#[derive(Clone, Copy)]
pub struct DecodeError {
    /// The offset; for `OutputTooSmall`, the size needed.
    number: u64,
    /// In little-endian order: 1, the kind, whether there is a byte, the byte, the three fields of
    /// `Circumstances`, and whether to give no hint. Moving one word takes less code than moving each.
    details: NonZeroU64,
}

impl DecodeError {
    pub(crate) const fn new(kind: DecodeErrorKind, offset: u64, byte: Option<u8>) -> Self {
        let (has_byte, byte) = match byte {
            Some(byte) => (1, byte),
            None => (0, 0),
        };
        Self { number: offset, details: NonZeroU64::MIN }
            .with([0, kind as u8, has_byte, byte, 0, 0, 0, 0])
    }

    /// Adds what the message and the hint depend on. Call it at most once.
    pub(crate) const fn under(self, Circumstances { symbols, pads, facts }: Circumstances) -> Self {
        self.with([0, 0, 0, 0, symbols, pads, facts, 0])
    }

    /// The same fault, for a caller that has no options to set. Call it at most once.
    #[cfg(feature = "alloc")]
    pub(crate) const fn without_hint(self) -> Self {
        self.with([0, 0, 0, 0, 0, 0, 0, 1])
    }

    /// Sets bytes of `details` that are still zero.
    const fn with(self, details: [u8; 8]) -> Self {
        Self { details: self.details.saturating_add(u64::from_le_bytes(details)), ..self }
    }

    const fn circumstances(&self) -> Circumstances {
        let [.., symbols, pads, facts, _] = self.details.get().to_le_bytes();
        Circumstances { symbols, pads, facts }
    }

    pub(crate) const fn output_too_small(needed: usize) -> Self {
        Self::new(DecodeErrorKind::OutputTooSmall, needed as u64, None)
    }

    /// The kind of fault.
    #[must_use]
    pub const fn kind(&self) -> DecodeErrorKind {
        DecodeErrorKind::ALL
            [self.details.get().to_le_bytes()[1] as usize % DecodeErrorKind::ALL.len()]
    }

    /// Where the fault is, in input bytes from 0, ignored ones included.
    ///
    /// `None` only if the output is too small.
    #[must_use]
    pub const fn offset(&self) -> Option<u64> {
        match self.kind() {
            DecodeErrorKind::OutputTooSmall => None,
            _ => Some(self.number),
        }
    }

    /// The byte at [`offset`](Self::offset), if there is one.
    #[must_use]
    pub const fn byte(&self) -> Option<u8> {
        match self.details.get().to_le_bytes() {
            [_, _, 0, ..] => None,
            [_, _, _, byte, ..] => Some(byte),
        }
    }

    /// The way out, for the programmer who chose the codec, if one is known.
    ///
    /// It names options by their keys, and never one that the codec already has. A decoder has not
    /// seen what follows a fault, so a hint may state a condition: check it, since a looser codec
    /// reads damaged text as wrong bytes. The wording may change.
    ///
    /// ```
    /// use any64::{Codec, Forgiving};
    ///
    /// let error = Codec::<Forgiving>::decode("eA=").unwrap_err();
    /// assert_eq!(error.hint(), Some("set padding to `loose`"));
    /// assert_eq!(any64::decode("Y2*0").unwrap_err().hint(), None);
    /// ```
    #[must_use]
    pub const fn hint(&self) -> Option<&'static str> {
        match self.details.get().to_le_bytes() {
            [.., 0] => self.advice().1,
            _ => None,
        }
    }

    /// Fails a compilation with this error's message, which `Display` cannot give in a `const fn`.
    #[inline]
    #[track_caller]
    pub(crate) const fn panic(&self) -> ! {
        let (mut digits, mut start, mut number) = ([0; 20], 20, self.number);
        while start == 20 || number > 0 {
            start -= 1;
            (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        let byte: &[u8] = match self.byte() {
            Some(byte @ b' '..=b'~') => &[b' ', b'\'', byte, b'\''],
            Some(byte) => {
                const HEX: &[u8; 16] = b"0123456789ABCDEF";
                &[b' ', b'0', b'x', HEX[byte as usize / 16], HEX[byte as usize % 16]]
            }
            None => &[],
        };
        let (summary, (cause, hint)) = (self.kind().summary().as_bytes(), self.advice());
        let (label, hint): (&[u8], &[u8]) = match hint {
            Some(hint) => (b"; hint: ", hint.as_bytes()),
            None => (&[], &[]),
        };
        let (offset, cause) = (digits.split_at(start).1, cause.as_bytes());
        let mut parts: &[&[u8]] =
            &[summary, byte, b" at offset ", offset, b": ", cause, label, hint];
        let (mut message, mut len) = ([0; 320], 0);
        while let [part, rest @ ..] = parts {
            message.split_at_mut(len).1.split_at_mut(part.len()).0.copy_from_slice(part);
            (parts, len) = (rest, len + part.len());
        }
        match str::from_utf8(message.split_at(len).0) {
            Ok(message) => panic!("{}", message),
            Err(_) => unreachable!(),
        }
    }

    /// The cause and the hint.
    #[inline(never)]
    const fn advice(&self) -> (&'static str, Option<&'static str>) {
        advise(self.kind(), self.byte(), self.circumstances()).cause_and_hint()
    }

    /// What equality compares, so that two codecs which meet the same fault give equal errors.
    fn identity(&self) -> (DecodeErrorKind, u64, Option<u8>, bool) {
        let is_forbidden_pad = self.kind() == DecodeErrorKind::UnexpectedPad
            && self.circumstances().holds(Circumstances::FORBIDS_PADS);
        (self.kind(), self.number, self.byte(), is_forbidden_pad)
    }
}

impl DecodeErrorKind {
    /// In the order of their discriminants.
    const ALL: [Self; 8] = [
        Self::InvalidByte,
        Self::UnexpectedPad,
        Self::DataAfterPad,
        Self::MissingPadding,
        Self::LeftoverSymbol,
        Self::TrailingBits,
        Self::OutputTooSmall,
        Self::InputTooShort,
    ];

    const fn summary(self) -> &'static str {
        match self {
            Self::InvalidByte => "invalid byte",
            Self::UnexpectedPad => "unexpected pad",
            Self::DataAfterPad => "padding is followed by",
            Self::MissingPadding => "padding is missing or short",
            Self::LeftoverSymbol => "leftover symbol",
            Self::TrailingBits => "unused bits are set in the last symbol",
            Self::OutputTooSmall => "the output is too small",
            Self::InputTooShort => "too few bytes to fill the array: the text ends",
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().summary())?;
        match self.byte() {
            Some(byte @ 0x80..) => write!(f, " {byte:#04X}")?,
            Some(byte) => write!(f, " {:?}", char::from(byte))?,
            None => {}
        }
        match self.offset() {
            Some(offset) => write!(f, " at offset {offset}: {}", self.advice().0),
            None => write!(f, ": the text holds {} bytes", self.number),
        }
    }
}

impl fmt::Debug for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` and `main` print this form, and a programmer reads it.
        write!(f, "DecodeError({:?}: {self}", self.kind())?;
        if let Some(hint) = self.hint() {
            write!(f, "; hint: {hint}")?;
        }
        f.write_str(")")
    }
}

impl PartialEq for DecodeError {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for DecodeError {}

impl hash::Hash for DecodeError {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl core::error::Error for DecodeError {}

#[cfg(feature = "std")]
impl From<DecodeError> for std::io::Error {
    fn from(error: DecodeError) -> Self {
        let kind = match error.kind() {
            DecodeErrorKind::OutputTooSmall => std::io::ErrorKind::InvalidInput,
            _ => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
