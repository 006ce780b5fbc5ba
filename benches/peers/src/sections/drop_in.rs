//! The stand-in for `base64`, against the real `GeneralPurpose` and against any64's own calls.

use crate::{ours, work};
use any64::{ConstAlphabet, Standard};
use entrant::streams;
use harness::Direction::{Decode, Encode};
use harness::{Contestant, KIB, MIB, Race, Sheet, Target, read_in_pieces, size, write_in_pieces};
use std::hint::black_box;

#[derive(Clone, Copy)]
enum Call {
    Encode,
    Decode,
    EncodeSlice,
    DecodeSlice,
    /// In pieces of this size.
    Writer(usize),
    Reader(usize),
    /// `encode`, with an engine that is made for each call from an alphabet that is already built.
    NewEngine,
    /// The same, from the symbols of an alphabet whose tables are not built beforehand.
    NewAlphabet,
}

/// Defines a function that makes a `Call` through `$base64`, which is either crate.
macro_rules! through {
    ($function:ident, $base64:ident, $name:literal) => {
        fn $function(call: Call) -> Contestant {
            use $base64::alphabet::{self, Alphabet};
            use $base64::engine::general_purpose::{GeneralPurpose, PAD, STANDARD};
            use $base64::{Engine, read::DecoderReader, write::EncoderWriter};

            match call {
                Call::Encode => Contestant::returning($name, |src| STANDARD.encode(src)),
                Call::Decode => Contestant::returning($name, |src| STANDARD.decode(src).unwrap()),
                Call::EncodeSlice => {
                    Contestant::new($name, |src, dst| STANDARD.encode_slice(src, dst).unwrap())
                }
                Call::DecodeSlice => {
                    Contestant::new($name, |src, dst| STANDARD.decode_slice(src, dst).unwrap())
                }
                Call::Writer(piece) => Contestant::appending($name, move |src, text| {
                    let mut writer = EncoderWriter::new(text, &STANDARD);
                    write_in_pieces(&mut writer, src, piece);
                    writer.finish().unwrap();
                }),
                Call::Reader(piece) => Contestant::new($name, move |src, dst| {
                    read_in_pieces(&mut DecoderReader::new(src, &STANDARD), dst, piece)
                }),
                Call::NewEngine => Contestant::returning($name, |src| {
                    GeneralPurpose::new(black_box(&alphabet::STANDARD), black_box(PAD)).encode(src)
                }),
                Call::NewAlphabet => {
                    let symbols = work::shuffled().alphabet().as_str().to_owned();
                    Contestant::returning($name, move |src| {
                        let alphabet = Alphabet::new(black_box(&symbols)).unwrap();
                        GeneralPurpose::new(&alphabet, black_box(PAD)).encode(src)
                    })
                }
            }
        }
    };
}

through!(stand_in, stand_in, "the stand-in");
through!(real, base64, "base64");

fn own(call: Call) -> Option<Contestant> {
    Some(match call {
        Call::Encode => Contestant::returning(ours::NAME, |src| any64::encode(src)),
        Call::Decode => Contestant::returning(ours::NAME, |src| any64::decode(src).unwrap()),
        Call::EncodeSlice => ours::typed::<Standard>(Encode),
        Call::DecodeSlice => ours::typed::<Standard>(Decode),
        Call::Writer(piece) => streams::writing(Encode, || Standard::CODEC, piece),
        Call::Reader(piece) => streams::reading(Decode, || Standard::CODEC, piece),
        Call::NewEngine | Call::NewAlphabet => return None,
    })
}

pub fn run(sheet: &mut Sheet) {
    let has_wide_vectors = matches!(work::best().name(), "avx2" | "avx512");
    for (name, direction, call) in [
        ("encode", Encode, Call::Encode),
        ("decode", Decode, Call::Decode),
        ("encode_slice", Encode, Call::EncodeSlice),
        ("decode_slice", Decode, Call::DecodeSlice),
        ("EncoderWriter", Encode, Call::Writer(usize::MAX)),
        ("DecoderReader", Decode, Call::Reader(usize::MAX)),
    ] {
        for len in [8, 32, KIB, 64 * KIB, 4 * MIB] {
            let label = format!("stand-in {name} {}", size(len));
            let race = || {
                let rivals = [real(call)].into_iter().chain(own(call));
                Race::new(work::standard(direction, len), stand_in(call), rivals)
            };
            let Some(speeds) = sheet.measure(&label, &race) else { continue };
            let least = if len == 64 * KIB && has_wide_vectors { 5.0 } else { 1.0 };
            sheet.compare(&label, &speeds[0], &speeds[1], Target::AtLeast(least));
            if len >= KIB {
                let label = format!("{label}, against any64's own call");
                sheet.compare(&label, &speeds[0], &speeds[2], Target::AtLeast(0.9));
            }
        }
    }

    for (name, direction, len, call) in [
        ("EncoderWriter 64 KiB, in pieces of 16 B", Encode, 64 * KIB, Call::Writer(16)),
        ("DecoderReader 64 KiB, in pieces of 16 B", Decode, 64 * KIB, Call::Reader(16)),
        ("encode 32 B, with a new engine", Encode, 32, Call::NewEngine),
    ] {
        sheet.row(&format!("stand-in {name}"), Target::WIN, &|| {
            Race::new(work::standard(direction, len), stand_in(call), [real(call)])
        });
    }
    sheet.row("stand-in encode 32 B, with a new alphabet and engine", Target::WIN, &|| {
        let jobs = work::jobs(Encode, &work::shuffled(), 32);
        Race::new(jobs, stand_in(Call::NewAlphabet), [real(Call::NewAlphabet)])
    });
    super::drop_in_simd::run(sheet);
}
