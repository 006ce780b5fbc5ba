//! Tables that stand in for the mask registers and `vpcompressb` that narrow backends lack.

/// 32 bytes that are set from index `count` on. `count` is at most 32.
#[inline(always)]
pub(in crate::kernel) fn mask_from(count: usize) -> &'static [u8] {
    #[repr(align(64))]
    struct CacheLine([[u8; 32]; 2]);
    static RAMP: CacheLine = CacheLine([[0; 32], [0xFF; 32]]);
    &RAMP.0.as_flattened()[32 - count..][..32]
}

/// For each mask of eight lanes, the indexes of its set bits in either half of a vector, and their
/// number.
const KEPT: &([[[u8; 8]; 256]; 2], [u8; 256]) = &{
    let (mut indexes, mut counts) = ([[[0; 8]; 256]; 2], [0; 256]);
    let mut entry = 0;
    while entry < 256 * 8 {
        let (mask, lane) = (entry / 8, entry % 8);
        if mask >> lane & 1 != 0 {
            indexes[0][mask][counts[mask] as usize] = lane as u8;
            indexes[1][mask][counts[mask] as usize] = lane as u8 + 8;
            counts[mask] += 1;
        }
        entry += 1;
    }
    (indexes, counts)
};

/// How to compact each half of a 16-byte vector on its own.
pub(in crate::kernel) struct Halves {
    /// The shuffle indexes for each half, little-endian.
    pub indexes: [u64; 2],
    /// The bytes kept in the low half, at most 8.
    pub low: usize,
    /// The bytes kept in both.
    pub total: usize,
}

impl Halves {
    #[inline(always)]
    pub fn keeping(keep: u16) -> Self {
        let (indexes, counts) = KEPT;
        let [low, high] = keep.to_le_bytes().map(usize::from);
        Self {
            indexes: [u64::from_le_bytes(indexes[0][low]), u64::from_le_bytes(indexes[1][high])],
            low: counts[low].into(),
            total: usize::from(counts[low]) + usize::from(counts[high]),
        }
    }
}
