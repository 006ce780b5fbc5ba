//! Every public call, each in a function of its own. `benches/footprint` measures their stacks too.

mod cases;

pub use cases::{Case, ROOM, cases_by_backend};

use any64::{
    Codec, Config, ConstAlphabet, DecodeErrorKind, DecodeReader, DecodeWriter, Decoder,
    EncodeReader, EncodeWriter, Encoder, Forgiving, Mime, Pem, Standard,
};
use std::io::{Read, Write};

/// Streams take their input in pieces of this size, which ends within groups and lines.
const PIECE: usize = 9001;

pub struct Call {
    pub name: &'static str,
    input: Input,
    /// Makes the call, with `ROOM` bytes to write to, and checks the outcome.
    pub is_right: fn(&Case, &mut [u8]) -> bool,
}

enum Input {
    Text,
    Bytes,
    /// Short bytes, since the call is slow or does not use the case's codec.
    FewBytes,
    FewSymbols,
}

impl Call {
    pub fn takes(&self, case: &Case) -> bool {
        let is_short = case.bytes.len() <= 60;
        match self.input {
            Input::Text => true,
            Input::Bytes => case.is_own,
            Input::FewBytes => case.is_own && is_short,
            Input::FewSymbols => is_short,
        }
    }
}

impl Case {
    fn is_encoded_as(&self, text: impl AsRef<[u8]>) -> bool {
        text.as_ref() == self.text
    }

    fn is_decoded_as(&self, bytes: Option<&[u8]>) -> bool {
        bytes == self.is_valid.then_some(&self.bytes[..])
    }
}

const fn call(name: &'static str, input: Input, is_right: fn(&Case, &mut [u8]) -> bool) -> Call {
    Call { name, input, is_right }
}

pub const CALLS: &[Call] = &[
    call("encode_slice", Input::Bytes, encode_slice),
    call("decode_slice", Input::Text, decode_slice),
    call("encode_slice, too small", Input::Bytes, encode_too_small),
    call("decode_slice, too small", Input::Text, decode_too_small),
    call("validate", Input::Text, validate),
    call("decoded_len", Input::Text, decoded_len),
    call("decode_array", Input::Text, decode_array),
    call("encode_uninit", Input::Bytes, encode_uninit),
    call("decode_uninit", Input::Text, decode_uninit),
    call("encode_in_place", Input::Bytes, encode_in_place),
    call("decode_in_place", Input::Text, decode_in_place),
    call("encode_const", Input::FewBytes, encode_const),
    call("decode_const", Input::FewSymbols, decode_const),
    call("encode", Input::Bytes, encode),
    call("decode", Input::Text, decode),
    call("encode_append, encode_append_vec", Input::Bytes, encode_append),
    call("decode_append", Input::Text, decode_append),
    call("display", Input::Bytes, display),
    call("Encoder", Input::Bytes, encoder),
    call("Decoder", Input::Text, decoder),
    call("EncodeWriter", Input::Bytes, encode_writer),
    call("DecodeWriter", Input::Text, decode_writer),
    call("EncodeReader", Input::Bytes, encode_reader),
    call("DecodeReader", Input::Text, decode_reader),
    call("encoding in constant time", Input::FewBytes, encode_secret),
    call("decoding in constant time", Input::FewSymbols, decode_secret),
    call("the presets' types", Input::FewBytes, typed),
    call("parse", Input::FewBytes, parse),
    call("Config::build", Input::FewBytes, build),
    call("messages", Input::FewSymbols, messages),
    #[cfg(feature = "serde")]
    call("serde", Input::FewBytes, serde_field),
];

fn encode_slice(case: &Case, room: &mut [u8]) -> bool {
    case.codec.encode_slice(&case.bytes, room).is_ok_and(|len| case.is_encoded_as(&room[..len]))
}

fn decode_slice(case: &Case, room: &mut [u8]) -> bool {
    case.is_decoded_as(case.codec.decode_slice(&case.text, room).ok().map(|len| &room[..len]))
}

fn encode_too_small(case: &Case, room: &mut [u8]) -> bool {
    case.codec.encode_slice(&case.bytes, &mut room[..case.text.len() - 1]).is_err()
}

fn decode_too_small(case: &Case, room: &mut [u8]) -> bool {
    [0, case.bytes.len() / 2, case.bytes.len() - 1].into_iter().all(|len| {
        case.codec
            .decode_slice(&case.text, &mut room[..len])
            .is_err_and(|error| (error.kind() == DecodeErrorKind::OutputTooSmall) == case.is_valid)
    })
}

fn validate(case: &Case, _: &mut [u8]) -> bool {
    case.codec.validate(&case.text).is_ok() == case.is_valid
}

