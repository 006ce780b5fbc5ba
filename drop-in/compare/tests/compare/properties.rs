//! The stand-in does what the real crate does.

use super::ours::common::{self as ours, Record};
use super::real::{common as real, version::HAS_CUSTOM_PADS};
use crate::cases::{self, Setup, Task};
use fastrand::Rng;
use std::collections::BTreeSet;

#[track_caller]
fn assert_same(real: &Record, ours: &Record, context: &dyn std::fmt::Debug) {
    for (index, (real, ours)) in real.iter().zip(ours).enumerate() {
        assert_eq!(real, ours, "entry {index} of {context:?}");
    }
    assert_eq!(real.len(), ours.len(), "{context:?}");
}

type Check<'a> = dyn FnMut(Task) + 'a;

/// Lets `tasks` hand out tasks for each of `setups`. Returns the first word of each thing seen.
fn compare(
    setups: impl Iterator<Item = Setup>,
    mut tasks: impl FnMut(&Setup, &mut Check),
) -> BTreeSet<String> {
    let mut seen = BTreeSet::new();
    for setup in setups {
        let real = real::Wrapper(real::engine(&setup));
        let ours = ours::Wrapper(ours::engine(&setup));
        tasks(&setup, &mut |task| {
            let expected = real::run(&real.0, &task);
            assert_same(&expected, &ours::run(&ours.0, &task), &(&setup, &task));
            assert_same(&expected, &ours::run(&ours, &task), &("wrapped", &setup, &task));
            seen.extend(expected.iter().filter_map(|(it, _)| Some(it.split(' ').next()?.into())));
        });
    }
    seen
}

/// `compare` on random setups, with ten calls of `task` for each.
fn compare_random(
    setups: usize,
    task: impl Fn(&Setup, &mut Rng, &mut Check),
) -> BTreeSet<String> {
    let (mut for_setups, mut random) = (Rng::with_seed(22), Rng::with_seed(23));
    let setups = (0..setups).map(|_| Setup::random(&mut for_setups, HAS_CUSTOM_PADS));
    compare(setups, |setup, check| (0..10).for_each(|_| task(setup, &mut random, check)))
}

#[track_caller]
fn assert_has_every_fault(seen: &BTreeSet<String>) {
    for fault in ["InvalidByte", "InvalidLength", "InvalidLastSymbol", "InvalidPadding"] {
        assert!(seen.contains(fault), "no case gave {fault}");
    }
}

#[test]
fn encoding() {
    compare_random(500, |_, random, check| {
        let bytes = cases::bytes(random);
        check(Task::Encode { bytes: &bytes, room: cases::room(random, bytes.len() * 4 / 3 + 2) });
    });
}

#[test]
fn decoding() {
    let seen = compare_random(2000, |setup, random, check| {
        let text = setup.text(random);
        check(Task::Decode { text: &text, room: cases::room(random, text.len() * 3 / 4) });
    });
    assert_has_every_fault(&seen);
    assert!(seen.contains("decoded") && seen.contains("too"));
}

#[test]
fn decoding_every_short_text() {
    let mut random = Rng::with_seed(1);
    let seen = compare(Setup::every_config().filter(|setup| setup.writes_pads), |_, check| {
        for len in 0..=6 {
            for digits in 0..1 << (2 * len) {
                let text: Vec<u8> = (0..len).map(|at| b"w/=*"[digits >> (2 * at) & 3]).collect();
                check(Task::Decode { text: &text, room: random.usize(..=5) });
            }
        }
    });
    assert_has_every_fault(&seen);
}

/// A vector holds the same. A slice holds all that the real crate wrote, and may hold more.
#[test]
fn outputs_after_an_error() {
    let mut random = Rng::with_seed(3);
    for _ in 0..5000 {
        let setup = Setup::random(&mut random, HAS_CUSTOM_PADS);
        let text = setup.text(&mut random);
        let room = cases::room(&mut random, text.len() * 3 / 4);
        let [vector, slice] = ours::leftovers(&setup, &text, room, 0);
        let [real_vector, real_slice] = real::leftovers(&setup, &text, room, 0xFF);
        assert_eq!(vector, real_vector, "{setup:?} {text:?}");
        let agrees = slice.iter().zip(real_slice).all(|(&ours, real)| ours == real || real == 0xFF);
        assert!(agrees, "{setup:?} {text:?} {room}");
    }
}

#[test]
fn reading() {
    let seen = compare_random(1000, |setup, random, check| {
        let mut text = setup.text(random);
        // Often a second text after the pads of the first.
        if random.usize(..4) == 0 {
            text.extend(setup.text(random));
        }
        check(Task::Read { text: &text, seed: random.u64(..) });
    });
    assert_has_every_fault(&seen);
}

#[test]
fn writing() {
    compare_random(200, |_, random, check| {
        check(Task::Write { bytes: &cases::bytes(random), seed: random.u64(..) });
    });
}

#[test]
fn named_engines_and_alphabets() {
    let bytes: Vec<u8> = (0..=255).rev().collect();
    let texts = ["eA==", "eA=", "eA", "eB==", "+/8=", "-_8=", "+/8", "-_8", cases::STANDARD];
    let decoding = texts.map(|text| Task::Decode { text: text.as_bytes(), room: 48 });
    for task in decoding.iter().chain([&Task::Encode { bytes: &bytes, room: 343 }]) {
        assert_same(&real::run_constants(task), &ours::run_constants(task), task);
    }
}

#[test]
fn damaged_alphabets() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let Setup { mut symbols, pad, .. } = Setup::random(&mut random, HAS_CUSTOM_PADS);
        for _ in 0..random.usize(..4) {
            let (at, other) = (random.usize(..60), random.char('\0'..='\u{88}'));
            let end = at + if random.usize(..9) == 0 { 0 } else { other.len_utf8() };
            if symbols.get(at..end).is_some() {
                symbols.replace_range(at..end, &other.to_string());
            }
        }
        assert_eq!(real::parse(&symbols, pad), ours::parse(&symbols, pad), "{symbols:?}");
    }
}

#[test]
fn lengths() {
    for middle in [9, usize::MAX / 4 * 3, usize::MAX - 9] {
        for len in middle - 9..=middle + 9 {
            assert_eq!(real::lengths(len), ours::lengths(len), "{len}");
        }
    }
}

/// A message's name is its words up to the first number, quote or other mark.
#[test]
fn names_of_faults() {
    for (real, ours) in real::messages().as_flattened().iter().zip(ours::messages().as_flattened()) {
        let is_name = |it: char| it.is_alphabetic() || " :(".contains(it);
        match real.split_once(|it| !is_name(it)) {
            Some((name, _)) => assert!(ours.starts_with(name.trim_end()), "{real:?} and {ours:?}"),
            None => assert_eq!(real, ours),
        }
    }
}

#[test]
fn debug_of_values() {
    assert_eq!(real::debug_of_values(), ours::debug_of_values());
}

#[test]
fn alphabets_as_patterns() {
    for symbols in [cases::STANDARD, &format!("./{}", &cases::STANDARD[..62]), ""] {
        assert_eq!(real::name_of(symbols), ours::name_of(symbols));
    }
}

#[test]
fn sources_of_errors() {
    assert_eq!(real::sources(), ours::sources());
}

#[test]
fn documented_panics() {
    for misuse in real::misuses().into_iter().chain(ours::misuses()) {
        assert!(std::panic::catch_unwind(misuse).is_err());
    }
}
