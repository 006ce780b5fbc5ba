//! Makes the calls whose instructions benches/cycle-model records, each between two `boundary`s.
//!
//! It prints a line for each: the work, the contestant and the size, with tabs between them.

#[cfg(target_arch = "x86_64")]
mod stepping;

use any64::{ConstAlphabet, Mime, Standard};
use entrant::{ours, work};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, Race};
use std::hint::black_box;

/// Each pair differs by a whole number of turns of any loop of up to 128 vectors or lines.
const ONE_LINE: [usize; 2] = [64 * 48, 192 * 48];
const LINES: [usize; 2] = [64 * 57, 192 * 57];
/// These have no vector loop, and would only lengthen the recording.
const SCALAR: [&str; 3] = ["base64", "base64ct", "data-encoding"];
/// These have none for AVX-512.
const AVX2: [&str; 5] =
    ["base64 Simd", "base64-simd", "encodify", "encodify LENIENT", "encodify MIME"];

fn main() {
    let expected = if cfg!(target_arch = "x86_64") { "avx512" } else { "neon" };
    assert_eq!(work::best().name(), expected, "this is for benches/cycle-model to run");
    record("encode", ONE_LINE, |len| slices(Encode, len));
    record("decode", ONE_LINE, |len| slices(Decode, len));
    record("validate", ONE_LINE, validate);
    record("encode Mime", LINES, |len| {
        let jobs = work::jobs(Encode, Mime::CODEC, len);
        let peers = rivals::wrapping(76, "\r\n", &jobs);
        Race::new(jobs, ours::typed::<Mime>(Encode), peers)
    });
    record("decode Mime", LINES, |len| {
        let jobs = work::ended(Decode, Mime::CODEC, &[len], "\r\n");
        Race::new(jobs, ours::typed::<Mime>(Decode), rivals::skipping())
    });
}

fn slices(direction: Direction, len: usize) -> Race {
    let mut others = rivals::slices(direction);
    if direction == Decode && cfg!(target_arch = "aarch64") {
        // An alias outside the span from + to z calls for the decoder that takes any alphabet.
        let wide = Standard::CODEC.with_aliases("~+").unwrap();
        others.insert(0, ours::valued(Decode, &wide).named("any64, wide lookup"));
    }
    Race::new(work::standard(direction, len), ours::typed::<Standard>(direction), others)
}

fn validate(len: usize) -> Race {
    let mut jobs = work::standard(Decode, len);
    jobs[0].output.clear();
    let check = |text: &[u8]| Standard::CODEC.validate(text).ok().map(|()| 0);
    Race::new(jobs, Contestant::checking(ours::NAME, check), rivals::validating())
}

fn record(work: &str, lens: [usize; 2], race: impl Fn(usize) -> Race) {
    for len in lens {
        race(len).observe(work, |name, repeat| {
            if SCALAR.contains(&name) || cfg!(target_arch = "x86_64") && AVX2.contains(&name) {
                return;
            }
            let mut bounded = || {
                boundary();
                repeat(1);
                boundary();
            };
            // On ARM, qemu logs every instruction.
            #[cfg(target_arch = "x86_64")]
            stepping::log(&mut bounded);
            #[cfg(not(target_arch = "x86_64"))]
            bounded();
            println!("{work}\t{name}\t{len}");
        });
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn boundary() {
    black_box("boundary");
}
