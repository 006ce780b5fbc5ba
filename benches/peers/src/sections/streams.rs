//! Push coders and `std::io` adapters, each made anew for every input.

use crate::ours::{self, NAME};
use crate::work;
use any64::{
    Codec, ConstAlphabet, DecodeReader, DecodeWriter, EncodeReader, EncodeWriter, Mime, Standard,
};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, MIB, Race, Sheet, Target, size};
use rivals::{read_in_pieces, write_in_pieces};

const WHOLE: usize = usize::MAX;
/// The size of an input, and of its pieces.
const SHAPES: [(usize, usize); 8] = [
    (1, WHOLE),
    (32, WHOLE),
    (900, WHOLE),
    (70_000, WHOLE),
    (4 * MIB, WHOLE),
    (64 * KIB, 16),
    (256 * KIB, 250),
    (MIB, 8 * KIB),
];

pub fn run(sheet: &mut Sheet) {
    // Each adapter does the work of `base64`'s for its direction, but only two have its interface.
    type Ours = fn(Direction, usize) -> Contestant;
    let calls: [(_, _, Ours, _); 6] = [
        ("Encoder", Encode, pushing, Target::WIN),
        ("Decoder", Decode, pushing, Target::WIN),
        ("EncodeWriter", Encode, writing, Target::WIN),
        ("DecodeReader", Decode, reading, Target::WIN),
        ("EncodeReader", Encode, reading, Target::None),
        ("DecodeWriter", Decode, writing, Target::None),
    ];
    for (call, direction, ours, target) in calls {
        for (len, piece) in SHAPES {
            let label = match piece {
                WHOLE => format!("{call} {}, used once", size(len)),
                _ => format!("{call} {}, in pieces of {}", size(len), size(piece)),
            };
            sheet.row(&label, target, &|| {
                let rivals = match (call, direction) {
                    ("Encoder" | "Decoder", _) => rivals::pushing(direction, piece),
                    (_, Encode) => rivals::writing(piece),
                    (_, Decode) => rivals::reading(piece),
                };
                Race::new(work::standard(direction, len), ours(direction, piece), rivals)
            });
        }
    }

    for direction in DIRECTIONS {
        for (name, codec) in [("Standard", Standard::CODEC), ("Mime", Mime::CODEC)] {
            let label = format!(
                "{} {name} 4 MiB, in pieces of 64 KiB",
                direction.pick("Encoder", "Decoder")
            );
            sheet.row(&label, Target::AtLeast(0.9), &|| {
                let ours = match direction {
                    Encode => Contestant::new(NAME, |src, dst| encode(codec, src, dst, 64 * KIB)),
                    Decode => Contestant::new(NAME, |src, dst| decode(codec, src, dst, 64 * KIB)),
                };
                let one_call = ours::valued(direction, codec).named("our one call");
                Race::new(work::jobs(direction, codec, 4 * MIB), ours, [one_call])
            });
        }
    }
}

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

fn pushing(direction: Direction, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| encode(Standard::CODEC, src, dst, piece)),
        Decode => Contestant::new(NAME, move |src, dst| decode(Standard::CODEC, src, dst, piece)),
    }
}

fn writing(direction: Direction, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::appending(NAME, move |src, text| {
            let mut writer = EncodeWriter::new(Standard::CODEC, text);
            write_in_pieces(&mut writer, src, piece);
            writer.finish().unwrap();
        }),
        Decode => Contestant::appending(NAME, move |src, bytes| {
            let mut writer = DecodeWriter::new(Standard::CODEC, bytes);
            write_in_pieces(&mut writer, src, piece);
            writer.finish().unwrap();
        }),
    }
}

fn reading(direction: Direction, piece: usize) -> Contestant {
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| {
            read_in_pieces(&mut EncodeReader::new(Standard::CODEC, src), dst, piece)
        }),
        Decode => Contestant::new(NAME, move |src, dst| {
            read_in_pieces(&mut DecodeReader::new(Standard::CODEC, src), dst, piece)
        }),
    }
}
