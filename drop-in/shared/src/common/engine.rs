//! The [`Engine`] trait.

use super::{Config, DecodeError, DecodeSliceError, EncodeSliceError, GeneralPurpose};
use super::{encoded_len, pad};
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

    since_0_23! {
        /// Its pad.
        fn padding(&self) -> super::super::Symbol;
    }

    /// Encodes `input` into a new string.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode<T: AsRef<[u8]>>(&self, input: T) -> String {
        let bytes = input.as_ref();
        match self.internal_any64() {
            Some(own) => own.codec().encode(bytes),
            None => foreign_text(self, bytes),
        }
    }

    /// Encodes `input` onto the end of `output_buf`.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_string<T: AsRef<[u8]>>(&self, input: T, output_buf: &mut String) {
        let bytes = input.as_ref();
        match self.internal_any64() {
            Some(own) => own.codec().encode_append(bytes, output_buf),
            None => output_buf.push_str(&foreign_text(self, bytes)),
        }
    }

    /// Encodes `input` into the start of `output_buf`, and returns the text's length.
    #[inline]
    fn encode_slice<T: AsRef<[u8]>>(
        &self,
        input: T,
        output_buf: &mut [u8],
    ) -> Result<usize, EncodeSliceError> {
        let bytes = input.as_ref();
        let len = match self.internal_any64() {
            Some(own) => own.codec().encode_slice(bytes, output_buf).ok(),
            None => encode_and_pad(self, bytes, output_buf),
        };
        len.ok_or(EncodeSliceError::OutputSliceTooSmall)
    }

    /// Decodes `input` into a new vector.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode<T: AsRef<[u8]>>(&self, input: T) -> Result<Vec<u8>, DecodeError> {
        let text = input.as_ref();
        if let Some(engine) = self.internal_any64()
            && engine.allows_padding(text)
            && let Ok(bytes) = engine.codec().decode(text)
        {
            return Ok(bytes);
        }
        let mut bytes = Vec::new();
        decode_into_zeros(self, text, &mut bytes).map(|()| bytes)
    }

    /// Decodes `input` onto the end of `buffer`. After an error, that has grown by the estimate.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_vec<T: AsRef<[u8]>>(
        &self,
        input: T,
        buffer: &mut Vec<u8>,
    ) -> Result<(), DecodeError> {
        let text = input.as_ref();
        if let Some(engine) = self.internal_any64()
            && engine.allows_padding(text)
            && engine.codec().decode_append(text, buffer).is_ok()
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
        decode_text(self, input.as_ref(), output).map(|decoded| decoded.decoded_len)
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
        decoded.map(|decoded| decoded.decoded_len).map_err(DecodeSliceError::expect_fault)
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
    pub(super) decoded_len: usize,
    /// The offset of the first pad.
    pub(super) padding_offset: Option<usize>,
}

#[inline]
fn text_len(engine: &(impl Engine + ?Sized), bytes: &[u8]) -> usize {
    encoded_len(bytes.len(), engine.config().encode_padding()).expect("the text is too long")
}

/// `encode_slice` through `internal_encode`, which is all that another crate's engine has.
#[inline]
pub(super) fn encode_and_pad(
    engine: &(impl Engine + ?Sized),
    bytes: &[u8],
    output: &mut [u8],
) -> Option<usize> {
    let text = output.get_mut(..text_len(engine, bytes))?;
    let symbols = engine.internal_encode(bytes, text);
    text[symbols..].fill(pad(engine));
    Some(text.len())
}

/// `encode` for another crate's engine.
#[cfg(feature = "alloc")]
fn foreign_text(engine: &(impl Engine + ?Sized), bytes: &[u8]) -> String {
    let mut text = alloc::vec![0; text_len(engine, bytes)];
    encode_and_pad(engine, bytes, &mut text).expect("the text fits");
    String::from_utf8(text).expect("symbols are ASCII")
}

#[inline]
pub(super) fn decode_text(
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
    let decoded = match engine.internal_any64() {
        Some(own) => own.decode_refused(text, &mut bytes[start..]),
        None => engine.internal_decode(text, &mut bytes[start..], estimate),
    };
    bytes.truncate(start + decoded.map_err(DecodeSliceError::expect_fault)?.decoded_len);
    Ok(())
}
