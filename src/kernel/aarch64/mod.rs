//! 64-bit ARM. NEON looks up 64 bytes at once, so the same routines serve every shape.

mod decode;
mod encode;
mod lookup;
mod neon;
mod secret;

use super::contract::{Decoders, Encoders, Offer};
use super::generic::decode::decoders as decoders_of;
use lookup::{EightRows, FiveRows};

pub(super) const OFFERS: [Offer; 1] = [Offer { name: "neon", is_supported: || true }];

pub(super) const fn encoders<const SHAPE: u8, const MSB: bool, const WIDTH: usize>()
-> [Encoders; OFFERS.len()] {
    [super::generic::encode::encoders::<encode::Encoder<MSB>, WIDTH>()]
}

pub(super) const fn decoders<const SHAPE: u8, const MSB: bool>() -> [Decoders; OFFERS.len()] {
    /// A routine that jumps to the one with the cheapest lookup for its scheme.
    macro_rules! by_lookup {
        ($field:ident) => {
            |scheme, src, dst, with| {
                let routine = if FiveRows::fits(scheme) {
                    const { decoders_of::<decode::Decoder<FiveRows, MSB>>().$field }
                } else {
                    const { decoders_of::<decode::Decoder<EightRows, MSB>>().$field }
                };
                // SAFETY: this closure is called only as the unsafe routine that it stands for.
                unsafe { routine(scheme, src, dst, with) }
            }
        };
    }
    [Decoders {
        decode: by_lookup!(decode),
        decode_lines: by_lookup!(decode_lines),
        gather: by_lookup!(gather),
        ..decoders_of::<decode::Decoder<EightRows, MSB>>()
    }]
}

pub(super) const SECRET: [super::secret::Routines; OFFERS.len()] = [secret::ROUTINES];
