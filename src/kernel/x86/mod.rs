//! x86, whose instruction sets are detected at run time.

pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
pub(super) mod bypass;
pub(super) mod cache;
mod cpuid;
pub(super) mod ssse3;
