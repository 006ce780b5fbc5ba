//! The stand-in for `base64-simd` does what the real crate does.

use crate::cases::{self, Setup};
use fastrand::Rng;
use real::calls::Outcome;
use std::{collections::HashSet, fmt::Debug, mem};

#[path = "calls"]
mod real {
    use real_simd as base64_simd;
    #[path = "simd.rs"]
    pub mod calls;
}

#[path = "calls"]
mod ours {
    use ours_simd as base64_simd;
    #[path = "simd.rs"]
    pub mod calls;
}

/// Compares the records of a function in `calls`, and gives the real crate's first outcome.
macro_rules! compare {
    ($function:ident $arguments:tt) => {{
        let (mut real, ours) = (real::calls::$function $arguments, ours::calls::$function $arguments);
        assert_same(&real, &ours, &$arguments);
        real.swap_remove(0).1
    }};
}

#[track_caller]
fn assert_same(real: &real::calls::Record, ours: &ours::calls::Record, arguments: &dyn Debug) {
    for (real, ours) in real.iter().zip(ours) {
        assert_eq!(format!("{real:?}"), format!("{ours:?}"), "{arguments:?}");
    }
}

/// How many of bytes, errors and panics there are among `outcomes`.
fn kinds(outcomes: impl Iterator<Item = Outcome>) -> usize {
    outcomes.map(|outcome| mem::discriminant(&outcome)).collect::<HashSet<_>>().len()
}

fn damaged_text(variant: usize, random: &mut Rng) -> Vec<u8> {
    let symbols = real::calls::VARIANTS[variant].charset().map(char::from).iter().collect();
    Setup { symbols, ..Setup::every_config().next().unwrap() }.text(random)
}

#[test]
fn encoding() {
    let mut random = Rng::with_seed(4);
    let outcomes = (0..2000).map(|round| {
        let bytes = cases::bytes(&mut random);
        let room = cases::room(&mut random, bytes.len() * 4 / 3 + 2);
        compare!(encode(round % 4, &bytes, room))
    });
    assert_eq!(kinds(outcomes), 2);
}

#[test]
fn decoding() {
    let mut random = Rng::with_seed(5);
    let outcomes = (0..10_000).map(|round| {
        let text = damaged_text(round % 4, &mut random);
        let room = cases::room(&mut random, text.len() * 3 / 4);
        compare!(decode(round % 4, &text, room))
    });
    assert_eq!(kinds(outcomes), 3);
}

#[test]
fn forgiving() {
    let mut random = Rng::with_seed(6);
    let outcomes = (0..10_000).map(|_| {
        let mut text = damaged_text(0, &mut random);
        for _ in 0..random.usize(..3) * random.usize(..=text.len() / 16 + 1) {
            text.insert(random.usize(..=text.len()), b" \t\n\x0C\r"[random.usize(..5)]);
        }
        let room = cases::room(&mut random, text.len() + 3);
        compare!(forgiving(&text, room))
    });
    assert_eq!(kinds(outcomes), 3);
}

#[test]
fn every_short_text() {
    let mut random = Rng::with_seed(7);
    for len in 0..=6 {
        for digits in 0..1 << (2 * len) {
            let text: Vec<u8> = (0..len).map(|at| b"w/= "[digits >> (2 * at) & 3]).collect();
            let room = random.usize(..=5);
            compare!(forgiving(&text, len));
            for variant in 0..4 {
                compare!(decode(variant, &text, room));
            }
        }
    }
}

#[test]
fn every_byte() {
    for byte in 0..=255 {
        for text in [&[b'w', b'w', b'w', byte][..], &[b'w', b'w', byte, b'w', b'w']] {
            compare!(forgiving(text, 5));
            for variant in 0..4 {
                compare!(decode(variant, text, 5));
            }
        }
    }
}

#[test]
fn lengths() {
    for middle in [9, usize::MAX / 2, usize::MAX - 9] {
        for len in middle - 9..=middle + 9 {
            for variant in 0..4 {
                compare!(lengths(variant, len));
            }
        }
    }
}
