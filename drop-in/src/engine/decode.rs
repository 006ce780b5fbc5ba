//! Decoding by `base64`'s rules.
//!
//! The pads are cut off here, and any64 decodes the symbols. If it refuses them, a second pass finds
//! the error that `base64` gives, or the bytes where `base64` is the more lenient, as for `eA=`.

use super::DecodePaddingMode::{Indifferent, RequireCanonical, RequireNone};
use super::{DecodeMetadata, GeneralPurpose};
use crate::DecodeError::{self, InvalidByte, InvalidLength, InvalidPadding};
use crate::DecodeSliceError::{self, OutputSliceTooSmall};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

impl GeneralPurpose {
    #[inline]
    pub(super) fn decode_into(
        &self,
        text: &[u8],
        output: &mut [u8],
    ) -> Result<DecodeMetadata, DecodeSliceError> {
        if let Some(symbols) = self.without_pads(text)
            && let Ok(len) = self.codec().decode_slice(symbols, output)
        {
            return Ok(metadata(text, symbols.len(), len));
        }
        self.decode_refused(text, output)
    }

    /// The bytes of `text`, or `None` if any64 refuses it.
    ///
    /// `Codec::decode` is not always inlined, and returning its vector through memory can make a
    /// short call take twice as long.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn try_decode(&self, text: &[u8]) -> Option<Vec<u8>> {
        let symbols = self.without_pads(text)?;
        let mut bytes = Vec::with_capacity(self.codec().max_decoded_len(symbols.len()));
        let len = self.codec().decode_uninit(symbols, bytes.spare_capacity_mut()).ok()?.len();
        debug_assert!(len <= bytes.capacity());
        // SAFETY: `decode_uninit` initialised the first `len` bytes.
        unsafe { bytes.set_len(len) };
        Some(bytes)
    }

    /// The part of `text` that must be all symbols, or `None` if it lacks pads that it needs.
    ///
    /// Any pad that is not allowed stays in that part, and the codec refuses it.
    #[inline]
    pub(super) fn without_pads<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let pad = self.alphabet.pad;
        match (self.config.padding_mode, text.len().is_multiple_of(4)) {
            (RequireCanonical, false) => None,
            (RequireNone, _) | (Indifferent, false) => Some(text),
            (RequireCanonical | Indifferent, true) => Some(match text {
                [symbols @ .., first, last] if *last == pad && *first == pad => symbols,
                [symbols @ .., last] if *last == pad => symbols,
                symbols => symbols,
            }),
        }
    }

    /// If there are several faults, `base64` reports the first in the order of these checks.
    #[cold]
    #[inline(never)]
    fn decode_refused(
        &self,
        text: &[u8],
        output: &mut [u8],
    ) -> Result<DecodeMetadata, DecodeSliceError> {
        // The last group has one to four bytes, unless the text is empty.
        let start = text.len().saturating_sub(1) / 4 * 4;
        let (body, last_group) = text.split_at(start);

        // One stray byte after whole groups, such as a line feed.
        if let &[byte] = last_group
            && byte != self.alphabet.pad
            && !self.codec().alphabet().contains(byte)
        {
            return Err(InvalidByte(start, byte).into());
        }

        let body_len = start / 4 * 3;
        let (body_room, rest) = output.split_at_mut_checked(body_len).ok_or(OutputSliceTooSmall)?;
        if let Err(error) = self.codec().decode_slice(body, body_room) {
            let offset = error.offset().expect("there is room, so a byte is at fault") as usize;
            return Err(InvalidByte(offset, body[offset]).into());
        }

        let (bytes, symbols) = self.decode_last_group(last_group, start)?;
        let len = symbols * 6 / 8;
        rest.get_mut(..len).ok_or(OutputSliceTooSmall)?.copy_from_slice(&bytes[..len]);
        Ok(metadata(text, start + symbols, body_len + len))
    }

    /// The bytes of `group`, which stands at the offset `start`, and its number of symbols.
    fn decode_last_group(
        &self,
        group: &[u8],
        start: usize,
    ) -> Result<([u8; 3], usize), DecodeError> {
        let count =
            group.iter().take_while(|&&byte| self.codec().alphabet().contains(byte)).count();
        let (symbols, pads) = group.split_at(count);

        // Only pads may follow the symbols, and only after two. Whatever follows instead is blamed,
        // so in `AA=A` that is the pad.
        if let &[first, ..] = pads
            && (count < 2 || pads.iter().any(|&byte| byte != self.alphabet.pad))
        {
            return Err(InvalidByte(start + count, first));
        }
        if count == 1 {
            return Err(InvalidLength(start + 1));
        }
        match self.config.padding_mode {
            RequireCanonical if !group.len().is_multiple_of(4) => return Err(InvalidPadding),
            RequireNone if !pads.is_empty() => return Err(InvalidPadding),
            _ => {}
        }

        let bits = symbols.iter().fold(0, |bits, &symbol| bits << 6 | self.value(symbol));
        let unused_bits = bits & ((1 << (count * 6 % 8)) - 1);
        if unused_bits != 0 && !self.config.allows_trailing_bits {
            let (last, value) = (count - 1, (bits & 63) as u8);
            return Err(DecodeError::last_symbol(start + last, symbols[last], value));
        }
        let [_, bytes @ ..] = (bits << (24 - count * 6)).to_be_bytes();
        Ok((bytes, count))
    }

    fn value(&self, symbol: u8) -> u32 {
        self.alphabet.symbols.iter().take_while(|&&other| other != symbol).count() as u32
    }
}

/// Describes a `text` that held `len` bytes, and whose pads start at the offset `symbols`.
#[inline]
fn metadata(text: &[u8], symbols: usize, len: usize) -> DecodeMetadata {
    DecodeMetadata { len, first_pad: (symbols < text.len()).then_some(symbols) }
}
