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
    vector: Cpu::Vector,
    keep: u64,
    out: &mut Output,
) {
    put_block_lanes(cpu, cpu.first_block(vector), keep as u16, out);
    if const { Cpu::LEN > 16 } {
        put_block_lanes(cpu, cpu.last_block(vector), (keep >> 16) as u16, out);
    }
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn put_block_lanes<Cpu: Unmasked>(cpu: Cpu, block: Cpu::Block, keep: u16, out: &mut Output) {
    let (low, high) = (usize::from(keep & 0xFF), usize::from(keep >> 8));
    let block = cpu.shuffle_block(block, load(&GAP_TABLES.high[high], 0));
    let block = cpu.shuffle_block(block, load(&GAP_TABLES.low[low], 0));
    // Only AVX2 comes with a quick instruction to count bits.
    let kept = if const { Cpu::LEN > 16 } {
        keep.count_ones() as usize
    } else {
        usize::from(GAP_TABLES.kept[low]) + usize::from(GAP_TABLES.kept[high])
    };
    out.put_part(block, kept);
}
