//! Where AVX2 decodes faster than the shared loops do.

use super::{bypass, decode_mime::MimeLines};
use crate::alphabet::shuffle::ValueShape;
use crate::kernel::arch::cache;
use crate::kernel::contract::*;
use crate::kernel::generic::decode::{Decode, Plain, WholeLines, load_four};
use crate::kernel::generic::loops::DecodeLoops;
use crate::kernel::generic::shuffle::{self, Blocks, Narrow};
use crate::kernel::generic::{Routine, Vector, store_word};

/// Decoding has no use for the blend.
pub(super) type Avx2 = super::Avx2<false>;
pub(super) type Decoder<const SHAPE: u8> = shuffle::Decoder<Avx2, SHAPE>;

/// The text length from which aligning the output and loading ahead pay for their set-up.
const AHEAD_FROM: usize = 1024;

/// Moves the low block's twelve bytes up to meet the high block's, after a copy of the first four.
const CENTRED: &Blocks =
    &Blocks([[0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], Blocks::STILL]);

impl<const SHAPE: u8> DecodeLoops for Decoder<SHAPE> {
    const PLAIN: DecodeFn = Avx2::enter::<ByLength<SHAPE, false>>;

    const LINES: DecodeLinesFn = |scheme, src, dst, layout| {
        let routine: DecodeLinesFn = match layout.width {
            MIME_WIDTH => Avx2::enter::<MimeLines<SHAPE>>,
            _ => Avx2::enter::<WholeLines<Self>>,
        };
        // SAFETY: this closure is called only as the unsafe routine that it stands for.
        unsafe { routine(scheme, src, dst, layout) }
    };
}

/// `PLAIN` for the commonest schemes, of `Offsets` in `msb` order. It gains 5% at 8 bytes.
pub(in crate::kernel::arch) const PLAIN_MSB: DecodeFn =
    Avx2::enter::<ByLength<{ ValueShape::Offsets as u8 }, true>>;

/// A `DecodeFn`. It hands long texts on, and so needs no stack frame.
struct ByLength<const SHAPE: u8, const ONLY_MSB: bool>;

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
        // SAFETY: passed on from the caller. The rest starts with a group, within `src`.
        unsafe {
            if cache::is_exceeded_by(src.len() + bytes_in(src.len())) {
                return bypass::decode(PlainDecoder::new(scheme, plain), src, dst);
            }
            let read = run_ahead(&Decoder::<SHAPE>::new(scheme), src, dst);
            // What is left is short, or has a stop within four vectors.
            let rest = src.get_unchecked(read..src.len().min(read + AHEAD_FROM - 4));
            read + plain(scheme, rest, dst.get_unchecked_mut(read / 4 * 3..), ())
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
    let (from, len, to) = (src.as_ptr(), src.len(), dst.as_mut_ptr().cast::<u8>());
    // SAFETY: `decoder` proves the CPU. The first loads end before byte 160, and the condition covers
    // the rest. `dst` has room for the bytes of every group that was loaded.
    unsafe {
        if !decoder.decode_one(Avx2::load(from), to) {
            return 0;
        }
        // So many groups bring the output to a multiple of four.
        let mut group = 4 + to.addr() % 4;
        let mut text = load_four(from.add(group * 4));
        while group * 4 + 8 * 32 <= len
            && let Some([a, b, c, d]) = decoder.translate_four(text)
        {
            text = load_four(from.add(group * 4 + 4 * 32));
            store_run(decoder, [a, b, c], to.add(group * 3));
            decoder.groups(d).store_groups_exact(to.add(group * 3 + 72));
            group += 32;
        }
        group * 4
    }
}

/// Stores the bytes for `N` vectors of `values`, two or more, and spoils the four bytes after them.
///
/// All but the first are stored whole, which saves extracting their high halves. Each such store spoils
/// four bytes on either side. Going backwards, the next store mends those before, and a word those after.
///
/// # Safety
/// `24 * N + 4` bytes at `dst` are writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn store_run<const SHAPE: u8, const N: usize>(
    decoder: &Decoder<SHAPE>,
    values: [Avx2; N],
    dst: *mut u8,
) {
    const { assert!(N >= 2) };
    let mut word = 0;
    // SAFETY: `decoder` proves the CPU. A whole store runs from byte `24 * index - 4` to `24 * index + 28`,
    // and `index` is 1 to `N - 1`. Each word starts a vector's bytes, and the first vector's store ends
    // by byte 32.
    unsafe {
        let pack = decoder.pack.shuffle(CENTRED.load());
        for index in (1..N).rev() {
            let bytes = values[index].merge_sextets(decoder.weights).shuffle(pack);
            bytes.store(dst.add(24 * index - 4));
            if index + 1 < N {
                store_word(word, dst.add(24 * (index + 1)));
            }
            word = bytes.words()[0];
        }
        decoder.groups(values[0]).store_groups_inner(dst);
        store_word(word, dst.add(24));
    }
}
