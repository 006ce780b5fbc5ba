//! Decoding symbols alone.

use super::steps::{Avx2, Decoder, store_run};
use crate::kernel::arch::avx2::bypass;
use crate::kernel::arch::cache;
use crate::kernel::contract::{DecodeScheme, Output, PlainDecoder, bytes_in};
use crate::kernel::generic::bounds::{readable, writable};
use crate::kernel::generic::decode::{Decode, Plain, load_four};
use crate::kernel::generic::shuffle::{self, Narrow};
use crate::kernel::generic::{Routine, Vector};

/// The text length from which aligning the output and loading ahead pay for their set-up.
const AHEAD_FROM: usize = 1024;

/// A `DecodeFn`. It hands long texts on, and so needs no stack frame.
pub(super) struct ByLength<const SHAPE: u8, const ONLY_MSB: bool>;

impl<const SHAPE: u8, const ONLY_MSB: bool> Routine for ByLength<SHAPE, ONLY_MSB> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        // SAFETY: passed on from the caller, and each path gets the lengths that it takes.
        unsafe {
            if src.len() < AHEAD_FROM {
                Plain::<shuffle::Decoder<Avx2, SHAPE, ONLY_MSB>>::run(scheme, src, dst, ())
            } else {
                Avx2::enter::<LongText<SHAPE, ONLY_MSB>>(scheme, src, dst, ())
            }
        }
    }
}

/// A `DecodeFn` for `AHEAD_FROM` bytes or more.
struct LongText<const SHAPE: u8, const ONLY_MSB: bool>;

impl<const SHAPE: u8, const ONLY_MSB: bool> Routine for LongText<SHAPE, ONLY_MSB> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> usize {
        let plain = Avx2::enter::<ByLength<SHAPE, ONLY_MSB>>;
        if cache::is_exceeded_by(src.len() + bytes_in(src.len())) {
            // SAFETY: the caller vouches for the CPU, which `bypass` and `plain` need, and for the scheme.
            return unsafe { bypass::decode(PlainDecoder::new(scheme, plain), src, dst) };
        }
        // SAFETY: passed on from the caller.
        let read = unsafe { run_ahead(&Decoder::<SHAPE>::new(scheme), src, dst) };
        // What is left is short, or has a byte that is no symbol within four vectors.
        let end = src.len().min(read + AHEAD_FROM - 4);
        // SAFETY: `read` is whole groups within `src`, so the rest has room for its bytes.
        read + unsafe {
            plain(scheme, src.get_unchecked(read..end), dst.get_unchecked_mut(read / 4 * 3..), ())
        }
    }
}

/// Decodes four vectors at a time while it can load the next four, and returns how many symbols
/// that was.
///
/// # Safety
/// The lengths are those of a `DecodeFn`, and `src` has at least `AHEAD_FROM` bytes.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn run_ahead<const SHAPE: u8>(
    decoder: &Decoder<SHAPE>,
    src: &[u8],
    dst: &mut Output,
) -> usize {
    debug_assert!(src.len() >= AHEAD_FROM && dst.len() >= bytes_in(src.len()));
    // SAFETY: `decoder` proves the CPU, and both slices are far longer than a vector.
    if !unsafe { decoder.decode_one(Avx2::load(readable(src, 0, 32)), writable(dst, 0, 24)) } {
        return 0;
    }
    // So many groups bring the output to a multiple of four.
    let mut group = 4 + dst.as_ptr().addr() % 4;
    // SAFETY: these loads end before byte 160.
    let mut text = unsafe { load_four(readable(src, group * 4, 4 * 32)) };
    while group * 4 + 8 * 32 <= src.len()
        && let Some([a, b, c, d]) = decoder.translate_four(text)
    {
        // SAFETY: the condition covers the next four vectors, and `dst` has room for the bytes of these.
        unsafe {
            text = load_four(readable(src, group * 4 + 4 * 32, 4 * 32));
            let to = writable(dst, group * 3, 4 * 24);
            store_run(decoder, [a, b, c], to);
            decoder.groups(d).store_groups_exact(to.add(3 * 24));
        }
        group += 32;
    }
    group * 4
}
