//! What AVX2's own decoding loops share.

use crate::kernel::arch::avx2;
use crate::kernel::generic::shuffle::{self, Blocks, Narrow};
use crate::kernel::generic::{Vector, store_word};

/// Decoding has no use for the blend.
pub(super) type Avx2 = avx2::Avx2<false>;
pub(super) type Decoder<const SHAPE: u8> = shuffle::Decoder<Avx2, SHAPE>;

/// Moves the low block's twelve bytes up to meet the high block's, after a copy of the first four.
const CENTRED: &Blocks =
    &Blocks([[0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], Blocks::STILL]);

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
