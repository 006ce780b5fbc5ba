//! Decoding symbols alone, on backends without masked loads and stores.
//!
//! Throughout, `cut` is how many symbols the last group lacks, and so how many bytes.

use super::steps::{Decode, decode_one, put_twelve, translate_all};
use crate::kernel::contract::{DecodeScheme, bytes_in};
use crate::kernel::generic::SHORTEST;
use crate::kernel::generic::indexes::{Blocks, CUT_LAST, SHIFT_LAST};
use crate::kernel::generic::short::{ByLength, ends_of, load_ends, put_ends};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Simd, Unmasked, load, recast};
use core::marker::PhantomData;

/// The fewest symbols whose bytes fill a word.
pub(super) const FEWEST: usize = 6;

/// A `DecodeFn`.
pub(super) struct Plain<D>(PhantomData<D>);

impl<D: Decode> Routine for Plain<D> {
    type Cpu = D::Cpu;
    type Scheme = DecodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: D::Cpu, scheme: &DecodeScheme, src: &[u8], out: &mut Output, (): ()) {
        match src.len() {
            SHORTEST.. => vectors(&D::new(cpu, scheme), src, out),
            FEWEST.. => few_groups(&D::new(cpu, scheme), src, out),
            _ => scalar::decode_short(scheme, src, out),
        }
    }
}

/// Decodes whole vectors, and then a last one that ends with the text and may overlap them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn vectors<D: Decode>(decoder: &D, src: &[u8], out: &mut Output) {
    let len = D::Cpu::LEN;
    // Each of these checks stands for several that the stores would make.
    if const { D::Cpu::LEN > SHORTEST } && src.len() <= len {
        assert!(out.room() >= bytes_in(SHORTEST));
        return last_vector::<D, true>(decoder, src, out);
    }
    assert!(out.room() >= bytes_in(len));
    let mut text = src;
    while text.len() > 4 * len && out.room() >= 3 * len {
        if !decoder.decode_four_at(text, out) {
            return;
        }
        text = &text[4 * len..];
    }
    // A bound lets this unroll, which gains 15% on random lengths.
    for _ in 0..3 {
        if text.len() <= len {
            break;
        }
        if !decode_one(decoder, text, out) {
            return;
        }
        text = &text[len..];
    }
    last_vector::<D, false>(decoder, src, out);
}

/// Decodes a vector's worth of groups from the end of `src`. With `ONLY`, `src` has no more than two blocks,
/// which may then overlap.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn last_vector<D: Decode, const ONLY: bool>(decoder: &D, src: &[u8], out: &mut Output) {
    let (cpu, cut) = (decoder.cpu(), src.len().wrapping_neg() % 4);
    // The first block starts with a group, and the last ends with the text.
    let last = load(src, src.len() - 16);
    let first = match D::Cpu::LEN {
        16 => last,
        _ if ONLY => load(src, 0),
        _ => load(&src[src.len() - 32..], cut),
    };
    let Some([values]) = translate_all(decoder, [cpu.join_blocks(first, last)]) else { return };
    // A short last group leaves the last block out of step with the groups, until it is shifted.
    let bytes = decoder.pack(cpu.shuffle(values, SHIFT_LAST[cut].load::<D::Cpu>()));
    let bytes = cpu.shuffle(bytes, CUT_LAST[cut].load::<D::Cpu>());

    if ONLY {
        put_twelve(cpu.first_block(bytes), out);
    } else if const { D::Cpu::LEN > 16 } {
        out.back_to_room(24 - cut);
        out.put_part(cpu.first_block(bytes), 12);
    }
    out.back_to_room(12 - cut);
    out.put(recast::<_, [u64; 2]>(cpu.last_block(bytes))[0]);
    out.back_to_room(4);
    out.put(recast::<_, [u32; 4]>(cpu.last_block(bytes))[2]);
}

/// Decodes `FEWEST` to 15 symbols in one block, which is 1.4 to 1.6 times as fast as scalar code.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn few_groups<D: Decode>(decoder: &D, src: &[u8], out: &mut Output) {
    const IN_A_ROW: &ByLength = &ByLength::picking(&Blocks::STILL);
    let cpu = decoder.cpu();
    let Some([values]) = translate_all(decoder, [load_ends(cpu, src)]) else { return };
    let bytes = decoder.pack(cpu.shuffle(values, IN_A_ROW.indexes(cpu, src.len())));
    put_ends(cpu, ends_of(cpu, bytes, out.room()), out);
}
