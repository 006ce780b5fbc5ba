//! Push coders and `std::io` adapters, each made anew for every input.

use crate::{ours, work};
use any64::{Codec, ConstAlphabet, Mime, Standard};
use entrant::streams;
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, MIB, Race, Sheet, Target, size};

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
    let pushing: Ours = |direction, piece| streams::pushing(direction, standard, piece);
    let appending: Ours = |direction, piece| streams::appending(direction, standard, piece);
    let writing: Ours = |direction, piece| streams::writing(direction, standard, piece);
    let reading: Ours = |direction, piece| streams::reading(direction, standard, piece);
    let calls: [(_, _, Ours, _); 8] = [
        ("Encoder", Encode, pushing, Target::WIN),
        ("Decoder", Decode, pushing, Target::WIN),
        ("Encoder, appending,", Encode, appending, Target::WIN),
        ("Decoder, appending,", Decode, appending, Target::WIN),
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
            sheet.row(&label, target.at_size(len), &|| {
                let rivals = match direction {
                    _ if call.contains("coder") => rivals::pushing(direction, piece),
                    Encode => rivals::writing(piece),
                    Decode => rivals::reading(piece),
                };
                Race::new(work::standard(direction, len), ours(direction, piece), rivals)
            });
        }
    }

    for direction in DIRECTIONS {
        for (name, codec) in [("Standard", Standard::CODEC), ("Mime", Mime::CODEC)] {
            let coder = direction.pick("Encoder", "Decoder");
            for (call, appends) in [("", false), (", appending,", true)] {
                let label = format!("{coder}{call} {name} 4 MiB, in pieces of 64 KiB");
                sheet.row(&label, Target::AtLeast(0.9), &|| {
                    let ours = if appends { streams::appending } else { streams::pushing };
                    let ours = ours(direction, move || codec, 64 * KIB);
                    let one_call = ours::valued(direction, codec).named("our one call");
                    Race::new(work::jobs(direction, codec, 4 * MIB), ours, [one_call])
                });
            }
        }
    }
}

fn standard() -> &'static Codec {
    Standard::CODEC
}
