//! The stand-in for `base64-simd`, against the real crate.

use crate::work;
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, KIB, Race, Sheet, Target, size};

const CALLS: usize = 12;

/// Defines a function that lists each call of `$simd`, which is either crate.
macro_rules! through {
    ($function:ident, $simd:ident, $name:literal) => {
        fn $function() -> [(&'static str, Direction, Contestant); CALLS] {
            use $simd::*;

            let encode = |src: &[u8], dst: &mut [u8]| STANDARD.encode(src, dst.as_out()).len();
            let decode =
                |src: &[u8], dst: &mut [u8]| STANDARD.decode(src, dst.as_out()).unwrap().len();
            let to_string = |src: &[u8]| STANDARD.encode_to_string(src);
            let to_vec = |src: &[u8]| STANDARD.decode_to_vec(src).unwrap();
            let boxed = |src: &[u8]| STANDARD.decode_type::<Box<[u8]>>(src).unwrap();
            let append_text = |src: &[u8], text: &mut String| STANDARD.encode_append(src, text);
            let append =
                |src: &[u8], bytes: &mut Vec<u8>| STANDARD.decode_append(src, bytes).unwrap();
            let inplace = |data: &mut [u8]| STANDARD.decode_inplace(data).unwrap().len();
            let check = |src: &[u8]| STANDARD.check(src).and(STANDARD.decoded_length(src)).ok();
            let forgiving =
                |src: &[u8], dst: &mut [u8]| forgiving_decode(src, dst.as_out()).unwrap().len();
            let forgiving_vec = |src: &[u8]| forgiving_decode_to_vec(src).unwrap();
            let forgiving_inplace = |data: &mut [u8]| forgiving_decode_inplace(data).unwrap().len();
            [
                ("encode", Encode, Contestant::new($name, encode)),
                ("encode_to_string", Encode, Contestant::returning($name, to_string)),
                ("encode_append", Encode, Contestant::appending_text($name, append_text)),
                ("decode", Decode, Contestant::new($name, decode)),
                ("decode_to_vec", Decode, Contestant::returning($name, to_vec)),
                ("decode_type", Decode, Contestant::returning($name, boxed)),
                ("decode_append", Decode, Contestant::appending($name, append)),
                ("decode_inplace", Decode, Contestant::in_place($name, inplace)),
                ("check", Decode, Contestant::checking($name, check)),
                ("forgiving_decode", Decode, Contestant::new($name, forgiving)),
                ("forgiving_decode_to_vec", Decode, Contestant::returning($name, forgiving_vec)),
                (
                    "forgiving_decode_inplace",
                    Decode,
                    Contestant::in_place($name, forgiving_inplace),
                ),
            ]
        }
    };
}

through!(stand_in, stand_in_simd, "the stand-in");
through!(real, base64_simd, "base64-simd");

pub fn run(sheet: &mut Sheet) {
    let at_64_kib = match work::best().name() {
        "avx512" => 4.0,
        "avx2" => 1.3,
        _ => 1.0,
    };
    for (index, (name, direction, _)) in real().into_iter().enumerate() {
        for (len, least) in [(8, 1.0), (32, 1.0), (KIB, 1.0), (64 * KIB, at_64_kib)] {
            let label = format!("simd stand-in {name} {}", size(len));
            sheet.row(&label, Target::AtLeast(least), &|| {
                let [ours, real] =
                    [stand_in(), real()].map(|calls| calls.into_iter().nth(index).unwrap().2);
                let mut jobs = work::standard(direction, len);
                if name == "check" {
                    jobs[0].output.fill(0);
                }
                Race::new(jobs, ours, [real])
            });
        }
    }
}
