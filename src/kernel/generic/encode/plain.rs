//! The encoding loop for backends without masked loads and stores.

use super::{Encode, MARGIN};
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output, groups_of};
use crate::kernel::generic::loops::EncodeLoops;
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const UNROLLED_FROM: usize = 160;
/// The input length from which aligning the output does.
const ALIGNED_FROM: usize = 1024;

pub(in crate::kernel) const fn plain<E: EncodeLoops>() -> EncodeFn {
    E::Vector::enter::<Plain<E>>
}

/// An `EncodeFn`. It hands long inputs on, and so needs no stack frame.
struct Plain<E>(PhantomData<E>);

impl<E: EncodeLoops> Routine for Plain<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            if (SHORTEST..UNROLLED_FROM).contains(&src.len()) {
                finish(&E::new(scheme), scheme, src, dst, 0);
            } else if (4..SHORTEST).contains(&src.len()) {
                few_groups(&E::new(scheme), scheme, src, dst);
            } else if src.len() < SHORTEST {
                E::SCALAR(scheme, src, dst, ());
            } else {
                E::LONG_INPUT(scheme, src, dst, ());
            }
        }
    }
}

/// An `EncodeFn` for `UNROLLED_FROM` bytes or more.
pub(in crate::kernel) struct Unrolled<E>(PhantomData<E>);

impl<E: Encode> Routine for Unrolled<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        let (from, len, to) = (src.as_ptr(), src.len(), dst.as_mut_ptr().cast::<u8>());
        let groups = E::Vector::LEN / 4;
        // SAFETY: the caller vouches for the CPU. Every vector lies within the whole groups, for
        // which `dst` has room. The inner ones start two groups or more into `src`, and end `MARGIN`
        // bytes or more before its end.
        unsafe {
            let encoder = E::new(scheme);
            encoder.encode_exact(from, to);
            let mut group = groups;
            if len >= ALIGNED_FROM {
                // Stepping back to an aligned address keeps stores within cache lines, and gains 6%.
                group -= (to.addr() / 4 % groups).min(groups - 2);
            }
            while (group + 4 * groups) * 3 + MARGIN <= len {
                encoder.encode_four(from.add(group * 3), to.add(group * 4));
                group += 4 * groups;
            }
            finish(&encoder, scheme, src, dst, group);
        }
    }
}

/// Encodes from group `group` to the end.
///
/// # Safety
/// The lengths are those of an `EncodeFn`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn finish<E: Encode>(
    encoder: &E,
    scheme: &EncodeScheme,
    src: &[u8],
    dst: &mut Output,
    mut group: usize,
) {
    let (from, to, room) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>(), dst.len());
    // SAFETY: `room` is over 16. A vector with a character after it is all whole groups.
    unsafe {
        write_pads(scheme, to.add(room));
        while group * 4 + E::Vector::LEN < room {
            encoder.encode_exact(from.add(group * 3), to.add(group * 4));
            group += E::Vector::LEN / 4;
        }
        encoder.encode_last(src, dst);
    }
}

/// Encodes a group in each word of one vector, which is 1.6 to 1.9 times as fast as scalar code. Where
/// there are fewer than four groups, some come twice.
///
/// # Safety
/// The lengths are those of an `EncodeFn`, and `src` has 4 to 15 bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn few_groups<E: Encode>(encoder: &E, scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    let (from, to, room) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>(), dst.len());
    let groups = groups_of::<4>(room);
    let (middle, cut) = ((groups - 1) / 2, groups * 3 - src.len());
    // SAFETY: each group but the last has a byte after it, and the last one's word ends with `src`.
    // That group has `cut` fewer symbols than four, and `dst` has room for all.
    unsafe {
        write_pads(scheme, to.add(room));
        if src.len() > 12 {
            store_word(encoder.encode_words([load_word(from.add(3)); 4], 0)[0], to.add(4));
        }
        let words = [
            load_word(from),
            load_word(from.add(middle * 3)),
            load_word(from.add(groups * 3 - 6)),
            load_word(from.add(src.len() - 4)),
        ];
        let text = encoder.encode_words(words, cut);
        store_word(text[0], to);
        store_word(text[1], to.add(middle * 4));
        store_word(text[2], to.add(groups * 4 - 8));
        store_word(text[3], to.add(src.len() + groups - 4));
    }
}

/// Symbols overwrite these where they are not wanted.
///
/// # Safety
/// The two bytes before `end` are writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn write_pads(scheme: &EncodeScheme, end: *mut u8) {
    // SAFETY: passed on from the caller.
    unsafe { end.sub(2).cast::<[u8; 2]>().write(scheme.pads) }
}
