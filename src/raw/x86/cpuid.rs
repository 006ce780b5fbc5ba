//! What an x86 CPU and its operating system offer, asked once and without `std`.

use super::intrinsics::{__cpuid_count, _xgetbv, CpuidResult};
use crate::raw::SCALAR;
use core::sync::atomic::{AtomicU8, Ordering};

pub(super) const SSSE3_LEVEL: u8 = SCALAR + 1;
pub(super) const AVX2_LEVEL: u8 = SCALAR + 2;
pub(super) const AVX512_LEVEL: u8 = SCALAR + 3;
pub(crate) const TOP_LEVEL: u8 =
    if cfg!(target_arch = "x86_64") { AVX512_LEVEL } else { AVX2_LEVEL };

#[inline(never)]
pub(in crate::raw) fn detect_level() -> u8 {
    // Under a hypervisor each `cpuid` traps, so the answer is kept.
    static DETECTED: AtomicU8 = AtomicU8::new(0);
    let mut level = DETECTED.load(Ordering::Relaxed);
    if level == 0 {
        level = match Features::read().level() {
            // The model of AVX-512 is compiled with AVX2's features, so nothing in its slot needs more.
            AVX2_LEVEL if cfg!(any64_model) => TOP_LEVEL,
            // The AVX-512 loops multiply lengths by 64, which could overflow a 32-bit `usize`.
            AVX512_LEVEL if usize::BITS < 64 => AVX2_LEVEL,
            level => level,
        };
        DETECTED.store(level, Ordering::Relaxed);
    }
    level
}

#[derive(Clone, Copy)]
struct Features {
    leaf1_ecx: u32,
    leaf7_ebx: u32,
    leaf7_ecx: u32,
    /// The register files that the operating system saves.
    xcr0: u32,
}

// Bit numbers, from the Intel SDM's tables for `cpuid` and XCR0.
const SSE3: u32 = 1 << 0;
const SSSE3: u32 = 1 << 9;
const FMA: u32 = 1 << 12;
const SSE4_1: u32 = 1 << 19;
const SSE4_2: u32 = 1 << 20;
const POPCNT: u32 = 1 << 23;
const OSXSAVE: u32 = 1 << 27;
const AVX: u32 = 1 << 28;
const F16C: u32 = 1 << 29;
const BMI1: u32 = 1 << 3;
const AVX2: u32 = 1 << 5;
const BMI2: u32 = 1 << 8;
const AVX512F: u32 = 1 << 16;
const AVX512BW: u32 = 1 << 30;
const AVX512VL: u32 = 1 << 31;
const AVX512VBMI: u32 = 1 << 1;
const AVX512VBMI2: u32 = 1 << 6;
const YMM_STATE: u32 = 0b110;
const ZMM_STATE: u32 = 0b1110_0000;

impl Features {
    fn read() -> Self {
        let leaf1_ecx = cpuid(1, 0).ecx;
        let leaf7 = cpuid(7, 0);
        let xcr0 = if leaf1_ecx & OSXSAVE == 0 {
            0
        } else {
            // SAFETY: OSXSAVE says that the instruction exists and is enabled.
            unsafe { _xgetbv(0) as u32 }
        };
        Self { leaf1_ecx, leaf7_ebx: leaf7.ebx, leaf7_ecx: leaf7.ecx, xcr0 }
    }

    /// A level needs the features that its token enables, and all that the compiler infers from them.
    fn level(self) -> u8 {
        let has = |register: u32, bits: u32| register & bits == bits;
        if !has(self.leaf1_ecx, SSE3 | SSSE3) {
            SCALAR
        } else if !(has(self.leaf1_ecx, SSE4_1 | SSE4_2 | POPCNT | AVX)
            && has(self.leaf7_ebx, AVX2 | BMI1 | BMI2)
            && has(self.xcr0, YMM_STATE))
        {
            SSSE3_LEVEL
        } else if !(has(self.leaf1_ecx, FMA | F16C)
            && has(self.leaf7_ebx, AVX512F | AVX512BW | AVX512VL)
            && has(self.leaf7_ecx, AVX512VBMI | AVX512VBMI2)
            && has(self.xcr0, ZMM_STATE))
        {
            AVX2_LEVEL
        } else {
            AVX512_LEVEL
        }
    }
}

/// All zero for a leaf that the CPU lacks.
#[inline(never)]
#[allow(unused_unsafe, reason = "the intrinsic is unsafe in Rust 1.89")]
pub(crate) fn cpuid(leaf: u32, subleaf: u32) -> CpuidResult {
    if !cfg!(target_env = "sgx") {
        // SAFETY: every CPU with SSE2 has the instruction; only SGX enclaves refuse it.
        unsafe {
            if leaf <= __cpuid_count(leaf & 0x8000_0000, 0).eax {
                return __cpuid_count(leaf, subleaf);
            }
        }
    }
    CpuidResult { eax: 0, ebx: 0, ecx: 0, edx: 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVERYTHING: Features = Features { leaf1_ecx: !0, leaf7_ebx: !0, leaf7_ecx: !0, xcr0: !0 };

    #[test]
    fn avx512_needs_vbmi_and_saved_registers() {
        let level = |change: fn(&mut Features)| {
            let mut features = EVERYTHING;
            change(&mut features);
            features.level()
        };
        assert_eq!(level(|_| ()), AVX512_LEVEL);
        assert_eq!(level(|f| f.leaf7_ecx &= !AVX512VBMI), AVX2_LEVEL);
        assert_eq!(level(|f| f.leaf7_ecx &= !AVX512VBMI2), AVX2_LEVEL);
        assert_eq!(level(|f| f.xcr0 = 0b111), AVX2_LEVEL);
        assert_eq!(level(|f| f.xcr0 = 0b11), SSSE3_LEVEL);
    }
}
