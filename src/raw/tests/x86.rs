//! x86's detection, the instructions of each of its sets, and stores past the cache.

use super::simd::*;
use super::*;
use crate::raw::arch::{self, Avx2, Ssse3, bypass_cache, cpuid, prefetch};
use crate::raw::{Output, Plain, SCALAR, load, overwrite};
use std::is_x86_feature_detected as has;

#[test]
fn detection_agrees_with_std() {
    let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
    let avx512 = has!("avx512vl") && has!("avx512vbmi") && has!("avx512vbmi2");
    let sets = [has!("ssse3"), avx2, usize::BITS == 64 && (avx512 || cfg!(any64_model))];
    let count = sets.into_iter().take_while(|&has| has).count();
    assert_eq!(usize::from(arch::detect_level() - SCALAR), count);
}

#[test]
fn a_leaf_that_the_cpu_lacks_is_zero() {
    for first in [0, 0x8000_0000] {
        for leaf in [cpuid(first, 0).eax + 1, first + 0x7FFF_FFFF] {
            let answer = cpuid(leaf, 0);
            assert_eq!([answer.eax, answer.ebx, answer.ecx, answer.edx], [0; 4]);
        }
    }
}

#[test]
fn a_prefetch_may_point_at_a_guard_page() {
    let pages = pages();
    for offset in [0, pages.len(), usize::MAX, usize::MAX / 2] {
        prefetch(&pages, offset);
    }
}

/// The 16-bit lane that holds byte `i`.
fn word(bytes: &[u8], i: usize) -> u16 {
    u16::from_le_bytes(bytes.as_chunks().0[i / 2])
}

fn check_sums_of_products<V: Plain>(pmaddubsw: impl Fn(V, V) -> V, pmaddwd: impl Fn(V, V) -> V) {
    for_vectors(|[a, b, _], [x, y, _]| {
        let product = |i: usize| i16::from(x[i]) * i16::from(y[i] as i8);
        let sum = |i: usize| product(i & !1).saturating_add(product(i | 1));
        assert_bytes(pmaddubsw(a, b), |i| sum(i).to_le_bytes()[i % 2]);

        let product = |i| i32::from(word(x, i) as i16) * i32::from(word(y, i) as i16);
        let sum = |i: usize| product(i & !2).wrapping_add(product(i | 2));
        assert_bytes(pmaddwd(a, b), |i| sum(i).to_le_bytes()[i % 4]);
    });
}

fn check_products<V: Plain>(multiply: impl Fn([V; 2], [V; 2]) -> [V; 2]) {
    let product = |x, y| u32::to_le_bytes(u32::from(x) * u32::from(y));
    // The same value stands in two places, so the compiler may give both the same register.
    for_vectors(|[a, b, c], [x, y, z]| {
        let [high, low] = multiply([a, b], [c, a]);
        assert_bytes(high, |i| product(word(x, i), word(y, i))[2 + i % 2]);
        assert_bytes(low, |i| product(word(z, i), word(x, i))[i % 2]);
    });
}

/// `stream` writes its `len` bytes twice through `bypass_cache`. Each time they must fit, from the start of
/// a cache line.
fn check_stream(len: usize, stream: impl Fn(&mut Output, &[u8])) {
    let (random, mut pages) = (&mut seeded(), pages());
    for round in 0..ROUNDS / 2 {
        let (bytes, capacity) = (random_bytes(random, len), round % (2 * len + 70));
        let capacity = if random.bool() { capacity } else { capacity.next_multiple_of(64) };
        let mut expected = random_bytes(random, capacity);
        let buffer = at_an_edge(random, &mut pages, &expected);
        let start = buffer.as_ptr().addr();
        let before =
            if random.u8(..4) == 0 { random.usize(..64) } else { start.wrapping_neg() % 64 };
        let before = before.min(capacity);
        let is_aligned = (start + before).is_multiple_of(64);
        let times =
            (0..2).filter(|time| is_aligned && before + (time + 1) * len <= capacity).count();
        let (written, outcome) = overwrite(buffer, |out| {
            out.put_slice(&expected[..before]);
            attempt(times == 2, || stream(out, &bytes))
        });
        if outcome.is_some() || cfg!(panic = "unwind") {
            expected[before..][..times * len].copy_from_slice(&bytes.repeat(times));
            assert_eq!((written, &*buffer), (before + times * len, &*expected));
        }
    }
}

/// `check_stream` for each count of vectors.
macro_rules! check_streams {
    ($cpu:ident, $size:literal, $($count:literal),+) => {$(
        check_stream($count * $size, |out, bytes| {
            bypass_cache(out, |out| {
                let room = out.room();
                $cpu.stream::<$count>(out, load(bytes, 0));
                $cpu.stream::<$count>(out, load(bytes, 0));
                assert_eq!(out.room(), room - 2 * bytes.len());
            })
        });
    )+};
}

