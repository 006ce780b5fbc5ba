//! The decoding rules, one byte at a time. Nothing else decides what is an error.

use super::Decoding;
use crate::error::{Circumstances, DecodeError, DecodeErrorKind as Kind};
use crate::kernel::scalar;
use crate::options::{BitOrder, Options, Padding, TrailingBits};

/// A reader's place in the text.
#[derive(Clone)]
pub(crate) struct Machine {
    offset: u64,
    /// The symbols and the pads in the current group. Four in all means that the text has ended.
    ///
    /// A run of loose pads counts as two symbols and two pads, wherever it stands. In joined
    /// encodings, a group that is complete leaves none of either.
    symbols: u8,
    pads: u8,
    last_symbol: u8,
    last_symbol_offset: u64,
}

/// The bits of a value that must be zero if its symbol is the last of `symbols` in a group.
pub(super) const fn unused_bits(options: &Options, symbols: u8) -> u8 {
    match (options.trailing_bits, options.bit_order, symbols) {
        (TrailingBits::Reject, BitOrder::Msb, 2) => 0b00_1111,
        (TrailingBits::Reject, BitOrder::Msb, 3) => 0b00_0011,
        (TrailingBits::Reject, BitOrder::Lsb, 2) => 0b11_1100,
        (TrailingBits::Reject, BitOrder::Lsb, 3) => 0b11_0000,
        _ => 0,
    }
}

impl Machine {
    /// A machine at the start of a group, `offset` bytes into the text.
    #[inline]
    pub const fn at(offset: u64) -> Self {
        Self { offset, symbols: 0, pads: 0, last_symbol: 0, last_symbol_offset: 0 }
    }

    /// Takes `byte`, and returns the output byte that it completes. A fault changes nothing.
    #[inline(never)]
    pub const fn step(&mut self, codec: &Decoding, byte: u8) -> Result<Option<u8>, DecodeError> {
        if codec.scheme().is_symbol(byte) {
            if self.pads > 0 {
                return Err(self.fault(codec, Kind::DataAfterPad, Some(byte)));
            }
            return Ok(self.take_symbol(codec, byte));
        } else if matches!(codec.options.pad, Some(pad) if pad == byte) {
            if let Err(error) = self.take_pad(codec, byte) {
                return Err(error);
            }
        } else if !codec.scheme().skips(byte) {
            return Err(self.fault(codec, Kind::InvalidByte, Some(byte)));
        }
        self.offset += 1;
        Ok(None)
    }

    /// `step` for a symbol that follows no pad.
    #[inline(always)]
    pub(super) const fn take_symbol(&mut self, codec: &Decoding, symbol: u8) -> Option<u8> {
        let (before, value) =
            (codec.scheme().value(self.last_symbol), codec.scheme().value(symbol));
        let completed = match self.symbols {
            0 => None,
            index => Some(scalar::join_values(codec.options.bit_order, index, before, value)),
        };
        self.symbols = (self.symbols + 1) % 4;
        (self.last_symbol, self.last_symbol_offset) = (symbol, self.offset);
        self.offset += 1;
        completed
    }

    #[inline(always)]
    const fn take_pad(&mut self, codec: &Decoding, pad: u8) -> Result<(), DecodeError> {
        let is_loose = matches!(codec.options.padding, Padding::Loose);
        let has_place = self.symbols >= 2 && self.symbols + self.pads < 4;
        if matches!(codec.options.padding, Padding::Forbidden) || !(is_loose || has_place) {
            return Err(self.fault(codec, Kind::UnexpectedPad, Some(pad)));
        }
        if self.symbols == 1 {
            return Err(self.fault(codec, Kind::LeftoverSymbol, Some(pad)));
        }
        if self.pads == 0 && self.has_stray_bits(codec) {
            return Err(self.fault(codec, Kind::TrailingBits, Some(pad)));
        }
        self.pads += 1;
        if is_loose {
            (self.symbols, self.pads) = (2, 2);
        }
        if codec.options.concatenated && self.symbols + self.pads == 4 {
            (self.symbols, self.pads) = (0, 0);
        }
        Ok(())
    }

    /// Whether the text may end here.
    #[inline]
    pub const fn finish(&self, codec: &Decoding) -> Result<(), DecodeError> {
        let kind = if self.symbols == 0 || self.symbols + self.pads == 4 {
            return Ok(());
        } else if self.symbols == 1 {
            Kind::LeftoverSymbol
        } else if self.pads > 0 || matches!(codec.options.padding, Padding::Required) {
            Kind::MissingPadding
        } else if self.has_stray_bits(codec) {
            Kind::TrailingBits
        } else {
            return Ok(());
        };
        Err(self.fault(codec, kind, None))
    }

    #[inline(always)]
    const fn has_stray_bits(&self, codec: &Decoding) -> bool {
        codec.scheme().value(self.last_symbol) & unused_bits(&codec.options, self.symbols) != 0
    }

    /// The fault that shows at `next`, which is `None` at the end of the text.
    #[cold]
    #[inline(never)]
    const fn fault(&self, codec: &Decoding, kind: Kind, next: Option<u8>) -> DecodeError {
        let error = match kind {
            Kind::LeftoverSymbol | Kind::TrailingBits => {
                DecodeError::new(kind, self.last_symbol_offset, Some(self.last_symbol))
            }
            _ => DecodeError::new(kind, self.offset, next),
        };
        let facts = Circumstances::of_codec(codec.scheme().values(), &codec.options)
            | ((self.pads == 0 && self.has_stray_bits(codec)) as u8
                * Circumstances::HAS_STRAY_BITS)
            | (next.is_none() as u8 * Circumstances::IS_AT_END);
        error.under(Circumstances { symbols: self.symbols, pads: self.pads, facts })
    }

    /// Whether a symbol would start a group here, so that a kernel may take it.
    #[inline(always)]
    pub(super) const fn is_between_groups(&self) -> bool {
        self.symbols == 0
    }

    /// Whether a symbol would complete a byte here.
    #[inline(always)]
    pub(super) const fn is_within_group(&self) -> bool {
        self.symbols > 0 && self.pads == 0
    }

    #[inline(always)]
    pub(super) const fn follows_pad(&self) -> bool {
        self.pads > 0
    }

    /// Moves over `len` bytes from between groups, which a quick path accepted as a whole text. If it
    /// was `padded`, that is where the text ends, unless encodings may be joined.
    #[inline(always)]
    pub(super) const fn pass_text(&mut self, codec: &Decoding, len: usize, padded: bool) {
        let has_ended = padded && !codec.options.concatenated;
        (self.symbols, self.pads) = if has_ended { (2, 2) } else { (0, 0) };
        self.offset += len as u64;
    }

    /// Moves over `len` ignored bytes, wherever it stands.
    #[inline(always)]
    pub(super) const fn pass_ignored(&mut self, len: usize) {
        self.offset += len as u64;
    }

    /// Moves over `text`, in which a kernel found so many `symbols` and otherwise only ignored bytes.
    /// The machine must be between groups. A kernel stops in a long run of ignored bytes, so the search
    /// back for the last symbol is short.
    #[inline]
    pub(super) fn pass(&mut self, codec: &Decoding, text: &[u8], symbols: usize) {
        self.symbols = symbols as u8 % 4;
        if self.symbols > 0 {
            let mut before = text;
            while let [rest @ .., last] = before {
                (before, self.last_symbol) = (rest, *last);
                if codec.scheme().is_symbol(*last) {
                    break;
                }
            }
            self.last_symbol_offset = self.offset + before.len() as u64;
        }
        self.offset += text.len() as u64;
    }
}
