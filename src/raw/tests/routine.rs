//! Tables and slots reach the routine of the right level, and none that the CPU lacks.

use super::*;
use crate::raw::{Entry, Output, Routine, SCALAR, SLOTS, Scalar, Slot, Table, Token};
use crate::raw::{arch, entry, overwrite};
use core::{array::from_fn, marker::PhantomData};

/// Copies as much of its input as fits, and returns its other arguments and its token's level.
struct Echo<Cpu>(PhantomData<Cpu>);

impl<Cpu: Token> Routine for Echo<Cpu> {
    type Cpu = Cpu;
    type Scheme = u8;
    type With = u8;
    type Outcome = [u8; 3];

    fn run(_: Cpu, scheme: &u8, src: &[u8], out: &mut Output, with: u8) -> [u8; 3] {
        out.put_slice(&src[..src.len().min(out.room())]);
        [*scheme, with, Cpu::LEVEL]
    }
}

type EchoEntry = Entry<u8, u8, [u8; 3]>;

fn echo<Cpu: Token>() -> (EchoEntry, u8) {
    (entry::<Echo<Cpu>>(), Cpu::LEVEL)
}

/// For each slot, the best `Echo` and its level.
fn echoes() -> [(EchoEntry, u8); SLOTS] {
    [
        echo::<Scalar>(),
        echo::<Scalar>(),
        #[cfg(any64_vectors = "x86")]
        echo::<arch::Ssse3>(),
        #[cfg(any64_vectors = "x86")]
        echo::<arch::Avx2>(),
        #[cfg(all(any64_vectors = "x86", target_arch = "x86_64"))]
        echo::<arch::Avx512>(),
        #[cfg(any64_vectors = "neon")]
        echo::<arch::Neon>(),
        #[cfg(any64_vectors = "simd128")]
        echo::<arch::Simd128>(),
    ]
}

#[test]
fn each_slot_runs_its_own_routine_on_the_room_that_it_is_given() {
    let (random, mut inputs, mut outputs) = (&mut seeded(), pages(), pages());
    let table = Table::new(echoes().map(|(entry, _)| entry));
    for slot in Slot::available() {
        let (routine, level) = (table.get(slot), echoes()[usize::from(slot.level())].1);
        assert_eq!(routine.read(&1, b"no room", 2), [1, 2, level]);
        for room in 0..100 {
            let (bytes, len) = (random_bytes(random, room * 7 % 100), around(random, room));
            let mut expected = random_bytes(random, room);
            let src = at_an_edge(random, &mut inputs, &bytes);
            let buffer = at_an_edge(random, &mut outputs, &expected);
            let (written, outcome) = overwrite(buffer, |out| {
                attempt(len <= room, || routine.call(&3, src, out, len, 4))
            });
            assert!(outcome.is_none_or(|outcome| outcome == [3, 4, level]));
            assert_eq!(written, outcome.map_or(0, |_| len.min(bytes.len())));
            expected[..written].copy_from_slice(&bytes[..written]);
            assert_eq!(buffer, expected);
        }
    }
}

#[test]
fn a_table_refuses_a_routine_that_needs_more_than_its_slot_gives() {
    for (entry, level) in echoes() {
        for slot in 0..SLOTS {
            let entries = from_fn(|at| if at == slot { entry } else { echo::<Scalar>().0 });
            attempt(usize::from(level) <= slot.max(1), || Table::new(entries));
        }
    }
}

#[test]
fn the_available_slots_go_down_from_the_detected_level() {
    let (top, levels) = (arch::detect_level(), Slot::available().map(Slot::level));
    assert!((SCALAR..=arch::TOP_LEVEL).contains(&top));
    assert!(levels.eq((SCALAR..=top).rev()));
    for slot in Slot::available() {
        assert!(slot.index() == usize::from(slot.level()) && slot.resolved() == slot);
    }
}

#[test]
fn the_automatic_slot_stands_for_the_chosen_one() {
    let table = Table::new(echoes().map(|(entry, _)| entry));
    let is_heeded = arch::TOP_LEVEL > SCALAR && !cfg!(any64_unoptimised);
    let slots: Vec<Slot> = Slot::available().collect();
    for slot in slots.into_iter().rev() {
        let expected = if is_heeded { slot.level() } else { 0 };
        // Another test's first use of a codec may choose too, but not again and again.
        assert!((0..100).any(|_| {
            slot.choose();
            let [.., level] = table.get(Slot::AUTOMATIC).read(&0, &[], 0);
            Slot::AUTOMATIC.resolved().level() == expected
                && level == echoes()[usize::from(expected)].1
        }));
    }
}
