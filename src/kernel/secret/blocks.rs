//! The loops for backends without masked loads and stores.
//!
//! A block is as many groups as a backend codes at once. The last block ends with the last whole group,
//! and so may overlap the one before. An input shorter than a block goes one group at a time, as does
//! a short last group.

use super::ShortGroup;
use crate::kernel::contract::{DecodeScheme, EncodeScheme};
use crate::raw::{Output, Routine, Token};
use core::marker::PhantomData;

/// Turns bytes into symbols.
pub(in crate::kernel) trait Encode {
    type Cpu: Token;

    /// How many groups make a block.
    const GROUPS: usize;

    fn new(cpu: Self::Cpu, scheme: &EncodeScheme) -> Self;

    /// Encodes the block that `src` starts with.
    fn block(&self, scheme: &EncodeScheme, src: &[u8], out: &mut Output);

    /// The four symbols for the first three `bytes`. Both words are little-endian.
    fn group(&self, scheme: &EncodeScheme, bytes: u32) -> u32;
}

/// Turns symbols into bytes, and remembers if any was not a symbol.
pub(in crate::kernel) trait Decode {
    type Cpu: Token;

    /// How many groups make a block.
    const GROUPS: usize;

    fn new(cpu: Self::Cpu, scheme: &DecodeScheme) -> Self;

    /// Decodes the block that `src` starts with.
    fn block(&mut self, scheme: &DecodeScheme, src: &[u8], out: &mut Output);

    /// The three bytes for four `symbols`, and a fourth of no meaning. Both words are little-endian.
    fn group(&mut self, scheme: &DecodeScheme, symbols: u32) -> u32;

    /// Zero if it has seen only symbols.
    fn faults(&self) -> u64;
}

/// An `EncodeSecretFn`.
pub(in crate::kernel) struct Encoding<E>(PhantomData<E>);

impl<E: Encode> Routine for Encoding<E> {
    type Cpu = E::Cpu;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: E::Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        let (encoder, (groups, short)) = (E::new(cpu, scheme), src.as_chunks::<3>());
        if let Some(last) = groups.len().checked_sub(E::GROUPS) {
            let mut rest = groups;
            while rest.len() > E::GROUPS && out.room() >= 4 * E::GROUPS {
                encoder.block(scheme, rest[..E::GROUPS].as_flattened(), out);
                rest = &rest[E::GROUPS..];
            }
            out.truncate(4 * last);
            encoder.block(scheme, groups[last..].as_flattened(), out);
        } else {
            for &[a, b, c] in groups {
                out.put(encoder.group(scheme, u32::from_le_bytes([a, b, c, 0])).to_le());
            }
        }
        let bytes = match *short {
            [] => return,
            [a] => [a, 0, 0, 0],
            [a, b, ..] => [a, b, 0, 0],
        };
        put_what_fits(encoder.group(scheme, u32::from_le_bytes(bytes)), out);
    }
}

/// A `DecodeSecretFn`.
pub(in crate::kernel) struct Decoding<D>(PhantomData<D>);

impl<D: Decode> Routine for Decoding<D> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = ShortGroup;
    type Outcome = u64;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(
        cpu: D::Cpu,
        scheme: &DecodeScheme,
        src: &[u8],
        out: &mut Output,
        short: ShortGroup,
    ) -> u64 {
        let (mut decoder, (groups, end)) = (D::new(cpu, scheme), src.as_chunks::<4>());
        if let Some(last) = groups.len().checked_sub(D::GROUPS) {
            let mut rest = groups;
            while rest.len() > D::GROUPS && out.room() >= 3 * D::GROUPS {
                decoder.block(scheme, rest[..D::GROUPS].as_flattened(), out);
                rest = &rest[D::GROUPS..];
            }
            out.truncate(3 * last);
            decoder.block(scheme, groups[last..].as_flattened(), out);
        } else {
            for &symbols in groups {
                put_what_fits(decoder.group(scheme, u32::from_le_bytes(symbols)), out);
            }
        }
        let symbols = match *end {
            [] => return decoder.faults(),
            [a] => [a, short.filler, short.filler, short.filler],
            [a, b] => [a, b, short.filler, short.filler],
            [a, b, c, ..] => [a, b, c, short.filler],
        };
        let bytes = decoder.group(scheme, u32::from_le_bytes(symbols));
        let trailing = (bytes >> (8 * (end.len() - 1))) as u8;
        put_what_fits(bytes, out);
        decoder.faults() | u64::from(trailing & short.forbidden)
    }
}

/// Writes as many as fit of the first three bytes of a little-endian `word`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn put_what_fits(word: u32, out: &mut Output) {
    for byte in 0..3 {
        if out.room() > 0 {
            out.put((word >> (8 * byte)) as u8);
        }
    }
}
