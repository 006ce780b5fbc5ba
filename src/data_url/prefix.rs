//! The `data:…;base64,` that comes before the data, read as the WHATWG Fetch standard does.
//!
//! There is one addition. A browser's `MediaRecorder` names its output as in
//! `video/webm;codecs=vp8,opus`, so a comma in the parameter `codecs` does not end the prefix.
//!
//! The `any64` program compiles this file too, so it names nothing private to the library.

use super::DataUrlError;

/// A reader of a prefix that comes in pieces.
pub struct Prefix {
    place: Place,
    has_comma: bool,
}

/// Where the reader is. Within a word, it holds the letters that are still to come.
#[derive(Clone, Copy)]
enum Place {
    Start,
    Scheme(&'static [u8]),
    /// After a semicolon and any spaces.
    NextParameter,
    Base64(&'static [u8]),
    Codecs(&'static [u8]),
    Elsewhere,
}

impl Prefix {
    pub const START: Self = Self { place: Place::Start, has_comma: false };

    /// Reads on, and returns where in `text` the data starts, if it does.
    #[inline]
    pub fn push(&mut self, text: &[u8]) -> Result<Option<usize>, DataUrlError> {
        use Place::{Base64, Codecs, Elsewhere, NextParameter, Scheme, Start};

        for (at, byte) in text.iter().enumerate() {
            self.place = match (self.place, byte.to_ascii_lowercase()) {
                // A URL parser drops these wherever they stand, even within a word.
                (_, b'\t' | b'\n' | b'\r') | (Start, ..=b' ') => continue,
                (Start, b'd') => Scheme(b"ata:"),
                (Scheme(b":"), b':') => Elsewhere,
                (Scheme([next, rest @ ..]), letter) if letter == *next => Scheme(rest),
                (Start | Scheme(_), _) | (_, b'#') => return Err(self.fault_at_end()),
                (Base64([]), b',') => return Ok(Some(at + 1)),
                (Codecs([]), b',') => {
                    self.has_comma = true;
                    continue;
                }
                (_, b',') => return Err(DataUrlError::NotBase64),
                (_, b';') => NextParameter,
                (NextParameter | Base64([]), b' ') | (Codecs([]), _) => continue,
                (NextParameter, b'b') => Base64(b"ase64"),
                (NextParameter, b'c') => Codecs(b"odecs="),
                (Base64([next, rest @ ..]), letter) if letter == *next => Base64(rest),
                (Codecs([next, rest @ ..]), letter) if letter == *next => Codecs(rest),
                _ => Elsewhere,
            };
        }
        Ok(None)
    }

    /// What is wrong with a URL that ends here.
    #[inline]
    pub fn fault_at_end(&self) -> DataUrlError {
        match self.place {
            Place::Start | Place::Scheme(_) => DataUrlError::NotADataUrl,
            _ if self.has_comma => DataUrlError::NotBase64,
            _ => DataUrlError::NoComma,
        }
    }
}
