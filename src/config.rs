//! A codec's description, with keys that may be missing.

use crate::codec::Codec;
use crate::error::{ConfigError, Excerpt};
use crate::options::{BitOrder, Ignore, LineEnding, Padding, TrailingBits};
use core::fmt;

/// The keys of a config file, before they become a [`Codec`].
///
/// Most programs deserialise a `Codec` directly. Use this to layer settings, such as flags over a
/// file, or to tell a key that was given from one that was not.
///
/// ```
/// let mut config = any64::Config::default();
/// config.alphabet = Some("url-safe".parse()?);
/// config.pad = Some('.');
/// config.aliases = Some("+-/_".into());
/// assert_eq!(config.build()?.encode("hi"), "aGk.");
/// # Ok::<(), any64::ConfigError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The preset or the symbols that the other keys modify. It is `standard` if missing.
    pub alphabet: Option<Codec>,
    /// See [`Codec::with_pad`].
    pub pad: Option<char>,
    /// See [`BitOrder`].
    pub bit_order: Option<BitOrder>,
    /// See [`Padding`].
    pub padding: Option<Padding>,
    /// See [`TrailingBits`].
    pub trailing_bits: Option<TrailingBits>,
    /// See [`Ignore`].
    pub ignore: Option<Ignore>,
    /// See [`Codec::with_concatenated`].
    pub concatenated: Option<bool>,
    /// See [`Codec::with_wrap`].
    pub wrap: Option<usize>,
    /// See [`LineEnding`].
    pub line_ending: Option<LineEnding>,
    /// See [`Codec::with_aliases`]. They replace those of `alphabet`.
    pub aliases: Option<AliasPairs>,
}

impl Config {
    /// The codec that these keys describe.
    ///
    /// # Errors
    ///
    /// If the pad is a symbol, CR, LF or not ASCII, or if [`Codec::with_aliases`] refuses the aliases.
    #[inline]
    pub fn build(&self) -> Result<Codec, ConfigError> {
        let mut codec = self.alphabet.clone().unwrap_or_default();
        if self.aliases.is_some() {
            // The new pad may be an old alias, and a new alias may be the old pad.
            codec = codec.with_aliases("")?;
        }
        if let Some(pad) = self.pad {
            codec = codec.with_pad(pad)?;
        }
        if let Some(aliases) = &self.aliases {
            codec = codec.with_aliases(aliases.as_str())?;
        }
        apply(&mut codec, self.bit_order, Codec::with_bit_order);
        apply(&mut codec, self.padding, Codec::with_padding);
        apply(&mut codec, self.trailing_bits, Codec::with_trailing_bits);
        apply(&mut codec, self.ignore, Codec::with_ignore);
        apply(&mut codec, self.concatenated, Codec::with_concatenated);
        apply(&mut codec, self.wrap, Codec::with_wrap);
        apply(&mut codec, self.line_ending, Codec::with_line_ending);
        Ok(codec)
    }
}

/// Applies `builder` to `codec`, if `value` was given.
///
/// A codec is large, and an unoptimised build gives each one that is moved a stack slot of its own.
/// Going through this function reuses one slot for all the options.
fn apply<T>(codec: &mut Codec, value: Option<T>, builder: fn(&Codec, T) -> Codec) {
    if let Some(value) = value {
        *codec = builder(codec, value);
    }
}

/// The text of a [`Config`]'s `aliases`, held without allocating. [`Config::build`] checks it.
#[derive(Clone, PartialEq, Eq)]
pub struct AliasPairs(Excerpt<ALIAS_ROOM>);

/// How many bytes of the text are kept. ASCII has only 62 characters that can be aliases, so a text
/// with a 63rd pair is invalid by then, and the rest is not needed to report that.
const ALIAS_ROOM: usize = 2 * 63 + size_of::<char>();

impl AliasPairs {
    /// The pairs. A text that is too long to be valid is cut short, after its first fault.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

impl From<&str> for AliasPairs {
    #[inline]
    fn from(pairs: &str) -> Self {
        Self(pairs.into())
    }
}

impl fmt::Debug for AliasPairs {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AliasPairs({})", self.0)
    }
}
