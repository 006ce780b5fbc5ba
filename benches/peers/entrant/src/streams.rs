//! Push coders and `std::io` adapters, each made anew for every input.

use crate::ours::NAME;
use any64::{Codec, DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, read_in_pieces, write_in_pieces};

/// Gives the codec. As a function, it lets the compiler see a preset, as in a user's program.
pub trait Lender: Fn() -> &'static Codec + 'static {}

impl<F: Fn() -> &'static Codec + 'static> Lender for F {}

#[inline]
fn encode(codec: &Codec, src: &[u8], dst: &mut [u8], piece: usize) -> usize {
    let (mut encoder, mut len) = (any64::Encoder::new(codec), 0);
    for bytes in src.chunks(piece) {
        len += encoder.push(bytes, &mut dst[len..]).written;
    }
    len + encoder.finish(&mut dst[len..]).written
}

#[inline]
fn decode(codec: &Codec, src: &[u8], dst: &mut [u8], piece: usize) -> usize {
    let (mut decoder, mut len) = (any64::Decoder::new(codec), 0);
    for text in src.chunks(piece) {
        len += decoder.push(text, &mut dst[len..]).unwrap().written;
    }
    decoder.finish().unwrap();
    len
}

pub fn pushing(direction: Direction, codec: impl Lender, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| encode(codec(), src, dst, piece)),
        Decode => Contestant::new(NAME, move |src, dst| decode(codec(), src, dst, piece)),
    }
}

/// `push_append`, onto a vector that has room.
pub fn appending(direction: Direction, codec: impl Lender, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::appending(NAME, move |src, text| {
            let mut encoder = any64::Encoder::new(codec());
            src.chunks(piece).for_each(|bytes| encoder.push_append_vec(bytes, text));
            encoder.finish_append_vec(text);
        }),
        Decode => Contestant::appending(NAME, move |src, bytes| {
            let mut decoder = any64::Decoder::new(codec());
            src.chunks(piece).for_each(|text| decoder.push_append(text, bytes).unwrap());
            decoder.finish().unwrap();
        }),
    }
}

pub fn writing(direction: Direction, codec: impl Lender, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::appending(NAME, move |src, text| {
            let mut writer = EncodeWriter::new(codec(), text);
            write_in_pieces(&mut writer, src, piece);
            writer.finish().unwrap();
        }),
        Decode => Contestant::appending(NAME, move |src, bytes| {
            let mut writer = DecodeWriter::new(codec(), bytes);
            write_in_pieces(&mut writer, src, piece);
            writer.finish().unwrap();
        }),
    }
}

pub fn reading(direction: Direction, codec: impl Lender, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| {
            read_in_pieces(&mut EncodeReader::new(codec(), src), dst, piece)
        }),
        Decode => Contestant::new(NAME, move |src, dst| {
            read_in_pieces(&mut DecodeReader::new(codec(), src), dst, piece)
        }),
    }
}
