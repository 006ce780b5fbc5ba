//! Where AVX2 decodes faster than the shared loops do. The gains are for an AMD Zen 3.

mod mime;
mod plain;
mod steps;

use crate::alphabet::shuffle::ValueShape;
use crate::kernel::contract::{
    DecodeScheme, Decoders, Layout, MIME_WIDTH, Moved, Output, PEM_WIDTH,
};
use crate::kernel::generic::{Vector, decode};
use steps::{Avx2, Decoder};

pub(in crate::kernel::arch) const fn decoders<const SHAPE: u8, const MSB: bool>() -> Decoders {
    const OFFSETS: u8 = ValueShape::Offsets as u8;
    Decoders {
        // Loading ahead gains 8% on long texts, and storing past the cache 9 to 23%. For the commonest
        // schemes, a bit order that is known beforehand gains 5% at 8 bytes.
        decode: if MSB && SHAPE == OFFSETS {
            Avx2::enter::<plain::ByLength<OFFSETS, true>>
        } else {
            Avx2::enter::<plain::ByLength<SHAPE, false>>
        },
        decode_lines: decode_lines::<SHAPE>,
        ..decode::decoders::<Decoder<SHAPE>>()
    }
}

/// A `DecodeLinesFn`.
///
/// # Safety
/// As that type says.
unsafe fn decode_lines<const SHAPE: u8>(
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
    layout: Layout,
) -> Moved {
    // SAFETY: passed on from the caller.
    unsafe {
        match layout.width {
            // Sharing vectors between lines gains 25 to 95%.
            MIME_WIDTH => Avx2::enter::<mime::MimeLines<SHAPE>>(scheme, src, dst, layout),
            // Splicing is a third faster than a line at a time, but leaves the last few lines.
            width if width != PEM_WIDTH && src.len() >= 1024 => {
                Avx2::enter::<decode::Spliced<Decoder<SHAPE>>>(scheme, src, dst, layout)
            }
            _ => decode::decode_lines::<Decoder<SHAPE>>(scheme, src, dst, layout),
        }
    }
}
