//! However a stream is cut and however its ends stumble, the result is that of one call.

use crate::backends::pinned;
use crate::check::{FILL, fault, same, untouched};
use crate::effort::for_all;
use crate::flaky::{Cuts, Flaky, retry};
use crate::generate::{lengths, random_bytes, recipes, seeds, specs};
use crate::model::{Decoded, Fault};
use any64::{
    Codec, DecodeErrorKind as Kind, DecodeReader, DecodeWriter, Decoder, EncodeReader,
    EncodeWriter, Encoder, Pem, Progress,
};
use fastrand::Rng;
use proptest::prelude::*;
use std::io::{self, ErrorKind, Read, Write};

/// Now and then past the adapters' buffers.
fn stream_lengths() -> BoxedStrategy<usize> {
    prop_oneof![60 => lengths(), 1 => 36_000..110_000usize].boxed()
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
    let (mut cuts, mut rooms) = (Cuts::new(text.len(), rng), Cuts::new(text.len(), rng));
    let (mut decoder, mut bytes) = (Decoder::new(codec), Vec::new());
    while !text.is_empty() {
        let piece = &text[..cuts.up_to(text.len())];
        match collect(&mut bytes, &mut rooms, codec, |dst| decoder.push(piece, dst)) {
            Ok(progress) => text = &text[progress.consumed..],
            Err(error) => {
                assert_eq!(decoder.push(&[], &mut []), Err(error.clone()));
                assert_eq!(decoder.finish(), Err(error));
                break;
            }
        }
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

#[test]
fn encoding_in_pieces_matches_the_model() {
    for_all(1500, (specs(), stream_lengths(), seeds()), |(spec, len, seed)| {
        let rng = &mut Rng::with_seed(seed);
        let bytes = random_bytes(len, rng);
        let text = spec.encode(&bytes);
        for codec in &pinned(&spec.codec()) {
            let mut encoder = Encoder::new(codec);
            for call in ["Encoder", "a finished Encoder"] {
                same(&push_encode(&mut encoder, &bytes, codec, rng), &text, call, codec);
            }

            let reader = EncodeReader::new(codec, Flaky::new(&bytes[..], len, rng));
            same(&read_all(reader, len, rng).bytes, &text, "EncodeReader", codec);

            let mut writer = EncodeWriter::new(codec, Flaky::new(Vec::new(), len, rng));
            write_all(&mut writer, &bytes, rng).unwrap();
            retry(|| writer.try_finish()).unwrap();
            same(&writer.into_inner().inner, &text, "EncodeWriter", codec);

            let mut sink = Vec::new();
            write_all(&mut EncodeWriter::new(codec, &mut sink), &bytes, rng).unwrap();
            same(&sink, &text, "a dropped EncodeWriter", codec);
        }
    });
}

#[test]
fn decoding_in_pieces_matches_the_model() {
    for_all(3000, (specs(), recipes(stream_lengths())), |(spec, recipe)| {
        let (text, rng) = (recipe.text(&spec), &mut Rng::with_seed(recipe.seed));
        let (expected, len) = (spec.decode(&text), text.len());
        for codec in &pinned(&spec.codec()) {
            let matches = |found: Decoded, call| {
                assert_eq!(found.fault, expected.fault, "{call} with {codec:?}");
                same(&found.bytes, &expected.bytes, call, codec);
            };
            matches(push_decode(&text, codec, rng), "Decoder");

            let reader = DecodeReader::new(codec, Flaky::new(&text[..], len, rng));
            matches(read_all(reader, len, rng), "DecodeReader");

            let mut writer = DecodeWriter::new(codec, Flaky::new(Vec::new(), len, rng));
            let result =
                write_all(&mut writer, &text, rng).and_then(|()| retry(|| writer.try_finish()));
            let fault = result.err().as_ref().map(io_fault);
            matches(Decoded { bytes: writer.into_inner().inner, fault }, "DecodeWriter");
        }
    });
}

#[test]
fn a_dropped_decode_writer_passes_on_its_bytes() {
    let mut sink = Vec::new();
    DecodeWriter::new(&Codec::default(), &mut sink).write_all(b"Y2F0aGk").unwrap();
    assert_eq!(sink, b"cathi");
}

#[test]
fn flushing_passes_on_every_whole_group() {
    // One of these lengths fills the writer's buffer in the middle of a group.
    let codec = Codec::<Pem>::VALUE;
    for len in (0..7).chain(36_290..36_310) {
        let bytes = vec![7; len];
        let mut writer = EncodeWriter::new(codec, Vec::new());
        writer.write_all(&bytes).unwrap();
        writer.flush().unwrap();
        same(writer.get_ref(), codec.encode(&bytes[..len / 3 * 3]).as_bytes(), "flush", codec);
    }
}

#[test]
fn finishing_reports_a_full_sink_and_a_short_text() {
    let mut room = [0; 3];
    let mut writer = EncodeWriter::new(&Codec::default(), &mut room[..]);
    writer.write_all(b"hi").unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);

    let mut writer = DecodeWriter::new(&Codec::default(), Vec::new());
    writer.write_all(b"aGk").unwrap();
    assert_eq!(io_fault(&writer.finish().unwrap_err()), (Kind::MissingPadding, 3));
}

#[test]
fn a_finished_writer_takes_no_more() {
    let mut writer = EncodeWriter::new(&Codec::default(), Vec::new());
    writer.write_all(b"hi").unwrap();
    writer.try_finish().unwrap();
    assert!(writer.write(b"more").is_err());
    assert_eq!(writer.finish().unwrap(), b"aGk=");
}

#[test]
fn an_empty_read_is_not_the_end() {
    let mut reader = DecodeReader::new(&Codec::default(), &b"aGk="[..]);
    assert_eq!(reader.read(&mut []).unwrap(), 0);
    assert_eq!(io::read_to_string(reader).unwrap(), "hi");
}

#[cfg(panic = "unwind")]
#[test]
fn a_sink_that_panicked_is_not_written_to_again() {
    struct Panicking<'a>(&'a mut usize);

    impl Write for Panicking<'_> {
        fn write(&mut self, src: &[u8]) -> io::Result<usize> {
            *self.0 += 1;
            assert!(*self.0 > 1, "the first write panics");
            Ok(src.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut writes = 0;
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut writer = EncodeWriter::new(&Codec::default(), Panicking(&mut writes));
        writer.write_all(b"cat").and_then(|()| writer.flush())
    }));
    assert!(outcome.is_err());
    assert_eq!(writes, 1);
}