fn decoded_len(case: &Case, _: &mut [u8]) -> bool {
    case.codec.decoded_len(&case.text).ok() == case.is_valid.then_some(case.bytes.len())
}

fn decode_array(case: &Case, _: &mut [u8]) -> bool {
    match case.codec.decode_array::<32>(&case.text) {
        Ok(bytes) => case.is_decoded_as(Some(&bytes)),
        Err(_) => !case.is_valid || case.bytes.len() != 32,
    }
}

fn encode_uninit(case: &Case, _: &mut [u8]) -> bool {
    let mut room = Box::new_uninit_slice(case.text.len());
    case.codec.encode_uninit(&case.bytes, &mut room).is_ok_and(|text| case.is_encoded_as(&*text))
}

fn decode_uninit(case: &Case, _: &mut [u8]) -> bool {
    let mut room = Box::new_uninit_slice(case.bytes.len());
    case.is_decoded_as(case.codec.decode_uninit(&case.text, &mut room).ok().as_deref())
}

fn encode_in_place(case: &Case, room: &mut [u8]) -> bool {
    room[..case.bytes.len()].copy_from_slice(&case.bytes);
    let len = case.codec.encode_in_place(room, case.bytes.len());
    len.is_ok_and(|len| case.is_encoded_as(&room[..len]))
}

fn decode_in_place(case: &Case, room: &mut [u8]) -> bool {
    let buffer = &mut room[..case.text.len()];
    buffer.copy_from_slice(&case.text);
    case.is_decoded_as(case.codec.decode_in_place(buffer).ok().map(|len| &buffer[..len]))
}

fn encode_const(case: &Case, room: &mut [u8]) -> bool {
    case.codec.encode_const(&case.bytes, room).is_ok_and(|len| case.is_encoded_as(&room[..len]))
}

fn decode_const(case: &Case, room: &mut [u8]) -> bool {
    case.is_decoded_as(case.codec.decode_const(&case.text, room).ok().map(|len| &room[..len]))
}

fn encode(case: &Case, _: &mut [u8]) -> bool {
    case.is_encoded_as(case.codec.encode(&case.bytes))
}

fn decode(case: &Case, _: &mut [u8]) -> bool {
    case.is_decoded_as(case.codec.decode(&case.text).ok().as_deref())
}

fn encode_append(case: &Case, _: &mut [u8]) -> bool {
    let (mut string, mut vector) = (String::new(), Vec::new());
    case.codec.encode_append(&case.bytes, &mut string);
    case.codec.encode_append_vec(&case.bytes, &mut vector);
    case.is_encoded_as(string) && case.is_encoded_as(vector)
}

fn decode_append(case: &Case, _: &mut [u8]) -> bool {
    let mut bytes = Vec::new();
    case.is_decoded_as(case.codec.decode_append(&case.text, &mut bytes).ok().map(|_| &bytes[..]))
}

fn display(case: &Case, _: &mut [u8]) -> bool {
    case.is_encoded_as(case.codec.display(&case.bytes).to_string())
}

fn encoder(case: &Case, room: &mut [u8]) -> bool {
    let (mut encoder, mut len) = (Encoder::new(&case.codec), 0);
    for bytes in case.bytes.chunks(PIECE) {
        len += encoder.push(bytes, &mut room[len..]).written;
    }
    len += encoder.finish(&mut room[len..]).written;
    case.is_encoded_as(&room[..len])
}

fn decoder(case: &Case, room: &mut [u8]) -> bool {
    let (mut decoder, mut len) = (Decoder::new(&case.codec), 0);
    for text in case.text.chunks(PIECE) {
        // A fault after some output is held for the next call.
        len += decoder.push(text, &mut room[len..]).map_or(0, |progress| progress.written);
    }
    case.is_decoded_as(decoder.finish().ok().map(|()| &room[..len]))
}

fn encode_writer(case: &Case, _: &mut [u8]) -> bool {
    let mut writer = EncodeWriter::new(&case.codec, Vec::new());
    case.bytes.chunks(PIECE).all(|bytes| writer.write_all(bytes).is_ok())
        && writer.flush().is_ok()
        && writer.finish().is_ok_and(|text| case.is_encoded_as(text))
}

fn decode_writer(case: &Case, _: &mut [u8]) -> bool {
    let mut writer = DecodeWriter::new(&case.codec, Vec::new());
    let written = case.text.chunks(PIECE).try_for_each(|text| writer.write_all(text));
    case.is_decoded_as(written.and(writer.finish()).ok().as_deref())
}

