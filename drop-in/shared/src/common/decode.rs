//! Decoding by `base64`'s rules.
//!
//! any64 tries the text first. If it refuses it, a second pass finds the error that `base64` gives, or
//! the bytes where `base64` is the more lenient, as for `eA=`.

use super::DecodeError::{self, InvalidByte, InvalidLength, InvalidPadding};
use super::DecodePaddingMode::{Indifferent, RequireCanonical, RequireNone};
use super::DecodeSliceError::{self, OutputSliceTooSmall};
use super::{DecodeMetadata, GeneralPurpose};

impl GeneralPurpose {
    #[inline]
    pub(super) fn decode_into(
        &self,
        text: &[u8],
        output: &mut [u8],
    ) -> Result<DecodeMetadata, DecodeSliceError> {
        if self.allows_padding(text)
            && let Ok(len) = self.codec().decode_slice(text, output)
        {
            return Ok(self.metadata(text, len));
        }
        self.decode_refused(text, output)
    }

    /// The codec takes a text with all its pads or with none. This says whether the config does too.
    #[inline]
    pub(super) fn allows_padding(&self, text: &[u8]) -> bool {
        match self.config.decode_padding_mode {
            Indifferent => true,
            RequireCanonical => text.len().is_multiple_of(4),
            RequireNone => !self.is_padded(text),
        }
    }

    #[inline]
    fn is_padded(&self, text: &[u8]) -> bool {
        text.last() == Some(&self.alphabet.pad)
    }

    /// Describes a valid `text` that held `len` bytes.
    #[inline]
    fn metadata(&self, text: &[u8], len: usize) -> DecodeMetadata {
        let padding_offset = self.is_padded(text).then(|| len + len.div_ceil(3));
        DecodeMetadata { decoded_len: len, padding_offset }
    }

    /// If there are several faults, `base64` reports the first in the order of these checks.
    #[cold]
    #[inline(never)]
    pub(super) fn decode_refused(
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
        if let Some(offset) = self.first_non_symbol(body) {
            // `base64` leaves the bytes of the steps before the fault. It takes 8 symbols a step, and 4
            // once fewer than 32 are left.
            let step = if offset < body.len() / 32 * 32 { 8 } else { 4 };
            self.decode_groups(&body[..offset / step * step], body_room);
            return Err(InvalidByte(offset, body[offset]).into());
        }
        self.decode_groups(body, body_room);

        let (bytes, len) = self.decode_last_group(last_group, start)?;
        rest.iter_mut().zip(&bytes[..len]).for_each(|(slot, byte)| *slot = *byte);
        if len > rest.len() {
            Err(OutputSliceTooSmall)
        } else {
            Ok(self.metadata(text, body_len + len))
        }
    }

    fn first_non_symbol(&self, groups: &[u8]) -> Option<usize> {
        let fault = self.codec().validate(groups).err().and_then(|error| error.offset());
        // The codec allows pads in the group before the place where it stops.
        let start = fault.map_or(groups.len(), |offset| offset as usize).saturating_sub(4);
        (start..groups.len()).find(|&offset| !self.codec().alphabet().contains(groups[offset]))
    }

    fn decode_groups(&self, groups: &[u8], output: &mut [u8]) {
        self.codec().decode_slice(groups, output).expect("these are symbols, and there is room");
    }

    /// The bytes of `group`, which stands at the offset `start`, and their number.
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
        match self.config.decode_padding_mode {
            RequireCanonical if !group.len().is_multiple_of(4) => return Err(InvalidPadding),
            RequireNone if !pads.is_empty() => return Err(InvalidPadding),
            _ => {}
        }

        let bits = symbols.iter().fold(0, |bits, &symbol| bits << 6 | self.value(symbol));
        let unused_bits = bits & ((1 << (count * 6 % 8)) - 1);
        if unused_bits != 0 && !self.config.decode_allow_trailing_bits {
            let (offset, symbol) = (start + count - 1, symbols[count - 1]);
            let _value = (bits & 63) as u8;
            return Err(last_symbol!(offset, symbol, _value));
        }
        let [_, bytes @ ..] = (bits << (24 - count * 6)).to_be_bytes();
        Ok((bytes, count * 6 / 8))
    }

    fn value(&self, symbol: u8) -> u32 {
        self.alphabet.symbols.iter().take_while(|&&other| other != symbol).count() as u32
    }
}
