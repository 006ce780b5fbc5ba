//! The encoding loop for backends without masked loads and stores.

use super::steps::{Encode, SPREAD, SplitSextets, four_window, from_groups, lead, spread, symbols};
use crate::kernel::contract::{EncodeScheme, groups_of};
use crate::kernel::generic::indexes::{Blocks, CUT_LAST, by_cut, per_group};
use crate::kernel::generic::short::{ByLength, FEWEST, ends_of, load_ends, put_ends};
use crate::kernel::generic::{SHORTEST, first_words, table};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Scalar, Simd, Unmasked, load, recast, runnable};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const UNROLLED_FROM: usize = 160;
/// The input length from which aligning the output pays for the groups that it encodes twice.
const ALIGN_FROM_BYTES: usize = 1024;
/// The block at offset `n` is the mask of its last `n` lanes.
const LAST_LANES: &[u8; 16 + 3] = &{
    let mut masks = [0; _];
    (masks[16], masks[17], masks[18]) = (0xFF, 0xFF, 0xFF);
    masks
};

/// An `EncodeFn`. It hands long inputs on, and so needs no stack frame.
pub(in crate::kernel) struct Plain<E>(PhantomData<E>);

impl<E: Encode> Routine for Plain<E> {
    type Cpu = E::Cpu;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: E::Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        let routine = if src.len() < SHORTEST {
            if src.len() >= FEWEST {
                return few_groups(&E::new(cpu, scheme), scheme, src, out);
            } else if const { E::MSB } {
                runnable::<scalar::Encode<true>>(Scalar)
            } else {
                runnable::<scalar::Encode<false>>(Scalar)
            }
        } else if const { E::Cpu::LEN > 16 } && src.len() <= 24 {
            return last_vector::<E, true>(&E::new(cpu, scheme), scheme, src, out);
        } else if src.len() < UNROLLED_FROM {
            assert!(out.room() >= E::Cpu::LEN);
            return finish(&E::new(cpu, scheme), scheme, src, src, out);
        } else {
            runnable::<Long<E>>(cpu)
        };
        routine.call(scheme, src, out, out.room(), ());
    }
}

/// An `EncodeFn` for `UNROLLED_FROM` bytes or more.
struct Long<E>(PhantomData<E>);

impl<E: Encode> Routine for Long<E> {
    type Cpu = E::Cpu;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: E::Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        assert!(src.len() >= UNROLLED_FROM && out.room() >= UNROLLED_FROM);
        let (len, mut groups) = (E::Cpu::LEN, E::Cpu::LEN / 4);
        if src.len() >= ALIGN_FROM_BYTES {
            if let Some(routine) = cpu.for_long_input::<E>(src, out) {
                return routine.call(scheme, src, out, out.room(), ());
            }
            // Stepping back to an aligned address keeps stores within cache lines, which gains 4 to 6%. Two
            // groups stay, since a window starts before its own.
            groups -= (out.address() / 4 % groups).min(groups - 2);
        }
        let encoder = &E::new(cpu, scheme);
        out.put_part(from_groups(encoder, src), groups * 4);
        let mut window = &src[groups * 3 - lead::<E::Cpu>()..];
        while window.len() >= four_window::<E::Cpu>() && out.room() >= 4 * len {
            encoder.encode_four(window, out);
            window = &window[3 * len..];
        }
        finish(encoder, scheme, src, &window[lead::<E::Cpu>()..], out);
    }
}

/// Encodes the `rest` of `src`: whole vectors, and then a last one that may overlap them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn finish<E: Encode>(
    encoder: &E,
    scheme: &EncodeScheme,
    src: &[u8],
    mut rest: &[u8],
    out: &mut Output,
) {
    while rest.len() > E::Cpu::LEN / 4 * 3 {
        out.put(from_groups(encoder, rest));
        rest = &rest[E::Cpu::LEN / 4 * 3..];
    }
    last_vector::<E, false>(encoder, scheme, src, out);
}

/// Encodes a vector's worth of groups from the end of `src`. With `ONLY`, `src` has no more than two blocks,
/// which may then overlap.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn last_vector<E: Encode, const ONLY: bool>(
    encoder: &E,
    scheme: &EncodeScheme,
    src: &[u8],
    out: &mut Output,
) {
    let text_len = out.len() + out.room();
    let (cpu, len) = (encoder.cpu(), E::Cpu::LEN);
    // The last group lacks `cut` bytes, and as many characters unless it has pads.
    let (cut, lacking) =
        ((groups_of::<4>(text_len) * 3 - src.len()) % 4, text_len.wrapping_neg() % 4);
    // The last block is the input's last 16 bytes, so its groups start 4 to 6 lanes in.
    let spread = const { &by_cut!(|cut| spread(E::ORDER, [0, 4 + cut as u8])) };
    let last = load(src, src.len() - 16);
    let first = match len {
        16 => last,
        _ if ONLY => load(src, 0),
        _ => load(&src[src.len() - 24..], cut),
    };
    let text = symbols(encoder, cpu.join_blocks(first, last), spread[cut].load::<E::Cpu>());
    let pads = cpu.join_blocks(recast([0u64; 2]), load(LAST_LANES, cut));
    let text = cpu.xor(text, cpu.and(pads, table(cpu, &scheme.padding)));
    let text = cpu.shuffle(text, CUT_LAST[lacking].load::<E::Cpu>());

    if const { E::Cpu::LEN > 16 } {
        if !ONLY {
            out.back_to_room(32 - lacking);
        }
        out.put(cpu.first_block(text));
    }
    let [front, back]: [u64; 2] = recast(cpu.last_block(text));
    out.back_to_room(16 - lacking);
    out.put(front);
    out.back_to_room(8);
    out.put(back);
}

/// Encodes `FEWEST` to 15 bytes in one block, which is 1.6 to 1.9 times as fast as scalar code.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn few_groups<E: Encode>(encoder: &E, scheme: &EncodeScheme, mut src: &[u8], out: &mut Output) {
    let (cpu, spread) =
        (encoder.cpu(), const { &ByLength::picking(&per_group(SPREAD[E::ORDER], 3)) });
    // A block has four groups, so the first of five goes alone.
    if src.len() > 12 {
        out.put(
            first_words(cpu, symbols(encoder, load_ends(cpu, src), spread.indexes(cpu, src.len())))
                [0],
        );
        src = &src[3..];
    }
    let text = symbols(encoder, load_ends(cpu, src), spread.indexes(cpu, src.len()));
    let pads = out.room() - src.len() - groups_of::<4>(out.room());
    let padding = cpu.and(cpu.repeat(load(LAST_LANES, pads)), table(cpu, &scheme.padding));
    put_ends(cpu, cpu.xor(ends_of(cpu, text, out.room()), padding), out);
}
