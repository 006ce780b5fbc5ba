//! The words that the builders, the macro, config files and the command line share.

use crate::error::{ConfigError, Problem};
use core::{fmt, str::FromStr};

/// Names ignore letter case and treat `_` as `-`.
#[inline]
pub(crate) fn fold_name_byte(byte: u8) -> u8 {
    match byte {
        b'_' => b'-',
        _ => byte.to_ascii_lowercase(),
    }
}

/// Declares an option. Its first word is the default.
macro_rules! option {
    ($(#[$doc:meta])* $name:ident as $key:literal {
        $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            /// Every value, the default first.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The value's word in config files and on the command line.
            #[inline]
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl Default for $name {
            #[inline]
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = ConfigError;

            #[inline]
            fn from_str(text: &str) -> Result<Self, ConfigError> {
                let folded = || text.bytes().map(fold_name_byte);
                let found = Self::ALL.iter().find(|value| folded().eq(value.name().bytes()));
                found.copied().ok_or_else(|| {
                    ConfigError(Problem::UnknownWord {
                        what: $key,
                        given: text.into(),
                        valid: &[$($word),+],
                    })
                })
            }
        }
    };
}

option! {
    /// Which end of each byte fills a symbol first.
    BitOrder as "bit_order" {
        /// The most significant bits, as in RFC 4648.
        Msb = "msb",
        /// The least significant bits, as in crypt(3).
        Lsb = "lsb",
    }
}

option! {
    /// Whether pads fill the last group up to four characters.
    ///
    /// Padding that is begun must be complete, so `eA=` is an error, but for `Loose`.
    Padding as "padding" {
        /// Written, and demanded.
        Required = "required",
        /// Written, but may be missing.
        Preferred = "preferred",
        /// Not written, but accepted.
        Tolerated = "tolerated",
        /// Not written, and refused.
        Forbidden = "forbidden",
        /// Written, and any number of pads may end a text, none included: `eA`, `eA=`, `eA====`.
        ///
        /// If the codec accepts joined encodings, a run of pads ends a group.
        Loose = "loose",
    }
}

option! {
    /// What decoding does when the unused bits of the last symbol are not zero.
    TrailingBits as "trailing_bits" {
        /// Fail, so that a byte string has one encoding.
        Reject = "reject",
        /// Drop the bits.
        Ignore = "ignore",
    }
}

option! {
    /// Which bytes decoding skips. A symbol or the pad is never skipped.
    Ignore as "ignore" {
        /// None.
        Nothing = "nothing",
        /// CR and LF.
        LineBreaks = "line-breaks",
        /// CR, LF, space, tab and form feed.
        Whitespace = "whitespace",
        /// Everything but the symbols and the pad.
        Garbage = "garbage",
    }
}

option! {
    /// What encoding writes between lines.
    LineEnding as "line_ending" {
        /// `\n`
        Lf = "lf",
        /// `\r\n`
        Crlf = "crlf",
    }
}

impl LineEnding {
    /// The ending's bytes.
    #[inline]
    #[must_use]
    pub const fn as_bytes(self) -> &'static [u8] {
        match self {
            Self::Lf => b"\n",
            Self::Crlf => b"\r\n",
        }
    }
}

/// A codec's options as they were asked for. `Codec`'s getters give their effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Options {
    pub pad: Option<u8>,
    pub bit_order: BitOrder,
    pub padding: Padding,
    pub trailing_bits: TrailingBits,
    pub ignore: Ignore,
    pub concatenated: bool,
    pub wrap: usize,
    pub line_ending: LineEnding,
}

impl Options {
    pub const DEFAULT: Self = Self {
        pad: Some(b'='),
        bit_order: BitOrder::Msb,
        padding: Padding::Required,
        trailing_bits: TrailingBits::Reject,
        ignore: Ignore::Nothing,
        concatenated: false,
        wrap: 0,
        line_ending: LineEnding::Lf,
    };

    /// The options in effect: no pad means no padding, and wrapping implies skipping line breaks.
    #[inline]
    pub const fn resolved(mut self) -> Self {
        if self.pad.is_none() {
            self.padding = Padding::Forbidden;
        }
        if self.wrap > 0 && matches!(self.ignore, Ignore::Nothing) {
            self.ignore = Ignore::LineBreaks;
        }
        self
    }
}
