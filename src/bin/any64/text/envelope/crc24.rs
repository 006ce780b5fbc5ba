//! The checksum of OpenPGP's armour, eight bytes at a time.

/// The 24 bits are kept at the top of a word.
const POLYNOMIAL: u32 = 0x86_4CFB << 8;
const START: u32 = 0xB7_04CE << 8;

/// `TABLES[n][byte]` is the remainder of `byte` followed by `n` zero bytes.
static TABLES: [[u32; 256]; 8] = {
    let mut tables = [[0; 256]; 8];
    let mut byte = 0;
    while byte < 256 {
        let (mut sum, mut bit) = ((byte as u32) << 24, 0);
        while bit < 64 {
            sum = (sum << 1) ^ ((sum >> 31) * POLYNOMIAL);
            tables[bit / 8][byte] = sum;
            bit += 1;
        }
        byte += 1;
    }
    tables
};

pub struct Crc24(u32);

impl Crc24 {
    pub fn new() -> Self {
        Self(START)
    }

    pub fn update(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for &word in words {
            let word = (u64::from_be_bytes(word) ^ (u64::from(self.0) << 32)).to_le_bytes();
            self.0 = (0..8).fold(0, |sum, n| sum ^ TABLES[n][usize::from(word[n])]);
        }
        for &byte in rest {
            self.0 = (self.0 << 8) ^ TABLES[0][usize::from(byte ^ (self.0 >> 24) as u8)];
        }
    }

    pub fn sum(&self) -> [u8; 3] {
        let [sum @ .., _] = self.0.to_be_bytes();
        sum
    }
}
