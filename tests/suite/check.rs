//! Every entry point that takes a whole input, held against the model.

use crate::backends::pinned;
use crate::model::{Decoded, Fault, Spec};
use any64::{Codec, DecodeError, DecodeErrorKind as Kind};
use std::mem::MaybeUninit;

/// What unused room holds. No encoder writes it.
pub const FILL: u8 = 0xA5;

pub fn fault(error: &DecodeError) -> Fault {
    (error.kind(), error.offset().unwrap_or_else(|| panic!("no offset in {error:?}")))
}

/// Like `assert_eq!`, but shows only where long slices part.
#[track_caller]
pub fn same(found: &[u8], expected: &[u8], call: &str, codec: &Codec) {
    if found != expected {
        let at = found.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let [found, expected] = [found, expected].map(|bytes| {
            let shown = &bytes[at..bytes.len().min(at + 24)];
            format!("\"{}\" of {} bytes", shown.escape_ascii(), bytes.len())
        });
        panic!("{call} gave {found}, not {expected}, from offset {at} with {codec:?}");
    }
}

#[track_caller]
pub fn untouched(room: &[u8], call: &str, codec: &Codec) {
    // Comparing slices is far quicker under an emulator than a loop over bytes.
    let is_fill = room.chunks(512).all(|chunk| *chunk == [FILL; 512][..chunk.len()]);
    assert!(is_fill, "{call} wrote outside its output with {codec:?}");
}

/// Holds a decoding call's result against the model's.
#[track_caller]
pub fn agrees<B: AsRef<[u8]>>(
    result: Result<B, DecodeError>,
    expected: &Decoded,
    call: &str,
    codec: &Codec,
) {
    assert_eq!(result.as_ref().err().map(fault), expected.fault, "{call} with {codec:?}");
    if let Ok(bytes) = result {
        same(bytes.as_ref(), &expected.bytes, call, codec);
    }
}

pub fn encoding(spec: &Spec, bytes: &[u8]) {
    let (codec, text) = (spec.codec(), spec.encode(bytes));
    assert_eq!(codec.encoded_len(bytes.len()), Some(text.len()), "{codec:?}");
    encodes_into(&text, "encode_const", &codec, |dst| codec.encode_const(bytes, dst));

    for codec in &pinned(&codec) {
        same(codec.encode(bytes).as_bytes(), &text, "encode", codec);
        same(codec.display(bytes).to_string().as_bytes(), &text, "display", codec);
        encodes_into(&text, "encode_slice", codec, |dst| codec.encode_slice(bytes, dst));

        let mut room = vec![MaybeUninit::uninit(); text.len()];
        let found = codec.encode_uninit(bytes, &mut room).unwrap();
        same(found.as_bytes(), &text, "encode_uninit", codec);

        let (mut string, mut vector) = (String::from("é"), Vec::from("é"));
        codec.encode_append(bytes, &mut string);
        codec.encode_append_vec(bytes, &mut vector);
        let appended = ["é".as_bytes(), &text].concat();
        same(string.as_bytes(), &appended, "encode_append", codec);
        same(&vector, &appended, "encode_append_vec", codec);

        let mut buffer = bytes.to_vec();
        buffer.resize(text.len() + 70, FILL);
        if let Some(short) = text.len().checked_sub(1) {
            let error = codec.encode_in_place(&mut buffer[..short], bytes.len()).unwrap_err();
            assert_eq!(error.needed(), Some(text.len()));
        }
        let len = codec.encode_in_place(&mut buffer, bytes.len()).unwrap();
        same(&buffer[..len], &text, "encode_in_place", codec);
        untouched(&buffer[len..], "encode_in_place", codec);
    }
}

