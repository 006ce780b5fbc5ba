//! AVX-512 VBMI, after Muła and Lemire: 64 characters at a time, with masks instead of scalar tails.
//!
//! `encode/steps.rs` and `decode/steps.rs` hold the paper's instructions, and the rest is loops that
//! call them. The alphabet is three registers, so the same routines serve every shape. The gains that
//! comments give are for AMD's Zen 4 and 5.
//!
//! On x86, `kernel::arch` is the folder above. Types such as `EncodeFn` are in `contract/routine.rs`.

mod decode;
mod encode;
mod secret;

pub(super) use decode::DECODERS;
pub(super) use encode::ENCODERS;
pub(super) use secret::SECRET;

use crate::raw::{Simd, arch::Avx512, load};

type Vector = <Avx512 as Simd>::Vector;

/// Builds a register's 64 bytes from an expression of the lane.
macro_rules! register {
    (|$lane:ident| $byte:expr) => {{
        let mut bytes = [0; 64];
        let mut $lane = 0;
        while $lane < 64 {
            bytes[$lane] = $byte as u8;
            $lane += 1;
        }
        Register(bytes)
    }};
}
use register;

#[repr(align(64))]
struct Register([u8; 64]);

impl Register {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn load(&self) -> Vector {
        load(&self.0, 0)
    }
}
