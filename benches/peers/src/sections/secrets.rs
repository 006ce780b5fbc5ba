//! The constant-time calls on each backend, against the one peer that has them.

use crate::{ours, work};
use any64::{Backend, Codec, ConstAlphabet, Pem, Standard};
use harness::{Contestant, DIRECTIONS, Race, Sheet, Target, size};

/// A symmetric key, and an RSA key of 2,048 bits.
const TARGETS: [(usize, f64); 2] = [(32, 3.0), (1200, 6.0)];
const SHORT: [usize; 3] = [8, 12, 16];

pub fn run(sheet: &mut Sheet) {
    for backend in Backend::available() {
        let target = |ratio| match backend.name() {
            "scalar" => 0.8,
            "ssse3" => 2.0,
            _ => ratio,
        };
        for direction in DIRECTIONS {
            let mut row =
                |name: &str, codec: &Codec, len, target, rival: &dyn Fn() -> Contestant| {
                    let label = format!("{backend}: {} {name} {}", direction.name(), size(len));
                    sheet.row(&label, target, &|| {
                        let ours = ours::constant_time(direction, &codec.with_backend(backend));
                        Race::new(work::jobs(direction, codec, len), ours, [rival()])
                    });
                };
            let plain = || rivals::base64ct(direction);
            for len in SHORT {
                row("Standard", Standard::CODEC, len, Target::None, &plain);
            }
            for (len, ratio) in TARGETS {
                row("Standard", Standard::CODEC, len, Target::AtLeast(target(ratio)), &plain);
            }
            let (len, ratio) = TARGETS[1];
            let in_lines = || rivals::base64ct_pem(direction);
            row("Pem", Pem::CODEC, len, Target::AtLeast(target(ratio)), &in_lines);
            // The peer has no such alphabet, and keeps to the standard one.
            let standard = || plain().on(work::standard(direction, len));
            let target = Target::AtLeast(target(ratio)).only_if(backend != work::scalar());
            row("shuffled", &work::shuffled(), len, target, &standard);
        }
    }
}
