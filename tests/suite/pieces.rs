//! Every entry point that takes its input in pieces, held against the model.

use crate::backends::pinned;
use crate::check::{FILL, fault, same, untouched};
use crate::flaky::{Cuts, Flaky, retry};
use crate::model::{Decoded, Fault, Spec};
use any64::{
    Codec, DecodeReader, DecodeWriter, Decoder, EncodeReader, EncodeWriter, Encoder, Progress,
};
use fastrand::Rng;
use std::io::{self, ErrorKind, Read, Write};

pub fn encoding(spec: &Spec, bytes: &[u8], rng: &mut Rng) {
    let len = bytes.len();
    let text = spec.encode(bytes);
    for codec in &pinned(&spec.codec()) {
        let mut encoder = Encoder::new(codec);
        for call in ["Encoder", "a finished Encoder"] {
            same(&push_encode(&mut encoder, bytes, codec, rng), &text, call, codec);
        }

        for call in ["appending", "appending after finish_append"] {
            same(&append_encode(&mut encoder, bytes, rng), &text, call, codec);
        }

        let reader = EncodeReader::new(codec, Flaky::new(bytes, len, rng));
        same(&read_all(reader, len, rng).bytes, &text, "EncodeReader", codec);

        let mut writer = EncodeWriter::new(codec, Flaky::new(Vec::new(), len, rng));
        write_all(&mut writer, bytes, rng).unwrap();
        retry(|| writer.try_finish()).unwrap();
        same(&writer.into_inner().inner, &text, "EncodeWriter", codec);

        let mut sink = Vec::new();
        write_all(&mut EncodeWriter::new(codec, &mut sink), bytes, rng).unwrap();
        same(&sink, &text, "a dropped EncodeWriter", codec);
    }
}

pub fn decoding(spec: &Spec, text: &[u8], rng: &mut Rng) {
    let (expected, len) = (spec.decode(text), text.len());
    for codec in &pinned(&spec.codec()) {
        let matches = |found: Decoded, call| {
            assert_eq!(found.fault, expected.fault, "{call} with {codec:?}");
            same(&found.bytes, &expected.bytes, call, codec);
        };
        matches(push_decode(text, codec, rng), "Decoder");

        let mut decoder = Decoder::new(codec);
        for call in ["appending", "appending after reset"] {
            matches(append_decode(&mut decoder, text, rng), call);
            decoder.reset();
        }

        let reader = DecodeReader::new(codec, Flaky::new(text, len, rng));
        matches(read_all(reader, len, rng), "DecodeReader");

        let mut writer = DecodeWriter::new(codec, Flaky::new(Vec::new(), len, rng));
        let result = write_all(&mut writer, text, rng).and_then(|()| retry(|| writer.try_finish()));
        let fault = result.err().as_ref().map(io_fault);
        matches(Decoded { bytes: writer.into_inner().inner, fault }, "DecodeWriter");
    }
}

pub fn io_fault(error: &io::Error) -> Fault {
    assert_eq!(error.kind(), ErrorKind::InvalidData, "{error}");
    fault(error.get_ref().unwrap().downcast_ref().unwrap())
}

/// Gives `call` a small output, sometimes an empty one, and keeps what it wrote.
fn collect<E>(
    output: &mut Vec<u8>,
    rooms: &mut Cuts,
    codec: &Codec,
    call: impl FnOnce(&mut [u8]) -> Result<Progress, E>,
) -> Result<Progress, E> {
    let room = rooms.up_to(20_000);
    let mut dst = vec![FILL; room - usize::from(rooms.up_to(2) == 2)];
    let progress = call(&mut dst)?;
    untouched(&dst[progress.written..], "push", codec);
    assert!(!progress.output_full || progress.written == dst.len(), "room left with {codec:?}");
    output.extend(&dst[..progress.written]);
    Ok(progress)
}

fn push_encode(encoder: &mut Encoder, mut bytes: &[u8], codec: &Codec, rng: &mut Rng) -> Vec<u8> {
    let (mut cuts, mut rooms) = (Cuts::new(bytes.len(), rng), Cuts::new(bytes.len(), rng));
    let mut text = Vec::new();
    let mut step = |call: &mut dyn FnMut(&mut [u8]) -> Progress| {
        collect(&mut text, &mut rooms, codec, |dst| Ok::<_, ()>(call(dst))).unwrap()
    };
    while !bytes.is_empty() {
        let piece = &bytes[..cuts.up_to(bytes.len())];
        let progress = step(&mut |dst| encoder.push(piece, dst));
        assert!(progress.output_full || progress.consumed == piece.len(), "{codec:?}");
        bytes = &bytes[progress.consumed..];
    }
    while step(&mut |dst| encoder.finish(dst)).output_full {}
    text
}

