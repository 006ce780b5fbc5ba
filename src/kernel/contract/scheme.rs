//! All that a routine knows of a codec, in one half for each direction.

use super::Lines;
use crate::alphabet::shuffle::{SymbolTables, ValueTables};
use crate::alphabet::{Aliases, Alphabet, AsciiSet, INVALID, SparseSet};
use crate::options::{BitOrder, Ignore, LineEnding, Options};

// Invariants: `symbols` and `pad` are ASCII, and `shuffles` give the same symbols in `bit_order`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct EncodeScheme {
    /// The `vpermb` register, four times over so that any byte can index it.
    pub(in crate::kernel) symbols: [u8; 256],
    pub(in crate::kernel) shuffles: SymbolTables,
    /// The pad XORed with the first symbol, in each lane. Missing bytes encode as that symbol, so this turns
    /// them into pads.
    pub(in crate::kernel) padding: [u8; 16],
    pub(in crate::kernel) bit_order: BitOrder,
    /// Fills whatever room an encoding leaves in its last group.
    pub(in crate::kernel) pad: u8,
    pub line_ending: LineEnding,
    /// The width of a line, or 0.
    pub wrap: usize,
}

impl EncodeScheme {
    #[inline]
    pub const fn new(alphabet: &Alphabet, options: &Options) -> Self {
        let (mut symbols, mut copy) = ([0; 256], 0);
        while copy < 4 {
            symbols.as_chunks_mut().0[copy] = *alphabet.symbols();
            copy += 1;
        }
        let Options { bit_order, line_ending, wrap, .. } = *options;
        let shuffles = SymbolTables::new(alphabet.symbols(), bit_order);
        let (pad, padding) = (pad_of(options), padding_of(alphabet, options));
        Self { symbols, shuffles, padding, bit_order, pad, line_ending, wrap }
    }

    /// Builds again only what the options change.
    #[inline]
    pub const fn with_options(&self, alphabet: &Alphabet, options: &Options) -> Self {
        if options.bit_order as u8 != self.bit_order as u8 {
            return Self::new(alphabet, options);
        }
        let (pad, padding) = (pad_of(options), padding_of(alphabet, options));
        Self { padding, pad, line_ending: options.line_ending, wrap: options.wrap, ..*self }
    }

    /// The lines of a text whose current line has room for `first` more symbols.
    #[inline(always)]
    pub const fn lines(&self, first: usize) -> Lines {
        Lines { first, width: self.wrap, ending: self.line_ending }
    }

    /// The pad, or else a byte that is no symbol.
    #[inline(always)]
    pub const fn pad(&self) -> u8 {
        self.pad
    }

    /// The symbol for the low six bits of `bits`.
    #[inline(always)]
    pub const fn symbol(&self, bits: u8) -> u8 {
        self.symbols[bits as usize]
    }
}

// Invariant: `shuffles` and `set` agree with `values`. To a routine an alias is one more symbol.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct DecodeScheme {
    /// The two `vpermi2b` registers, then `INVALID` for the rest so that any byte can index it.
    pub(in crate::kernel) values: [u8; 256],
    pub(in crate::kernel) set: AsciiSet,
    pub(in crate::kernel) shuffles: ValueTables,
    /// Says which bytes are skipped, of those that are not symbols. It lists no symbol.
    pub(in crate::kernel) ignored: SparseSet,
    pub(in crate::kernel) bit_order: BitOrder,
    pub(in crate::kernel) pad: u8,
}

impl DecodeScheme {
    #[inline]
    pub const fn new(alphabet: &Alphabet, aliases: &Aliases, options: &Options) -> Self {
        let values = alphabet.values_with(aliases);
        let shuffles = ValueTables::new(&values);
        Self {
            values,
            set: AsciiSet::of(&values),
            shuffles,
            ignored: ignored(&values, options),
            bit_order: options.bit_order,
            pad: pad_of(options),
        }
    }

    /// Builds again only what the options change.
    #[inline]
    pub const fn with_options(&self, options: &Options) -> Self {
        Self {
            ignored: ignored(&self.values, options),
            bit_order: options.bit_order,
            pad: pad_of(options),
            ..*self
        }
    }

    pub const fn values(&self) -> &[u8; 256] {
        &self.values
    }

    /// The value of `byte`, or `INVALID`.
    #[inline(always)]
    pub const fn value(&self, byte: u8) -> u8 {
        self.values[byte as usize]
    }

    #[inline(always)]
    pub const fn is_symbol(&self, byte: u8) -> bool {
        self.value(byte) != INVALID
    }

    #[inline(always)]
    pub const fn skips(&self, byte: u8) -> bool {
        !self.is_symbol(byte) && self.ignored.contains(byte)
    }

    /// The pad, or else a byte that is no symbol.
    #[inline(always)]
    pub const fn pad(&self) -> u8 {
        self.pad
    }
}

#[inline]
const fn pad_of(options: &Options) -> u8 {
    match options.pad {
        Some(pad) if pad.is_ascii() => pad,
        // Without a pad, any byte that cannot be a symbol will do.
        _ => b'\n',
    }
}

#[inline]
const fn padding_of(alphabet: &Alphabet, options: &Options) -> [u8; 16] {
    [pad_of(options) ^ alphabet.symbols()[0]; 16]
}

#[inline]
const fn ignored(values: &[u8; 256], options: &Options) -> SparseSet {
    match (options.ignore, options.pad) {
        (Ignore::Nothing, _) => SparseSet::of(&[], None, values),
        (Ignore::LineBreaks, pad) => SparseSet::of(b"\r\n", pad, values),
        (Ignore::Whitespace, pad) => SparseSet::of(b"\r\n \t\x0C", pad, values),
        (Ignore::Garbage, pad) => SparseSet::of(pad.as_slice(), None, values).inverted(),
    }
}
