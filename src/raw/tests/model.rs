//! A software model of the intrinsics that `x86/avx512.rs` uses, lane by lane from Intel's pseudocode.
//!
//! Masked loads and stores touch only their enabled lanes, so guard pages and sanitizers judge the
//! masks. Where the CPU has the instructions, a test compares the two.

#![allow(non_camel_case_types, reason = "the names are the intrinsics'")]
#![cfg_attr(not(any64_model), allow(dead_code, reason = "only the comparison uses it"))]

use core::array::from_fn;

pub type __m128i = [u8; 16];
pub type __m512i = [u8; 64];

fn select(mask: u64, set: __m512i, clear: __m512i) -> __m512i {
    from_fn(|lane| if mask >> lane & 1 != 0 { set[lane] } else { clear[lane] })
}

fn mask_where(test: impl Fn(usize) -> bool) -> u64 {
    (0..64).fold(0, |mask, lane| mask | u64::from(test(lane)) << lane)
}

fn enabled(mask: u64) -> impl Iterator<Item = usize> {
    (0..64).filter(move |lane| mask >> lane & 1 != 0)
}

/// The `index`th element of `N` bytes.
fn element<const N: usize>(vector: &__m512i, index: usize) -> [u8; N] {
    vector.as_chunks().0[index]
}

fn from_elements<const N: usize>(element: impl Fn(usize) -> [u8; N]) -> __m512i {
    let mut vector = [0; 64];
    for (index, slot) in vector.as_chunks_mut().0.iter_mut().enumerate() {
        *slot = element(index);
    }
    vector
}

pub fn _bzhi_u64(bits: u64, index: u32) -> u64 {
    match index & 0xFF {
        index @ ..64 => bits & !(u64::MAX << index),
        _ => bits,
    }
}

pub unsafe fn _mm512_stream_si512(dst: *mut __m512i, vector: __m512i) {
    assert!(dst.addr().is_multiple_of(64), "the instruction faults unless aligned");
    // SAFETY: the intrinsic's contract.
    unsafe { dst.write(vector) }
}

pub unsafe fn _mm512_maskz_loadu_epi8(mask: u64, src: *const i8) -> __m512i {
    let mut vector = [0; 64];
    for lane in enabled(mask) {
        // SAFETY: the intrinsic's contract. Volatile, so that a lane of no use is still read.
        vector[lane] = unsafe { src.add(lane).read_volatile() }.cast_unsigned();
    }
    vector
}

pub unsafe fn _mm512_mask_storeu_epi8(dst: *mut i8, mask: u64, vector: __m512i) {
    for lane in enabled(mask) {
        // SAFETY: the intrinsic's contract.
        unsafe { dst.add(lane).write(vector[lane].cast_signed()) };
    }
}

pub fn _mm512_set1_epi8(value: i8) -> __m512i {
    [value.cast_unsigned(); 64]
}

pub fn _mm512_set1_epi32(value: i32) -> __m512i {
    from_elements(|_| value.to_le_bytes())
}

pub fn _mm512_broadcast_i32x4(quarter: __m128i) -> __m512i {
    from_elements(|_| quarter)
}

pub fn _mm512_inserti32x4<const INDEX: i32>(mut vector: __m512i, quarter: __m128i) -> __m512i {
    vector.as_chunks_mut().0[INDEX as usize] = quarter;
    vector
}

pub fn _mm512_min_epu8(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|lane| a[lane].min(b[lane]))
}

pub fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|lane| a[lane] & b[lane])
}

pub fn _mm512_or_si512(a: __m512i, b: __m512i) -> __m512i {
    from_fn(|lane| a[lane] | b[lane])
}

pub fn _mm512_ternarylogic_epi32<const TABLE: i32>(a: __m512i, b: __m512i, c: __m512i) -> __m512i {
    from_elements(|index| {
        let [a, b, c] = [&a, &b, &c].map(|vector| u64::from_le_bytes(element(vector, index)));
        let matches = |bits: u64, row: i32| if row & 1 != 0 { bits } else { !bits };
        let rows = (0..8).filter(|row| TABLE >> row & 1 != 0);
        rows.fold(0, |any, row| any | matches(a, row >> 2) & matches(b, row >> 1) & matches(c, row))
            .to_le_bytes()
    })
}

pub fn _mm512_srli_epi16<const COUNT: u32>(a: __m512i) -> __m512i {
    from_elements(|index| (u16::from_le_bytes(element(&a, index)) >> COUNT).to_le_bytes())
}

pub fn _mm512_movepi8_mask(a: __m512i) -> u64 {
    mask_where(|lane| a[lane] >= 0x80)
}

pub fn _mm512_cmpeq_epi8_mask(a: __m512i, b: __m512i) -> u64 {
    mask_where(|lane| a[lane] == b[lane])
}

pub fn _mm512_testn_epi8_mask(a: __m512i, b: __m512i) -> u64 {
    mask_where(|lane| a[lane] & b[lane] == 0)
}

pub fn _mm512_mask_blend_epi8(mask: u64, clear: __m512i, set: __m512i) -> __m512i {
    select(mask, set, clear)
}

pub fn _mm512_shuffle_epi8(table: __m512i, indexes: __m512i) -> __m512i {
    from_fn(|lane| match indexes[lane] {
        0x80.. => 0,
        index => table[lane / 16 * 16 + usize::from(index % 16)],
    })
}

