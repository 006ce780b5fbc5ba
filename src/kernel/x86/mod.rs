//! x86, with a backend for each instruction set.

mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod cache;
mod ssse3;

use super::contract::{Decoders, Encoders};
use super::generic::shuffle::{Decoder, Encoder};
use super::generic::{decode, encode};
use super::secret::{self, rows};
use crate::raw::arch::{Avx2, Ssse3};

/// From the lowest level up. The lists below give their routines in the same order.
pub(super) const NAMES: [&str; 2 + cfg!(target_arch = "x86_64") as usize] = [
    "ssse3",
    "avx2",
    #[cfg(target_arch = "x86_64")]
    "avx512",
];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool>() -> [Encoders; NAMES.len()] {
    [
        encode::encoders::<Encoder<Ssse3, SHAPE, MSB>>(),
        encode::encoders::<Encoder<Avx2, SHAPE, MSB>>(),
        #[cfg(target_arch = "x86_64")]
        avx512::ENCODERS,
    ]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; NAMES.len()] {
    [
        decode::decoders::<Decoder<Ssse3, SHAPE>>(),
        avx2::decoders::<Decoder<Avx2, SHAPE>>(),
        #[cfg(target_arch = "x86_64")]
        avx512::DECODERS,
    ]
}

pub(super) const SECRET: [secret::Routines; NAMES.len()] = [
    rows::routines::<Ssse3>(),
    rows::routines::<Avx2>(),
    #[cfg(target_arch = "x86_64")]
    avx512::SECRET,
];
