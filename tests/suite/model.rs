//! Base64 one bit at a time: slow, and plain enough to check by eye.
//!
//! It needs only `std` and any64's public types, so that the fuzz targets can include it.

use any64::{BitOrder, Codec, DecodeErrorKind as Kind, Ignore, LineEnding, Padding, TrailingBits};

/// A codec's description.
#[derive(Clone, Debug)]
pub struct Spec {
    pub symbols: String,
    /// `None` only if `=` is a symbol.
    pub pad: Option<u8>,
    pub bit_order: BitOrder,
    pub padding: Padding,
    pub trailing_bits: TrailingBits,
    pub ignore: Ignore,
    pub concatenated: bool,
    pub wrap: usize,
    pub line_ending: LineEnding,
    /// Pairs of an alias and its symbol.
    pub aliases: String,
}

/// An error's kind and offset.
pub type Fault = (Kind, u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Every byte that was whole before the fault, or before the end.
    pub bytes: Vec<u8>,
    pub fault: Option<Fault>,
}

/// A queue of bits. The oldest is the lowest, and all above the newest are zero.
#[derive(Default)]
struct Bits {
    queue: u32,
    len: u8,
}

impl Bits {
    fn push(&mut self, bit: u8) {
        self.queue |= u32::from(bit) << self.len;
        self.len += 1;
    }

    /// Zero once there are no more.
    fn pop(&mut self) -> u8 {
        let bit = u8::from(self.queue & 1 == 1);
        (self.queue, self.len) = (self.queue >> 1, self.len.saturating_sub(1));
        bit
    }
}

impl Spec {
    /// `symbols` with the default options.
    pub fn new(symbols: &str) -> Self {
        Self {
            symbols: symbols.to_owned(),
            pad: (!symbols.contains('=')).then_some(b'='),
            bit_order: BitOrder::Msb,
            padding: Padding::Required,
            trailing_bits: TrailingBits::Reject,
            ignore: Ignore::Nothing,
            concatenated: false,
            wrap: 0,
            line_ending: LineEnding::Lf,
            aliases: String::new(),
        }
    }

    /// The codec that must behave as this model does.
    pub fn codec(&self) -> Codec {
        let mut codec = Codec::new(self.symbols.parse().unwrap());
        if let Some(pad) = self.pad {
            codec = codec.with_pad(pad.into()).unwrap();
        }
        codec
            .with_bit_order(self.bit_order)
            .with_padding(self.padding)
            .with_trailing_bits(self.trailing_bits)
            .with_ignore(self.ignore)
            .with_concatenated(self.concatenated)
            .with_wrap(self.wrap)
            .with_line_ending(self.line_ending)
            .with_aliases(&self.aliases)
            .unwrap()
    }

    pub fn encode(&self, bytes: &[u8]) -> Vec<u8> {
        let symbol = |bits: &mut Bits| self.symbols.as_bytes()[usize::from(self.take(bits, 6))];
        let (mut bits, mut line) = (Bits::default(), Vec::new());
        for &byte in bytes {
            self.put(&mut bits, byte, 8);
            while bits.len >= 6 {
                line.push(symbol(&mut bits));
            }
        }
        if bits.len > 0 {
            line.push(symbol(&mut bits));
        }
        if let (Some(pad), Padding::Required | Padding::Preferred | Padding::Loose) =
            (self.pad, self.padding)
        {
            line.resize(line.len().next_multiple_of(4), pad);
        }
        if self.wrap == 0 {
            return line;
        }
        let ending: &[u8] = if self.line_ending == LineEnding::Crlf { b"\r\n" } else { b"\n" };
        line.chunks(self.wrap).collect::<Vec<_>>().join(ending)
    }

    pub fn decode(&self, text: &[u8]) -> Decoded {
        let mut bytes = Vec::new();
        let fault = self.read(text, &mut bytes).err().map(|(kind, at)| (kind, at as u64));
        Decoded { bytes, fault }
    }