/// Tries `encode` with too little room, exactly enough, and more.
fn encodes_into(
    text: &[u8],
    call: &str,
    codec: &Codec,
    encode: impl Fn(&mut [u8]) -> Result<usize, any64::EncodeError>,
) {
    for room in [text.len().saturating_sub(1), text.len(), text.len() + 70] {
        let mut dst = vec![FILL; room];
        let result = encode(&mut dst).map_err(|error| error.needed());
        let expected = if room < text.len() { Err(Some(text.len())) } else { Ok(text.len()) };
        assert_eq!(result, expected, "{call} with {codec:?}");
        let (written, rest) = dst.split_at(result.unwrap_or(0));
        same(written, &text[..written.len()], call, codec);
        untouched(rest, call, codec);
    }
}

/// Returns the model's answer, for tests that know it too.
pub fn decoding(spec: &Spec, text: &[u8]) -> Decoded {
    let (codec, expected) = (spec.codec(), spec.decode(text));
    let len = expected.bytes.len();
    assert!(codec.max_decoded_len(text.len()) >= len);
    let hint = codec.decode_const(text, &mut []).err().and_then(|error| error.hint());
    decodes_into(&expected, "decode_const", &codec, |dst| codec.decode_const(text, dst));

    for codec in &pinned(&codec) {
        let result = codec.decode(text);
        let error = result.as_ref().err().copied();
        agrees(result, &expected, "decode", codec);
        if let Some(error) = &error {
            assert_eq!(error.byte(), text.get(fault(error).1 as usize).copied(), "{codec:?}");
            assert_eq!(error.hint(), hint, "{codec:?}");
        }
        assert_eq!(codec.validate(text).err(), error, "validate with {codec:?}");
        assert_eq!(codec.decoded_len(text), error.map_or(Ok(len), Err), "{codec:?}");
        decodes_into(&expected, "decode_slice", codec, |dst| codec.decode_slice(text, dst));

        let mut room = vec![MaybeUninit::uninit(); len];
        agrees(codec.decode_uninit(text, &mut room), &expected, "decode_uninit", codec);

        let mut vector = vec![FILL];
        let result = codec.decode_append(text, &mut vector);
        assert!(vector[0] == FILL && (result.is_ok() || vector.len() == 1), "{codec:?}");
        agrees(result.map(|()| &vector[1..]), &expected, "decode_append", codec);

        let mut buffer = text.to_vec();
        let result = codec.decode_in_place(&mut buffer).map(|len| &buffer[..len]);
        agrees(result, &expected, "decode_in_place", codec);

        decodes_to_array::<2>(text, &expected, codec);
        decodes_to_array::<32>(text, &expected, codec);
    }
    expected
}

/// Tries `decode` with far too little room, nearly enough, exactly enough, and more.
fn decodes_into(
    expected: &Decoded,
    call: &str,
    codec: &Codec,
    decode: impl Fn(&mut [u8]) -> Result<usize, DecodeError>,
) {
    let len = expected.bytes.len();
    for room in [len / 2, len.saturating_sub(1), len, len + 300] {
        let mut dst = vec![FILL; room];
        let result = decode(&mut dst);
        if room < len && expected.fault.is_none() {
            let error = result.map_err(|error| (error.kind(), error.offset()));
            assert_eq!(error, Err((Kind::OutputTooSmall, None)), "{call} with {codec:?}");
        } else {
            untouched(&dst[*result.as_ref().unwrap_or(&room)..], call, codec);
            agrees(result.map(|len| &dst[..len]), expected, call, codec);
        }
    }
}

fn decodes_to_array<const N: usize>(text: &[u8], expected: &Decoded, codec: &Codec) {
    let result = codec.decode_array::<N>(text);
    if expected.fault.is_some() || expected.bytes.len() == N {
        agrees(result, expected, "decode_array", codec);
    } else if expected.bytes.len() < N {
        assert_eq!(fault(&result.unwrap_err()), (Kind::InputTooShort, text.len() as u64));
    } else {
        assert_eq!(result.unwrap_err().kind(), Kind::OutputTooSmall);
    }
}
