//! The syntax of what programs put around base64. A new kind of armour is one entry in `ARMOURS`.

mod crc24;
pub mod data_url;

pub use crc24::Crc24;

use super::class::{Class, Classes};
use any64::Codec;
use memchr::memmem;

/// A pair of lines around a block of data.
pub struct Armour {
    begin: &'static str,
    end: &'static str,
    frame: Frame,
    pub headers: Headers,
    /// Whether `=` and a CRC-24 may follow the data.
    pub has_checksum: bool,
}

/// What follows the fixed start of a BEGIN or END line.
enum Frame {
    /// A label, which the two lines share, and then this.
    Label(&'static str),
    /// On the BEGIN line, a file's mode and name, which are never used.
    ModeAndName,
}

/// Whether `Name: value` lines may come before the data, and how one runs on to the next line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Headers {
    None,
    OneLine,
    Indented,
    AfterBackslash,
}

const fn armour(begin: &'static str, end: &'static str, frame: Frame, headers: Headers) -> Armour {
    Armour { begin, end, frame, headers, has_checksum: false }
}

/// The first that fits a line is taken.
static ARMOURS: [Armour; 5] = [
    // OpenPGP, RFC 9580.
    Armour {
        has_checksum: true,
        ..armour("-----BEGIN PGP ", "-----END PGP ", Frame::Label("-----"), Headers::OneLine)
    },
    // PEM, RFC 7468, with the headers of RFC 1421.
    armour("-----BEGIN ", "-----END ", Frame::Label("-----"), Headers::Indented),
    // SSH public keys, RFC 4716.
    armour("---- BEGIN ", "---- END ", Frame::Label(" ----"), Headers::AfterBackslash),
    // `uuencode -m`, and with `-e`.
    armour("begin-base64 ", "====", Frame::ModeAndName, Headers::None),
    armour("begin-base64-encoded ", "====", Frame::ModeAndName, Headers::None),
];

/// It starts the plain text that comes before a signature's block, and has no END line.
const SIGNED_TEXT: &[u8] = b"-----BEGIN PGP SIGNED MESSAGE-----";

/// Words that a file in any envelope holds.
pub const TELLING_WORDS: [&str; 3] = ["BEGIN ", "base64", "BASE64"];

/// A line of armour.
pub struct Marker {
    pub kind: Kind,
    /// How many characters it takes, with any before it that were passed over.
    pub len: usize,
}

pub enum Kind {
    Begin(&'static Armour, Vec<u8>),
    End(&'static Armour, Vec<u8>),
    Checksum([u8; 3]),
}

/// Whether `codec` could have written armour, which must then be taken for data.
///
/// It writes no alias, and the space in a BEGIN line tells that line from aliased text.
pub fn is_data(codec: &Codec, classes: &Classes) -> bool {
    codec.alphabet().contains(b'-') || classes.is_data(b' ')
}

/// Whether a line that starts with the symbol `byte` can be a marker.
pub fn may_start_with(byte: u8) -> bool {
    ARMOURS.iter().any(|it| it.begin.as_bytes()[0] == byte || it.end.as_bytes()[0] == byte)
}

/// The marker that `line` starts with, in a block of the armour `within` or outside any.
///
/// Garbage may come first, such as a mail's quoting, but not the `#` that turns a block off.
pub fn marker(classes: &Classes, line: &[u8], within: Option<&Armour>) -> Option<Marker> {
    let is_garbage =
        |&&byte: &&u8| byte != b'#' && matches!(classes.of(byte), Class::Skipped | Class::Blank);
    (0..=line.iter().take_while(is_garbage).count()).find_map(|skipped| {
        let (kind, len) = read(&line[skipped..], within)?;
        Some(Marker { kind, len: skipped + len })
    })
}

/// The marker that `line` holds anywhere, and where it ends.
pub fn find(line: &[u8]) -> Option<Marker> {
    (0..line.len()).filter(|&at| may_start_with(line[at])).find_map(|at| {
        let (kind, len) = read(&line[at..], None)?;
        Some(Marker { kind, len: at + len })
    })
}

/// Whether `line`, which is not a marker, was meant as one.
pub fn is_malformed(line: &[u8]) -> bool {
    let dashes = line.iter().take_while(|&&byte| byte == b'-').count();
    let has_word = [&b"BEGIN"[..], b"END"].iter().any(|word| line[dashes..].starts_with(word));
    dashes >= 3 && has_word && !line.starts_with(SIGNED_TEXT)
}

/// Whether `line` starts a header, and is not data with a stray colon.
pub fn is_header(line: &[u8]) -> bool {
    let len = line.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-').count();
    match line.split_at(len) {
        ([], _) => false,
        (_, [b':', b' ' | b'\t', _, ..]) => true,
        (name, [b':', rest @ ..]) => name.contains(&b'-') || (len < 20 && rest.len() < 2),
        _ => false,
    }
}

fn read(line: &[u8], within: Option<&Armour>) -> Option<(Kind, usize)> {
    if within.is_some_and(|armour| armour.has_checksum)
        && let [b'=', symbols @ ..] = line.trim_ascii_end()
        && let Ok(sum) = Codec::<any64::Standard>::VALUE.decode_array(symbols)
    {
        return Some((Kind::Checksum(sum), 1 + symbols.len()));
    }
    if line.starts_with(SIGNED_TEXT) {
        return None;
    }
    ARMOURS.iter().find_map(|armour| armour.read(line, within))
}

impl Armour {
    pub fn is(&self, other: &Self) -> bool {
        self.begin == other.begin
    }

    fn read(&'static self, line: &[u8], within: Option<&Self>) -> Option<(Kind, usize)> {
        let begin = line.strip_prefix(self.begin.as_bytes());
        let rest = begin.or_else(|| line.strip_prefix(self.end.as_bytes()))?;
        let (label, len) = match self.frame {
            Frame::Label(close) => {
                let label = &rest[..memmem::find(rest, close.as_bytes())?];
                let is_printable = label.iter().all(|byte| (b' '..=b'~').contains(byte));
                is_printable.then_some((label, label.len() + close.len()))?
            }
            Frame::ModeAndName if begin.is_some() => {
                let digits = rest.iter().take_while(|byte| (b'0'..=b'7').contains(byte)).count();
                let has_mode = digits > 0 && matches!(rest.get(digits), None | Some(b' '));
                has_mode.then_some((&[][..], rest.len()))?
            }
            // Anywhere else, this END line may be pads or an underline.
            Frame::ModeAndName => {
                let is_end = within.is_some_and(|it| it.is(self)) && rest.trim_ascii().is_empty();
                is_end.then_some((&[][..], 0))?
            }
        };
        let kind = if begin.is_some() { Kind::Begin } else { Kind::End };
        Some((kind(self, label.to_vec()), line.len() - rest.len() + len))
    }
}
