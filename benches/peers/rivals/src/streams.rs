//! In pieces: push coders, and `std::io` adapters. Each is made anew for every input.

use crate::{BASE64, DATA, base64_codec, base64_simd_engine};
use base64::{read::DecoderReader, write::EncoderWriter};
use base64_codec::{decode::Base64Decode, encode::Base64Encode};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, read_in_pieces, write_in_pieces};

/// The peers that take their input `piece` bytes at a time.
pub fn pushing(direction: Direction, piece: usize) -> Vec<Contestant> {
    let codec = base64_codec();
    match direction {
        Encode => vec![
            Contestant::new("base64-codec", move |src, dst| {
                let (mut encoder, mut len) = (Base64Encode::new(codec), 0);
                for bytes in src.chunks(piece) {
                    len += encoder.resume(bytes, &mut dst[len..]).written;
                }
                len + encoder.finish(&mut dst[len..]).unwrap()
            }),
            Contestant::new("base64ct", move |src, dst| {
                let mut encoder = base64ct::Encoder::<base64ct::Base64>::new(dst).unwrap();
                src.chunks(piece).for_each(|bytes| encoder.encode(bytes).unwrap());
                encoder.finish().unwrap().len()
            }),
            Contestant::appending_text("data-encoding", move |src, text| {
                let mut encoder = DATA.new_encoder(text);
                src.chunks(piece).for_each(|bytes| encoder.append(bytes));
                encoder.finalize();
            }),
        ],
        Decode => vec![
            Contestant::new("base64-codec", move |src, dst| {
                let (mut decoder, mut len) = (Base64Decode::new(codec), 0);
                for text in src.chunks(piece) {
                    len += decoder.resume(text, &mut dst[len..]).written;
                }
                len + decoder.finish(&mut dst[len..]).filter(|end| end.clean).unwrap().written
            }),
            Contestant::appending("encodify", move |src, bytes| {
                let mut decoder = encodify::base64::STANDARD.decoder();
                for text in src.chunks(piece) {
                    // It stops at the first byte that is not a symbol, and leaves that to its caller.
                    let symbols = decoder.decode_symbols(text, bytes);
                    assert!(matches!(&text[symbols..], b"" | b"=" | b"=="));
                }
                decoder.finish(bytes);
            }),
        ],
    }
}

/// `base64`'s encoding writer, over a `Vec`. No peer has a writer that decodes.
pub fn writing(piece: usize) -> Vec<Contestant> {
    fn with(name: &str, engine: impl base64::Engine + 'static, piece: usize) -> Contestant {
        Contestant::appending(name, move |src, text| {
            let mut writer = EncoderWriter::new(text, &engine);
            write_in_pieces(&mut writer, src, piece);
            writer.finish().unwrap();
        })
    }
    vec![with("base64", BASE64.clone(), piece), with("base64 Simd", base64_simd_engine(), piece)]
}

/// `base64`'s decoding reader, over a slice. No peer has a reader that encodes.
pub fn reading(piece: usize) -> Vec<Contestant> {
    fn with(name: &str, engine: impl base64::Engine + 'static, piece: usize) -> Contestant {
        Contestant::new(name, move |src, dst| {
            read_in_pieces(&mut DecoderReader::new(src, &engine), dst, piece)
        })
    }
    vec![with("base64", BASE64.clone(), piece), with("base64 Simd", base64_simd_engine(), piece)]
}
