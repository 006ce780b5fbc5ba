//! Gathering the symbols of a text side by side, wherever its ignored bytes are.

use super::Decode;
use super::check::{Bits, CHUNK, Sorter, unlisted};
use crate::kernel::contract::{DecodeScheme, Moved, Output};
use crate::kernel::generic::{Routine, Vector, low_bits};
use core::sync::atomic::{Ordering, compiler_fence};
use core::{marker::PhantomData, mem::MaybeUninit, slice};

/// The most symbols that a round wants.
pub(super) const BATCH: usize = 8192;
/// Four of the widest vectors, by which a round may overshoot.
const STRIDE: usize = 256;
/// How far decoding stays behind gathering, so that it does not wait on the stores.
const LAG: usize = 2 * STRIDE;
// Decoding must not follow gathering into its overshoot, for which the output has no room.
const _: () = assert!(LAG >= STRIDE);

/// Rounds of copying symbols from a text to `stage`.
//
// Invariants: `wanted` is at most `BATCH`, and the first `moved.written` bytes of `stage` are
// initialised.
#[repr(C, align(64))]
pub(super) struct Gathering {
    stage: [MaybeUninit<u8>; BATCH + STRIDE],
    wanted: usize,
    /// Whether to look for chunks without an ignored byte, and copy those whole. It gains 40%.
    is_sparse: bool,
    moved: Moved,
}

/// `Gathering::skim` as a routine. It needs only a CPU that runs `D`, which fits the scheme.
pub(super) struct Skim<D>(PhantomData<D>);

impl<D: Decode> Routine for Skim<D> {
    type Scheme = DecodeScheme;
    type With<'a> = &'a mut Gathering;
    type Outcome = usize;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(
        scheme: &DecodeScheme,
        src: &[u8],
        dst: &mut Output,
        round: &mut Gathering,
    ) -> usize {
        // SAFETY: the caller vouches for the CPU.
        round.skim(&unsafe { D::new(scheme) }, scheme, src, dst)
    }
}

/// `Gathering::gather` as a routine. It needs only a CPU that runs `V`.
pub(super) struct Gather<V>(PhantomData<V>);

impl<V: Vector> Routine for Gather<V> {
    type Scheme = DecodeScheme;
    type With<'a> = &'a mut Gathering;
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], _: &mut Output, round: &mut Gathering) {
        // SAFETY: the caller vouches for the CPU.
        unsafe { round.gather::<V>(scheme, src) }
    }
}

impl Gathering {
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn new() -> Self {
        Self {
            stage: [const { MaybeUninit::uninit() }; _],
            wanted: 0,
            is_sparse: false,
            moved: Moved::NONE,
        }
    }

