//! The engines that `base64` names after instruction sets.
//!
//! Here each is a [`GeneralPurpose`] inside, which already picks the fastest kernel for the CPU.

use crate::DecodeSliceError;
use crate::alphabet::{STANDARD, Symbol, URL_SAFE};
use crate::engine::general_purpose::GeneralPurposeEstimate;
use crate::engine::{DecodeMetadata, Engine, GeneralPurpose, GeneralPurposeConfig};

macro_rules! engine {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            inner: GeneralPurpose,
        }

        impl Engine for $name {
            type Config = GeneralPurposeConfig;
            type DecodeEstimate = GeneralPurposeEstimate;

            #[inline]
            fn internal_encode(&self, input: &[u8], output: &mut [u8]) -> usize {
                self.inner.internal_encode(input, output)
            }

            #[inline]
            fn internal_decoded_len_estimate(&self, input_len: usize) -> GeneralPurposeEstimate {
                self.inner.internal_decoded_len_estimate(input_len)
            }

            #[inline]
            fn internal_decode(
                &self,
                input: &[u8],
                output: &mut [u8],
                estimate: GeneralPurposeEstimate,
            ) -> Result<DecodeMetadata, DecodeSliceError> {
                self.inner.internal_decode(input, output, estimate)
            }

            #[inline]
            fn internal_any64(&self) -> Option<&GeneralPurpose> {
                Some(&self.inner)
            }

            #[inline]
            fn config(&self) -> &GeneralPurposeConfig {
                self.inner.config()
            }

            #[inline]
            fn padding(&self) -> Symbol {
                self.inner.padding()
            }
        }
    };
}

#[cfg(feature = "std")]
engine! {
    /// An engine for any x86-64 or AArch64 CPU.
    Simd
}

#[cfg(feature = "std")]
impl Simd {
    /// With the [`STANDARD`] alphabet.
    #[inline]
    #[must_use]
    pub fn standard(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&STANDARD, config) }
    }

    /// With the [`URL_SAFE`] alphabet.
    #[inline]
    #[must_use]
    pub fn url_safe(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&URL_SAFE, config) }
    }
}

#[cfg(target_arch = "x86_64")]
engine! {
    /// An engine for a CPU with AVX2.
    Avx2
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "`base64` declares two of these unsafe")]
impl Avx2 {
    /// With the [`STANDARD`] alphabet, or `None` if the CPU lacks AVX2.
    #[cfg(feature = "std")]
    #[inline]
    pub fn standard(config: GeneralPurposeConfig) -> Option<Self> {
        let inner = GeneralPurpose::new(&STANDARD, config);
        std::is_x86_feature_detected!("avx2").then_some(Self { inner })
    }

    /// With the [`URL_SAFE`] alphabet, or `None` if the CPU lacks AVX2.
    #[cfg(feature = "std")]
    #[inline]
    pub fn url_safe(config: GeneralPurposeConfig) -> Option<Self> {
        let inner = GeneralPurpose::new(&URL_SAFE, config);
        std::is_x86_feature_detected!("avx2").then_some(Self { inner })
    }

    /// With the [`STANDARD`] alphabet.
    ///
    /// # Safety
    ///
    /// `base64` needs a CPU with AVX2 for this. Nothing here relies on that.
    #[inline]
    #[must_use]
    pub const unsafe fn standard_unchecked(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&STANDARD, config) }
    }

    /// With the [`URL_SAFE`] alphabet.
    ///
    /// # Safety
    ///
    /// As for [`standard_unchecked`](Self::standard_unchecked).
    #[inline]
    #[must_use]
    pub const unsafe fn url_safe_unchecked(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&URL_SAFE, config) }
    }
}

#[cfg(target_arch = "aarch64")]
engine! {
    /// An engine for a CPU with NEON.
    Neon
}

#[cfg(target_arch = "aarch64")]
impl Neon {
    /// With the [`STANDARD`] alphabet.
    #[inline]
    #[must_use]
    pub const fn standard(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&STANDARD, config) }
    }

    /// With the [`URL_SAFE`] alphabet.
    #[inline]
    #[must_use]
    pub const fn url_safe(config: GeneralPurposeConfig) -> Self {
        Self { inner: GeneralPurpose::new(&URL_SAFE, config) }
    }
}
