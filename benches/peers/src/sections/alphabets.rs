//! Other alphabets, against the peers that take them.

use crate::{ours, work};
use any64::{Bcrypt, Codec, ConstAlphabet, Either, UrlSafe, UrlSafeNoPad};
use harness::Direction::{Decode, Encode};
use harness::{Contestant, DIRECTIONS, KIB, Race, Sheet, Target, size};
use std::hint::black_box;

pub fn run(sheet: &mut Sheet) {
    let parsed: Codec = black_box("standard").parse().expect("it is a preset");
    let customs = [
        ("Bcrypt's symbols", Codec::new(*Bcrypt::CODEC.alphabet())),
        ("shuffled", work::shuffled()),
    ];
    for direction in DIRECTIONS {
        for len in [8, 32, 256, 8 * KIB] {
            let label = |name: &str| format!("{} {name} {}", direction.name(), size(len));
            sheet.row(&label("UrlSafeNoPad"), Target::WIN, &|| {
                let jobs = work::jobs(direction, UrlSafeNoPad::CODEC, len);
                Race::new(
                    jobs,
                    ours::typed::<UrlSafeNoPad>(direction),
                    rivals::url_safe_no_pad(direction),
                )
            });
            sheet.row(&label("parsed standard"), Target::WIN, &|| {
                let ours = ours::valued(direction, &parsed);
                Race::new(work::standard(direction, len), ours, rivals::slices(direction))
            });
            for (name, codec) in &customs {
                sheet.row(&label(name), Target::WIN, &|| {
                    let rivals = rivals::custom(direction, codec.alphabet().as_str());
                    Race::new(
                        work::jobs(direction, codec, len),
                        ours::valued(direction, codec),
                        rivals,
                    )
                });
            }
        }
    }

    for len in [8, 32, 256, 8 * KIB] {
        sheet.row(&format!("decode Either {}", size(len)), Target::WIN, &|| {
            let jobs = work::jobs(Decode, UrlSafe::CODEC, len);
            Race::new(jobs, ours::typed::<Either>(Decode), rivals::either())
        });
    }

    for (name, codec) in &customs {
        let label = format!("parse {name} into a Codec");
        if let Some(speeds) = sheet.measure(&label, &|| parsing(codec.alphabet().as_str())) {
            sheet.time(&label, &speeds[0], 1000.0);
        }
    }
}

fn parsing(symbols: &str) -> Race {
    let ours = Contestant::returning(ours::NAME, |symbols| {
        let codec: Codec = black_box(str::from_utf8(symbols).unwrap().parse().unwrap());
        <[u8; 64]>::try_from(codec.alphabet().as_str().as_bytes()).unwrap()
    });
    Race::new(vec![Encode.job(symbols.into(), symbols.into())], ours, [])
}
