//! Codecs whose alphabet lives in a type.

use super::Codec;

/// A type that stands for a codec. The presets implement it, and so does each `alphabet!` type.
///
/// Implement it by hand to name a preset with other options:
///
/// ```
/// use any64::{Codec, ConstAlphabet, Padding, UrlSafe};
///
/// struct Lenient;
///
/// impl ConstAlphabet for Lenient {
///     const CODEC: &'static Codec = &UrlSafe::CODEC.with_padding(Padding::Tolerated);
/// }
///
/// assert_eq!(Codec::<Lenient>::encode("hi"), "aGk");
/// ```
pub trait ConstAlphabet {
    /// The codec that this type stands for.
    const CODEC: &'static Codec;
}

impl<A: ConstAlphabet> Codec<A> {
    /// This codec as a value, for options, streams and everything else.
    pub const VALUE: &'static Codec = A::CODEC;
}
