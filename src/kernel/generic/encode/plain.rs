//! The encoding loop for backends without masked loads and stores.
//!
//! Throughout, `cut` is how many bytes the last group lacks. `unpadded` is how many characters it lacks,
//! which is `cut` or else 0.

use super::steps::{Encode, SPREAD, four_window, from_groups, lead, spread, symbols};
use crate::kernel::contract::{EncodeScheme, groups_of};
use crate::kernel::generic::indexes::{Blocks, CUT_LAST, Words, by_cut, per_group};
use crate::kernel::generic::{SHORTEST, first_words, from_words, lanes::splice, splat, table};
use crate::kernel::scalar;
use crate::raw::{Output, Routine, Scalar, Simd, Unmasked, load, recast, runnable};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const UNROLLED_FROM: usize = 160;
/// The input length from which aligning the output pays for the groups that it encodes twice.
const ALIGN_FROM_BYTES: usize = 1024;

/// An `EncodeFn`.
pub(in crate::kernel) struct Plain<E>(PhantomData<E>);

impl<E: Encode> Routine for Plain<E> {
    type Cpu = E::Cpu;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: E::Cpu, scheme: &EncodeScheme, src: &[u8], out: &mut Output, (): ()) {
        match src.len() {
            SHORTEST.. => vectors(&E::new(cpu, scheme), scheme.pad, src, out),
            4.. => few_groups(&E::new(cpu, scheme), scheme.pad, src, out),
            _ => {
                let scalar = if const { E::MSB } {
                    runnable::<scalar::Encode<true>>(Scalar)
                } else {
                    runnable::<scalar::Encode<false>>(Scalar)
                };
                scalar.call(scheme, src, out, out.room(), ());
            }
        }
    }
}

/// Encodes whole vectors, and then a last one that ends with the input and may overlap them.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn vectors<E: Encode>(encoder: &E, pad: u8, src: &[u8], out: &mut Output) {
    let (len, text_len, mut bytes) = (E::Cpu::LEN, out.room(), src);
    if src.len() >= UNROLLED_FROM {
        let mut groups = len / 4;
        if src.len() >= ALIGN_FROM_BYTES {
            // Stepping back to an aligned address keeps stores within cache lines, which gains 4 to 6%. Two
            // groups stay, since a window starts before its own.
            groups -= (out.address() / 4 % groups).min(groups - 2);
        }
        out.put_part(from_groups(encoder, src), groups * 4);
        let mut window = &src[groups * 3 - lead::<E::Cpu>()..];
        while window.len() >= four_window::<E::Cpu>() && out.room() >= 4 * len {
            encoder.encode_four(window, out);
            window = &window[3 * len..];
        }
        bytes = &window[lead::<E::Cpu>()..];
    }
    while bytes.len() > len / 4 * 3 {
        out.put(from_groups(encoder, bytes));
        bytes = &bytes[len / 4 * 3..];
    }
    last_vector(encoder, pad, src, text_len, out);
}

/// Encodes a vector's worth of groups from the end of `src`, or all if they are fewer.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn last_vector<E: Encode>(encoder: &E, pad: u8, src: &[u8], text_len: usize, out: &mut Output) {
    let (cpu, len) = (encoder.cpu(), E::Cpu::LEN);
    let (cut, unpadded) = (cut_of(src, text_len), text_len.wrapping_neg() % 4);
    // The last block is the input's last 16 bytes, so its groups start 4 to 6 lanes in.
    let spread = const { &by_cut!(|cut| spread(E::ORDER, [0, 4 + cut as u8])) };
    let last = load(src, src.len() - 16);
    let first = if len == 16 { last } else { load(src, (src.len() + cut).saturating_sub(24)) };
    let text = symbols(encoder, cpu.join_blocks(first, last), spread[cut].load::<E::Cpu>());
    let text = splice(cpu, text, len - cut, splat(cpu, pad));
    let text = cpu.shuffle(text, CUT_LAST[unpadded].load::<E::Cpu>());

    if const { E::Cpu::LEN > 16 } {
        out.back_to_room(text_len.min(32 - unpadded));
        out.put(cpu.first_block(text));
    }
    let [front, back]: [u64; 2] = recast(cpu.last_block(text));
    out.back_to_room(16 - unpadded);
    out.put(front);
    out.back_to_room(8);
    out.put(back);
}

/// Encodes 4 to 15 bytes, a group in each word of one vector. That is 1.6 to 1.9 times as fast as scalar
/// code. Where there are fewer than four groups, some come twice.
#[cfg_attr(not(any64_unoptimised), inline(always))]
fn few_groups<E: Encode>(encoder: &E, pad: u8, mut src: &[u8], out: &mut Output) {
    let (cpu, cut, unpadded) =
        (encoder.cpu(), cut_of(src, out.room()), out.room().wrapping_neg() % 4);
    // The last word is the input's last four bytes, so its group starts 1 to 3 lanes in.
    let [spread, end] =
        const { &[Words::lowering(&per_group(SPREAD[E::ORDER], 4), 1), Words::END_SYMBOLS] };
    let spread = table(cpu, &spread[cut].0);
    if src.len() > 12 {
        out.put(first_words(cpu, symbols(encoder, from_words(cpu, [load(src, 0); 4]), spread))[0]);
        src = &src[3..];
    }
    let second = usize::from(src.len() > 6);
    let words = [
        load(src, 0),
        load(src, 3 * second),
        load(src, src.len() + cut - 6),
        load(src, src.len() - 4),
    ];
    let text =
        splice(cpu, symbols(encoder, from_words(cpu, words), spread), 16 - cut, splat(cpu, pad));
    let words = first_words(cpu, cpu.shuffle(text, table(cpu, &end[unpadded].0)));

    out.put_part(words[0], 4 * second);
    out.put(words[1]);
    out.back_to_room(8 - unpadded);
    out.put(words[2]);
    out.back_to_room(4);
    out.put(words[3]);
}

#[cfg_attr(not(any64_unoptimised), inline(always))]
fn cut_of(src: &[u8], text_len: usize) -> usize {
    (groups_of::<4>(text_len) * 3 - src.len()) % 4
}
