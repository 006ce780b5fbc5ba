//! The decoding loop for backends without masked loads and stores.

use super::DecodeLast;
use crate::kernel::contract::{DecodeFn, DecodeScheme, Output, bytes_in, groups_of};
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use crate::kernel::scalar;
use core::marker::PhantomData;

pub(in crate::kernel) const fn plain<D: DecodeLast>() -> DecodeFn {
    D::Vector::enter::<Plain<D>>
}

/// A `DecodeFn`.
pub(in crate::kernel) struct Plain<D>(PhantomData<D>);

impl<D: DecodeLast> Routine for Plain<D> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            match src.len() {
                SHORTEST.. => vectors(&D::new(scheme), scheme, src, dst),
                5.. => few_groups(&D::new(scheme), scheme, src, dst),
                _ => scalar::decode_from(scheme, src, dst, 0),
            }
        }
    }
}

/// # Safety
/// The lengths are those of a `DecodeFn`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn vectors<D: DecodeLast>(
    decoder: &D,
    scheme: &DecodeScheme,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    let (mut from, mut left, mut to) = (src.as_ptr(), src.len(), dst.as_mut_ptr().cast::<u8>());
    let len = D::Vector::LEN;
    // SAFETY: `decoder` proves the CPU. Each vector lies within the `left` symbols at `from`, and
    // `dst` has room for their bytes at `to`.
    unsafe {
        'stop: {
            if const { D::Vector::LEN > SHORTEST } && left <= len {
                if decoder.decode_last::<true>(src, dst) {
                    return src.len();
                }
                break 'stop;
            }
            while left > 4 * len {
                if !decoder.decode_four_at(from, to) {
                    break 'stop;
                }
                (from, left, to) = (from.add(4 * len), left - 4 * len, to.add(3 * len));
            }
            // A bound lets this unroll, which gains 15% on random lengths.
            for index in 0..3 {
                if left <= (index + 1) * len {
                    break;
                }
                let text = Vector::load(from.add(index * len));
                if !decoder.decode_one(text, to.add(index * len / 4 * 3)) {
                    break 'stop;
                }
            }
            if decoder.decode_last::<false>(src, dst) {
                return src.len();
            }
        }
        let room = dst.get_unchecked_mut(..bytes_in(src.len()));
        D::Vector::enter::<UpToStop<D>>(scheme, src, room, src.len() - left)
    }
}

/// A `DecodeFn` that is told how many symbols are done: whole groups, with a stop soon after them.
/// Over scalar code, it gains 27% on a kilobyte with a few blanks.
struct UpToStop<D>(PhantomData<D>);

impl<D: DecodeLast> Routine for UpToStop<D> {
    type Scheme = DecodeScheme;
    type With<'a> = usize;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, mut read: usize) -> usize {
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller vouches for the CPU. Each vector lies within `src`, and `dst` has room for
        // its bytes.
        unsafe {
            let decoder = D::new(scheme);
            while read + D::Vector::LEN <= src.len()
                && decoder.decode_one(Vector::load(from.add(read)), to.add(read / 4 * 3))
            {
                read += D::Vector::LEN;
            }
        }
        scalar::decode_from(scheme, src, dst, read)
    }
}

/// Decodes a group in each word of one vector, which is 1.4 to 1.6 times as fast as scalar code. Where
/// there are fewer than four groups, some come twice.
///
/// # Safety
/// The lengths are those of a `DecodeFn`, and `src` has 5 to 15 bytes.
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
            return scalar::decode_from(scheme, src, dst, 0);
        };
        store_word(bytes[0], to);
        store_word(bytes[1], to.add(middle * 3));
        store_word(bytes[2], to.add(groups * 3 - 6));
        store_word(bytes[3], to.add(src.len() - groups - 4));
    }
    src.len()
}
