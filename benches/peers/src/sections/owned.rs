//! The calls that return or extend a `String` or a `Vec`.

use crate::{ours::NAME, work};
use any64::{ConstAlphabet, Standard};
use harness::Direction::{Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, MIB, Race, Sheet, Target, size};

pub fn run(sheet: &mut Sheet) {
    for direction in DIRECTIONS {
        for len in [1, 3, 8, 16, 32, 100, 256, 900, 8 * KIB, 70_000, 4 * MIB, 32 * MIB] {
            let label = format!("{}, allocating, {}", direction.name(), size(len));
            sheet.row(&label, Target::WIN.at_size(len), &|| {
                let ours = match direction {
                    Encode => Contestant::returning(NAME, |src| any64::encode(src)),
                    Decode => Contestant::returning(NAME, |src| any64::decode(src).unwrap()),
                };
                Race::new(work::standard(direction, len), ours, rivals::allocating(direction))
            });
        }
    }

    let calls: [(_, _, fn() -> Contestant); 3] = [
        ("encode_append", Encode, || {
            Contestant::appending_text(NAME, |src, text| Standard::CODEC.encode_append(src, text))
        }),
        ("encode_append_vec", Encode, || {
            Contestant::appending(NAME, |src, text| Standard::CODEC.encode_append_vec(src, text))
        }),
        ("decode_append", Decode, || {
            Contestant::appending(NAME, |src, bytes| {
                Standard::CODEC.decode_append(src, bytes).unwrap();
            })
        }),
    ];
    for (call, direction, ours) in calls {
        for len in [1, 8, 32, 100, 900, 70_000, 4 * MIB, 32 * MIB] {
            sheet.row(&format!("{call} {}", size(len)), Target::WIN.at_size(len), &|| {
                Race::new(work::standard(direction, len), ours(), rivals::appending(direction))
            });
        }
    }
}
