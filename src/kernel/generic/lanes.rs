//! Tables that stand in for the mask registers and `vpcompressb` that narrow backends lack.

/// 32 bytes that are set from index `count` on. `count` is at most 32.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn mask_from(count: usize) -> &'static [u8] {
    #[repr(align(64))]
    struct CacheLine([[u8; 32]; 2]);
    const RAMP: &CacheLine = &CacheLine([[0; 32], [0xFF; 32]]);
    &RAMP.0.as_flattened()[32 - count..][..32]
}

/// Tables by the mask of the lanes to keep in one half of 16 bytes.
#[repr(C, align(64))]
struct Squeezes {
    /// Shuffle indexes that close the gaps in the high half, and leave the low half alone.
    high: [[u8; 16]; 256],
    /// Shuffle indexes that close the gaps in the low half, and bring the high half after it.
    low: [[u8; 16]; 256],
    counts: [u8; 256],
}

static SQUEEZES: Squeezes = {
    let mut tables = Squeezes { high: [[0; 16]; 256], low: [[0; 16]; 256], counts: [0; 256] };
    let mut entry = 0;
    while entry < 256 * 8 {
        let (mask, lane) = (entry / 8, entry % 8);
        let (before, all) = (usize::count_ones(mask % (1 << lane)), usize::count_ones(mask));
        tables.high[mask][lane] = lane as u8;
        tables.low[mask][all as usize + lane] = 8 + lane as u8;
        if mask >> lane & 1 != 0 {
            tables.high[mask][8 + before as usize] = 8 + lane as u8;
            tables.low[mask][before as usize] = lane as u8;
        }
        tables.counts[mask] = all as u8;
        entry += 1;
    }
    tables
};

/// Indexes for two shuffles in a row, which bring the lanes set in `keep` to the front.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn squeezes(keep: u16) -> [&'static [u8; 16]; 2] {
    [&SQUEEZES.high[usize::from(keep >> 8)], &SQUEEZES.low[usize::from(keep & 0xFF)]]
}

/// `count_ones` for backends that have no quick instruction for it.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn count_kept(keep: u16) -> usize {
    keep.to_le_bytes().iter().map(|&half| usize::from(SQUEEZES.counts[usize::from(half)])).sum()
}
