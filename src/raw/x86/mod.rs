//! x86, whose instruction sets are detected at run time.

// The fence and the prefetch take no token.
const _: () = assert!(cfg!(target_feature = "sse2"));

/// The level at which `detect_level` has found these features.
macro_rules! level_of {
    ("ssse3") => {
        super::cpuid::SSSE3_LEVEL
    };
    ("avx2,bmi1,bmi2,popcnt") => {
        super::cpuid::AVX2_LEVEL
    };
    ("avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt") => {
        super::cpuid::AVX512_LEVEL
    };
}

mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bypass;
mod cpuid;
// It has unsafe code of its own, and is in no build but those for tests.
#[cfg(all(target_arch = "x86_64", any(test, any64_model)))]
#[path = "../tests/model.rs"]
mod model;
mod ssse3;

#[cfg(target_arch = "x86")]
use core::arch::x86 as intrinsics;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as intrinsics;

pub(crate) use avx2::Avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) use avx512::Avx512;
pub(crate) use bypass::{bypass_cache, prefetch};
pub(super) use cpuid::detect_level;
pub(crate) use cpuid::{TOP_LEVEL, cpuid};
pub(crate) use ssse3::Ssse3;
