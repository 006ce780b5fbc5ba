//! Tables that stand in for the mask registers and `vpcompressb` that narrow backends lack.

/// 32 bytes that are set from index `count` on. `count` is at most 32.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn mask_from(count: usize) -> &'static [u8] {
    #[repr(align(64))]
    struct CacheLine([[u8; 32]; 2]);
    const RAMP: &CacheLine = &CacheLine([[0; 32], [0xFF; 32]]);
    &RAMP.0.as_flattened()[32 - count..][..32]
}

/// Tables for one half of 16 bytes, by the mask of the lanes that are to be left out of it.
#[repr(C, align(64))]
struct GapTables {
    /// Shuffle indexes that close the gaps in the high half, and leave the low half alone.
    high: [[u8; 16]; 256],
    /// Shuffle indexes that close the gaps in the low half, and bring the high half after it.
    low: [[u8; 16]; 256],
    /// How many lanes are left.
    kept: [u8; 256],
}

static GAP_TABLES: GapTables = {
    let mut tables = GapTables { high: [[0; 16]; 256], low: [[0; 16]; 256], kept: [0; 256] };
    let mut entry = 0;
    while entry < 256 * 8 {
        let (gaps, lane) = (entry / 8, entry % 8);
        let keep: usize = gaps ^ 0xFF;
        let (before, all) = ((keep % (1 << lane)).count_ones(), keep.count_ones());
        tables.high[gaps][lane] = lane as u8;
        tables.low[gaps][all as usize + lane] = 8 + lane as u8;
        if keep >> lane & 1 != 0 {
            tables.high[gaps][8 + before as usize] = 8 + lane as u8;
            tables.low[gaps][before as usize] = lane as u8;
        }
        tables.kept[gaps] = all as u8;
        entry += 1;
    }
    tables
};

/// Indexes for two shuffles in a row, which bring the lanes that are clear in `gaps` to the front.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn gap_closers(gaps: u16) -> [&'static [u8; 16]; 2] {
    [&GAP_TABLES.high[usize::from(gaps >> 8)], &GAP_TABLES.low[usize::from(gaps & 0xFF)]]
}

/// `count_zeros` for backends that have no quick instruction for it.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn count_kept(gaps: u16) -> usize {
    gaps.to_le_bytes().iter().map(|&half| usize::from(GAP_TABLES.kept[usize::from(half)])).sum()
}
