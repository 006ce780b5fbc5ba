//! The methods that the instruction sets share, against a model of one byte at a time.

use super::*;
use crate::raw::{Output, Plain, Routine, Scalar, Simd, Slot, Table, Token, Unmasked};
use crate::raw::{bytes_of, entry, load, overwrite};
use core::{any::type_name, array::from_fn, marker::PhantomData};
use std::io::{Write, stderr};

/// Returns its token.
struct Found<Cpu>(PhantomData<Cpu>);

impl<Cpu: Token> Routine for Found<Cpu> {
    type Cpu = Cpu;
    type Scheme = ();
    type With = ();
    type Outcome = Option<Cpu>;

    fn run(cpu: Cpu, (): &(), _: &[u8], _: &mut Output, (): ()) -> Option<Cpu> {
        Some(cpu)
    }
}

/// Stands in for `Found` at the levels below its own.
struct Missing<Cpu>(PhantomData<Cpu>);

impl<Cpu> Routine for Missing<Cpu> {
    type Cpu = Scalar;
    type Scheme = ();
    type With = ();
    type Outcome = Option<Cpu>;

    fn run(_: Scalar, (): &(), _: &[u8], _: &mut Output, (): ()) -> Option<Cpu> {
        None
    }
}

/// The token, if this CPU has its instructions. It says which, past the capture of a test's output.
pub fn token<Cpu: Token>(purpose: &str) -> Option<Cpu> {
    let table = Table::new(from_fn(|slot| match slot >= Cpu::LEVEL.into() {
        true => entry::<Found<Cpu>>(),
        false => entry::<Missing<Cpu>>(),
    }));
    let cpu = table.get(Slot::available().next().unwrap()).read(&(), &[], ());
    let name = type_name::<Cpu>().rsplit("::").next().unwrap();
    let verdict = if cpu.is_some() { "ran" } else { "NOT RUN, since this CPU lacks it" };
    stderr().write_all(std::format!("{name}, {purpose}: {verdict}\n").as_bytes()).unwrap();
    cpu
}

/// Calls `check` with three random vectors and their bytes, many times. Extreme and equal bytes are common.
pub fn for_vectors<V: Plain>(mut check: impl FnMut([V; 3], [&[u8]; 3])) {
    let random = &mut seeded();
    for round in 0..ROUNDS {
        let bytes: [[u8; 64]; 3] = from_fn(|_| {
            let mut bytes = from_fn(|_| match round % 5 {
                0 => [0, 1, 0x7F, 0x80, 0xFF][random.usize(..5)],
                1 => random.u8(..0x80),
                2 => random.u8(0x80..),
                _ => random.u8(..),
            });
            // Now and then, one lane's sign differs from all the others.
            bytes[random.usize(..64)] ^= random.u8(..) & 0x80;
            bytes
        });
        let bytes = bytes.each_ref().map(|bytes| &bytes[..size_of::<V>()]);
        check(bytes.map(|bytes| load(bytes, 0)), bytes);
    }
}

/// Demands that each byte of `result` is what `model` gives for its index.
#[track_caller]
pub fn assert_bytes<V: Plain>(result: V, model: impl Fn(usize) -> u8) {
    assert_eq!(bytes_of(&[result]), (0..size_of::<V>()).map(model).collect::<Vec<u8>>());
}

/// The mask of the lanes below `len` that pass `test`.
pub fn mask_where(len: usize, test: impl Fn(usize) -> bool) -> u64 {
    (0..len).map(|lane| u64::from(test(lane)) << lane).sum()
}

/// Demands that `store` writes just `bytes`, or panics and writes nothing if they do not fit.
#[allow(dead_code, reason = "WebAssembly has no store of its own")]
pub fn check_store(random: &mut Rng, pages: &mut [u8], bytes: &[u8], store: impl Fn(&mut Output)) {
    let (before, len) = (random.usize(..3), bytes.len());
    for room in [0, len.saturating_sub(1), len, len + 1, len + 64] {
        let mut expected = random_bytes(random, before + room);
        let buffer = at_an_edge(random, pages, &expected);
        let (written, kept) = overwrite(buffer, |out| {
            out.put_slice(&expected[..before]);
            attempt(len <= room, || store(out)).map_or(0, |()| len)
        });
        expected[before..][..kept].copy_from_slice(&bytes[..kept]);
        assert_eq!((written, &*buffer), (before + kept, &*expected));
    }
}

pub fn check_simd<S: Simd>(cpu: S) {
    for_vectors(|[a, b, _], [x, y, _]| {
        assert_bytes(cpu.repeat(load(x, 0)), |i| x[i % 16]);
        assert_bytes(cpu.shuffle(a, b), |i| match y[i] {
            0x80.. => 0,
            index => x[i / 16 * 16 + usize::from(index % 16)],
        });
        assert_bytes(cpu.and(a, b), |i| x[i] & y[i]);
        assert_bytes(cpu.or(a, b), |i| x[i] | y[i]);
        assert_bytes(cpu.min_unsigned(a, b), |i| x[i].min(y[i]));
        assert_bytes(cpu.and(cpu.shift_right_3(a), load(&[0x1F; 64], 0)), |i| x[i] >> 3);
        assert_eq!(cpu.sign_bits(a), mask_where(S::LEN, |i| x[i] >= 0x80));
        assert_eq!(cpu.equal_bits(a, b), mask_where(S::LEN, |i| x[i] == y[i]));
    });
}

pub fn check_unmasked<S: Unmasked>(cpu: S) {
    let (flag, last) = (|holds| if holds { 0xFF } else { 0 }, S::LEN - 16);
    for_vectors(|[a, b, c], [x, y, z]| {
        let joined = cpu.join_blocks(load(x, 0), load(y, 0));
        assert_bytes(joined, |i| if i < last { x[i] } else { y[i - last] });
        assert_bytes(cpu.first_block(a), |i| x[i]);
        assert_bytes(cpu.last_block(a), |i| x[last + i]);
        let indexes: [u8; 16] = from_fn(|i| y[i] % 16);
        let shuffled = cpu.shuffle_block(load(x, 0), load(&indexes, 0));
        assert_bytes(shuffled, |i| x[usize::from(indexes[i])]);
        assert_bytes(cpu.xor(a, b), |i| x[i] ^ y[i]);
        assert_bytes(cpu.add(a, b), |i| x[i].wrapping_add(y[i]));
        assert_bytes(cpu.sub(a, b), |i| x[i].wrapping_sub(y[i]));
        let sum = cpu.add_saturating_signed(a, b);
        assert_bytes(sum, |i| (x[i] as i8).saturating_add(y[i] as i8) as u8);
        assert_bytes(cpu.max_unsigned(a, b), |i| x[i].max(y[i]));
        assert_bytes(cpu.equal(a, b), |i| flag(x[i] == y[i]));
        let is_greater = |i: usize| x[i] as i8 > y[i] as i8;
        assert_bytes(cpu.greater_signed(a, b), |i| flag(is_greater(i)));
        let selected = cpu.select(cpu.greater_signed(a, b), c, a);
        assert_bytes(selected, |i| if is_greater(i) { z[i] } else { x[i] });
        assert_eq!(cpu.has_negative(a), !x.is_ascii());
    });
}

#[test]
#[cfg(any64_vectors = "simd128")]
fn simd128_agrees_with_the_model() {
    let cpu: crate::raw::arch::Simd128 = token("arithmetic").unwrap();
    check_simd(cpu);
    check_unmasked(cpu);
}