#[test]
fn ssse3_agrees_with_the_model() {
    let Some(cpu) = token::<Ssse3>("arithmetic") else { return };
    check_simd(cpu);
    check_unmasked(cpu);
    check_sums_of_products(|a, b| cpu.pmaddubsw(a, b), |a, b| cpu.pmaddwd(a, b));
    check_products(|high, low| cpu.pmulhuw_pmullw(high, low));
}

#[test]
fn avx2_agrees_with_the_model() {
    let Some(cpu) = token::<Avx2>("arithmetic") else { return };
    check_simd(cpu);
    check_unmasked(cpu);
    check_sums_of_products(|a, b| cpu.vpmaddubsw(a, b), |a, b| cpu.vpmaddwd(a, b));
    check_products(|high, low| cpu.vpmulhuw_vpmullw(high, low));
}

#[test]
fn avx2_streams_whole_lines_or_panics() {
    let Some(cpu) = token::<Avx2>("stores past the cache") else { return };
    check_streams!(cpu, 32, 0, 2, 4);
}

#[cfg(target_pointer_width = "64")]
mod avx512 {
    use super::*;
    use crate::raw::arch::Avx512;

    #[test]
    fn agrees_with_the_model() {
        let Some(cpu) = token::<Avx512>("arithmetic") else { return };
        check_simd(cpu);
        check_sums_of_products(|a, b| cpu.vpmaddubsw(a, b), |a, b| cpu.vpmaddwd(a, b));
        for_vectors(|[a, b, c], [x, y, z]| {
            assert_bytes(cpu.vpbroadcastb(x[0]), |_| x[0]);
            assert_bytes(cpu.vpbroadcastd(load(x, 0)), |i| x[i % 4]);
            let inserted = cpu.vinserti32x4::<2>(a, load(y, 0));
            assert_bytes(inserted, |i| if i / 16 == 2 { y[i % 16] } else { x[i] });
            assert_bytes(cpu.vpternlogd::<0xCA>(a, b, c), |i| x[i] & y[i] | !x[i] & z[i]);
            assert_eq!(cpu.vptestnmb(a, b), mask_where(64, |i| x[i] & y[i] == 0));
            assert_bytes(cpu.vpermb(a, b), |i| y[usize::from(x[i] % 64)]);
            let both = [y, z].concat();
            assert_bytes(cpu.vpermi2b(a, b, c), |i| both[usize::from(x[i] % 128)]);
            let bits = |i: usize| load::<u64>(y, i & !7).rotate_right(x[i].into()) as u8;
            assert_bytes(cpu.vpmultishiftqb(a, b), bits);

            let mask = mask_where(64, |i| z[i] >= 0x80);
            let lanes: Vec<usize> = (0..64).filter(|&i| z[i] >= 0x80).collect();
            assert_bytes(cpu.vpblendmb(mask, a, b), |i| if z[i] >= 0x80 { y[i] } else { x[i] });
            assert_bytes(cpu.vpcompressb(mask, a), |i| x[*lanes.get(i).unwrap_or(&i)]);
            let spread = |i| lanes.binary_search(&i).map_or(x[i], |packed| y[packed]);
            assert_bytes(cpu.vpexpandb(mask, a, b), spread);
        });
    }

    #[test]
    fn masks_keep_loads_and_stores_within_their_slices() {
        let Some(cpu) = token::<Avx512>("masked loads and stores") else { return };
        let (random, mut pages) = (&mut seeded(), pages());
        for round in 0..ROUNDS {
            let bytes = random_bytes(random, round % 330);
            let loaded = cpu.load_first(at_an_edge(random, &mut pages, &bytes));
            assert_bytes(loaded, |i| *bytes.get(i).unwrap_or(&0));

            let (bytes, count) = (random_bytes(random, 64), around(random, 64));
            assert_eq!(cpu.first_lanes(count), mask_where(64, |i| i < count));
            let store = |out: &mut Output| cpu.put_first(out, load(&bytes, 0), count);
            match bytes.get(..count) {
                Some(first) => check_store(random, &mut pages, first, store),
                None => assert_eq!(overwrite(&mut pages, |out| attempt(false, || store(out))).0, 0),
            }
        }
    }

    #[test]
    fn streams_whole_lines_or_panics() {
        let Some(cpu) = token::<Avx512>("stores past the cache") else { return };
        check_streams!(cpu, 64, 0, 1, 3);
    }
}
