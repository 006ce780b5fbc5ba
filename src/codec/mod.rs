//! An alphabet with its options: lengths, padding and errors, on top of the kernels.

mod buffer;
mod circumstances;
mod compile_time;
mod const_alphabet;
mod decode;
mod drive;
mod encode;
mod in_place;
mod joined;
mod machine;
#[cfg(feature = "alloc")]
mod numbers;
mod piece;
mod secret;
mod text;

pub use const_alphabet::ConstAlphabet;
pub(crate) use decode::Decoding;
pub(crate) use drive::Stop;
pub(crate) use encode::{Encoding, Piece};
pub(crate) use machine::Machine;
#[cfg(all(feature = "alloc", feature = "serde"))]
pub(crate) use numbers::little_endian;
#[cfg(feature = "alloc")]
pub use numbers::{Number, NumbersError};
pub use secret::ConstantTime;

use crate::alphabet::{Aliases, Alphabet};
use crate::error::{ConfigError, Problem};
use crate::kernel::Backend;
use crate::options::{BitOrder, Ignore, LineEnding, Options, Padding, TrailingBits};
use core::{fmt, hash, marker::PhantomData};

/// Encodes and decodes with one alphabet and one set of options.
///
/// `Codec<A>`, where `A` is a preset or an `alphabet!` type, has the common calls as associated
/// functions. Plain `Codec` is a value, which has them as methods, and everything else besides. To
/// name one of those methods by path, write `<Codec>::validate`.
///
/// ```
/// use any64::{Codec, Padding, UrlSafe};
///
/// assert_eq!(Codec::<UrlSafe>::encode([0xFB, 0xFF]), "-_8=");
///
/// let codec = Codec::<UrlSafe>::VALUE.with_padding(Padding::Tolerated);
/// assert_eq!(codec.encode([0xFB, 0xFF]), "-_8");
/// assert_eq!(codec.decode("-_8=")?, [0xFB, 0xFF]);
///
/// let codec: Codec = "bcrypt".parse()?;
/// assert_eq!(codec.encode("hi"), "YEi");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Codecs are equal when their alphabets, aliases and options are. A pinned backend does not count.
//
// Invariant: `encoding` and `decoding` are derived from the other fields.
pub struct Codec<A = Alphabet> {
    // The tables and options of each direction are kept apart, so that an `Encoder` or a `Decoder`
    // copies only those that it needs.
    encoding: Encoding,
    decoding: Decoding,
    alphabet: Alphabet,
    aliases: Aliases,
    /// The options as they were given. One can override another, as `wrap` does `ignore`. Those in
    /// effect are worked out anew from these, so that the builders may come in any order.
    asked: Options,
    alphabet_type: PhantomData<fn() -> A>,
}

impl Codec {
    /// A codec with the default options: padded with `=`, strict, and on one line.
    ///
    /// If `=` is one of the symbols, there is no padding until [`with_pad`](Self::with_pad) names
    /// another pad.
    #[inline]
    #[must_use]
    pub const fn new(alphabet: Alphabet) -> Self {
        let mut asked = Options::DEFAULT;
        if alphabet.contains(b'=') {
            asked.pad = None;
        }
        Self {
            encoding: Encoding::new(&alphabet, &asked.resolved()),
            decoding: Decoding::new(&alphabet, &Aliases::NONE, &asked.resolved()),
            alphabet,
            aliases: Aliases::NONE,
            asked,
            alphabet_type: PhantomData,
        }
    }

    #[inline]
    const fn with_options(&self, asked: Options) -> Self {
        Self {
            encoding: self.encoding.with_options(&self.alphabet, &asked.resolved()),
            decoding: self.decoding.with_options(&asked.resolved()),
            asked,
            ..*self
        }
    }

    /// This codec with another pad.
    ///
    /// ```
    /// use any64::{Codec, UrlSafe};
    ///
    /// // `unwrap` is not a `const fn`.
    /// static DOTTED: Codec = match Codec::<UrlSafe>::VALUE.with_pad('.') {
    ///     Ok(codec) => codec,
    ///     Err(_) => panic!("the pad is a symbol"),
    /// };
    /// assert_eq!(DOTTED.encode("hi"), "aGk.");
    /// ```
    ///
    /// # Errors
    ///
    /// If `pad` is a symbol, an alias, CR, LF or not ASCII.
    #[inline]
    pub const fn with_pad(&self, pad: char) -> Result<Self, ConfigError> {
        if !Alphabet::is_usable(pad) {
            return Err(ConfigError(Problem::UnusablePad(pad)));
        }
        if self.alphabet.contains(pad as u8) {
            let position = self.alphabet.value(pad as u8) as usize;
            return Err(ConfigError(Problem::PadIsSymbol { pad, position }));
        }
        if self.decoding.scheme().is_symbol(pad as u8) {
            return Err(ConfigError(Problem::AliasIsPad(pad)));
        }
        let pad = Some(pad as u8);
        Ok(self.with_options(Options { pad, ..self.asked }))
    }

