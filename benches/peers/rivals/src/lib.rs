//! The other base64 crates, each called in its fastest documented way.
//!
//! Each function lists the peers that have one kind of call. Unless it says otherwise, they use the
//! standard alphabet, padded, on one line.

mod calls;
mod json;
mod lines;
mod owned;
pub mod payloads;
mod slices;
mod streams;

pub use calls::{arrays, displaying, in_place, measuring, validating};
pub use json::{JsonCall, json};
pub use lines::{base64ct_pem, joined, skipping, wrapping};
pub use owned::{allocating, appending};
pub use slices::{
    base64_scalar, base64ct, custom, either, memcpy, simdutf, slices, url_safe_no_pad,
};
pub use streams::{pushing, reading, writing};

use base64::engine::{GeneralPurpose, Simd, general_purpose};
use base64_codec::codec::Base64Codec;

/// The crates that race, by their names in Cargo.lock.
pub const NAMES: [&str; 9] = [
    "base64",
    "base64-codec",
    "base64-simd",
    "base64-turbo",
    "base64ct",
    "data-encoding",
    "encodify",
    "simdutf",
    "tape-base64",
];

static BASE64: GeneralPurpose = general_purpose::STANDARD;
static DATA: data_encoding::Encoding = data_encoding::BASE64;

fn base64_simd_engine() -> Simd {
    Simd::standard(general_purpose::PAD)
}

/// It runs its vector kernels only once the CPU's features are installed.
fn base64_codec() -> Base64Codec {
    // An error says that they already are.
    let _ = simd_cpu::SimdCpu::install_detected();
    Base64Codec::default()
}
