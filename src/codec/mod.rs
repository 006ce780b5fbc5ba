//! An alphabet with its options: lengths, padding and errors, on top of the kernels.

mod buffer;
mod constant;
mod decode;
mod encode;
mod in_place;
mod machine;
mod typed;

pub(crate) use encode::Piece;
pub(crate) use machine::{Machine, Stop};
pub use typed::ConstAlphabet;

use crate::alphabet::{Alphabet, SparseSet};
use crate::error::{ConfigError, Problem};
use crate::kernel::{Backend, Scheme};
use crate::options::{BitOrder, Ignore, LineEnding, Options, Padding, TrailingBits};
use core::{fmt, hash, marker::PhantomData};

/// Encodes and decodes with one alphabet and one set of options.
///
/// `Codec<A>`, where `A` is a preset or an `alphabet!` type, has associated functions. Plain
/// `Codec` is a value, with the same four names as methods and everything else besides.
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
/// Codecs are equal when their alphabets and options are. A pinned backend does not count.
//
// Invariant: `scheme`, `options` and `end_rules` are what `assemble` derives from `asked`.
pub struct Codec<A = Alphabet> {
    scheme: Scheme,
    /// The options as given, so that the builders may come in any order.
    asked: Options,
    options: Options,
    end_rules: decode::EndRules,
    backend: Option<Backend>,
    alphabet_type: PhantomData<fn() -> A>,
}

impl Codec {
    /// A codec with the default options: padded with `=`, strict, and on one line.
    ///
    /// If `=` is one of the symbols, there is no padding until [`with_pad`](Self::with_pad) names
    /// another pad.
    #[must_use]
    pub const fn new(alphabet: Alphabet) -> Self {
        let mut options = Options::DEFAULT;
        if alphabet.contains(b'=') {
            options.pad = None;
        }
        Self::assemble(&alphabet, options, None)
    }

    const fn assemble(alphabet: &Alphabet, asked: Options, backend: Option<Backend>) -> Self {
        let options = asked.resolved();
        let ignored = match (options.ignore, options.pad) {
            (Ignore::Nothing, _) => SparseSet::of(&[], None, alphabet),
            (Ignore::LineBreaks, pad) => SparseSet::of(b"\r\n", pad, alphabet),
            (Ignore::Whitespace, pad) => SparseSet::of(b"\r\n \t\x0C", pad, alphabet),
            (Ignore::Garbage, pad) => SparseSet::of(pad.as_slice(), None, alphabet).inverted(),
        };
        Self {
            scheme: Scheme {
                alphabet: *alphabet,
                ignored,
                bit_order: options.bit_order,
                // Without a pad, any byte that cannot be a symbol will do.
                pad: match options.pad {
                    Some(pad) => pad,
                    None => b'\n',
                },
            },
            asked,
            options,
            end_rules: decode::EndRules::new(&options),
            backend,
            alphabet_type: PhantomData,
        }
    }

    const fn with_options(&self, asked: Options) -> Self {
        Self::assemble(&self.scheme.alphabet, asked, self.backend)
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
    /// If `pad` is a symbol, CR, LF or not ASCII.
    pub const fn with_pad(&self, pad: char) -> Result<Self, ConfigError> {
        if !Alphabet::is_usable(pad) {
            return Err(ConfigError(Problem::UnusablePad(pad)));
        }
        if self.scheme.alphabet.contains(pad as u8) {
            let position = self.scheme.alphabet.value(pad as u8) as usize;
            return Err(ConfigError(Problem::PadIsSymbol { pad, position }));
        }
        let pad = Some(pad as u8);
        Ok(self.with_options(Options { pad, ..self.asked }))
    }

    /// This codec pinned to `backend`, instead of the best one for the CPU.
    #[must_use]
    pub const fn with_backend(&self, backend: Backend) -> Self {
        let backend = Some(backend);
        Self { backend, ..*self }
    }

    /// The symbols.
    #[must_use]
    pub const fn alphabet(&self) -> &Alphabet {
        &self.scheme.alphabet
    }

    /// The pad, or `None` if `=` is a symbol and no other was given.
    #[must_use]
    pub const fn pad(&self) -> Option<char> {
        match self.options.pad {
            Some(pad) => Some(pad as char),
            None => None,
        }
    }

    /// The backend that this codec runs on.
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::detect)
    }

    #[inline(always)]
    fn kernel(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::automatic)
    }
}

/// Defines each option's builder and getter.
macro_rules! accessors {
    ($($(#[$doc:meta])* $key:ident, $builder:ident: $type:ty;)+) => {
        impl Codec {$(
            $(#[$doc])*
            #[must_use]
            pub const fn $builder(&self, $key: $type) -> Self {
                self.with_options(Options { $key, ..self.asked })
            }

            #[doc = concat!("The value in effect of [`", stringify!($builder), "`](Self::", stringify!($builder), ").")]
            #[must_use]
            pub const fn $key(&self) -> $type {
                self.options.$key
            }
        )+}

        impl fmt::Debug for Codec {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct("Codec")
                    .field("alphabet", &self.alphabet().as_str())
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
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl From<Alphabet> for Codec {
    fn from(alphabet: Alphabet) -> Self {
        Self::new(alphabet)
    }
}

impl PartialEq for Codec {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet() == other.alphabet() && self.options == other.options
    }
}

impl Eq for Codec {}

impl hash::Hash for Codec {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        (self.alphabet(), self.options).hash(state);
    }
}