    pub fn ignores(&self, byte: u8) -> bool {
        let is_listed = match self.ignore {
            Ignore::Garbage => true,
            Ignore::Whitespace => b"\r\n \t\x0C".contains(&byte),
            Ignore::LineBreaks => b"\r\n".contains(&byte),
            _ => self.wrap > 0 && b"\r\n".contains(&byte),
        };
        let is_alias = || self.alias_pairs().any(|(alias, _)| alias == byte);
        is_listed
            && self.pad != Some(byte)
            && !self.symbols.as_bytes().contains(&byte)
            && !is_alias()
    }

    pub fn alias_pairs(&self) -> impl Iterator<Item = (u8, u8)> {
        self.aliases.as_bytes().chunks(2).map(|pair| (pair[0], pair[1]))
    }

    /// Puts an alias in place of each symbol of `text` that has one, wherever `chance` says so.
    pub fn respell(&self, text: &mut [u8], mut chance: impl FnMut() -> bool) {
        for (alias, symbol) in self.alias_pairs() {
            for byte in text.iter_mut().filter(|byte| **byte == symbol && chance()) {
                *byte = alias;
            }
        }
    }

    fn read(&self, text: &[u8], bytes: &mut Vec<u8>) -> Result<(), (Kind, usize)> {
        let mut values = [None; 256];
        for (value, symbol) in (0..).zip(self.symbols.bytes()) {
            values[usize::from(symbol)] = Some(value);
        }
        for (alias, symbol) in self.alias_pairs() {
            values[usize::from(alias)] = values[usize::from(symbol)];
        }
        let padding = if self.pad.is_some() { self.padding } else { Padding::Forbidden };
        let is_loose = padding == Padding::Loose;
        let has_stray = |bits: &Bits| self.trailing_bits == TrailingBits::Reject && bits.queue != 0;

        // All of these describe the current encoding, of which there may be several in a row.
        let mut bits = Bits::default();
        let (mut symbols, mut pads, mut last_symbol) = (0, 0, 0);
        for (offset, &byte) in text.iter().enumerate() {
            if let Some(value) = values[usize::from(byte)] {
                if pads > 0 {
                    if !self.concatenated || (!is_loose && (symbols + pads) % 4 != 0) {
                        return Err((Kind::DataAfterPad, offset));
                    }
                    (bits, symbols, pads) = (Bits::default(), 0, 0);
                }
                (symbols, last_symbol) = (symbols + 1, offset);
                self.put(&mut bits, value, 6);
                if bits.len >= 8 {
                    bytes.push(self.take(&mut bits, 8));
                }
            } else if self.pad == Some(byte) {
                if padding == Padding::Forbidden || (!is_loose && (symbols + pads) % 4 < 2) {
                    return Err((Kind::UnexpectedPad, offset));
                }
                if symbols % 4 == 1 {
                    return Err((Kind::LeftoverSymbol, last_symbol));
                }
                if has_stray(&bits) {
                    return Err((Kind::TrailingBits, last_symbol));
                }
                pads += 1;
            } else if !self.ignores(byte) {
                return Err((Kind::InvalidByte, offset));
            }
        }

        let must_be_whole = padding == Padding::Required || (pads > 0 && !is_loose);
        if symbols % 4 == 1 {
            Err((Kind::LeftoverSymbol, last_symbol))
        } else if must_be_whole && (symbols + pads) % 4 != 0 {
            Err((Kind::MissingPadding, text.len()))
        } else if has_stray(&bits) {
            Err((Kind::TrailingBits, last_symbol))
        } else {
            Ok(())
        }
    }

    /// Which bit of a number of `width` bits travels as the `index`th.
    fn place(&self, index: u8, width: u8) -> u8 {
        if self.bit_order == BitOrder::Msb { width - 1 - index } else { index }
    }

    fn put(&self, bits: &mut Bits, number: u8, width: u8) {
        for index in 0..width {
            bits.push(number >> self.place(index, width) & 1);
        }
    }

    fn take(&self, bits: &mut Bits, width: u8) -> u8 {
        let mut number = 0;
        for index in 0..width {
            number |= bits.pop() << self.place(index, width);
        }
        number
    }
}
