use core::fmt;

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
/// ```
/// use any64::DecodeErrorKind;
///
/// let error = any64::decode("Y2*0").unwrap_err();
/// assert_eq!(error.kind(), DecodeErrorKind::InvalidByte);
/// assert_eq!(error.offset(), Some(2));
/// assert_eq!(error.byte(), Some(b'*'));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DecodeError {
    /// The offset; for `OutputTooSmall`, the size needed.
    number: u64,
    kind: DecodeErrorKind,
    byte: Option<u8>,
    pads_are_forbidden: bool,
}

impl DecodeError {
    pub(crate) const fn new(kind: DecodeErrorKind, offset: u64, byte: Option<u8>) -> Self {
        Self { number: offset, kind, byte, pads_are_forbidden: false }
    }

    pub(crate) const fn forbidden_pad(offset: u64, pad: u8) -> Self {
        Self {
            pads_are_forbidden: true,
            ..Self::new(DecodeErrorKind::UnexpectedPad, offset, Some(pad))
        }
    }

    pub(crate) const fn output_too_small(needed: usize) -> Self {
        Self::new(DecodeErrorKind::OutputTooSmall, needed as u64, None)
    }

    /// The kind of fault.
    #[must_use]
    pub const fn kind(&self) -> DecodeErrorKind {
        self.kind
    }

    /// Where the fault is, in input bytes from 0, ignored ones included.
    ///
    /// `None` only if the output is too small.
    #[must_use]
    pub const fn offset(&self) -> Option<u64> {
        match self.kind {
            DecodeErrorKind::OutputTooSmall => None,
            _ => Some(self.number),
        }
    }

    /// The byte at [`offset`](Self::offset), if there is one.
    #[must_use]
    pub const fn byte(&self) -> Option<u8> {
        self.byte
    }

    /// Fails a compilation with this error's message, which `Display` cannot give in a `const fn`.
    #[track_caller]
    pub(crate) const fn panic(&self) -> ! {
        let (mut digits, mut start, mut number) = ([0; 20], 20, self.number);
        while start == 20 || number > 0 {
            start -= 1;
            (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        let byte: &[u8] = match self.byte {
            Some(byte @ b' '..=b'~') => &[b' ', b'\'', byte, b'\''],
            Some(byte) => {
                const HEX: &[u8; 16] = b"0123456789ABCDEF";
                &[b' ', b'0', b'x', HEX[byte as usize / 16], HEX[byte as usize % 16]]
            }
            None => &[],
        };
        let (summary, advice) = (self.kind.summary().as_bytes(), self.advice().as_bytes());
        let mut parts: &[&[u8]] =
            &[summary, byte, b" at offset ", digits.split_at(start).1, b": ", advice];
        let (mut message, mut len) = ([0; 256], 0);
        while let [part, rest @ ..] = parts {
            message.split_at_mut(len).1.split_at_mut(part.len()).0.copy_from_slice(part);
            (parts, len) = (rest, len + part.len());
        }
        match str::from_utf8(message.split_at(len).0) {
            Ok(message) => panic!("{}", message),
            Err(_) => unreachable!(),
        }
    }

    /// The likely cause and the way out.
    const fn advice(&self) -> &'static str {
        match (self.kind, self.byte) {
            (DecodeErrorKind::InvalidByte, Some(byte)) => advice_on_byte(byte),
            (DecodeErrorKind::UnexpectedPad, _) if self.pads_are_forbidden => {
                "this codec forbids padding; set padding to `tolerated` to accept it"
            }
            (DecodeErrorKind::UnexpectedPad, _) => {
                "pads only complete a group of two or three symbols; remove it, or look for lost text"
            }
            (DecodeErrorKind::DataAfterPad, _) => {
                "two encodings may have been joined; set `concatenated` to accept data after a padded group"
            }
            (DecodeErrorKind::MissingPadding, _) => {
                "the text was cut short or its pads were stripped; restore them, or set padding to \
                 `preferred` to accept text with none"
            }
            (DecodeErrorKind::LeftoverSymbol, _) => {
                "the input ends early, since one symbol cannot hold a byte; look for lost text"
            }
            (DecodeErrorKind::TrailingBits, _) => {
                "the text was cut short or came from a careless encoder; set trailing_bits to \
                 `ignore` to accept it"
            }
            _ => "check that the text and the buffer belong together",
        }
    }
}

const fn advice_on_byte(byte: u8) -> &'static str {
    match byte {
        b'\r' | b'\n' => "it is a line break; trim the text, or set ignore to `line-breaks`",
        b' ' => {
            "a `+` may have become a space in a URL or form; restore it, or set ignore to `whitespace`"
        }
        b'\t' | 0x0C => "it is whitespace; set ignore to `whitespace`",
        b'-' | b'_' => "the text may be in the URL-safe alphabet; decode it with `url-safe`",
        b'+' | b'/' => "the text may be in the standard alphabet; decode it with `standard`",
        b'%' => "the text looks percent-encoded; undo that first",
        b'"' | b'\'' => "the text looks quoted; remove the quotes",
        b'\\' => "the text looks backslash-escaped; unescape it first",
        0 | 0xFE | 0xFF => "the text may be UTF-16 or binary data; convert it to ASCII",
        0x80.. => "it is not ASCII, and may be a byte-order mark or pasted punctuation; remove it",
        _ => "the text is damaged or in another alphabet; check both, or set ignore to `garbage`",
    }
}

impl DecodeErrorKind {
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
        f.write_str(self.kind.summary())?;
        match self.byte {
            Some(byte @ 0x80..) => write!(f, " {byte:#04X}")?,
            Some(byte) => write!(f, " {:?}", char::from(byte))?,
            None => {}
        }
        match self.offset() {
            Some(offset) => write!(f, " at offset {offset}: {}", self.advice()),
            None => write!(f, ": the text holds {} bytes", self.number),
        }
    }
}

impl fmt::Debug for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` and `main` print this form, so it carries the advice too.
        write!(f, "DecodeError({:?}: {self})", self.kind)
    }
}

impl core::error::Error for DecodeError {}

#[cfg(feature = "std")]
impl From<DecodeError> for std::io::Error {
    fn from(error: DecodeError) -> Self {
        let kind = match error.kind {
            DecodeErrorKind::OutputTooSmall => std::io::ErrorKind::InvalidInput,
            _ => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
