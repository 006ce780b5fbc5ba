//! The loops for backends without masked loads and stores.
//!
//! Blocks take the whole groups, and the last block overlaps the one before. What no block can take
//! goes through a register, one group at a time. So nothing is staged in memory.

use super::ShortGroup;
use crate::kernel::generic::Routine;
use crate::kernel::{DecodeScheme, EncodeScheme, Output};
use core::marker::PhantomData;

/// Turns bytes into symbols. A value proves that the CPU runs its backend.
pub(in crate::kernel) trait Encode {
    /// How many groups make a block.
    const GROUPS: usize;

    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &EncodeScheme) -> Self;

    /// # Safety
    /// A block's bytes at `src` are readable, and its symbols at `dst` writable.
    unsafe fn block(&self, scheme: &EncodeScheme, src: *const u8, dst: *mut u8);

    /// Whether it has `four_blocks`.
    const TAKES_FOUR: bool = false;

    /// A cheaper `block`, four times.
    ///
    /// # Safety
    /// As for `block` on four in a row, and four more bytes at `src` are readable.
    unsafe fn four_blocks(&self, _src: *const u8, _dst: *mut u8) {
        unreachable!()
    }

    /// The symbols for the first three bytes. Both words are little-endian.
    fn group(&self, scheme: &EncodeScheme, bytes: u32) -> u32;
}

/// Turns symbols into bytes, and notes whatever else it is given. A value proves that the CPU runs
/// its backend.
pub(in crate::kernel) trait Decode {
    /// How many groups make a block.
    const GROUPS: usize;

    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &DecodeScheme) -> Self;

    /// # Safety
    /// A block's symbols at `src` are readable, and its bytes at `dst` writable.
    unsafe fn block(&mut self, scheme: &DecodeScheme, src: *const u8, dst: *mut u8);

    /// Three bytes, then anything. Both words are little-endian.
    fn group(&mut self, scheme: &DecodeScheme, symbols: u32) -> u32;

    /// Zero if it has seen only symbols.
    fn faults(&self) -> u64;
}

/// How many of so many whole `groups` go in blocks of `block`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn in_blocks(groups: usize, block: usize) -> usize {
    if groups < block { 0 } else { groups }
}

/// Does what `EncodeScheme::encode_secret` says.
pub(in crate::kernel) struct Encoding<E>(PhantomData<E>);

impl<E: Encode> Routine for Encoding<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller vouches for the CPU, and the blocks lie within the whole groups. After
        // them, `left` bytes at `from` are readable and their symbols at `to` writable.
        unsafe {
            let (encoder, groups) = (E::new(scheme), in_blocks(src.len() / 3, E::GROUPS));
            let mut next = 0;
            while E::TAKES_FOUR && (next + 4 * E::GROUPS) * 3 + 4 <= src.len() {
                encoder.four_blocks(from.add(next * 3), to.add(next * 4));
                next += 4 * E::GROUPS;
            }
            while next < groups {
                let group = next.min(groups - E::GROUPS);
                encoder.block(scheme, from.add(group * 3), to.add(group * 4));
                next += E::GROUPS;
            }
            let (mut from, mut to) = (from.add(groups * 3), to.add(groups * 4));
            let mut left = src.len() - groups * 3;
            while left > 0 {
                // In a short group some bytes are read twice, and some symbols written twice.
                let last = left.min(3) - 1;
                let byte_at = |at: usize| u32::from(*from.add(at)) << (8 * at);
                let symbols =
                    encoder.group(scheme, byte_at(0) | byte_at(last.min(1)) | byte_at(last));
                to.cast::<u16>().write_unaligned((symbols as u16).to_le());
                to.add(last)
                    .cast::<u16>()
                    .write_unaligned(((symbols >> (8 * last)) as u16).to_le());
                (from, to, left) = (from.add(last + 1), to.add(last + 2), left - (last + 1));
            }
        }
    }
}

/// Does what `DecodeScheme::decode_secret` says.
pub(in crate::kernel) struct Decoding<D>(PhantomData<D>);

impl<D: Decode> Routine for Decoding<D> {
    type Scheme = DecodeScheme;
    type With<'a> = ShortGroup;
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, short: ShortGroup) -> u64 {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller vouches for the CPU, and the blocks lie within the whole groups. After
        // them, `left` symbols at `from` are readable and their whole bytes at `to` writable.
        unsafe {
            let (mut decoder, groups) = (D::new(scheme), in_blocks(src.len() / 4, D::GROUPS));
            let mut next = 0;
            while next < groups {
                let group = next.min(groups - D::GROUPS);
                decoder.block(scheme, from.add(group * 4), to.add(group * 3));
                next += D::GROUPS;
            }
            let (mut from, mut to) = (from.add(groups * 4), to.add(groups * 3));
            let (mut left, mut trailing) = (src.len() - groups * 4, 0);
            while left > 0 {
                let count = left.min(4);
                let symbol_at = |at: usize| if at < count { *from.add(at) } else { short.filler };
                let symbols = [*from, symbol_at(1), symbol_at(2), symbol_at(3)];
                let mut bytes = decoder.group(scheme, u32::from_le_bytes(symbols)) & 0xFF_FFFF;
                for at in 0..3 {
                    if at + 1 < count {
                        to.add(at).write(bytes as u8);
                        bytes >>= 8;
                    }
                }
                trailing = bytes as u8;
                (from, to, left) = (from.add(count), to.add(count - 1), left - count);
            }
            decoder.faults() | u64::from(trailing & short.forbidden)
        }
    }
}