fn encode_reader(case: &Case, _: &mut [u8]) -> bool {
    let mut text = Vec::new();
    EncodeReader::new(&case.codec, &case.bytes[..]).read_to_end(&mut text).is_ok()
        && case.is_encoded_as(text)
}

fn decode_reader(case: &Case, _: &mut [u8]) -> bool {
    let mut bytes = Vec::new();
    let len = DecodeReader::new(&case.codec, &case.text[..]).read_to_end(&mut bytes);
    case.is_decoded_as(len.ok().map(|_| &bytes[..]))
}

fn encode_secret(case: &Case, room: &mut [u8]) -> bool {
    let secret = case.codec.constant_time();
    secret.encode_slice(&case.bytes, room).is_ok_and(|len| case.is_encoded_as(&room[..len]))
        && case.is_encoded_as(secret.encode(&case.bytes))
}

fn decode_secret(case: &Case, room: &mut [u8]) -> bool {
    let (secret, text) = (case.codec.constant_time(), &case.text);
    case.is_decoded_as(secret.decode_slice(text, room).ok().map(|len| &room[..len]))
        && case.is_decoded_as(secret.decode(text).ok().as_deref())
        && secret.decode_array::<32>(text).is_ok() == (case.is_valid && case.bytes.len() == 32)
}

fn typed(case: &Case, room: &mut [u8]) -> bool {
    fn round_trips<A: ConstAlphabet>(bytes: &[u8], room: &mut [u8]) -> bool {
        let text = Codec::<A>::encode(bytes);
        Codec::<A>::encode_slice(bytes, room).is_ok_and(|len| room[..len] == *text.as_bytes())
            && Codec::<A>::decode_slice(text.as_bytes(), room)
                .is_ok_and(|len| room[..len] == *bytes)
            && Codec::<A>::decode(text).is_ok_and(|back| back == bytes)
    }
    let presets = [
        round_trips::<Standard>,
        round_trips::<Mime>,
        round_trips::<Pem>,
        round_trips::<Forgiving>,
    ];
    presets.iter().all(|round_trips| round_trips(&case.bytes, room))
        && any64::decode(any64::encode(&case.bytes)).is_ok_and(|back| back == case.bytes)
}

fn parse(case: &Case, _: &mut [u8]) -> bool {
    let alphabet = case.codec.alphabet();
    alphabet.as_str().parse::<Codec>().is_ok_and(|codec| codec.alphabet() == alphabet)
        && "pem".parse::<Codec>().is_ok_and(|codec| codec == *Pem::CODEC)
        && "pen".parse::<Codec>().is_err_and(|error| error.to_string().contains("pen"))
}

/// This goes through the builders.
fn build(case: &Case, _: &mut [u8]) -> bool {
    let mut config = Config::default();
    config.alphabet = Some(Codec::new(*case.codec.alphabet()));
    config.pad = case.codec.pad();
    config.bit_order = Some(case.codec.bit_order());
    config.padding = Some(case.codec.padding());
    config.trailing_bits = Some(case.codec.trailing_bits());
    config.ignore = Some(case.codec.ignore());
    config.concatenated = Some(case.codec.concatenated());
    config.wrap = Some(case.codec.wrap());
    config.line_ending = Some(case.codec.line_ending());
    let Ok(codec) = &config.build() else { return false };
    codec.with_aliases(case.codec.aliases()).is_ok_and(|codec| codec == case.codec)
}

fn messages(case: &Case, _: &mut [u8]) -> bool {
    let message = case.codec.validate(&case.text).err().map(|error| format!("{error} {error:?}"));
    message.is_none() == case.is_valid && format!("{:?}", case.codec).starts_with("Codec")
}

#[cfg(feature = "serde")]
fn serde_field(case: &Case, _: &mut [u8]) -> bool {
    use any64::serde::{Base64, Text};
    use serde::de::value::{Error, StrDeserializer};
    use std::fmt::{self, Formatter};

    /// A `Formatter` is the one serializer that serde itself has.
    struct Written<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> fmt::Display for Written<F> {
        fn fmt(&self, serializer: &mut Formatter<'_>) -> fmt::Result {
            self.0(serializer)
        }
    }

    let bytes = &case.bytes;
    let text = Written(|to: &mut Formatter<'_>| Base64::<Pem>::serialize(bytes, to)).to_string();
    let same = Written(|to: &mut Formatter<'_>| Text::<Pem>::serialize(bytes, to)).to_string();
    let from = StrDeserializer::<Error>::new(&text);
    text == same
        && Base64::<Pem>::deserialize::<Vec<u8>, _>(from).is_ok_and(|back| back == *bytes)
        && Text::<Pem>::deserialize::<Vec<u8>, _>(from).is_ok_and(|back| back == *bytes)
}
