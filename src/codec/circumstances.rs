//! What a decoding error records of its codec, so that its hint fits that codec.

use crate::alphabet::INVALID;
use crate::error::Circumstances;
use crate::options::{BitOrder, Ignore, Options, Padding};

impl Circumstances {
    /// The facts that do not depend on the text.
    pub(super) const fn of_codec(values: &[u8; 256], options: &Options) -> u8 {
        let shared = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
        let mut same = 0;
        while same < shared.len() && values[shared[same] as usize] == same as u8 {
            same += 1;
        }
        let is_like_standard = same == shared.len() && matches!(options.bit_order, BitOrder::Msb);
        (matches!(options.padding, Padding::Forbidden) as u8 * Self::FORBIDS_PADS)
            | (options.concatenated as u8 * Self::JOINS_ENCODINGS)
            | (!matches!(options.ignore, Ignore::Nothing) as u8 * Self::SKIPS_BYTES)
            | ((values[b'+' as usize] != INVALID) as u8 * Self::READS_PLUS)
            | (is_like_standard as u8 * Self::IS_LIKE_STANDARD)
    }
}
