/// A set of bytes, laid out so that two 16-byte shuffles test a whole vector against it.
#[derive(Clone, Copy)]
pub(crate) struct ByteSet {
    /// Bit `h` of `columns[l]` stands for the ASCII byte `0xhl`.
    pub columns: [u8; 16],
    /// Bytes from 0x80 up are all in the set, or all out of it.
    pub non_ascii: bool,
}

impl ByteSet {
    pub const EMPTY: Self = Self { columns: [0; 16], non_ascii: false };

    pub const FULL: Self = Self { columns: [0xFF; 16], non_ascii: true };

    pub const fn of(ascii: &[u8]) -> Self {
        let mut set = Self::EMPTY;
        let mut index = 0;
        while index < ascii.len() {
            set.insert(ascii[index]);
            index += 1;
        }
        set
    }

    pub const fn insert(&mut self, ascii: u8) {
        self.columns[(ascii & 15) as usize] |= 1 << (ascii >> 4);
    }

    pub const fn without(mut self, other: &Self) -> Self {
        let mut column = 0;
        while column < 16 {
            self.columns[column] &= !other.columns[column];
            column += 1;
        }
        self.non_ascii &= !other.non_ascii;
        self
    }

    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        if byte.is_ascii() {
            self.columns[(byte & 15) as usize] >> (byte >> 4) & 1 != 0
        } else {
            self.non_ascii
        }
    }
}
