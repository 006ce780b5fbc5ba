//! The codecs that have names.

use crate::alphabet::Alphabet;
use crate::codec::{Codec, ConstAlphabet};
use crate::error::{ConfigError, Problem};
use crate::options::{BitOrder, Ignore, LineEnding, Padding, TrailingBits, fold_name_byte};
use core::str::FromStr;

// build.rs writes `NAMES`, `CODECS` in the same order, and with the feature `phf` the map `BY_NAME`.
include!(concat!(env!("OUT_DIR"), "/presets.rs"));

#[inline]
const fn with_symbols(symbols: &str) -> Codec {
    match Alphabet::new(symbols) {
        Ok(alphabet) => Codec::new(alphabet),
        Err(_) => panic!("a preset's symbols are not an alphabet"),
    }
}

macro_rules! presets {
    ($($(#[$doc:meta])* $name:ident = $codec:expr;)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name;

        impl ConstAlphabet for $name {
            const CODEC: &'static Codec = &$codec;
        }
    )+};
}

presets! {
    /// `standard`: RFC 4648's `A-Za-z0-9+/`, padded.
    Standard = with_symbols("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

    /// `standard-no-pad`: [`Standard`] with padding forbidden.
    StandardNoPad = Standard::CODEC.with_padding(Padding::Forbidden);

    /// `url-safe`, or `base64url`: RFC 4648's `A-Za-z0-9-_`, padded.
    UrlSafe = with_symbols("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");

    /// `url-safe-no-pad`: [`UrlSafe`] with padding forbidden, as in JSON Web Tokens.
    UrlSafeNoPad = UrlSafe::CODEC.with_padding(Padding::Forbidden);

    /// `mime`: writes lines of 76 with CRLF, and reads like [`Forgiving`], joined encodings too.
    Mime = Forgiving::CODEC.with_wrap(76).with_line_ending(LineEnding::Crlf).with_concatenated(true);

    /// `pem`: writes lines of 64, and skips whitespace. It is for the text between the armour lines.
    Pem = Standard::CODEC.with_wrap(64).with_ignore(Ignore::Whitespace);

    /// `forgiving`: WHATWG's forgiving-base64, as in JavaScript's `atob`.
    ///
    /// It skips whitespace, and accepts missing padding and unused bits that are set.
    Forgiving = Standard::CODEC
        .with_ignore(Ignore::Whitespace)
        .with_padding(Padding::Preferred)
        .with_trailing_bits(TrailingBits::Ignore);

    /// `bcrypt`: `./A-Za-z0-9`, unpadded.
    Bcrypt = with_symbols("./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789")
        .with_padding(Padding::Forbidden);

    /// `crypt`: crypt(3)'s `./0-9A-Za-z`, unpadded, least significant bits first.
    Crypt = with_symbols("./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")
        .with_padding(Padding::Forbidden)
        .with_bit_order(BitOrder::Lsb);

    /// `imap`: the `A-Za-z0-9+,` of IMAP mailbox names, unpadded.
    Imap = with_symbols("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+,")
        .with_padding(Padding::Forbidden);

    /// `binhex`: the symbols of BinHex 4.0, unpadded.
    BinHex = with_symbols("!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr")
        .with_padding(Padding::Forbidden);

    /// `either`: writes as [`Standard`] does, and reads [`UrlSafe`] too, with or without padding.
    ///
    /// Protobuf's JSON mapping asks for this. One text may mix the two alphabets.
    Either = match Standard::CODEC.with_padding(Padding::Preferred).with_aliases("-+_/") {
        Ok(codec) => codec,
        Err(_) => panic!("the URL-safe symbols are not aliases of the standard ones"),
    };
}

impl Codec {
    /// Every preset, with its name.
    #[inline]
    pub fn presets() -> impl Iterator<Item = (&'static str, &'static Self)> + Clone {
        NAMES.iter().copied().zip(CODECS)
    }
}

#[inline]
fn by_name(name: &str) -> Option<&'static Codec> {
    let mut folded = [0; 32];
    let folded = folded.get_mut(..name.len())?;
    for (slot, byte) in folded.iter_mut().zip(name.bytes()) {
        *slot = fold_name_byte(byte);
    }
    let folded = match str::from_utf8(folded).ok()? {
        // The name that RFC 4648 and `basenc` use.
        "base64url" => "url-safe",
        name => name,
    };
    #[cfg(feature = "phf")]
    let index = *BY_NAME.get(folded)?;
    #[cfg(not(feature = "phf"))]
    let index = NAMES.iter().position(|&name| name == folded)?;
    Some(CODECS[index])
}

/// Reads a preset's name, or 64 symbols. Names ignore letter case and treat `_` as `-`.
impl FromStr for Codec {
    type Err = ConfigError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, ConfigError> {
        if let Some(preset) = by_name(text) {
            return Ok(preset.clone());
        }
        match text.chars().count() {
            64 => Alphabet::new(text).map(Self::new),
            length => Err(ConfigError(Problem::UnknownPreset {
                given: text.into(),
                length,
                valid: NAMES,
            })),
        }
    }
}

/// The [`Standard`] preset.
impl Default for Codec {
    #[inline]
    fn default() -> Self {
        Standard::CODEC.clone()
    }
}
