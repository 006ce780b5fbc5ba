//! WebAssembly's 128-bit vectors. A module either has them or fails to load, so nothing is detected.

use super::{SCALAR, Simd, Unmasked};
use core::arch::wasm32::{v128 as V, *};

pub(crate) const TOP_LEVEL: u8 = SCALAR + 1;

pub(super) fn detect_level() -> u8 {
    const { assert!(cfg!(target_feature = "simd128")) };
    TOP_LEVEL
}

macro_rules! level_of {
    ("simd128") => {
        TOP_LEVEL
    };
}

instruction_set! {
    Simd128 = "simd128";

    impl Simd<Vector = V, Block = V> {
        fn repeat(block: V) -> V = block;
        // A swizzle gives zero for any index past 15.
        fn shuffle(table: V, indexes: V) -> V = u8x16_swizzle(table, v128_and(indexes, u8x16_splat(0x8F)));
        fn and(a: V, b: V) -> V = v128_and(a, b);
        fn or(a: V, b: V) -> V = v128_or(a, b);
        fn min_unsigned(a: V, b: V) -> V = u8x16_min(a, b);
        fn shift_right_3(a: V) -> V = u16x8_shr(a, 3);
        fn sign_bits(a: V) -> u64 = u8x16_bitmask(a).into();
        fn equal_bits(a: V, b: V) -> u64 = u8x16_bitmask(u8x16_eq(a, b)).into();
    }

    impl Unmasked {
        fn join_blocks(_first: V, last: V) -> V = last;
        fn first_block(a: V) -> V = a;
        fn last_block(a: V) -> V = a;
        fn shuffle_block(table: V, indexes: V) -> V = u8x16_swizzle(table, indexes);
        fn xor(a: V, b: V) -> V = v128_xor(a, b);
        fn add(a: V, b: V) -> V = u8x16_add(a, b);
        fn sub(a: V, b: V) -> V = u8x16_sub(a, b);
        fn add_saturating_signed(a: V, b: V) -> V = i8x16_add_sat(a, b);
        fn max_unsigned(a: V, b: V) -> V = u8x16_max(a, b);
        fn equal(a: V, b: V) -> V = u8x16_eq(a, b);
        fn greater_signed(a: V, b: V) -> V = i8x16_gt(a, b);
        fn select(mask: V, set: V, clear: V) -> V = v128_bitselect(set, clear, mask);
        fn has_negative(a: V) -> bool = u8x16_bitmask(a) != 0;
    }
}