    /// This codec reading more characters: `pairs` of an alias and the symbol that it decodes as.
    ///
    /// They replace any aliases that it had. Encoding never writes one, and decoding never skips one.
    ///
    /// ```
    /// use any64::{Codec, Standard};
    ///
    /// let codec = Codec::<Standard>::VALUE.with_aliases("-+_/")?;
    /// assert_eq!(codec.decode("-_8=")?, codec.decode("+/8=")?);
    /// assert_eq!(codec.encode([0xFB, 0xFF]), "+/8=");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an alias is a symbol, the pad, CR, LF, not ASCII or given twice, or is not followed by a
    /// symbol.
    #[inline]
    pub const fn with_aliases(&self, pairs: &str) -> Result<Self, ConfigError> {
        let aliases = match Aliases::new(pairs, &self.alphabet, self.asked.pad) {
            Ok(aliases) => aliases,
            Err(error) => return Err(error),
        };
        let mut decoding = Decoding::new(&self.alphabet, &aliases, self.options());
        decoding.kernel.pin_like(&self.decoding.kernel);
        Ok(Self { decoding, aliases, ..*self })
    }

    /// This codec pinned to `backend`, instead of the best one for the CPU.
    #[inline]
    #[must_use]
    pub const fn with_backend(&self, backend: Backend) -> Self {
        let mut pinned = Self { ..*self };
        pinned.encoding.kernel.pin(backend);
        pinned.decoding.kernel.pin(backend);
        pinned
    }

    /// The symbols.
    #[inline]
    #[must_use]
    pub const fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The pairs of [`with_aliases`](Self::with_aliases), sorted by alias.
    #[inline]
    #[must_use]
    pub const fn aliases(&self) -> &str {
        self.aliases.as_str()
    }

    /// The pad, or `None` if `=` is a symbol and no other was given.
    #[inline]
    #[must_use]
    pub const fn pad(&self) -> Option<char> {
        match self.options().pad {
            Some(pad) => Some(pad as char),
            None => None,
        }
    }

    /// The backend that this codec runs on.
    #[inline]
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.decoding.kernel.backend()
    }

    #[inline(always)]
    const fn options(&self) -> &Options {
        &self.decoding.options
    }

    #[inline(always)]
    pub(crate) const fn encoding(&self) -> &Encoding {
        &self.encoding
    }

    #[inline(always)]
    pub(crate) const fn decoding(&self) -> &Decoding {
        &self.decoding
    }
}

/// Defines each option's builder and getter.
macro_rules! accessors {
    ($($(#[$doc:meta])* $key:ident, $builder:ident: $type:ty;)+) => {
        impl Codec {$(
            $(#[$doc])*
            #[inline]
            #[must_use]
            pub const fn $builder(&self, $key: $type) -> Self {
                self.with_options(Options { $key, ..self.asked })
            }

            #[doc = concat!("The value in effect of [`", stringify!($builder), "`](Self::", stringify!($builder), ").")]
            #[inline]
            #[must_use]
            pub const fn $key(&self) -> $type {
                self.options().$key
            }
        )+}

        impl fmt::Debug for Codec {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct("Codec")
                    .field("alphabet", &self.alphabet().as_str())
                    .field("aliases", &self.aliases())
                    .field("pad", &self.pad())
                    $(.field(stringify!($key), &self.$key()))+
                    .field("backend", &self.backend().name())
                    .finish()
            }
        }
    };
}

accessors! {
    /// This codec with another bit order.
    bit_order, with_bit_order: BitOrder;
    /// This codec with another rule for pads. A codec that has no pad forbids padding regardless.
    padding, with_padding: Padding;
    /// This codec with another rule for the unused bits of the last symbol.
    trailing_bits, with_trailing_bits: TrailingBits;
    /// This codec with another set of bytes that decoding skips.
    ignore, with_ignore: Ignore;
    /// This codec, accepting or refusing more base64 after a padded group.
    concatenated, with_concatenated: bool;
    /// This codec writing lines of `wrap` characters, or one line for 0.
    ///
    /// Line endings go between lines, and none follows the last. A codec that wraps skips at least
    /// line breaks when it decodes.
    wrap, with_wrap: usize;
    /// This codec with another ending between wrapped lines.
    line_ending, with_line_ending: LineEnding;
}

impl Clone for Codec {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl From<Alphabet> for Codec {
    #[inline]
    fn from(alphabet: Alphabet) -> Self {
        Self::new(alphabet)
    }
}

impl PartialEq for Codec {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (&self.alphabet, &self.aliases, self.options())
            == (&other.alphabet, &other.aliases, other.options())
    }
}

impl Eq for Codec {}

impl hash::Hash for Codec {
    #[inline]
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        (&self.alphabet, &self.aliases, self.options()).hash(state);
    }
}
