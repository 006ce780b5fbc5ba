//! Loads, casts and wipes.

use super::*;
use crate::raw::{Plain, bytes_of, load, opaque, recast, wipe, wipe_end};

fn check_loads<T: Plain>() {
    let (random, mut pages, size) = (&mut seeded(), pages(), size_of::<T>());
    for len in 0..size + 40 {
        let bytes = random_bytes(random, len);
        for _ in 0..12 {
            let src = at_an_edge(random, &mut pages, &bytes);
            let offset = around(random, len.saturating_sub(size));
            let expected = bytes.get(offset..).and_then(|rest| rest.get(..size));
            if let Some(value) = attempt(expected.is_some(), || load::<T>(src, offset)) {
                assert_eq!(Some(bytes_of(&[value])), expected);
            }
        }
    }
}

#[test]
fn a_load_takes_the_bytes_at_its_offset_or_panics() {
    check_loads::<[u64; 0]>();
    check_loads::<u8>();
    check_loads::<[u8; 3]>();
    check_loads::<u64>();
    check_loads::<[[u32; 4]; 4]>();
}

#[test]
fn casts_keep_the_bytes_in_the_cpus_order() {
    let random = &mut seeded();
    for len in 0..20 {
        let words: Vec<u32> = (0..len).map(|_| random.u32(..)).collect();
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
        assert_eq!(bytes_of(&words), bytes);

        let word = random.u64(..);
        assert_eq!(recast::<u64, [u8; 8]>(word), word.to_ne_bytes());
        assert_eq!(recast::<[u8; 8], u64>(word.to_ne_bytes()), word);
        assert_eq!(opaque(word), word);
    }
    assert!(bytes_of(&[[0_u32; 0]; 5]).is_empty());
}

#[test]
fn a_wipe_zeroes_its_slice_and_no_more() {
    let (random, mut pages) = (&mut seeded(), pages());
    for len in 0..300 {
        let mut expected = std::vec![0xFF; len];
        let bytes = at_an_edge(random, &mut pages, &expected);
        let start = random.usize(..=len.min(1));
        let end = len - random.usize(..=(len - start).min(1));
        wipe(&mut bytes[start..end]);
        expected[start..end].fill(0);
        assert_eq!(bytes, expected);
    }
}

#[test]
fn a_wipe_of_an_end_stays_within_its_array() {
    const N: usize = 100;
    let (random, mut pages) = (&mut seeded(), pages());
    for len in (0..2 * N).chain([usize::MAX]) {
        let mut expected = [0xFF; N];
        let bytes = at_an_edge(random, &mut pages, &expected);
        // SAFETY: the layouts are the same, and a wipe stores only zeros.
        wipe_end(unsafe { &mut *bytes.as_mut_ptr().cast::<MaybeUninit<[u8; N]>>() }, len);
        expected[N.saturating_sub(len)..].fill(0);
        assert_eq!(bytes, expected);
    }
}
