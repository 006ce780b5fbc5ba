//! The [`Engine`] trait, and the engines.

pub mod general_purpose;
#[cfg(all(
    feature = "simd-unsafe",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))
))]
pub mod simd;

pub use crate::shared::{Config, DecodeEstimate, DecodeMetadata, DecodePaddingMode, Engine};
pub use general_purpose::{GeneralPurpose, GeneralPurposeConfig, Scalar};
#[cfg(all(
    feature = "simd-unsafe",
    any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))
))]
pub use simd::*;
