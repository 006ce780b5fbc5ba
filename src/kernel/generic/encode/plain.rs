//! The encoding loop for backends without masked loads and stores.

use super::{Encode, MARGIN};
use crate::kernel::generic::{Routine, SHORTEST, Vector, load_word, store_word};
use crate::kernel::{EncodeScheme, Output, groups_of, scalar};
use core::marker::PhantomData;

/// The input length from which the unrolled loop pays for its set-up.
const LONG: usize = 160;

/// Does what `EncodeScheme::encode` says. It hands long inputs on, and so needs no stack frame.
pub(super) struct Short<E>(PhantomData<E>);

impl<E: Encode> Routine for Short<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            if (SHORTEST..LONG).contains(&src.len()) {
                let encoder = E::new(scheme);
                // With 16 lanes, so many bytes never fit one vector.
                if const { E::Vector::LEN > 16 && E::IS_COMMON } && dst.len() <= E::Vector::LEN {
                    write_pads(scheme, dst);
                    encoder.encode_last(src, dst);
                } else {
                    finish(&encoder, scheme, src, dst, 0);
                }
            } else if E::TAKES_WORDS && (4..SHORTEST).contains(&src.len()) {
                few_groups(&E::Small::new(scheme), scheme, src, dst);
            } else if src.len() < SHORTEST {
                let encode = const { scalar::encoders(E::ORDER).encode };
                encode(scheme, src, dst, ());
            } else {
                E::Vector::enter::<Long<E>>(scheme, src, dst, ());
            }
        }
    }
}

/// Does what `EncodeScheme::encode` says, for `LONG` bytes or more.
struct Long<E>(PhantomData<E>);

impl<E: Encode> Routine for Long<E> {
    type Scheme = EncodeScheme;
    type With<'a> = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &EncodeScheme, src: &[u8], dst: &mut Output, (): ()) {
        // SAFETY: passed on from the caller.
        unsafe {
            match E::Vector::encoder_past_cache(src) {
                Some(routine) => routine(scheme, src, dst),
                None => all(&E::new(scheme), scheme, src, dst),
            }
        }
    }
}

/// Encodes a group in each word of one vector. Where there are fewer than four, some come twice.
///
/// # Safety
/// The lengths are those of `EncodeScheme::encode`, and `src` has 4 to 15 bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn few_groups<E: Encode>(encoder: &E, scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    let groups = groups_of::<4>(dst.len());
    let (middle, cut) = ((groups - 1) / 2, groups * 3 - src.len());
    // SAFETY: each group but the last has a byte after it, and the last one's word ends with `src`.
    // That group has `cut` fewer symbols than four, and `dst` has room for all.
    unsafe {
        write_pads(scheme, dst);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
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
/// `dst` has two bytes or more.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn write_pads(scheme: &EncodeScheme, dst: &mut Output) {
    // SAFETY: passed on from the caller.
    unsafe { dst.as_mut_ptr().add(dst.len() - 2).cast::<[u8; 2]>().write(scheme.pads) }
}

/// Encodes from group `group` to the end.
///
/// # Safety
/// The lengths are those of `EncodeScheme::encode`, and `src` has at least `SHORTEST` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn finish<E: Encode>(
    encoder: &E,
    scheme: &EncodeScheme,
    src: &[u8],
    dst: &mut Output,
    mut group: usize,
) {
    // SAFETY: `dst` has over 16 bytes. A vector with a character after it is all whole groups.
    unsafe {
        write_pads(scheme, dst);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        while group * 4 + E::Vector::LEN < dst.len() {
            encoder.encode_exact(from.add(group * 3), to.add(group * 4));
            group += E::Vector::LEN / 4;
        }
        encoder.encode_last(src, dst);
    }
}

/// # Safety
/// The lengths are those of `EncodeScheme::encode`, and `src` has at least `LONG` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn all<E: Encode>(encoder: &E, scheme: &EncodeScheme, src: &[u8], dst: &mut Output) {
    let groups = E::Vector::LEN / 4;
    let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: every vector lies within the whole groups, for which `dst` has room. The inner ones
    // start two groups or more into `src`, and end `MARGIN` bytes or more before its end.
    unsafe {
        encoder.encode_exact(from, to);
        let mut group = groups;
        if src.len() >= 1024 {
            // Stepping back to an aligned address keeps the stores within cache lines.
            group -= (to.addr() / 4 % groups).min(groups - 2);
        }
        // Eight at a time measured 4% over four. Prefetching gained nothing while data fit the cache.
        while E::IS_COMMON && (group + 8 * groups) * 3 + MARGIN <= src.len() {
            for _ in 0..2 {
                encoder.encode_four(from.add(group * 3), to.add(group * 4));
                group += 4 * groups;
            }
        }
        while (group + 4 * groups) * 3 + MARGIN <= src.len() {
            encoder.encode_four(from.add(group * 3), to.add(group * 4));
            group += 4 * groups;
            if E::IS_COMMON {
                break;
            }
        }
        if E::IS_COMMON {
            finish(encoder, scheme, src, dst, group);
        } else {
            let (rest, room) = (src.get_unchecked(group * 3..), dst.get_unchecked_mut(group * 4..));
            E::Vector::enter::<Short<E>>(scheme, rest, room, ());
        }
    }
}
