//! Gathering the symbols of a text side by side, wherever its ignored bytes are.

use super::plain::load_four;
use crate::kernel::generic::{Decode, SetTest, Vector, low_bits};
use crate::kernel::{Moved, Output, Scheme};
use core::{mem::MaybeUninit, slice};

/// The most symbols that a round wants.
pub(super) const BATCH: usize = 8192;
/// Bytes per step, one for each bit of a mask.
pub(super) const BLOCK: usize = 64;
/// Four of the widest vectors, by which a round may overshoot.
const STRIDE: usize = 256;
/// How far decoding stays behind gathering, so that it does not wait on the stores.
const LAG: usize = 2 * STRIDE;
// Decoding must not follow gathering into its overshoot, for which the output has no room.
const _: () = assert!(LAG >= STRIDE);

#[repr(align(64))]
pub(super) struct Stage(pub [MaybeUninit<u8>; BATCH + STRIDE]);

/// A bit for each byte of a block, by vector.
type Bits = [u64; BLOCK / 16];

/// One round of copying from `src` to `stage`.
//
// Invariants: `wanted` is at most `BATCH`, `moved.read` is at most `src.len()`, and the first
// `moved.written` bytes of `stage` are initialised.
pub(in crate::kernel) struct Gathering<'a> {
    src: &'a [u8],
    stage: &'a mut Stage,
    wanted: usize,
    /// Whether to look for blocks without an ignored byte, and copy those whole.
    is_sparse: bool,
    moved: Moved,
}

impl<'a> Gathering<'a> {
    /// A round from `start`. The last block may overlap the text before that, which has no stop.
    #[inline(always)]
    pub(super) fn new(
        src: &'a [u8],
        start: usize,
        stage: &'a mut Stage,
        wanted: usize,
        is_sparse: bool,
    ) -> Self {
        let moved = Moved { read: start.min(src.len()), written: 0 };
        Self { src, stage, wanted: wanted.min(BATCH), is_sparse, moved }
    }

    /// Where in `src` it has got to.
    #[inline(always)]
    pub(super) fn read(&self) -> usize {
        self.moved.read
    }

    #[inline(always)]
    pub(super) fn kept(&self) -> &[u8] {
        // SAFETY: by the invariant.
        unsafe { slice::from_raw_parts(self.stage.0.as_ptr().cast(), self.moved.written) }
    }

    /// Copies all that `scheme` does not list, stops included, and decodes the first of it meanwhile.
    /// Returns how many symbols it decoded. It must leave the last block: `gather` may load that
    /// again, and would go back to a stop in it.
    ///
    /// Copying is bound by stores and decoding by arithmetic, so they overlap well.
    #[inline(always)]
    pub fn skim<D: Decode>(&mut self, decoder: &D, scheme: &Scheme, dst: &mut Output) -> usize {
        let stride = 4 * D::Vector::LEN;
        let (from, stage) = (self.src.as_ptr(), self.stage.0.as_mut_ptr().cast::<u8>());
        let (wanted, is_sparse) = (self.wanted.min(dst.len() / 3 * 4), self.is_sparse);
        let (Moved { mut read, mut written }, mut groups) = (self.moved, 0);
        let end = self.src.len().saturating_sub(stride + BLOCK);
        // SAFETY: `decoder` proves the CPU. Each stride lies within `src`, and is copied to before
        // `BATCH`. The symbols decoded end `LAG` before `written`, and so before `wanted`, for which
        // `dst` has room.
        unsafe {
            let listed = D::Vector::table(&scheme.ignored.listed);
            while read < end && written < wanted {
                for _ in 0..stride / BLOCK {
                    let keep = unlisted(listed, from.add(read));
                    written +=
                        compact::<D::Vector>(keep, is_sparse, from.add(read), stage.add(written));
                    read += BLOCK;
                }
                if groups * 4 + stride + LAG <= written {
                    let to = dst.as_mut_ptr().add(groups * 3).cast();
                    if !decoder.decode_four(load_four(stage.add(groups * 4)), to) {
                        break;
                    }
                    groups += stride / 4;
                }
            }
        }
        self.moved = Moved { read, written };
        groups * 4
    }

