//! The decoding rules, one byte at a time. Nothing else decides what is an error.

use super::Codec;
use crate::alphabet::INVALID;
use crate::error::{Circumstances, DecodeError, DecodeErrorKind as Kind};
use crate::kernel::{Backend, Moved, Output, scalar};
use crate::options::{BitOrder, Ignore, Options, Padding, TrailingBits};
use core::mem::MaybeUninit;

/// A vector kernel that stops within this many bytes has not paid for its set-up.
const SHORT_STINT: u64 = 256;
/// How much input the scalar kernel takes after such a stop.
const SCALAR_SPELL: u64 = 16 << 10;

/// A reader's place in the text.
#[derive(Clone)]
pub(crate) struct Machine {
    offset: u64,
    /// The symbols and the pads in the current group. Four in all means that the text has ended.
    ///
    /// A run of loose pads counts as two symbols and two pads, wherever it stands. So no kernel
    /// runs past it, and in joined encodings the next symbol starts a new group.
    symbols: u8,
    pads: u8,
    last_symbol: u8,
    last_symbol_offset: u64,
    /// The offset from which the vector kernel is worth another try.
    vector_from: u64,
}

/// Why [`Machine::advance`] returned.
pub(crate) enum Stop {
    InputEmpty,
    OutputFull,
    Fault(DecodeError),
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
    pub const fn at(offset: u64) -> Self {
        Self { offset, symbols: 0, pads: 0, last_symbol: 0, last_symbol_offset: 0, vector_from: 0 }
    }

    /// Takes `byte`, and returns the output byte that it completes. A fault changes nothing.
    #[inline(always)]
    pub const fn step(&mut self, codec: &Codec, byte: u8) -> Result<Option<u8>, DecodeError> {
        let alphabet = &codec.scheme.alphabet;
        let mut completed = None;
        if alphabet.value(byte) != INVALID {
            if self.pads > 0 {
                if !codec.options.concatenated || self.symbols + self.pads < 4 {
                    return Err(self.fault(codec, Kind::DataAfterPad, Some(byte)));
                }
                (self.symbols, self.pads) = (0, 0);
            }
            if self.symbols > 0 {
                let (before, value) = (alphabet.value(self.last_symbol), alphabet.value(byte));
                completed =
                    Some(scalar::join_values(codec.options.bit_order, self.symbols, before, value));
            }
            self.symbols = (self.symbols + 1) % 4;
            (self.last_symbol, self.last_symbol_offset) = (byte, self.offset);
        } else if matches!(codec.options.pad, Some(pad) if pad == byte) {
            if let Err(error) = self.take_pad(codec, byte) {
                return Err(error);
            }
        } else if !codec.scheme.ignored.contains(byte) {
            return Err(self.fault(codec, Kind::InvalidByte, Some(byte)));
        }
        self.offset += 1;
        Ok(completed)
    }

    #[inline(always)]
    const fn take_pad(&mut self, codec: &Codec, pad: u8) -> Result<(), DecodeError> {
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
        } else if codec.options.concatenated && self.symbols + self.pads == 4 {
            (self.symbols, self.pads) = (0, 0);
        }
        Ok(())
    }

    /// Whether the text may end here.
    pub const fn finish(&self, codec: &Codec) -> Result<(), DecodeError> {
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
    const fn has_stray_bits(&self, codec: &Codec) -> bool {
        codec.scheme.alphabet.value(self.last_symbol) & unused_bits(&codec.options, self.symbols)
            != 0
    }

    /// The fault that shows at `next`, which is `None` at the end of the text.
    #[cold]
    #[inline(never)]
    const fn fault(&self, codec: &Codec, kind: Kind, next: Option<u8>) -> DecodeError {
        let error = match kind {
            Kind::LeftoverSymbol | Kind::TrailingBits => {
                DecodeError::new(kind, self.last_symbol_offset, Some(self.last_symbol))
            }
            _ => DecodeError::new(kind, self.offset, next),
        };
        let facts = Circumstances::of_codec(&codec.scheme.alphabet, &codec.options)
            | (self.has_stray_bits(codec) as u8 * Circumstances::HAS_STRAY_BITS)
            | (next.is_none() as u8 * Circumstances::IS_AT_END);
        error.under(Circumstances { symbols: self.symbols, pads: self.pads, facts })
    }

    /// Decodes as much of `src` as it can: whole groups by kernel, and the rest by `step`.
    ///
    /// It initialises the bytes that it reports, and touches no others.
    pub fn advance(&mut self, codec: &Codec, src: &[u8], dst: &mut Output) -> (Moved, Stop) {
        let mut moved = Moved::default();
        loop {
            if self.symbols == 0 {
                moved += self.run_kernel(codec, &src[moved.read..], &mut dst[moved.written..]);
            }
            // Going on to the end of a group means that no kernel looks at the same bytes again.
            loop {
                let Some(&byte) = src.get(moved.read) else {
                    return (moved, Stop::InputEmpty);
                };
                let was_in_group = self.symbols > 0;
                if moved.written == dst.len()
                    && was_in_group
                    && self.pads == 0
                    && codec.alphabet().contains(byte)
                {
                    return (moved, Stop::OutputFull);
                }
                match self.step(codec, byte) {
                    Ok(Some(completed)) => {
                        dst[moved.written].write(completed);
                        moved.written += 1;
                    }
                    Ok(None) => {}
                    Err(error) => return (moved, Stop::Fault(error)),
                }
                moved.read += 1;
                if was_in_group && self.symbols == 0 {
                    break;
                }
            }
        }
    }

    #[inline(always)]
    fn run_kernel(&mut self, codec: &Codec, src: &[u8], dst: &mut Output) -> Moved {
        if src.len() < 4 || dst.len() < 3 {
            return Moved::default();
        }
        let spell = self.vector_from.saturating_sub(self.offset) as usize;
        let (backend, text) = if spell > 0 {
            (Backend::SCALAR, &src[..spell.min(src.len())])
        } else {
            (codec.kernel(), src)
        };
        let moved = match codec.options.ignore {
            Ignore::Nothing => backend.decode_groups(&codec.scheme, text, dst),
            _ => backend.decode_spaced(&codec.scheme, text, dst),
        };
        self.offset += moved.read as u64;
        // Only joined encodings stop a kernel again and again while both slices have more.
        let has_more =
            src.len() - moved.read > SHORT_STINT as usize && dst.len() - moved.written >= 3;
        if spell == 0 && has_more && (moved.read as u64) < SHORT_STINT {
            self.vector_from = self.offset + SCALAR_SPELL;
        }
        moved
    }

    /// Checks all of `src` and its end, and returns how many bytes it holds.
    pub fn count_to_end(mut self, codec: &Codec, mut src: &[u8]) -> Result<usize, DecodeError> {
        let mut discarded = [MaybeUninit::uninit(); 12 << 10];
        let mut count = 0;
        loop {
            let (moved, stop) = self.advance(codec, src, &mut discarded);
            count += moved.written;
            src = &src[moved.read..];
            match stop {
                Stop::InputEmpty => return self.finish(codec).map(|()| count),
                Stop::OutputFull => {}
                Stop::Fault(error) => return Err(error),
            }
        }
    }
}
