//! What stands in for the mask registers and `vpcompressb` that narrow backends lack.

use crate::raw::{Output, Unmasked, load};

/// The first `count` bytes of `front`, then those of `back`. `count` is at most `LEN`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn splice<Cpu: Unmasked>(
    cpu: Cpu,
    front: Cpu::Vector,
    count: usize,
    back: Cpu::Vector,
) -> Cpu::Vector {
    #[repr(align(64))]
    struct CacheLine([[u8; 32]; 2]);
    const RAMP: &CacheLine = &CacheLine([[0; 32], [0xFF; 32]]);
    cpu.select(load(RAMP.0.as_flattened(), 32 - count), back, front)
}

/// Tables for one half of 16 bytes, by the mask of the lanes that are to be kept of it.
#[repr(C, align(64))]
struct GapTables {
    /// Shuffle indexes that close the gaps in the high half, and leave the low half alone.
    high: [[u8; 16]; 256],
    /// Shuffle indexes that close the gaps in the low half, and bring the high half after it.
    low: [[u8; 16]; 256],
    /// How many lanes that is.
    kept: [u8; 256],
}

static GAP_TABLES: GapTables = {
    let mut tables = GapTables { high: [[0; 16]; 256], low: [[0; 16]; 256], kept: [0; 256] };
    let mut entry = 0;
    while entry < 256 * 8 {
        let (keep, lane): (usize, _) = (entry / 8, entry % 8);
        let (before, all) = ((keep % (1 << lane)).count_ones(), keep.count_ones());
        tables.high[keep][lane] = lane as u8;
        tables.low[keep][all as usize + lane] = 8 + lane as u8;
        if keep >> lane & 1 != 0 {
            tables.high[keep][8 + before as usize] = 8 + lane as u8;
            tables.low[keep][before as usize] = lane as u8;
        }
        tables.kept[keep] = all as u8;
        entry += 1;
    }
    tables
};

/// Writes side by side the lanes whose bits are set in `keep`. It needs room for the whole vector.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(in crate::kernel) fn put_lanes<Cpu: Unmasked>(
    cpu: Cpu,
    mut vector: Cpu::Vector,
    keep: u64,
    out: &mut Output,
) {
    let (first, last) = (keep as u16, (keep >> (Cpu::LEN - 16)) as u16);
    for (table, shift) in [(&GAP_TABLES.high, 8), (&GAP_TABLES.low, 0)] {
        let (first, last) = (
            &table[usize::from((first >> shift) as u8)],
            &table[usize::from((last >> shift) as u8)],
        );
        vector = cpu.shuffle(vector, cpu.join_blocks(load(first, 0), load(last, 0)));
    }
    if const { Cpu::LEN > 16 } {
        out.put_part(cpu.first_block(vector), first.count_ones() as usize);
        out.put_part(cpu.last_block(vector), last.count_ones() as usize);
    } else {
        // These backends have no quick instruction to count bits.
        let [low, high] = last.to_le_bytes().map(|half| GAP_TABLES.kept[usize::from(half)]);
        out.put_part(vector, usize::from(low + high).min(16));
    }
}
