//! What follows a data URL's prefix: base64 with percent-escapes, and then perhaps a fragment.
//!
//! The `any64` program compiles this file too, so it names nothing outside this folder.

use super::spaces::run_len;

/// What stands in for the bytes that are dropped, so that all others keep their offsets. It is a
/// form feed, which the decoder skips and the rule on spaces passes over.
pub const FILLER: u8 = 0x0C;

/// A reader of a body that comes in pieces.
#[derive(Default)]
pub struct Body {
    place: Place,
    /// The index in the last piece at which the current escape or run of controls began, or 0 if
    /// that was in an earlier piece.
    start: usize,
}

#[derive(Clone, Copy, Default)]
enum Place {
    #[default]
    Data,
    /// After a `%`, and perhaps the first of its two digits.
    Escape(Option<u8>),
    /// After this control character, which a URL parser trims only from the end of a URL.
    Control(u8),
    Fragment,
    /// After the line that holds the fragment.
    LaterLines,
}

/// A fault, with its index in the last piece.
pub enum Stray {
    /// A `%` that starts no escape, or a control character that does not end the URL.
    Byte(usize, u8),
    /// A browser would drop this with the fragment, but it may be data, such as a second URL.
    AfterFragment(usize),
}

impl Body {
    /// Turns the next piece into bare base64, up to any fault. So `aGk%3D#x` becomes `aGk=` and four
    /// fillers. A byte for which `keeps` holds has no meaning in the URL, and is left to the decoder.
    #[inline]
    pub fn rewrite(&mut self, text: &mut [u8], keeps: impl Fn(u8) -> bool) -> Result<(), Stray> {
        self.start = 0;
        let mut at = 0;
        loop {
            if let Place::Data = self.place {
                at += run_len(&text[at..], is_plain);
                self.start = at;
            }
            let Some(&byte) = text.get(at) else { return Ok(()) };
            if matches!(self.place, Place::Data) && keeps(byte) {
                at += 1;
                continue;
            }
            // Spaces that end the URL stay, since they may have been `+`.
            if !matches!((self.place, byte), (Place::Control(_), b' ')) {
                text[at] = FILLER;
            }
            self.place = match (self.place, byte) {
                (Place::Data, b'%') => Place::Escape(None),
                (Place::Data, b'#') => Place::Fragment,
                (Place::Data, control) => Place::Control(control),
                (Place::Escape(_), b'\t' | b'\n' | b'\r') => self.place,
                (Place::Escape(high), _) => match (high, char::from(byte).to_digit(16)) {
                    (_, None) => return Err(Stray::Byte(self.start, b'%')),
                    (None, Some(high)) => Place::Escape(Some(high as u8)),
                    (Some(high), Some(low)) => {
                        // An escaped space was meant as one, and an escaped line break ends no line.
                        let byte = high * 16 + low as u8;
                        if !byte.is_ascii_whitespace() || keeps(byte) {
                            text[self.start] = byte;
                        }
                        Place::Data
                    }
                },
                (Place::Control(_) | Place::LaterLines, ..=b' ') => self.place,
                (Place::Control(control), _) => return Err(Stray::Byte(self.start, control)),
                (Place::Fragment, b'\r' | b'\n') => Place::LaterLines,
                (Place::Fragment, _) => Place::Fragment,
                (Place::LaterLines, _) => return Err(Stray::AfterFragment(at)),
            };
            at += 1;
        }
    }

    /// Checks that the URL may end with the last piece.
    #[inline]
    pub fn finish(&self) -> Result<(), Stray> {
        match self.place {
            Place::Escape(_) => Err(Stray::Byte(self.start, b'%')),
            _ => Ok(()),
        }
    }
}

/// Whether `byte` needs no rewriting.
#[inline]
fn is_plain(byte: u8) -> bool {
    let is_whitespace = (byte == b'\t') | (byte == b'\n') | (byte == b'\r') | (byte == FILLER);
    ((byte >= b' ') | is_whitespace) & (byte != b'%') & (byte != b'#')
}
