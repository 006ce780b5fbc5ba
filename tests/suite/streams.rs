//! However a stream is cut and however its ends stumble, the result is that of one call.

use crate::check::same;
use crate::effort::for_all;
use crate::generate::{lengths, random_bytes, recipes, seeds, specs};
use crate::pieces::{self, io_fault};
use any64::{Codec, DecodeErrorKind as Kind, DecodeReader, DecodeWriter, EncodeWriter, Pem};
use any64::{Decoder, Encoder, Mime, UrlSafeNoPad};
use fastrand::Rng;
use proptest::prelude::*;
use std::io::{self, ErrorKind, Read, Write};

/// Now and then past the adapters' buffers.
fn stream_lengths() -> BoxedStrategy<usize> {
    prop_oneof![60 => lengths(), 1 => 36_000..110_000usize].boxed()
}

#[test]
fn encoding_in_pieces_matches_the_model() {
    for_all(1500, (specs(), stream_lengths(), seeds()), |(spec, len, seed)| {
        let rng = &mut Rng::with_seed(seed);
        pieces::encoding(&spec, &random_bytes(len, rng), rng);
    });
}

#[test]
fn decoding_in_pieces_matches_the_model() {
    for_all(3000, (specs(), recipes(stream_lengths())), |(spec, recipe)| {
        pieces::decoding(&spec, &recipe.text(&spec), &mut Rng::with_seed(recipe.seed));
    });
}

#[test]
fn max_output_has_room_for_the_group_that_a_piece_ends() {
    let (mut decoder, mut bytes) = (Decoder::new(Codec::<Mime>::VALUE), Vec::new());
    for piece in [&b"Y2F0Z"[..], b"G9n"] {
        let mut room = vec![0; decoder.max_output(piece.len())];
        let written = decoder.push(piece, &mut room).unwrap().written;
        bytes.extend_from_slice(&room[..written]);
    }
    assert_eq!(bytes, b"catdog");
}

#[test]
fn max_output_has_room_for_the_line_ending_before_a_piece() {
    let (bytes, mut encoder) = (vec![7; 307_200], Encoder::new(Codec::<Pem>::VALUE));
    let (mut room, mut text) = (vec![0; encoder.max_output(3072)], Vec::new());
    for piece in bytes.chunks(3072) {
        let written = encoder.push(piece, &mut room).written;
        text.extend_from_slice(&room[..written]);
    }
    assert!(text == Codec::<Pem>::encode(bytes).as_bytes());
    assert_eq!(encoder.max_output(usize::MAX), usize::MAX);
}

#[test]
fn finish_append_writes_a_last_group_that_starts_a_line() {
    let (mut encoder, mut text) = (Encoder::new(Codec::<Mime>::VALUE), String::from(">"));
    encoder.push_append([0; 59], &mut text);
    encoder.finish_append(&mut text);
    assert_eq!(text, format!(">{}\r\nAAA=", "A".repeat(76)));
}

#[test]
fn finish_only_checks_and_reset_starts_a_new_text() {
    for (resets, expected) in [(false, &b"x\x07\x80"[..]), (true, b"xx")] {
        let (mut decoder, mut bytes) = (Decoder::new(Codec::<UrlSafeNoPad>::VALUE), Vec::new());
        for _ in 0..2 {
            decoder.push_append("eA", &mut bytes).unwrap();
            decoder.finish().unwrap();
            if resets {
                decoder.reset();
            }
        }
        assert_eq!(bytes, expected);
    }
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

#[test]
fn flushing_after_a_failed_finish_passes_on_every_whole_group() {
    /// Takes nothing until it is opened.
    struct Gate(Option<Vec<u8>>);

    impl Write for Gate {
        fn write(&mut self, src: &[u8]) -> io::Result<usize> {
            self.0.as_mut().ok_or(ErrorKind::WouldBlock)?.write(src)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    // One group more than the writer's buffer holds.
    let bytes = vec![7; 36_867];
    let mut writer = EncodeWriter::new(&Codec::default(), Gate(None));
    writer.write_all(&bytes).unwrap();
    assert_eq!(writer.try_finish().unwrap_err().kind(), ErrorKind::WouldBlock);
    writer.get_mut().0 = Some(Vec::new());
    writer.flush().unwrap();
    assert!(writer.into_inner().0.unwrap() == any64::encode(bytes).as_bytes());
}

#[cfg(panic = "unwind")]
#[test]
fn a_writer_that_panicked_in_flush_is_not_used_again() {
    struct Brittle(std::rc::Rc<std::cell::Cell<u32>>);

    impl Write for Brittle {
        fn write(&mut self, src: &[u8]) -> io::Result<usize> {
            Ok(src.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            self.0.set(self.0.get() + 1);
            assert!(self.0.get() > 1, "the first flush panics");
            Ok(())
        }
    }

    for end in [EncodeWriter::flush, EncodeWriter::try_finish] {
        let flushes = std::rc::Rc::default();
        let mut writer =
            EncodeWriter::new(&Codec::default(), Brittle(std::rc::Rc::clone(&flushes)));
        let run = std::panic::AssertUnwindSafe(move || end(&mut writer));
        assert!(std::panic::catch_unwind(run).is_err());
        assert_eq!(flushes.get(), 1);
    }
}
