//! Sets of bytes, laid out for 16-byte shuffles.

use super::INVALID;

/// Any set of ASCII bytes. Two shuffles test a vector against it.
#[derive(Clone, Copy)]
pub(crate) struct AsciiSet {
    /// Bit `h` of `columns[l]` stands for the byte `0xhl`.
    pub columns: [u8; 16],
}

impl AsciiSet {
    /// The bytes whose entry in `values` is not `INVALID`: a codec's symbols and aliases.
    #[inline]
    pub const fn of(values: &[u8; 256]) -> Self {
        let (mut columns, mut ascii) = ([0; 16], 0);
        while ascii < 128 {
            columns[ascii & 15] |= ((values[ascii] != INVALID) as u8) << (ascii >> 4);
            ascii += 1;
        }
        Self { columns }
    }
}

/// A few ASCII bytes whose low nibbles differ, or all bytes but those. One shuffle tests a vector.
#[derive(Clone, Copy)]
pub(crate) struct SparseSet {
    /// Entry `n` is the byte whose low nibble is `n`. If none is listed, it is a byte with another low
    /// nibble, which no byte that looks it up can equal.
    pub listed: [u8; 16],
    pub is_inverted: bool,
    /// Bit `i` of these 128, little-endian, says whether the set contains the ASCII byte `i`.
    pub bits: [u8; 16],
}

impl SparseSet {
    /// The bytes of `ascii`, leaving out the `pad` and any symbol or alias in `values`.
    #[inline]
    pub const fn of(ascii: &[u8], pad: Option<u8>, values: &[u8; 256]) -> Self {
        let mut listed = *b"\x01\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
        let (mut bits, mut index) = ([0; 16], 0);
        while index < ascii.len() {
            let byte = ascii[index];
            if values[byte as usize] == INVALID && !matches!(pad, Some(pad) if pad == byte) {
                listed[(byte & 15) as usize] = byte;
                bits[byte as usize / 8] |= 1 << (byte % 8);
            }
            index += 1;
        }
        Self { listed, is_inverted: false, bits }
    }

    #[inline]
    pub const fn inverted(self) -> Self {
        Self {
            is_inverted: !self.is_inverted,
            bits: (!u128::from_le_bytes(self.bits)).to_le_bytes(),
            ..self
        }
    }

    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        (self.listed[(byte & 15) as usize] == byte) != self.is_inverted
    }
}
