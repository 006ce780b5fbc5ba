//! x86, whose instruction sets are detected at run time.

mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod cache;
mod cpuid;
mod ssse3;

use super::contract::{Decoders, Encoders, Offer};
use super::generic::shuffle::{Decoder, Encoder};
use super::generic::{decode, encode};
use super::secret::{self, rows};
use avx2::Avx2;
use cpuid::{Level, has_cheap_blend};
use ssse3::Ssse3;

/// Best first. The functions below give their routines in the same order.
pub(super) const OFFERS: [Offer; 3 + cfg!(target_arch = "x86_64") as usize] = [
    #[cfg(target_arch = "x86_64")]
    Offer { name: "avx512", is_supported: avx512::is_supported },
    Offer { name: "avx2", is_supported: || Level::Avx2.is_supported() && !has_cheap_blend() },
    // Encodes with `vpblendvb`, which gains 5 to 7% on a Zen 3.
    Offer { name: "avx2", is_supported: || Level::Avx2.is_supported() && has_cheap_blend() },
    Offer { name: "ssse3", is_supported: || Level::Ssse3.is_supported() },
];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [
        #[cfg(target_arch = "x86_64")]
        avx512::ENCODERS,
        encode::encoders::<Encoder<Avx2<false>, SHAPE, MSB>, WIDTH>(),
        encode::encoders::<Encoder<Avx2<true>, SHAPE, MSB>, WIDTH>(),
        encode::encoders::<Encoder<Ssse3, SHAPE, MSB>, WIDTH>(),
    ]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    let avx2 = avx2::decoders::<SHAPE, MSB>();
    [
        #[cfg(target_arch = "x86_64")]
        avx512::DECODERS,
        avx2,
        avx2,
        decode::decoders::<Decoder<Ssse3, SHAPE>>(),
    ]
}

pub(super) const SECRET: [secret::Routines; OFFERS.len()] = [
    #[cfg(target_arch = "x86_64")]
    avx512::secret::ROUTINES,
    rows::routines::<Avx2<false>>(),
    rows::routines::<Avx2<false>>(),
    rows::routines::<Ssse3>(),
];
