//! 64-bit ARM. NEON looks up 64 bytes at once, so the same routines serve every shape.

mod lookup;
mod neon;
mod secret;

use super::backend::Offer;
use super::generic::{decode, encode};
use super::routines::{Decoders, Encoders, Skipping};
use lookup::{Narrow, Wide};

pub(super) const OFFERS: [Offer; 1] = [Offer { name: "neon", is_supported: || true }];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [encode::routines::<neon::Encoder<MSB>, WIDTH>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    /// A routine that jumps to the one with the cheapest lookup for its scheme.
    macro_rules! by_lookup {
        ($($field:ident).+) => {
            |scheme, src, dst, with| {
                let routine = if Narrow::fits(scheme) {
                    const { decode::routines::<neon::Decoder<Narrow, MSB>>().$($field).+ }
                } else {
                    const { decode::routines::<neon::Decoder<Wide, MSB>>().$($field).+ }
                };
                // SAFETY: this closure is called only as the unsafe routine that it stands for.
                unsafe { routine(scheme, src, dst, with) }
            }
        };
    }
    let wide = decode::routines::<neon::Decoder<Wide, MSB>>();
    let skipping = Skipping {
        decode_lines: by_lookup!(skipping.decode_lines),
        decode_spaced: by_lookup!(skipping.decode_spaced),
        ..wide.skipping
    };
    [Decoders { decode: by_lookup!(decode), skipping, ..wide }]
}

pub(super) const SECRET: [super::secret::Routines; OFFERS.len()] = [secret::ROUTINES];
