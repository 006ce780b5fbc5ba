//! The exported macros. `alphabet!` hands `$crate` to the procedural macro that does its work, so
//! that it works in a dependent that renames this crate.

/// Checks an alphabet at compile time, and makes a value or a type of it.
///
/// As a value it is an [`Alphabet`](crate::Alphabet):
///
/// ```
/// use any64::{Alphabet, Codec, alphabet};
///
/// const MINE: Alphabet = alphabet!("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_");
/// static CODEC: Codec = Codec::new(MINE);
/// assert_eq!(CODEC.encode("hi"), "q6A=");
/// ```
///
/// As a type it is a [`ConstAlphabet`](crate::ConstAlphabet), and takes attributes and options. It
/// derives only what its attributes say. That trait's page shows how to give a preset other options.
///
/// ```
/// use any64::{Codec, alphabet};
///
/// alphabet! {
///     /// Sorts as its bytes do.
///     pub struct Sortable = "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz",
///     padding = forbidden,
/// }
/// assert_eq!(Codec::<Sortable>::encode("hi"), "P5Z");
/// ```
///
/// | Key | Values, the default first |
/// |---|---|
/// | `pad` | `'='`, or another character |
/// | `bit_order` | `msb`, `lsb` |
/// | `padding` | `required`, `preferred`, `tolerated`, `forbidden`, `loose` |
/// | `trailing_bits` | `reject`, `ignore` |
/// | `ignore` | `nothing`, `line_breaks`, `whitespace`, `garbage` |
/// | `concatenated` | `false`, `true` |
/// | `wrap` | `0`, or a width |
/// | `line_ending` | `lf`, `crlf` |
/// | `aliases` | `""`, or pairs of a character and the symbol that it decodes as, such as `"-+_/"` |
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! alphabet {
    ($($input:tt)*) => {
        $crate::__alphabet! { [$crate] $($input)* }
    };
}

/// Decodes a constant string to `[u8; N]` at compile time. Bad text is a compile error.
///
/// The codec is [`Standard`](crate::Standard), or a constant given first. Files mostly end in a line
/// break, so give `include_str!` a codec that skips those, such as [`Pem`](crate::Pem). The
/// compiler interprets the decoder, and takes about a second for every 10 KB of text.
///
/// ```
/// use any64::{Codec, Pem, decode_literal};
///
/// const GREETING: [u8; 2] = decode_literal!("aGk=");
/// const PETS: &[u8] = &decode_literal!(Codec::<Pem>::VALUE, "Y2F0\nZG9n\n");
/// assert_eq!((&GREETING, PETS), (b"hi", &b"catdog"[..]));
/// ```
///
/// The error gives the fault, its offset and the [hint](crate::DecodeError::hint).
///
/// ```compile_fail,E0080
/// const GREETING: &[u8] = &any64::decode_literal!("aGk");
/// ```
#[macro_export]
macro_rules! decode_literal {
    ($text:expr $(,)?) => {
        $crate::decode_literal!($crate::Codec::<$crate::Standard>::VALUE, $text)
    };
    ($codec:expr, $text:expr $(,)?) => {{
        // Items in a macro are not hygienic, so these have names that no caller's constant will.
        #[allow(long_running_const_eval)]
        const __ANY64_LEN: usize = $crate::Codec::__decode_literal(&$codec, $text, &mut []);
        #[allow(long_running_const_eval)]
        const __ANY64_BYTES: [u8; __ANY64_LEN] = {
            let mut bytes = [0; __ANY64_LEN];
            $crate::Codec::__decode_literal(&$codec, $text, &mut bytes);
            bytes
        };
        __ANY64_BYTES
    }};
}
