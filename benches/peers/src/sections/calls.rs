//! Checking, in-place decoding, arrays, uninitialised room and `display`.

use crate::{ours::NAME, work};
use any64::{ConstAlphabet, Mime, Standard};
use harness::Direction::{Decode, Encode};
use harness::{Contestant, DIRECTIONS, MIB, Race, Sheet, Target, size};
use std::{fmt::Write, mem::MaybeUninit};

const SIZES: [usize; 8] = [1, 8, 14, 32, 100, 900, 70_000, 4 * MIB];

pub fn run(sheet: &mut Sheet) {
    let mut rows = |call: &str, sizes: &[usize], race: &dyn Fn(usize) -> Race| {
        for &len in sizes {
            sheet.row(&format!("{call} {}", size(len)), Target::WIN.at_size(len), &|| race(len));
        }
    };
    rows("validate", &SIZES, &validate);
    rows("decoded_len", &SIZES, &decoded_len);
    rows("decode_in_place", &SIZES, &in_place);
    rows("decode_in_place Mime", &[32, 900, 70_000], &mime_in_place);
    rows("decode_array", &[16], &|_| array::<16>());
    rows("decode_array", &[32], &|_| array::<32>());
    rows("decode_array", &[64], &|_| array::<64>());
    for direction in DIRECTIONS {
        rows(&format!("{}_uninit", direction.name()), &[3, 32, 900], &|len| {
            let ours = match direction {
                Encode => Contestant::new(NAME, |src, dst| {
                    // SAFETY: the call writes nothing but initialised bytes.
                    Standard::CODEC.encode_uninit(src, unsafe { as_uninit(dst) }).unwrap().len()
                }),
                Decode => Contestant::new(NAME, |src, dst| {
                    // SAFETY: as above.
                    Standard::CODEC.decode_uninit(src, unsafe { as_uninit(dst) }).unwrap().len()
                }),
            };
            Race::new(work::standard(direction, len), ours, rivals::slices(direction))
        });
    }
    rows("display", &SIZES, &display);
}

fn validate(len: usize) -> Race {
    let mut jobs = work::standard(Decode, len);
    jobs[0].output.clear();
    let ours = Contestant::checking(NAME, |text| Standard::CODEC.validate(text).ok().map(|()| 0));
    Race::new(jobs, ours, rivals::validating())
}

fn decoded_len(len: usize) -> Race {
    let mut jobs = work::standard(Decode, len);
    jobs[0].output.fill(0);
    let ours = Contestant::checking(NAME, |text| Standard::CODEC.decoded_len(text).ok());
    Race::new(jobs, ours, rivals::measuring())
}

fn in_place(len: usize) -> Race {
    let ours = Contestant::in_place(NAME, |text| Standard::CODEC.decode_in_place(text).unwrap());
    Race::new(work::standard(Decode, len), ours, rivals::in_place(false))
}

fn mime_in_place(len: usize) -> Race {
    let ours = Contestant::in_place(NAME, |text| Mime::CODEC.decode_in_place(text).unwrap());
    Race::new(work::ended(Decode, Mime::CODEC, &[len], "\r\n"), ours, rivals::in_place(true))
}

fn array<const N: usize>() -> Race {
    let ours = Contestant::returning(NAME, |text| Standard::CODEC.decode_array::<N>(text).unwrap());
    Race::new(work::standard(Decode, N), ours, rivals::arrays(N))
}

/// # Safety
///
/// Nothing uninitialised may be written to the result.
unsafe fn as_uninit(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: the layouts are the same, and the caller keeps `bytes` initialised.
    unsafe { std::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

fn display(len: usize) -> Race {
    let ours = Contestant::appending_text(NAME, |src, text| {
        write!(text, "{}", Standard::CODEC.display(src)).unwrap();
    });
    Race::new(work::standard(Encode, len), ours, rivals::displaying())
}
