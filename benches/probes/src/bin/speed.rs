//! Races any64 against `base64`, both unoptimised.

use any64::{Codec, Standard};
use base64::Engine;
use base64::engine::{Simd, general_purpose};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, Options, Race, Sheet, Target, size};

fn main() {
    let mut sheet = Sheet::new("Unoptimised speed", &Options { quick: true, ..Options::default() });
    for is_allocating in [false, true] {
        for direction in DIRECTIONS {
            for len in [3, 32, 256, 8 * KIB, 256 * KIB] {
                let call = if is_allocating { ", allocating," } else { "_slice" };
                sheet.row(
                    &format!("{}{call} {}", direction.name(), size(len)),
                    Target::WIN,
                    &|| {
                        let jobs = direction
                            .jobs(&[len], &|bytes| general_purpose::STANDARD.encode(bytes));
                        let simd = Simd::standard(general_purpose::PAD);
                        let rivals = [
                            theirs("base64", general_purpose::STANDARD, direction, is_allocating),
                            theirs("base64 Simd", simd, direction, is_allocating),
                        ];
                        Race::new(jobs, ours(direction, is_allocating), rivals)
                    },
                );
            }
        }
    }
}

fn ours(direction: Direction, is_allocating: bool) -> Contestant {
    type Ours = Codec<Standard>;
    match (direction, is_allocating) {
        (Encode, false) => {
            Contestant::new("any64", |src, dst| Ours::encode_slice(src, dst).unwrap())
        }
        (Decode, false) => {
            Contestant::new("any64", |src, dst| Ours::decode_slice(src, dst).unwrap())
        }
        (Encode, true) => Contestant::returning("any64", |src| any64::encode(src)),
        (Decode, true) => Contestant::returning("any64", |src| any64::decode(src).unwrap()),
    }
}

fn theirs(
    name: &str,
    engine: impl Engine + 'static,
    direction: Direction,
    is_allocating: bool,
) -> Contestant {
    match (direction, is_allocating) {
        (Encode, false) => {
            Contestant::new(name, move |src, dst| engine.encode_slice(src, dst).unwrap())
        }
        (Decode, false) => {
            Contestant::new(name, move |src, dst| engine.decode_slice(src, dst).unwrap())
        }
        (Encode, true) => Contestant::returning(name, move |src| engine.encode(src)),
        (Decode, true) => Contestant::returning(name, move |src| engine.decode(src).unwrap()),
    }
}