pub fn _mm512_permutexvar_epi8(indexes: __m512i, table: __m512i) -> __m512i {
    indexes.map(|index| table[usize::from(index % 64)])
}

pub fn _mm512_permutex2var_epi8(low: __m512i, indexes: __m512i, high: __m512i) -> __m512i {
    indexes.map(|index| if index & 64 == 0 { &low } else { &high }[usize::from(index % 64)])
}

pub fn _mm512_multishift_epi64_epi8(starts: __m512i, words: __m512i) -> __m512i {
    from_fn(|lane| {
        u64::from_le_bytes(element(&words, lane / 8)).rotate_right(starts[lane].into()) as u8
    })
}

pub fn _mm512_maddubs_epi16(unsigned: __m512i, signed: __m512i) -> __m512i {
    let product = |lane: usize| i16::from(unsigned[lane]) * i16::from(signed[lane].cast_signed());
    from_elements(|index| product(2 * index).saturating_add(product(2 * index + 1)).to_le_bytes())
}

pub fn _mm512_madd_epi16(a: __m512i, b: __m512i) -> __m512i {
    let word = |vector, index| i32::from(i16::from_le_bytes(element(vector, index)));
    let product = |index| word(&a, index) * word(&b, index);
    from_elements(|index| product(2 * index).wrapping_add(product(2 * index + 1)).to_le_bytes())
}

pub fn _mm512_mask_compress_epi8(mut rest: __m512i, mask: u64, vector: __m512i) -> __m512i {
    for (packed, lane) in enabled(mask).enumerate() {
        rest[packed] = vector[lane];
    }
    rest
}

pub fn _mm512_mask_expand_epi8(mut rest: __m512i, mask: u64, vector: __m512i) -> __m512i {
    for (packed, lane) in enabled(mask).enumerate() {
        rest[lane] = vector[packed];
    }
    rest
}

#[cfg(test)]
mod tests {
    use crate::raw::{bytes_of, recast};
    use core::arch::x86_64 as cpu;
    use std::is_x86_feature_detected;

    /// Runs each call on the model and on the CPU, and compares the results' bytes.
    macro_rules! compare {
        ($($name:ident $(::<$constant:literal>)? ($($argument:ident),+);)+) => {$(
            let real = cpu::$name$(::<$constant>)?($(recast($argument)),+);
            let modelled = super::$name$(::<$constant>)?($($argument),+);
            assert_eq!(bytes_of(&[modelled]), bytes_of(&[real]), stringify!($name));
        )+};
    }

    #[repr(align(64))]
    struct Line([u8; 64]);

    #[test]
    #[ignore = "needs AVX-512 VBMI2"]
    fn the_model_agrees_with_the_cpu() {
        assert!(is_x86_feature_detected!("avx512vbmi") && is_x86_feature_detected!("avx512vbmi2"));
        let mut random = fastrand::Rng::with_seed(512);
        for round in 0..1000 {
            let [a, b, c]: [[u8; 64]; 3] =
                [(); 3].map(|()| core::array::from_fn(|_| random.u8(..)));
            let block = random.u128(..).to_le_bytes();
            let mask = [0, u64::MAX, random.u64(..)][round.min(2)];
            let (number, byte, count) = (random.i32(..), random.i8(..), random.u32(..512));
            // SAFETY: the CPU has the instructions, and each pointer is to 64 bytes, aligned for the stores.
            unsafe {
                compare! {
                    _bzhi_u64(mask, count);
                    _mm512_set1_epi8(byte);
                    _mm512_set1_epi32(number);
                    _mm512_broadcast_i32x4(block);
                    _mm512_inserti32x4::<2>(a, block);
                    _mm512_and_si512(a, b);
                    _mm512_or_si512(a, b);
                    _mm512_min_epu8(a, b);
                    _mm512_ternarylogic_epi32::<0xFE>(a, b, c);
                    _mm512_ternarylogic_epi32::<0xCA>(a, b, c);
                    _mm512_srli_epi16::<3>(a);
                    _mm512_movepi8_mask(a);
                    _mm512_cmpeq_epi8_mask(a, b);
                    _mm512_testn_epi8_mask(a, b);
                    _mm512_mask_blend_epi8(mask, a, b);
                    _mm512_shuffle_epi8(a, b);
                    _mm512_permutexvar_epi8(a, b);
                    _mm512_permutex2var_epi8(a, b, c);
                    _mm512_multishift_epi64_epi8(a, b);
                    _mm512_maddubs_epi16(a, b);
                    _mm512_madd_epi16(a, b);
                    _mm512_mask_compress_epi8(b, mask, b);
                    _mm512_mask_expand_epi8(a, mask, b);
                }
                let real: [u8; 64] = recast(cpu::_mm512_maskz_loadu_epi8(mask, a.as_ptr().cast()));
                assert_eq!(super::_mm512_maskz_loadu_epi8(mask, a.as_ptr().cast()), real);

                let (mut real, mut modelled) = (Line(a), Line(a));
                cpu::_mm512_mask_storeu_epi8(real.0.as_mut_ptr().cast(), mask, recast(b));
                super::_mm512_mask_storeu_epi8(modelled.0.as_mut_ptr().cast(), mask, b);
                assert_eq!(modelled.0, real.0);

                cpu::_mm512_stream_si512(real.0.as_mut_ptr().cast(), recast(c));
                cpu::_mm_sfence();
                super::_mm512_stream_si512(&mut modelled.0, c);
                assert_eq!(modelled.0, real.0);
            }
        }
    }
}
