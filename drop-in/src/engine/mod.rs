//! The [`Engine`] trait, and the engines.

mod config;
mod decode;
pub mod general_purpose;
#[cfg(all(
    feature = "simd-unsafe",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))
))]
pub mod simd;

pub use config::{Config, DecodePaddingMode};
#[cfg(v0_23)]
pub use general_purpose::Scalar;
pub use general_purpose::{GeneralPurpose, GeneralPurposeConfig};
#[cfg(all(
    feature = "simd-unsafe",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))
))]
pub use simd::*;

use crate::{DecodeError, DecodeSliceError, EncodeSliceError, encoded_len};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// Encodes and decodes with one alphabet and one config.
///
/// Another crate can implement it by passing the hidden methods on to an engine from here.
pub trait Engine: Send + Sync {
    /// The type of its settings.
    type Config: Config;
    /// The type of its bound on a text's bytes.
    type DecodeEstimate: DecodeEstimate;

    /// Writes the symbols for `input` and nothing else, not even pads. Returns their number.
    #[doc(hidden)]
    fn internal_encode(&self, input: &[u8], output: &mut [u8]) -> usize;

    #[doc(hidden)]
    fn internal_decoded_len_estimate(&self, input_len: usize) -> Self::DecodeEstimate;

    /// Decodes a whole text, pads included.
    #[doc(hidden)]
    fn internal_decode(
        &self,
        input: &[u8],
        output: &mut [u8],
        decode_estimate: Self::DecodeEstimate,
    ) -> Result<DecodeMetadata, DecodeSliceError>;

    /// The engine that does exactly what this one does, if it is one of this crate's.
    ///
    /// `base64` has no such method. It lets a call skip zeroing its output and checking it for UTF-8.
    #[doc(hidden)]
    #[inline]
    fn internal_any64(&self) -> Option<&GeneralPurpose> {
        None
    }

    /// Its settings.
    fn config(&self) -> &Self::Config;

    /// Its pad.
    #[cfg(v0_23)]
    fn padding(&self) -> crate::alphabet::Symbol;

    /// Encodes `input` into a new string.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode<T: AsRef<[u8]>>(&self, input: T) -> String {
        let bytes = input.as_ref();
        let mut text = String::with_capacity(text_len(self, bytes));
        crate::text_buffer::append(self, bytes, &mut text);
        text
    }

    /// Encodes `input` onto the end of `output_buf`.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_string<T: AsRef<[u8]>>(&self, input: T, output_buf: &mut String) {
        let bytes = input.as_ref();
        output_buf.reserve(text_len(self, bytes));
        crate::text_buffer::append(self, bytes, output_buf);
    }

    /// Encodes `input` into the start of `output_buf`, and returns the text's length.
    #[inline]
    fn encode_slice<T: AsRef<[u8]>>(
        &self,
        input: T,
        output_buf: &mut [u8],
    ) -> Result<usize, EncodeSliceError> {
        let bytes = input.as_ref();
        let len = text_len(self, bytes);
        let text = output_buf.get_mut(..len).ok_or(EncodeSliceError::OutputSliceTooSmall)?;
        // A text has at most two pads, and symbols overwrite any that it does not need.
        if self.config().encode_padding()
            && let Some(end) = text.last_chunk_mut()
        {
            *end = [pad(self); 2];
        }
        self.internal_encode(bytes, text);
        Ok(len)
    }

    /// Decodes `input` into a new vector.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode<T: AsRef<[u8]>>(&self, input: T) -> Result<Vec<u8>, DecodeError> {
        let text = input.as_ref();
        if let Some(engine) = self.internal_any64()
            && let Some(bytes) = engine.try_decode(text)
        {
            return Ok(bytes);
        }
        let mut bytes = Vec::new();
        decode_into_zeros(self, text, &mut bytes).map(|()| bytes)
    }

    /// Decodes `input` onto the end of `buffer`. After an error, that holds what it held before.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_vec<T: AsRef<[u8]>>(
        &self,
        input: T,
        buffer: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        let text = input.as_ref();
        if let Some(engine) = self.internal_any64()
            && let Some(symbols) = engine.without_pads(text)
            && engine.codec().decode_append(symbols, buffer).is_ok()
        {
            return Ok(());
        }
        decode_into_zeros(self, text, buffer)
    }

    /// Decodes `input` into the start of `output`, and returns how many bytes that was.
    ///
    /// An output of exactly the right size is enough, and nothing past that is touched.
    #[inline]
    fn decode_slice<T: AsRef<[u8]>>(
        &self,
        input: T,
        output: &mut [u8],
    ) -> Result<usize, DecodeSliceError> {
        decode_text(self, input.as_ref(), output).map(|decoded| decoded.len)
    }

    /// Like [`decode_slice`](Self::decode_slice), for an output that is known to be large enough.
    ///
    /// # Panics
    ///
    /// If it is not.
    #[inline]
    fn decode_slice_unchecked<T: AsRef<[u8]>>(
        &self,
        input: T,
        output: &mut [u8],
    ) -> Result<usize, DecodeError> {
        let decoded = decode_text(self, input.as_ref(), output);
        decoded.map(|decoded| decoded.len).map_err(DecodeSliceError::expect_fault)
    }
}

/// A bound on the bytes in a text, from its length alone.
pub trait DecodeEstimate {
    /// Room that is enough, and at most three bytes for each group begun.
    fn decoded_len_estimate(&self) -> usize;
}

/// What an engine found in a text that it decoded.
#[derive(Debug, PartialEq, Eq)]
pub struct DecodeMetadata {
    pub(crate) len: usize,
    /// The offset of the first pad.
    pub(crate) first_pad: Option<usize>,
}

/// The pad, which is ASCII.
#[inline]
#[cfg(v0_23)]
pub(crate) fn pad(engine: &(impl Engine + ?Sized)) -> u8 {
    engine.padding().as_u8()
}

#[inline]
#[cfg(not(v0_23))]
pub(crate) fn pad(_: &(impl Engine + ?Sized)) -> u8 {
    b'='
}

#[inline]
fn text_len(engine: &(impl Engine + ?Sized), bytes: &[u8]) -> usize {
    encoded_len(bytes.len(), engine.config().encode_padding()).expect("the text is too long")
}

#[inline]
pub(crate) fn decode_text(
    engine: &(impl Engine + ?Sized),
    text: &[u8],
    output: &mut [u8],
) -> Result<DecodeMetadata, DecodeSliceError> {
    engine.internal_decode(text, output, engine.internal_decoded_len_estimate(text.len()))
}

/// `decode_vec` for a text that any64 refused, or for another crate's engine.
#[cfg(feature = "alloc")]
#[inline(never)]
fn decode_into_zeros(
    engine: &(impl Engine + ?Sized),
    text: &[u8],
    bytes: &mut Vec<u8>,
) -> Result<(), DecodeError> {
    let (start, estimate) = (bytes.len(), engine.internal_decoded_len_estimate(text.len()));
    bytes.resize(start + estimate.decoded_len_estimate(), 0);
    let decoded = engine.internal_decode(text, &mut bytes[start..], estimate);
    bytes.truncate(start + decoded.as_ref().map_or(0, |decoded| decoded.len));
    decoded.map(drop).map_err(DecodeSliceError::expect_fault)
}
