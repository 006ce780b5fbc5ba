//! What an x86 CPU and its operating system offer, asked once and without `std`.

#[cfg(target_arch = "x86")]
use core::arch::x86::{__cpuid_count, _xgetbv, CpuidResult};
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::{__cpuid_count, _xgetbv, CpuidResult};
use core::sync::atomic::{AtomicU8, Ordering};

/// Each level includes those before it.
#[derive(Clone, Copy)]
pub(super) enum Level {
    Sse2 = 1,
    Ssse3,
    Avx2,
    Avx512,
}

impl Level {
    #[inline(never)]
    pub fn is_supported(self) -> bool {
        // Under a hypervisor each `cpuid` traps, so the answer is kept.
        static DETECTED: AtomicU8 = AtomicU8::new(0);
        let mut level = DETECTED.load(Ordering::Relaxed);
        if level == 0 {
            level = Features::read().level() as u8;
            DETECTED.store(level, Ordering::Relaxed);
        }
        level >= self as u8
    }
}

/// Whether `vpblendvb` is as cheap as the two logical instructions that it can replace in an encoder.
#[inline(never)]
pub(super) fn has_cheap_blend() -> bool {
    static ANSWER: AtomicU8 = AtomicU8::new(u8::MAX);
    if ANSWER.load(Ordering::Relaxed) == u8::MAX {
        let is_cheap = is_zen_3_or_later(cpuid(0, 0).ecx, cpuid(1, 0).eax);
        ANSWER.store(is_cheap.into(), Ordering::Relaxed);
    }
    ANSWER.load(Ordering::Relaxed) == 1
}

/// On these cores the blend is one operation, with two pipes to run on. Zen 2 runs it on the only pipe
/// that multiplies, which an encoder already keeps busy. On Intel's cores it is two to eight operations.
fn is_zen_3_or_later(vendor_end: u32, signature: u32) -> bool {
    const ZEN_3: u32 = 0x19;
    let family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    // The last four letters of the vendor's name, "AuthenticAMD".
    vendor_end.to_le_bytes() == *b"cAMD" && family >= ZEN_3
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

    /// A level needs the features that its kernel enables, and all that the compiler infers from them.
    fn level(self) -> Level {
        let has = |register: u32, bits: u32| register & bits == bits;
        if !has(self.leaf1_ecx, SSE3 | SSSE3) {
            Level::Sse2
        } else if !(has(self.leaf1_ecx, SSE4_1 | SSE4_2 | POPCNT | AVX)
            && has(self.leaf7_ebx, AVX2 | BMI1 | BMI2)
            && has(self.xcr0, YMM_STATE))
        {
            Level::Ssse3
        } else if !(has(self.leaf1_ecx, FMA | F16C)
            && has(self.leaf7_ebx, AVX512F | AVX512BW | AVX512VL)
            && has(self.leaf7_ecx, AVX512VBMI | AVX512VBMI2)
            && has(self.xcr0, ZMM_STATE))
        {
            Level::Avx2
        } else {
            Level::Avx512
        }
    }
}

/// The size in bytes of the largest cache, if the CPU tells.
pub(super) fn largest_cache() -> Option<usize> {
    const INTEL_LEAF: u32 = 4;
    const AMD_LEAF: u32 = 0x8000_001D;
    let mut largest = None;
    for leaf in [INTEL_LEAF, AMD_LEAF] {
        let mut index = 0;
        while let cache = cpuid(leaf, index)
            && cache.eax & 0x1F != 0
            && index < 8
        {
            // The size is ways × partitions × the line's size × sets, and the CPU reports each minus one.
            let set = [cache.ebx >> 22, cache.ebx >> 12 & 0x3FF, cache.ebx & 0xFFF];
            let size = set.into_iter().fold(u64::from(cache.ecx) + 1, |size, less_one| {
                size.saturating_mul(u64::from(less_one) + 1)
            });
            largest = largest.max(Some(usize::try_from(size).unwrap_or(usize::MAX)));
            index += 1;
        }
    }
    largest
}

/// All zero for a leaf that the CPU lacks.
#[inline(never)]
#[allow(unused_unsafe, reason = "the intrinsic is unsafe in Rust 1.89")]
fn cpuid(leaf: u32, subleaf: u32) -> CpuidResult {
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
            features.level() as u8
        };
        assert_eq!(level(|_| ()), Level::Avx512 as u8);
        assert_eq!(level(|f| f.leaf7_ecx &= !AVX512VBMI), Level::Avx2 as u8);
        assert_eq!(level(|f| f.leaf7_ecx &= !AVX512VBMI2), Level::Avx2 as u8);
        assert_eq!(level(|f| f.xcr0 = 0b111), Level::Avx2 as u8);
        assert_eq!(level(|f| f.xcr0 = 0b11), Level::Ssse3 as u8);
    }

    #[test]
    fn the_blend_is_for_zen_3_and_later() {
        let [amd, intel] = [*b"cAMD", *b"ntel"].map(u32::from_le_bytes);
        let (zen_2, zen_3, zen_5) = (0x0083_0F10, 0x00A0_0F11, 0x00B0_0F21);
        assert!(!is_zen_3_or_later(amd, zen_2));
        assert!(is_zen_3_or_later(amd, zen_3) && is_zen_3_or_later(amd, zen_5));
        assert!(!is_zen_3_or_later(intel, zen_5));
    }
}
