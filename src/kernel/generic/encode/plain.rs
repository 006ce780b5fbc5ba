//! The encoding loop for backends without masked loads and stores.

use super::{Encode, EncodeLoops, MARGIN, steps};
use crate::kernel::contract::{EncodeFn, EncodeScheme, Output, groups_of, is_text_len};
use crate::kernel::generic::bounds::{Bounds, readable, writable};
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const UNROLLED_FROM: usize = 160;
/// The input length from which aligning the output pays for the groups that it encodes twice.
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
        debug_assert!(is_text_len(dst.len(), src));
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

/// Encodes whole vectors, and then a last one that ends with the input and may overlap them.
///
/// # Safety
/// As for an `EncodeFn`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn vectors<E: EncodeLoops>(scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    debug_assert!(src.len() >= SHORTEST);
    let (len, room, bounds) = (src.len(), dst.len(), &Bounds::new(src, dst));
    let (groups, mut group) = (E::Vector::LEN / 4, 0);
    // SAFETY: passed on from the caller.
    let encoder = &unsafe { E::new(scheme) };
    // SAFETY: `dst` is longer than `src`.
    unsafe { write_pads(scheme, dst) };
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    if len >= UNROLLED_FROM {
        if let Some(routine) = E::for_long_input(len + room) {
            // SAFETY: passed on from the caller.
            return unsafe { routine(scheme, src, dst, ()) };
        }
        // SAFETY: the input is longer than a vector.
        unsafe { steps::exact(encoder, bounds, from, to) };
        group = groups;
        if len >= ALIGN_FROM_BYTES {
            // Stepping back to an aligned address keeps stores within cache lines, which gains 4 to
            // 6%. Two groups stay behind, as the margin for the next load.
            group -= (to.addr() / 4 % groups).min(groups - 2);
        }
        while (group + 4 * groups) * 3 + MARGIN <= len {
            // SAFETY: two groups or more come before these vectors, and a margin after them. So they
            // are whole groups, for which `dst` has room.
            unsafe { steps::four(encoder, bounds, from.add(group * 3), to.add(group * 4)) };
            group += 4 * groups;
        }
    }
    while group * 4 + E::Vector::LEN < room {
        // SAFETY: a character follows this vector, so it is whole groups, whose bytes `src` has.
        unsafe { steps::exact(encoder, bounds, from.add(group * 3), to.add(group * 4)) };
        group += groups;
    }
    // SAFETY: passed on from the caller.
    unsafe { encoder.encode_last(src, dst) };
}

/// Encodes a group in each word of one vector, which is 1.6 to 1.9 times as fast as scalar code. Where
/// there are fewer than four groups, some come twice.
///
/// # Safety
/// The lengths are those of an `EncodeFn`, and `src` has 4 to 15 bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn few_groups<E: Encode>(encoder: &E, scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    debug_assert!((4..16).contains(&src.len()));
    let groups = groups_of::<4>(dst.len());
    let (middle, cut) = ((groups - 1) / 2, groups * 3 - src.len());
    // SAFETY: `dst` is longer than `src`.
    unsafe { write_pads(scheme, dst) };
    if src.len() > 12 {
        // SAFETY: there are five groups, and this is the second.
        unsafe {
            let text = encoder.encode_words([load_word(readable(src, 3, 4)); 4], 0);
            store_word(text[0], writable(dst, 4, 4));
        }
    }
    // SAFETY: each group but the last has a byte after it, and the last word ends with `src`.
    let words = unsafe {
        [
            load_word(readable(src, 0, 4)),
            load_word(readable(src, middle * 3, 4)),
            load_word(readable(src, groups * 3 - 6, 4)),
            load_word(readable(src, src.len() - 4, 4)),
        ]
    };
    let text = encoder.encode_words(words, cut);
    // SAFETY: the first three words are whole groups, and the last ends with the last symbol.
    unsafe {
        store_word(text[0], writable(dst, 0, 4));
        store_word(text[1], writable(dst, middle * 4, 4));
        store_word(text[2], writable(dst, groups * 4 - 8, 4));
        store_word(text[3], writable(dst, src.len() + groups - 4, 4));
    }
}

/// Ends `dst` with two pads. Where the text has fewer, its symbols overwrite them later.
///
/// # Safety
/// `dst` has two bytes or more.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn write_pads(scheme: &EncodeScheme, dst: &mut Output) {
    // SAFETY: passed on from the caller.
    unsafe { writable(dst, dst.len() - 2, 2).cast::<[u8; 2]>().write(scheme.pads) }
}
