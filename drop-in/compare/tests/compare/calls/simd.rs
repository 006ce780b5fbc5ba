//! Every call of `base64-simd`.

use super::base64_simd::{self, *};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub const VARIANTS: [&Base64; 4] = [&STANDARD, &URL_SAFE, &STANDARD_NO_PAD, &URL_SAFE_NO_PAD];

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Bytes(Vec<u8>),
    Number(usize),
    Error(String),
    Panic,
}

pub type Record = Vec<(&'static str, Outcome)>;

/// Fills an output, to show which bytes a call left alone.
const UNTOUCHED: u8 = 0xA5;

fn outcome(call: impl FnOnce() -> Result<Outcome, Error>) -> Outcome {
    let described = |error: Error| {
        let error: &(dyn std::error::Error + Send + Sync) = &error;
        Outcome::Error(format!("{error} {error:?} {error:>14} {:?}", error.source()))
    };
    catch_unwind(AssertUnwindSafe(call)).map_or(Outcome::Panic, |it| it.unwrap_or_else(described))
}

fn bytes<T: AsRef<[u8]>>(call: impl FnOnce() -> Result<T, Error>) -> Outcome {
    outcome(|| call().map(|bytes| Outcome::Bytes(bytes.as_ref().into())))
}

/// What `call` returns for a copy of `output`, and then all of that copy.
fn within(output: &[u8], call: impl FnOnce(&mut [u8]) -> Result<&mut [u8], Error>) -> Outcome {
    let mut output = output.to_vec();
    bytes(|| Ok([call(&mut output)?.to_vec(), output].concat()))
}

/// A container as another crate would write it.
struct Own(Vec<u8>);

impl FromBase64Encode for Own {
    fn from_base64_encode(base64: &Base64, data: &[u8]) -> Self {
        Self(Vec::from_base64_encode(base64, data))
    }
}

impl FromBase64Decode for Own {
    fn from_base64_decode(base64: &Base64, data: &[u8]) -> Result<Self, Error> {
        Vec::from_base64_decode(base64, data).map(Self)
    }
}

impl AppendBase64Encode for Own {
    fn append_base64_encode(base64: &Base64, src: &[u8], dst: &mut Self) {
        Vec::append_base64_encode(base64, src, &mut dst.0);
    }
}

impl AppendBase64Decode for Own {
    fn append_base64_decode(base64: &Base64, src: &[u8], dst: &mut Self) -> Result<(), Error> {
        Vec::append_base64_decode(base64, src, &mut dst.0)
    }
}

pub fn encode(variant: usize, src: &[u8], room: usize) -> Record {
    let (base64, mut uninit) = (VARIANTS[variant], vec![MaybeUninit::uninit(); room]);
    let (mut string, mut own) = (String::from("é"), Own(vec![0xFF]));
    base64.encode_append(src, &mut string);
    base64.encode_append(src, &mut own);
    vec![
        ("encode", within(&vec![UNTOUCHED; room], |dst| Ok(base64.encode(src, dst.as_out())))),
        ("as_str", bytes(|| Ok(base64.encode_as_str(src, Out::from_uninit_slice(&mut uninit))))),
        ("to_string", bytes(|| Ok(base64.encode_to_string(src)))),
        ("capacity", Outcome::Number(base64.encode_to_string(src).capacity())),
        ("boxed str", bytes(|| Ok(base64.encode_type::<Box<str>>(src).into_string()))),
        ("boxed", bytes(|| Ok(base64.encode_type::<Box<[u8]>>(src)))),
        ("own", Outcome::Bytes(base64.encode_type::<Own>(src).0)),
        ("appended string", Outcome::Bytes(string.into())),
        ("appended", Outcome::Bytes(own.0)),
    ]
}

pub fn decode(variant: usize, text: &[u8], room: usize) -> Record {
    let (base64, mut own) = (VARIANTS[variant], Own(vec![7]));
    let capacity = |bytes: Vec<u8>| Outcome::Number(bytes.capacity());
    vec![
        ("decode", within(&vec![UNTOUCHED; room], |dst| base64.decode(text, dst.as_out()))),
        ("length", outcome(|| base64.decoded_length(text).map(Outcome::Number))),
        ("check", bytes(|| base64.check(text).map(|()| []))),
        ("inplace", within(text, |data| base64.decode_inplace(data))),
        ("to_vec", bytes(|| base64.decode_to_vec(text))),
        ("capacity", outcome(|| base64.decode_to_vec(text).map(capacity))),
        ("boxed", bytes(|| base64.decode_type::<Box<[u8]>>(text))),
        ("own", bytes(|| Ok(base64.decode_type::<Own>(text)?.0))),
        ("append", bytes(|| base64.decode_append(text, &mut own).map(|()| []))),
        ("appended", Outcome::Bytes(own.0)),
    ]
}

/// The real crate uses the rest of an output as scratch space, so that is left open.
pub fn forgiving(text: &[u8], room: usize) -> Record {
    let (mut output, mut data) = (vec![UNTOUCHED; room], text.to_vec());
    vec![
        ("decode", bytes(|| forgiving_decode(text, output[..].as_out()))),
        ("inplace", bytes(|| forgiving_decode_inplace(&mut data))),
        ("to_vec", bytes(|| base64_simd::forgiving_decode_to_vec(text))),
    ]
}

pub fn lengths(variant: usize, len: usize) -> Record {
    const AT_COMPILE_TIME: [usize; 3] = [
        URL_SAFE.encoded_length(7),
        URL_SAFE.estimated_decoded_length(7),
        URL_SAFE.charset()[63] as usize,
    ];
    let base64 = VARIANTS[variant];
    vec![
        ("encoded", outcome(|| Ok(Outcome::Number(base64.encoded_length(len))))),
        ("estimated", Outcome::Number(base64.estimated_decoded_length(len))),
        ("charset", Outcome::Bytes(base64.charset().into())),
        ("constant", Outcome::Number(AT_COMPILE_TIME[len % 3])),
    ]
}
