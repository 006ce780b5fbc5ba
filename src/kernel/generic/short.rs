//! Loading and storing 4 to 16 bytes without a mask: as their two ends, which overlap in the middle.

use super::{from_words, table};
use crate::raw::{Output, Unmasked, load, recast};

pub(super) const FEWEST: usize = 4;
/// An index that gives zero.
const ZERO: u8 = 0x80;

/// Shuffle indexes for each length up to 16.
#[repr(align(16))]
pub(super) struct ByLength([[u8; 16]; 17]);

impl ByLength {
    /// For `load_ends`: what `indexes` would pick from the bytes in a row, with zeros after them.
    pub const fn picking(indexes: &[u8; 16]) -> Self {
        let (mut tables, mut entry) = ([[ZERO; 16]; 17], FEWEST * 16);
        while entry < 17 * 16 {
            let (len, byte) = (entry / 16, indexes[entry % 16] as usize);
            if byte < len {
                let lane = if byte < end_len(len) { byte } else { 16 - (len - byte) };
                tables[len][entry % 16] = lane as u8;
            }
            entry += 1;
        }
        Self(tables)
    }

    /// For `put_ends`: the ends of so many bytes in a row.
    const PARTING: &Self = &{
        let (mut tables, mut entry) = ([[ZERO; 16]; 17], FEWEST * 16);
        while entry < 17 * 16 {
            let (len, lane) = (entry / 16, entry % 16);
            tables[len][lane] = if lane < 8 { lane } else { (len + lane).saturating_sub(16) } as u8;
            entry += 1;
        }
        Self(tables)
    };

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn indexes<Cpu: Unmasked>(&self, cpu: Cpu, len: usize) -> Cpu::Vector {
        table(cpu, &self.0[len])
    }
}

/// How long each end of so many bytes is.
const fn end_len(len: usize) -> usize {
    if len < 8 { 4 } else { 8 }
}

/// Blocks that start with the first bytes of `src` and end with its last. They hold no other bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn load_ends<Cpu: Unmasked>(cpu: Cpu, src: &[u8]) -> Cpu::Vector {
    if src.len() >= 8 {
        return cpu.repeat(recast([load::<u64>(src, 0), load(src, src.len() - 8)]));
    }
    let (first, last) = (load(src, 0), load(src, src.len() - 4));
    from_words(cpu, [first, last, first, last])
}

/// The ends of the first `len` of `bytes`, laid out as `load_ends` would.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn ends_of<Cpu: Unmasked>(cpu: Cpu, bytes: Cpu::Vector, len: usize) -> Cpu::Vector {
    cpu.shuffle(bytes, ByLength::PARTING.indexes(cpu, len))
}

/// Fills the output with the bytes that have these `ends`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn put_ends<Cpu: Unmasked>(cpu: Cpu, ends: Cpu::Vector, out: &mut Output) {
    let (room, block) = (out.room(), cpu.first_block(ends));
    if room >= 8 {
        let [first, last]: [u64; 2] = recast(block);
        out.put_part(first, room - 8);
        out.put(last);
    } else {
        let [first, .., last]: [u32; 4] = recast(block);
        out.put_part(first, room - 4);
        out.put(last);
    }
}