    /// Copies symbols until it has those wanted or more, or a byte is neither one nor ignored.
    ///
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[inline(always)]
    pub unsafe fn gather<V: Vector>(&mut self, scheme: &Scheme) {
        let Some(last) = self.src.len().checked_sub(BLOCK) else {
            return self.gather_short(scheme);
        };
        let (from, stage) = (self.src.as_ptr(), self.stage.0.as_mut_ptr().cast::<u8>());
        let (Moved { mut read, mut written }, is_sparse) = (self.moved, self.is_sparse);
        // SAFETY: the caller vouches for the CPU. Each block starts at `last` or before, and is
        // copied to before `BATCH`.
        unsafe {
            let sorter = Sorter::<V>::new(scheme);
            while read <= last && written < self.wanted {
                let (keep, stops) = sorter.sort(from.add(read));
                if stops != 0 {
                    break;
                }
                written += compact::<V>(keep, is_sparse, from.add(read), stage.add(written));
                read += BLOCK;
            }

            // The block with the stop in it, or the last one, which may overlap the one before.
            if read < self.src.len() && written < self.wanted {
                let start = read.min(last);
                let (mut keep, stops) = sorter.sort(from.add(start));
                let before_stop = stops.wrapping_sub(1) & !stops;
                let fresh = before_stop & u64::MAX << (read - start);
                for (index, bits) in keep[..BLOCK / V::LEN].iter_mut().enumerate() {
                    *bits &= fresh >> (index * V::LEN);
                }
                written += compact::<V>(keep, false, from.add(start), stage.add(written));
                read = start + before_stop.trailing_ones() as usize;
            }
        }
        self.moved = Moved { read, written };
    }

    fn gather_short(&mut self, scheme: &Scheme) {
        for &byte in &self.src[self.moved.read..] {
            if scheme.alphabet.contains(byte) {
                self.stage.0[self.moved.written].write(byte);
                self.moved.written += 1;
            } else if !scheme.ignored.contains(byte) {
                break;
            }
            self.moved.read += 1;
        }
    }
}

/// The bytes of a block that are not in `listed`, a `SparseSet`'s table.
///
/// # Safety
/// `BLOCK` bytes at `src` are readable.
#[inline(always)]
unsafe fn unlisted<V: Vector>(listed: V, src: *const u8) -> Bits {
    let mut unlisted = [0; _];
    for (index, bits) in unlisted[..BLOCK / V::LEN].iter_mut().enumerate() {
        // SAFETY: `listed` proves the CPU, and the vector is within the block.
        let text = unsafe { V::load(src.add(index * V::LEN)) };
        *bits = listed.shuffle(text).equal_bits(text) ^ low_bits(V::LEN);
    }
    unlisted
}

/// Tells symbols, ignored bytes and stops apart.
struct Sorter<V> {
    symbols: SetTest<V>,
    listed: V,
    /// No bit if the bytes listed are the ignored ones, and every bit if they are the stops.
    flip: u64,
}

impl<V: Vector> Sorter<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[inline(always)]
    unsafe fn new(scheme: &Scheme) -> Self {
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                symbols: SetTest::new(scheme.alphabet.set()),
                listed: V::table(&scheme.ignored.listed),
                flip: if scheme.ignored.is_inverted { u64::MAX } else { 0 },
            }
        }
    }

    /// The symbols and the stops in a block.
    ///
    /// # Safety
    /// `BLOCK` bytes at `src` are readable.
    #[inline(always)]
    unsafe fn sort(&self, src: *const u8) -> (Bits, u64) {
        // SAFETY: passed on from the caller.
        let unlisted = unsafe { unlisted(self.listed, src) };
        let (mut symbols, mut stops) = ([0; _], 0);
        for index in 0..BLOCK / V::LEN {
            // SAFETY: `self` proves the CPU, and the vector is within the block.
            let others = self.symbols.outsiders(unsafe { V::load(src.add(index * V::LEN)) });
            symbols[index] = others ^ low_bits(V::LEN);
            stops |= (others & (unlisted[index] ^ self.flip)) << (index * V::LEN);
        }
        (symbols, stops)
    }
}

/// Writes the bytes of a block that `keep` names side by side, and returns their number.
///
/// # Safety
/// The CPU runs `V`'s backend, and `keep` has no bit past a vector. `BLOCK` bytes at `src` are
/// readable, and as many at `dst` writable.
#[inline(always)]
unsafe fn compact<V: Vector>(keep: Bits, is_sparse: bool, src: *const u8, dst: *mut u8) -> usize {
    let keep = &keep[..BLOCK / V::LEN];
    // One test, since a branch on `keep` alone would be mispredicted unless the text is sparse.
    let mut common = !u64::from(!is_sparse);
    for bits in keep {
        common &= bits;
    }
    let mut kept = 0;
    // SAFETY: passed on from the caller. No store starts later than its load.
    unsafe {
        if V::LEN < BLOCK && common == low_bits(V::LEN) {
            for index in 0..keep.len() {
                V::load(src.add(index * V::LEN)).store(dst.add(index * V::LEN));
            }
            return BLOCK;
        }
        for (index, &bits) in keep.iter().enumerate() {
            kept += V::copy_kept(bits, src.add(index * V::LEN), dst.add(kept));
        }
    }
    kept
}
