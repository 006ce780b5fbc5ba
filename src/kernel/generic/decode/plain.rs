//! Decoding symbols alone, on backends without masked loads and stores.

use super::steps::DecodeLast;
use crate::kernel::contract::{DecodeScheme, Output, bytes_in, groups_of};
use crate::kernel::generic::bounds::{Bounds, readable, writable};
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use crate::kernel::scalar;
use core::marker::PhantomData;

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
                SHORTEST.. => vectors(&D::new(scheme), src, dst),
                5.. => few_groups(&D::new(scheme), src, dst),
                _ => scalar::decode_short(scheme, src, dst),
            }
        }
    }
}

/// Does what a `DecodeFn` does.
///
/// # Safety
/// The lengths are those of a `DecodeFn`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn vectors<D: DecodeLast>(decoder: &D, src: &[u8], dst: &mut Output) -> usize {
    debug_assert!(src.len() >= SHORTEST && dst.len() >= bytes_in(src.len()));
    let bounds = Bounds::new(src, dst);
    let (mut from, mut left, mut to) = (src.as_ptr(), src.len(), dst.as_mut_ptr().cast::<u8>());
    let len = D::Vector::LEN;
    if const { D::Vector::LEN > SHORTEST } && left <= len {
        // SAFETY: passed on from the caller, and `src` is one vector at most.
        return if unsafe { decoder.decode_last::<true>(src, dst) } { left } else { 0 };
    }
    while left > 4 * len {
        debug_assert!(bounds.can_read(from, 4 * len) && bounds.can_write(to, 3 * len));
        // SAFETY: four vectors lie within the `left` symbols at `from`, whose bytes have room at `to`.
        unsafe {
            if !decoder.decode_four_at(from, to) {
                return give_up(src, left);
            }
            (from, left, to) = (from.add(4 * len), left - 4 * len, to.add(3 * len));
        }
    }
    // A bound lets this unroll, which gains 15% on random lengths.
    for index in 0..3 {
        if left <= (index + 1) * len {
            break;
        }
        let end = (index + 1) * len;
        debug_assert!(bounds.can_read(from, end) && bounds.can_write(to, end / 4 * 3));
        // SAFETY: `decoder` proves the CPU. The vector lies within the `left` symbols at `from`, whose
        // bytes have room at `to`.
        let is_decoded = unsafe {
            decoder.decode_one(Vector::load(from.add(index * len)), to.add(index * len / 4 * 3))
        };
        if !is_decoded {
            return give_up(src, left);
        }
    }
    // SAFETY: passed on from the caller. `src` is longer than a vector, or else vectors have 16 bytes,
    // for which `ONLY` makes no difference.
    if unsafe { decoder.decode_last::<false>(src, dst) } { src.len() } else { give_up(src, left) }
}

/// How many symbols were decoded, if so many are `left`. It is not inlined, to spare the loop a counter.
#[cold]
#[inline(never)]
fn give_up(src: &[u8], left: usize) -> usize {
    src.len() - left
}

/// Decodes a group in each word of one vector, which is 1.4 to 1.6 times as fast as scalar code. Where
/// there are fewer than four groups, some come twice.
///
/// # Safety
/// The lengths are those of a `DecodeFn`, and `src` has 5 to 15 bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn few_groups<D: DecodeLast>(decoder: &D, src: &[u8], dst: &mut Output) -> usize {
    debug_assert!((5..SHORTEST).contains(&src.len()) && dst.len() >= bytes_in(src.len()));
    // `cut` is how many symbols the last group lacks.
    let (groups, cut) = (groups_of::<4>(src.len()), src.len().wrapping_neg() % 4);
    let middle = (groups - 1) / 2;
    // SAFETY: the last word ends with `src`, and the others are whole groups before the last group.
    let words = unsafe {
        [
            load_word(readable(src, 0, 4)),
            load_word(readable(src, middle * 4, 4)),
            load_word(readable(src, groups * 4 - 8, 4)),
            load_word(readable(src, src.len() - 4, 4)),
        ]
    };
    let (Some(bytes), ..3) = (decoder.decode_words(words, cut), cut) else { return 0 };
    // SAFETY: the last word ends with the bytes, and the last group has at least one. So each other
    // group's word has room for its fourth byte, which a later store replaces.
    unsafe {
        store_word(bytes[0], writable(dst, 0, 4));
        store_word(bytes[1], writable(dst, middle * 3, 4));
        store_word(bytes[2], writable(dst, groups * 3 - 6, 4));
        store_word(bytes[3], writable(dst, src.len() - groups - 4, 4));
    }
    src.len()
}
