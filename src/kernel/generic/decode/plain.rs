//! The decoding loop for backends without masked loads and stores.

use super::{Decode, DecodeLast, load_four};
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use crate::kernel::{DecodeScheme, Output, bytes_in, groups_of, scalar};
use core::marker::PhantomData;

/// The input length from which aligning the output and loading ahead pay for their set-up.
const LONG: usize = 1024;
/// A decoder that does neither looks at the cache's size from this length on.
const PIECE: usize = 16 << 10;

/// Does what `DecodeScheme::decode` says. It hands long inputs on, and so needs no stack frame.
pub(super) struct Short<D>(PhantomData<D>);

impl<D: DecodeLast> Routine for Short<D> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            if (SHORTEST..if D::RUNS_AHEAD { LONG } else { PIECE + 1 }).contains(&src.len()) {
                vectors(&D::new(scheme), scheme, src, dst)
            } else if D::TAKES_WORDS && (5..SHORTEST).contains(&src.len()) {
                few_groups(&D::Small::new(scheme), scheme, src, dst)
            } else if src.len() < SHORTEST {
                few_symbols(scheme, src, dst)
            } else if D::RUNS_AHEAD {
                D::Vector::enter::<Long<D>>(scheme, src, dst, ())
            } else {
                in_pieces::<D::Vector>(scheme, src, dst)
            }
        }
    }
}

/// Does what `DecodeScheme::decode` says, for `LONG` bytes or more.
struct Long<D>(PhantomData<D>);

impl<D: DecodeLast> Routine for Long<D> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller. The rest starts with a group, within `src`.
        unsafe {
            if let Some(routine) = D::Vector::decoder_past_cache(src) {
                return routine(scheme, src, dst);
            }
            // What is left is short, or has a stop within four vectors.
            let read = run_ahead(&D::new(scheme), src, dst);
            let rest = src.get_unchecked(read..src.len().min(read + LONG - 4));
            read + D::Vector::enter::<Short<D>>(
                scheme,
                rest,
                dst.get_unchecked_mut(read / 4 * 3..),
                (),
            )
        }
    }
}

/// Hands a long input back to the codec's routine, which then needs no second loop.
#[inline(never)]
fn in_pieces<V: Vector>(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> usize {
    if let Some(routine) = V::decoder_past_cache(src) {
        return routine(scheme, src, dst);
    }
    let mut read = 0;
    for piece in src.chunks(PIECE) {
        let done = scheme.decode(piece, &mut dst[read / 4 * 3..]);
        read += done;
        if done < piece.len() {
            break;
        }
    }
    read
}

/// Decodes a group in each word of one vector. Where there are fewer than four, some come twice.
///
/// # Safety
/// The lengths are those of `DecodeScheme::decode`, and `src` has 5 to 15 bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn few_groups<D: DecodeLast>(
    decoder: &D,
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let (groups, cut) = (groups_of::<4>(src.len()), src.len().wrapping_neg() % 4);
    let middle = (groups - 1) / 2;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: the last group's word ends with `src`, and that group has a byte unless it lacks three
    // symbols. So each other group's word has room for its fourth byte, which a later store replaces.
    unsafe {
        let words = [
            load_word(from),
            load_word(from.add(middle * 4)),
            load_word(from.add(groups * 4 - 8)),
            load_word(from.add(src.len() - 4)),
        ];
        let (Some(bytes), ..3) = (decoder.decode_words(words, cut), cut) else {
            return find_stop(scheme, src, dst, 0);
        };
        store_word(bytes[0], to);
        store_word(bytes[1], to.add(middle * 3));
        store_word(bytes[2], to.add(groups * 3 - 6));
        store_word(bytes[3], to.add(src.len() - groups - 4));
    }
    src.len()
}

/// # Safety
/// The lengths are those of `DecodeScheme::decode`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn vectors<D: DecodeLast>(
    decoder: &D,
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let len = D::Vector::LEN;
    // SAFETY: `decoder` proves the CPU. Each vector lies within the `left` symbols at `from`, and
    // `dst` has room for their bytes at `to`.
    unsafe {
        let (mut from, mut to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let mut left = src.len();
        'stop: {
            if const { D::Vector::LEN > 16 } && src.len() <= len {
                if decoder.decode_last::<true>(src, dst) {
                    return src.len();
                }
                break 'stop;
            }
            while left > 4 * len {
                if !decoder.decode_four_at(from, to) {
                    break 'stop;
                }
                (from, to, left) = (from.add(4 * len), to.add(3 * len), left - 4 * len);
            }
            while const { !D::IS_QUICK } && left > len {
                if !decoder.decode_one(Vector::load(from), to) {
                    break 'stop;
                }
                (from, to, left) = (from.add(len), to.add(len / 4 * 3), left - len);
            }
            for index in 0..if D::IS_QUICK { 3 } else { 0 } {
                if left <= (index + 1) * len {
                    break;
                }
                if !decoder
                    .decode_one(Vector::load(from.add(index * len)), to.add(index * len / 4 * 3))
                {
                    break 'stop;
                }
            }
            if decoder.decode_last::<false>(src, dst) {
                return src.len();
            }
        }
        find_stop(scheme, src, dst.get_unchecked_mut(..bytes_in(src.len())), (src.len() - left) / 4)
    }
}

/// Decodes the groups before a stop that is within four vectors of `group`.
#[cold]
#[inline(never)]
fn find_stop(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, group: usize) -> usize {
    let text = &src[group * 4..];
    group * 4 + scheme.decode(&text[..scheme.span(text) / 4 * 4], &mut dst[group * 3..])
}

#[inline(never)]
fn few_symbols(scheme: &DecodeScheme, src: &[u8], dst: &mut Output) -> usize {
    scalar::decode_groups(scheme, scheme.bit_order, src, dst)
}

/// Decodes while eight vectors are left, and returns how many symbols that was.
///
/// # Safety
/// As for `Long`.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn run_ahead<D: DecodeLast>(decoder: &D, src: &[u8], dst: &mut Output) -> usize {
    let len = D::Vector::LEN;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: `decoder` proves the CPU. The vectors lie within `src`, and `dst` has room for their
    // bytes.
    unsafe {
        if !decoder.decode_one(Vector::load(from), to) {
            return 0;
        }
        // So many groups bring the output to a multiple of four.
        let mut group = len / 4 - 4 + to.addr() % 4;
        let mut text = load_four(from.add(group * 4));
        while (group + 2 * len) * 4 <= src.len()
            && decoder.decode_and_load(&mut text, from.add((group + len) * 4), to.add(group * 3))
        {
            group += len;
        }
        group * 4
    }
}
