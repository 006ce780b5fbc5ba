//! [`GeneralPurpose`], and the common engines and configs.

use super::DecodePaddingMode::Indifferent;
use crate::alphabet;
pub use crate::shared::general_purpose::*;

/// Another name for [`GeneralPurpose`]. Despite the name, it runs vector code.
pub type Scalar = GeneralPurpose;

/// Writes pads, and reads text with or without them.
pub const PAD_INDIFFERENT: GeneralPurposeConfig = PAD.with_decode_padding_mode(Indifferent);
/// Writes no pads, and reads text with or without them.
pub const NO_PAD_INDIFFERENT: GeneralPurposeConfig = NO_PAD.with_decode_padding_mode(Indifferent);

/// [`alphabet::STANDARD`] with [`PAD_INDIFFERENT`].
pub const STANDARD_PAD_INDIFFERENT: GeneralPurpose =
    GeneralPurpose::new(&alphabet::STANDARD, PAD_INDIFFERENT);
/// [`alphabet::STANDARD`] with [`NO_PAD_INDIFFERENT`].
pub const STANDARD_NO_PAD_INDIFFERENT: GeneralPurpose =
    GeneralPurpose::new(&alphabet::STANDARD, NO_PAD_INDIFFERENT);
/// [`alphabet::URL_SAFE`] with [`PAD_INDIFFERENT`].
pub const URL_SAFE_PAD_INDIFFERENT: GeneralPurpose =
    GeneralPurpose::new(&alphabet::URL_SAFE, PAD_INDIFFERENT);
/// [`alphabet::URL_SAFE`] with [`NO_PAD_INDIFFERENT`].
pub const URL_SAFE_NO_PAD_INDIFFERENT: GeneralPurpose =
    GeneralPurpose::new(&alphabet::URL_SAFE, NO_PAD_INDIFFERENT);
