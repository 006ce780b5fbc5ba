//! Arrays of numbers, whose bytes have the same order in the text on every CPU.

use super::Codec;
use crate::error::DecodeError;
use crate::raw::{Plain, append, bytes_of};
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;
#[cfg(feature = "serde")]
use serde::{Deserialize, Deserializer};

/// The types that [`Codec::encode_numbers`] takes: `f32`, `f64`, and the integers of 8 to 64 bits.
///
/// The feature `half` adds that crate's `f16` and `bf16`.
pub trait Number: Copy + Sealed {}

/// Keeps other crates from implementing `Number`.
pub trait Sealed: Plain {
    /// Turns the bytes of little-endian numbers into those of big-endian ones, or back.
    fn swap_byte_order(bytes: &mut [u8]);

    /// Reads one element of a plain array, such as `[1.5]`.
    #[cfg(feature = "serde")]
    fn read_element<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

/// `$bits` is the integer as wide as `$type`. Swapping that compiles to vector code.
macro_rules! numbers {
    ($($type:ty: $bits:ty),+; $read_element:expr) => {$(
        impl Number for $type {}

        impl Sealed for $type {
            #[inline]
            fn swap_byte_order(bytes: &mut [u8]) {
                for number in bytes.as_chunks_mut().0 {
                    *number = <$bits>::from_le_bytes(*number).to_be_bytes();
                }
            }

            #[cfg(feature = "serde")]
            #[inline]
            fn read_element<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $read_element(deserializer)
            }
        }
    )+};
}

numbers! {
    f32: u32, f64: u64, i8: u8, i16: u16, i32: u32, i64: u64, u8: u8, u16: u16, u32: u32, u64: u64;
    Deserialize::deserialize
}

// Their own `Deserialize` takes an integer for the bits, so it would read `[1]` as 0.00000006.
#[cfg(feature = "half")]
numbers! {
    half::f16: u16, half::bf16: u16;
    |deserializer| {
        let wide = f64::deserialize(deserializer)?;
        let narrow = Self::from_f64(wide);
        if wide.is_finite() && narrow.is_infinite() {
            let name = core::any::type_name::<Self>();
            return Err(serde::de::Error::custom(format_args!("{wide:?} does not fit in {name}")));
        }
        Ok(narrow)
    }
}

impl Codec {
    /// Encodes the little-endian bytes of `numbers` into a new string.
    ///
    /// ```
    /// let codec = any64::Codec::<any64::Standard>::VALUE;
    /// assert_eq!(codec.encode_numbers(&[1.5f32]), "AADAPw==");
    /// ```
    ///
    /// # Panics
    ///
    /// Like any `String`, if the text would be longer than `isize::MAX`.
    #[inline]
    #[must_use]
    pub fn encode_numbers<T: Number>(&self, numbers: &[T]) -> String {
        self.encode(little_endian(numbers))
    }

    /// Decodes a text that holds little-endian numbers, straight into a new vector of them.
    ///
    /// Every bit is kept, such as the sign of a zero and the payload of a NaN.
    ///
    /// ```
    /// let codec = any64::Codec::<any64::Standard>::VALUE;
    /// assert_eq!(codec.decode_numbers::<f32>("AADAPw==")?, [1.5]);
    /// # Ok::<(), any64::NumbersError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At the first fault in `text`, or else if its bytes are no whole number of `T`.
    #[inline]
    pub fn decode_numbers<T: Number>(
        &self,
        text: impl AsRef<[u8]>,
    ) -> Result<Vec<T>, NumbersError> {
        self.decode_numbers_in_order(text.as_ref(), false)
    }

    /// As `decode_numbers`, for a text in either byte order.
    #[inline]
    pub(crate) fn decode_numbers_in_order<T: Number>(
        &self,
        text: &[u8],
        is_big_endian: bool,
    ) -> Result<Vec<T>, NumbersError> {
        let size = size_of::<T>();
        let mut numbers = Vec::with_capacity(self.max_decoded_len(text.len()).div_ceil(size));
        append(&mut numbers, |out| {
            self.decode_fresh(text, out)?;
            if !out.len().is_multiple_of(size) {
                return Err(NumbersError::Length { len: out.len(), size });
            }
            if is_big_endian != cfg!(target_endian = "big") {
                T::swap_byte_order(out.written());
            }
            Ok(())
        })?;
        Ok(numbers)
    }
}

/// The little-endian bytes of `numbers`. Only a big-endian CPU makes a copy.
#[inline]
pub(crate) fn little_endian<T: Number>(numbers: &[T]) -> Cow<'_, [u8]> {
    let mut bytes = Cow::Borrowed(bytes_of(numbers));
    if cfg!(target_endian = "big") {
        T::swap_byte_order(bytes.to_mut());
    }
    bytes
}

/// Why [`Codec::decode_numbers`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumbersError {
    /// A fault in the base64.
    Data(DecodeError),
    /// Valid base64, whose bytes are no whole number of elements.
    #[non_exhaustive]
    Length {
        /// How many bytes the text holds.
        len: usize,
        /// How many bytes each number has.
        size: usize,
    },
}

impl From<DecodeError> for NumbersError {
    #[inline]
    fn from(error: DecodeError) -> Self {
        Self::Data(error)
    }
}

impl fmt::Display for NumbersError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Data(error) => write!(f, "bad base64: {error}"),
            Self::Length { len, size } => write!(
                f,
                "the base64 holds data of length {len}, but each number takes {size} bytes: it is \
                 cut short, or holds another type"
            ),
        }
    }
}

impl core::error::Error for NumbersError {}
