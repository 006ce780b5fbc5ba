//! The encoding loop for backends without masked loads and stores.

use super::{Encode, MARGIN};
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output, groups_of};
use crate::kernel::generic::loops::EncodeLoops;
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const UNROLLED_FROM: usize = 160;
/// The input length from which aligning the output does.
const ALIGN_FROM_BYTES: usize = 1024;

pub(in crate::kernel) const fn plain<E: EncodeLoops>() -> EncodeFn {
    E::Vector::enter::<Plain<E>>
}

/// An `EncodeFn`.
struct Plain<E>(PhantomData<E>);

impl<E: EncodeLoops> Routine for Plain<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            match src.len() {
                SHORTEST.. => vectors::<E>(scheme, src, dst),
                4.. => few_groups(&E::new(scheme), scheme, src, dst),
                _ => E::SCALAR(scheme, src, dst, ()),
            }
        }
    }
}

/// # Safety
/// As for an `EncodeFn`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn vectors<E: EncodeLoops>(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    let (from, len, room, to) = (src.as_ptr(), src.len(), dst.len(), dst.as_mut_ptr().cast::<u8>());
    let (groups, mut group) = (E::Vector::LEN / 4, 0);
    // SAFETY: the caller vouches for the CPU, and `room` is over 16. A vector with a character or a
    // margin after it is all whole groups, for which `dst` has room. The inner ones start two groups
    // or more into `src`, and end `MARGIN` bytes or more before its end.
    unsafe {
        let encoder = E::new(scheme);
        write_pads(scheme, to.add(room));
        if len >= UNROLLED_FROM {
            if let Some(routine) = E::for_long_input(len + room) {
                return routine(scheme, src, dst, ());
            }
            encoder.encode_exact(from, to);
            group = groups;
            if len >= ALIGN_FROM_BYTES {
                // Stepping back to an aligned address keeps stores within cache lines: 4 to 6%.
                group -= (to.addr() / 4 % groups).min(groups - 2);
            }
            while (group + 4 * groups) * 3 + MARGIN <= len {
                encoder.encode_four(from.add(group * 3), to.add(group * 4));
                group += 4 * groups;
            }
        }
        while group * 4 + E::Vector::LEN < room {
            encoder.encode_exact(from.add(group * 3), to.add(group * 4));
            group += groups;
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
    let (from, room, to) = (src.as_ptr(), dst.len(), dst.as_mut_ptr().cast::<u8>());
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
