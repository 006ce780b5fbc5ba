//! The free functions that [`Engine`]'s methods replaced.

#[cfg(feature = "alloc")]
use super::{DecodeError, general_purpose::STANDARD};
use super::{DecodeSliceError, EncodeSliceError, Engine};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

/// [`Engine::encode`] with [`STANDARD`].
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `encode` on an engine, such as `STANDARD`")]
pub fn encode<T: AsRef<[u8]>>(input: T) -> String {
    STANDARD.encode(input)
}

/// [`Engine::encode`] as a function.
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `encode` on the engine")]
pub fn encode_engine<E: Engine, T: AsRef<[u8]>>(input: T, engine: &E) -> String {
    engine.encode(input)
}

/// [`Engine::encode_string`] as a function.
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `encode_string` on the engine")]
pub fn encode_engine_string<E: Engine, T: AsRef<[u8]>>(
    input: T,
    output_buf: &mut String,
    engine: &E,
) {
    engine.encode_string(input, output_buf);
}

/// [`Engine::encode_slice`] as a function.
#[deprecated(since = "0.21.0", note = "call `encode_slice` on the engine")]
pub fn encode_engine_slice<E: Engine, T: AsRef<[u8]>>(
    input: T,
    output_buf: &mut [u8],
    engine: &E,
) -> Result<usize, EncodeSliceError> {
    engine.encode_slice(input, output_buf)
}

/// [`Engine::decode`] with [`STANDARD`].
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `decode` on an engine, such as `STANDARD`")]
pub fn decode<T: AsRef<[u8]>>(input: T) -> Result<Vec<u8>, DecodeError> {
    STANDARD.decode(input)
}

/// [`Engine::decode`] as a function.
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `decode` on the engine")]
pub fn decode_engine<E: Engine, T: AsRef<[u8]>>(
    input: T,
    engine: &E,
) -> Result<Vec<u8>, DecodeError> {
    engine.decode(input)
}

/// [`Engine::decode_vec`] as a function.
#[cfg(feature = "alloc")]
#[deprecated(since = "0.21.0", note = "call `decode_vec` on the engine")]
pub fn decode_engine_vec<E: Engine, T: AsRef<[u8]>>(
    input: T,
    buffer: &mut Vec<u8>,
    engine: &E,
) -> Result<(), DecodeError> {
    engine.decode_vec(input, buffer)
}

/// [`Engine::decode_slice`] as a function.
#[deprecated(since = "0.21.0", note = "call `decode_slice` on the engine")]
pub fn decode_engine_slice<E: Engine, T: AsRef<[u8]>>(
    input: T,
    output: &mut [u8],
    engine: &E,
) -> Result<usize, DecodeSliceError> {
    engine.decode_slice(input, output)
}
