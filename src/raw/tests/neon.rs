//! NEON's instructions, and its loads and stores that interleave.

use super::simd::*;
use super::*;
use crate::raw::{Output, Plain, arch::Neon, load};

#[test]
fn neon_agrees_with_the_model() {
    let cpu: Neon = token("arithmetic").unwrap();
    check_simd(cpu);
    check_unmasked(cpu);
    for_vectors(|[a, b, c], [x, y, z]| {
        assert_eq!(cpu.are_all_negative(a), x.iter().all(|&byte| byte >= 0x80));
        let table = [x, y, z, y].concat();
        assert_bytes(cpu.tbl4([a, b, c, b], c), |i| *table.get(usize::from(z[i])).unwrap_or(&0));
        assert_bytes(cpu.tbx(a, b, c), |i| *y.get(usize::from(z[i])).unwrap_or(&x[i]));
        assert_bytes(cpu.uzp(a, b), |i| table[i % 16 * 2 + i / 16]);
        assert_bytes(cpu.ushr::<2>(a), |i| x[i] >> 2);
        assert_bytes(cpu.sli::<2>(a, b), |i| x[i] & 3 | y[i] << 2);

        let (short, long) = (|i: usize| load::<u16>(x, i & !1), |i: usize| load::<u32>(x, i & !3));
        let by = load(&[3, 0, 0xFB, 0xFF].repeat(4), 0);
        let shifted = |i| if i % 4 < 2 { short(i) << 3 } else { short(i) >> 5 };
        assert_bytes(cpu.ushl_16(a, by), |i| shifted(i).to_le_bytes()[i % 2]);
        let closed = |i| short(i) & 0x3F | short(i) >> 8 << 6;
        assert_bytes(cpu.close_up_16::<6>(a), |i| closed(i).to_le_bytes()[i % 2]);
        let closed = |i| long(i) & 0xFFF | long(i) >> 16 << 12;
        assert_bytes(cpu.close_up_32::<12>(a), |i| closed(i).to_le_bytes()[i % 4]);
    });
}

fn check_interleaving<V: Plain, const N: usize>(
    load: impl Fn(&[u8]) -> [V; N],
    store: impl Fn(&mut Output, [V; N]),
) {
    let (random, mut pages) = (&mut seeded(), pages());
    for round in 0..ROUNDS {
        let bytes = random_bytes(random, round % 80);
        let src = at_an_edge(random, &mut pages, &bytes);
        let Some(vectors) = attempt(src.len() >= 16 * N, || load(src)) else { continue };
        assert_bytes(vectors, |i| bytes[i % 16 * N + i / 16]);
        check_store(random, &mut pages, &bytes[..16 * N], |out| store(out, vectors));
    }
}

#[test]
fn interleaving_stays_within_its_slices_or_panics() {
    let cpu: Neon = token("interleaved loads and stores").unwrap();
    check_interleaving(|src| cpu.ld3(src), |out, vectors| cpu.st3(out, vectors));
    check_interleaving(|src| cpu.ld4(src), |out, vectors| cpu.st4(out, vectors));
}