fn push_decode(mut text: &[u8], codec: &Codec, rng: &mut Rng) -> Decoded {
    let at_once = codec.validate(text);
    let (mut cuts, mut rooms) = (Cuts::new(text.len(), rng), Cuts::new(text.len(), rng));
    let (mut decoder, mut bytes) = (Decoder::new(codec), Vec::new());
    while !text.is_empty() {
        let piece = &text[..cuts.up_to(text.len())];
        match collect(&mut bytes, &mut rooms, codec, |dst| decoder.push(piece, dst)) {
            Ok(progress) => text = &text[progress.consumed..],
            Err(error) => {
                assert_eq!(decoder.push(&[], &mut []), Err(error));
                assert_eq!(decoder.finish(), Err(error));
                break;
            }
        }
    }
    assert_eq!(format!("{:?}", decoder.finish()), format!("{at_once:?}"), "{codec:?}");
    Decoded { bytes, fault: decoder.finish().err().as_ref().map(fault) }
}

/// Mixes the appending calls with `push`, which gets too little room or else `max_output`.
fn append_encode(encoder: &mut Encoder, mut bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (mut cuts, mut text) = (Cuts::new(bytes.len(), rng), Vec::new());
    while !bytes.is_empty() {
        let mut piece = &bytes[..cuts.up_to(bytes.len())];
        match rng.u8(..4) {
            0 => encoder.push_append_vec(piece, &mut text),
            1 => {
                let mut string = String::with_capacity(rng.usize(..2 * piece.len() + 4));
                encoder.push_append(piece, &mut string);
                text.extend(string.as_bytes());
            }
            2 => {
                let room = &mut [0; 5][..rng.usize(..=5)];
                let progress = encoder.push(piece, room);
                text.extend(&room[..progress.written]);
                piece = &piece[..progress.consumed];
            }
            _ => {
                let mut room = vec![0; encoder.max_output(piece.len())];
                let written = encoder.push(piece, &mut room).written;
                text.extend(&room[..written]);
                assert!(!encoder.clone().finish(&mut room[written..]).output_full, "{encoder:?}");
            }
        }
        bytes = &bytes[piece.len()..];
    }
    if rng.bool() {
        let room = &mut [0; 3][..rng.usize(..=3)];
        let written = encoder.finish(room).written;
        text.extend(&room[..written]);
    }
    encoder.finish_append_vec(&mut text);
    text
}

/// Decodes with `push_append`, and holds `push` into `max_output` to the same bytes for each piece.
fn append_decode(decoder: &mut Decoder, mut text: &[u8], rng: &mut Rng) -> Decoded {
    let (mut cuts, mut twin) = (Cuts::new(text.len(), rng), decoder.clone());
    let mut bytes = Vec::with_capacity(rng.usize(..=text.len()));
    while let Some(piece @ [_, ..]) = text.split_off(..cuts.up_to(text.len().max(1))) {
        let (start, mut room) = (bytes.len(), vec![0; twin.max_output(piece.len())]);
        let result = decoder.push_append(piece, &mut bytes);
        let pushed = twin.push(piece, &mut room).unwrap_or_default();
        assert!(!pushed.output_full && room[..pushed.written] == bytes[start..], "{decoder:?}");
        assert_eq!(result, twin.push(&[], &mut []).map(drop), "a fault is returned at once");
    }
    Decoded { bytes, fault: decoder.finish().err().as_ref().map(fault) }
}

fn read_all(mut reader: impl Read, len: usize, rng: &mut Rng) -> Decoded {
    let (mut cuts, mut bytes) = (Cuts::new(len, rng), Vec::new());
    loop {
        let mut dst = vec![0; cuts.up_to(len + 1)];
        let fault = match retry(|| reader.read(&mut dst)) {
            Ok(0) => None,
            Ok(len) => {
                bytes.extend(&dst[..len]);
                continue;
            }
            Err(error) => Some(io_fault(&error)),
        };
        let again = reader.read(&mut dst).map_err(|error| io_fault(&error));
        assert_eq!(again, fault.map_or(Ok(0), Err), "the end is final");
        return Decoded { bytes, fault };
    }
}

fn write_all(writer: &mut impl Write, mut src: &[u8], rng: &mut Rng) -> io::Result<()> {
    let (mut cuts, flushes) = (Cuts::new(src.len(), rng), rng.bool());
    while !src.is_empty() {
        let len = retry(|| writer.write(&src[..cuts.up_to(src.len())]))?;
        assert_ne!(len, 0);
        src = &src[len..];
        if flushes && rng.u8(..8) == 0 {
            retry(|| writer.flush())?;
        }
    }
    Ok(())
}