    /// Begins a round at `start`. Its last chunk may overlap the text before that, which has no stop.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn begin(&mut self, start: usize, wanted: usize, is_sparse: bool) {
        self.moved = Moved { read: start, written: 0 };
        (self.wanted, self.is_sparse) = (wanted.min(BATCH), is_sparse);
    }

    /// Where in the text it has got to.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn read(&self) -> usize {
        self.moved.read
    }

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn kept(&self) -> &[u8] {
        // SAFETY: by the invariant.
        unsafe { slice::from_raw_parts(self.stage.as_ptr().cast(), self.moved.written) }
    }

    /// Copies all that `scheme` does not list, stops included, and decodes the first of it meanwhile.
    /// Returns how many symbols it decoded. It must leave the last chunk: `gather` may load that
    /// again, and would go back to a stop in it.
    ///
    /// Copying is bound by stores and decoding by arithmetic, so they overlap, and gain 20%.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn skim<D: Decode>(
        &mut self,
        decoder: &D,
        scheme: &DecodeScheme,
        src: &[u8],
        dst: &mut Output,
    ) -> usize {
        let stride = 4 * D::Vector::LEN;
        let (wanted, is_sparse) = (self.wanted.min(dst.len() / 3 * 4), self.is_sparse);
        let (from, to) = (src.as_ptr(), dst.as_mut_ptr().cast::<u8>());
        let stage = self.stage.as_mut_ptr().cast::<u8>();
        let (Moved { mut read, mut written }, mut groups) = (self.moved, 0);
        let end = src.len().saturating_sub(stride + CHUNK);
        // SAFETY: `decoder` proves the CPU. Each stride lies within `src`, and its copy starts before
        // `BATCH`, so it ends within the stage. The symbols decoded end `LAG` before `written`, and so
        // before `wanted`, for which `dst` has room.
        unsafe {
            let listed = D::Vector::table(&scheme.ignored.listed);
            while read < end && written < wanted {
                for _ in 0..stride / CHUNK {
                    let keep = unlisted(listed, from.add(read));
                    written +=
                        compact::<D::Vector>(keep, is_sparse, from.add(read), stage.add(written));
                    read += CHUNK;
                }
                if groups * 4 + stride + LAG <= written {
                    if !decoder.decode_four_at(stage.add(groups * 4), to.add(groups * 3)) {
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
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn gather<V: Vector>(&mut self, scheme: &DecodeScheme, src: &[u8]) {
        let Some(last) = src.len().checked_sub(CHUNK) else {
            return self.gather_short(scheme, src);
        };
        let (from, stage) = (src.as_ptr(), self.stage.as_mut_ptr().cast::<u8>());
        let (Moved { mut read, mut written }, is_sparse) = (self.moved, self.is_sparse);
        // SAFETY: the caller vouches for the CPU. Each chunk starts at `last` or before, and its
        // copy starts before `BATCH`, so it ends within the stage.
        unsafe {
            let sorter = Sorter::<V>::new(scheme);
            while read <= last && written < self.wanted {
                let (keep, stops) = sorter.sort(from.add(read));
                if stops != 0 {
                    break;
                }
                written += compact::<V>(keep, is_sparse, from.add(read), stage.add(written));
                read += CHUNK;
            }

            // The chunk with the stop in it, or the last one, which may overlap the one before.
            if read < src.len() && written < self.wanted {
                let start = read.min(last);
                let (mut keep, stops) = sorter.sort(from.add(start));
                let before_stop = stops.wrapping_sub(1) & !stops;
                let fresh = before_stop & u64::MAX << (read - start);
                for (index, bits) in keep[..CHUNK / V::LEN].iter_mut().enumerate() {
                    *bits &= fresh >> (index * V::LEN);
                }
                written += compact::<V>(keep, false, from.add(start), stage.add(written));
                read = start + before_stop.trailing_ones() as usize;
            }
        }
        self.moved = Moved { read, written };
    }

    fn gather_short(&mut self, scheme: &DecodeScheme, src: &[u8]) {
        for &byte in &src[self.moved.read..] {
            if scheme.is_symbol(byte) {
                self.stage[self.moved.written].write(byte);
                self.moved.written += 1;
            } else if !scheme.ignored.contains(byte) {
                break;
            }
            self.moved.read += 1;
        }
    }
}

/// Writes the bytes of a chunk that `keep` names side by side, and returns their number.
///
/// # Safety
/// The CPU runs `V`'s backend, and `keep` has no bit past a vector. `CHUNK` bytes at `src` are
/// readable, and as many at `dst` writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
unsafe fn compact<V: Vector>(keep: Bits, is_sparse: bool, src: *const u8, dst: *mut u8) -> usize {
    let keep = &keep[..CHUNK / V::LEN];
    // One test, since a branch on `keep` alone would be mispredicted unless the text is sparse.
    let mut common = !u64::from(!is_sparse);
    for bits in keep {
        common &= bits;
    }
    let mut kept = 0;
    // SAFETY: passed on from the caller. No store starts later than its load.
    unsafe {
        if V::LEN < CHUNK && common == low_bits(V::LEN) {
            for index in 0..keep.len() {
                V::load(src.add(index * V::LEN)).store(dst.add(index * V::LEN));
                // The compiler would reverse these stores, which is slower.
                compiler_fence(Ordering::SeqCst);
            }
            return CHUNK;
        }
        for (index, &bits) in keep.iter().enumerate() {
            kept += V::copy_kept(bits, src.add(index * V::LEN), dst.add(kept));
        }
    }
    kept
}
