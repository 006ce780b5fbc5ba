//! The loops for backends without masked loads and stores.
//!
//! A block is as many groups as a backend codes at once. The last block ends with the last whole group,
//! and so may overlap the one before. An input shorter than a block goes one group at a time, as does
//! a short last group.

use super::ShortGroup;
use crate::kernel::contract::{DecodeScheme, EncodeScheme, Output};
use crate::kernel::generic::Routine;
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

    /// The four symbols for the first three `bytes`. Both words are little-endian.
    fn group(&self, scheme: &EncodeScheme, bytes: u32) -> u32;
}

/// Turns symbols into bytes, and remembers if any was not a symbol. A value proves that the CPU
/// runs its backend.
pub(in crate::kernel) trait Decode {
    /// How many groups make a block.
    const GROUPS: usize;

    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &DecodeScheme) -> Self;

    /// # Safety
    /// A block's symbols at `src` are readable, and its bytes at `dst` writable.
    unsafe fn block(&mut self, scheme: &DecodeScheme, src: *const u8, dst: *mut u8);

    /// The three bytes for four `symbols`, and a fourth of no meaning. Both words are little-endian.
    fn group(&mut self, scheme: &DecodeScheme, symbols: u32) -> u32;

    /// Zero if it has seen only symbols.
    fn faults(&self) -> u64;
}

/// An `EncodeSecretFn`.
pub(in crate::kernel) struct Encoding<E>(PhantomData<E>);

impl<E: Encode> Routine for Encoding<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: the caller vouches for the CPU.
        let encoder = unsafe { E::new(scheme) };
        let ((groups, short), (rooms, short_room)) =
            (src.as_chunks::<3>(), dst.as_chunks_mut::<4>());
        if let Some(last) = groups.len().min(rooms.len()).checked_sub(E::GROUPS) {
            let (from, to, mut next) = (groups.as_ptr(), rooms.as_mut_ptr(), 0);
            while next < last + E::GROUPS {
                let at = next.min(last);
                debug_assert!(at + E::GROUPS <= groups.len().min(rooms.len()));
                // SAFETY: `groups` and `rooms` each have a block from `last` on.
                unsafe { encoder.block(scheme, from.add(at).cast(), to.add(at).cast()) };
                next += E::GROUPS;
            }
        } else {
            for (&[a, b, c], room) in groups.iter().zip(rooms) {
                put(encoder.group(scheme, u32::from_le_bytes([a, b, c, 0])), room);
            }
        }
        let bytes = match *short {
            [] => return,
            [a] => [a, 0, 0, 0],
            [a, b, ..] => [a, b, 0, 0],
        };
        put(encoder.group(scheme, u32::from_le_bytes(bytes)), short_room);
    }
}

/// A `DecodeSecretFn`.
pub(in crate::kernel) struct Decoding<D>(PhantomData<D>);

impl<D: Decode> Routine for Decoding<D> {
    type Scheme = DecodeScheme;
    type With<'a> = ShortGroup;
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, short: ShortGroup) -> u64 {
        // SAFETY: the caller vouches for the CPU.
        let mut decoder = unsafe { D::new(scheme) };
        let ((groups, rest), (rooms, short_room)) =
            (src.as_chunks::<4>(), dst.as_chunks_mut::<3>());
        if let Some(last) = groups.len().min(rooms.len()).checked_sub(D::GROUPS) {
            let (from, to, mut next) = (groups.as_ptr(), rooms.as_mut_ptr(), 0);
            while next < last + D::GROUPS {
                let at = next.min(last);
                debug_assert!(at + D::GROUPS <= groups.len().min(rooms.len()));
                // SAFETY: `groups` and `rooms` each have a block from `last` on.
                unsafe { decoder.block(scheme, from.add(at).cast(), to.add(at).cast()) };
                next += D::GROUPS;
            }
        } else {
            for (&symbols, room) in groups.iter().zip(rooms) {
                put(decoder.group(scheme, u32::from_le_bytes(symbols)), room);
            }
        }
        let symbols = match *rest {
            [] => return decoder.faults(),
            [a] => [a, short.filler, short.filler, short.filler],
            [a, b] => [a, b, short.filler, short.filler],
            [a, b, c, ..] => [a, b, c, short.filler],
        };
        let bytes = decoder.group(scheme, u32::from_le_bytes(symbols));
        put(bytes, short_room);
        let trailing = (bytes >> (8 * short_room.len())) as u8;
        decoder.faults() | u64::from(trailing & short.forbidden)
    }
}

/// Writes as much of a little-endian `word` as fits.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn put(word: u32, room: &mut Output) {
    for at in 0..4 {
        if let Some(slot) = room.get_mut(at) {
            slot.write((word >> (8 * at)) as u8);
        }
    }
}
