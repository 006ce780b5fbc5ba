//! x86, whose instruction sets are detected at run time.

mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[path = "avx2/bypass.rs"]
mod bypass;
mod cache;
mod cpuid;
mod ssse3;

use super::backend::Offer;
use super::generic::shuffle;
use super::routines::{Decoders, Encoders};
use super::secret::{self, rows};
use crate::alphabet::shuffle::Shape;
use avx2::Avx2;
use cpuid::{Level, has_cheap_blend};
use ssse3::Ssse3;

/// Best first. The functions below give their routines in the same order.
pub(super) const OFFERS: [Offer; 3 + cfg!(target_arch = "x86_64") as usize] = [
    #[cfg(target_arch = "x86_64")]
    Offer { name: "avx512", is_supported: avx512::is_supported },
    Offer { name: "avx2", is_supported: || Level::Avx2.is_supported() && !has_cheap_blend() },
    // Encodes 8% faster where `vpblendvb` is one operation. On Intel's cores it is two to eight.
    Offer { name: "avx2", is_supported: || Level::Avx2.is_supported() && has_cheap_blend() },
    Offer { name: "ssse3", is_supported: || Level::Ssse3.is_supported() },
];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    let avx2 = shuffle::encoders::<Avx2<false>, SHAPE, MSB, WIDTH>();
    let mut blending = shuffle::encoders::<Avx2<true>, SHAPE, MSB, WIDTH>();
    // Rare lines, and shapes that no preset has, are not worth a second loop.
    if WIDTH == 0 {
        blending.encode_lines = avx2.encode_lines;
    }
    if SHAPE == Shape::TwoLimitsMirrored as u8 || !MSB && SHAPE != Shape::ThreeRuns as u8 {
        blending.encode = avx2.encode;
    }
    [
        #[cfg(target_arch = "x86_64")]
        avx512::ENCODERS,
        avx2,
        blending,
        shuffle::encoders::<Ssse3, SHAPE, MSB, WIDTH>(),
    ]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    let avx2 = shuffle::decoders::<Avx2<false>, SHAPE, MSB>();
    [
        #[cfg(target_arch = "x86_64")]
        avx512::DECODERS,
        avx2,
        avx2,
        shuffle::decoders::<Ssse3, SHAPE, MSB>(),
    ]
}

pub(super) const SECRET: [secret::Routines; OFFERS.len()] = [
    #[cfg(target_arch = "x86_64")]
    avx512::secret::ROUTINES,
    rows::routines::<Avx2<false>>(),
    rows::routines::<Avx2<false>>(),
    rows::routines::<Ssse3>(),
];
