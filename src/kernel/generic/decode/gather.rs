//! The general loop of backends without `vpcompressb`: it takes ignored bytes anywhere.
//!
//! It translates the text to values, and gathers those of the symbols side by side in a buffer on the
//! stack, the stage. Each time that holds a batch of them, and at the end, they are packed into bytes.

use super::plain::vectors;
use super::steps::{Decode, Translate, load_four};
use crate::kernel::contract::{DecodeScheme, GatherFn, Output, Tally, bytes_in, symbols_fitting};
use crate::kernel::generic::bounds::{readable, writable};
use crate::kernel::generic::{Routine, SHORTEST, Unmasked, Vector};
use crate::kernel::scalar;
use core::{marker::PhantomData, mem::MaybeUninit, slice};

/// How far values may reach past a batch: fewer than `SHORTEST`, and four of the widest vectors.
const CARRIED: usize = SHORTEST + 4 * 32;
/// What a stage holds beside a batch: the values carried over to the next, and the excess of one store.
const SPARE: usize = CARRIED + 32;

#[repr(align(32))]
struct Stage<const SIZE: usize>([MaybeUninit<u8>; SIZE]);

/// The general loop on the steps of `D`. A larger batch is faster, but a call with too small an output is
/// promised to need little stack, and tables that do not fit in registers take their share of it.
pub(super) const fn gather<D: Translate<Vector: Unmasked>>() -> GatherFn {
    if D::HAS_MANY_TABLES {
        D::Vector::enter::<Gather<D, { 512 + SPARE }>>
    } else {
        D::Vector::enter::<Gather<D, { 896 + SPARE }>>
    }
}

/// A `GatherFn` with a stage of so many bytes.
struct Gather<D, const STAGE: usize>(PhantomData<D>);

impl<D: Translate<Vector: Unmasked>, const STAGE: usize> Routine for Gather<D, STAGE> {
    type Scheme = DecodeScheme;
    type With<'a> = ();
    type Outcome = Tally;

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn run(scheme: &DecodeScheme, src: &[u8], dst: &mut Output, (): ()) -> Tally {
        const { assert!(D::Vector::LEN <= 32) };
        let (len, block, batch) = (D::Vector::LEN, 4 * D::Vector::LEN, STAGE - SPARE);
        let Some(last) = src.len().checked_sub(len) else {
            return scalar::gather_bytewise(scheme, src, dst);
        };
        // SAFETY: passed on from the caller.
        let (sieve, packer) = unsafe { (Sieve::<D>::new(scheme), D::Packer::new(scheme)) };
        let Stage(stage) = &mut Stage([const { MaybeUninit::uninit() }; STAGE]);
        // The stage starts with `held` values, and `written` bytes came before them. `dst` has room for
        // the bytes of those values and `wanted` more.
        let (mut read, mut held, mut written) = (0, 0, 0);
        let mut wanted = symbols_fitting(dst.len());

        while read + block <= src.len() {
            // SAFETY: the block lies within `src`, and `held` is below `batch + SHORTEST`.
            let kept =
                unsafe { sieve.block(readable(src, read, block), writable(stage, held, block)) };
            if kept == 0 || kept > wanted {
                break;
            }
            (read, held, wanted) = (read + block, held + kept, wanted - kept);
            // The plain loop needs `SHORTEST` values to end with.
            if held >= batch + SHORTEST {
                let mut packed = 0;
                while packed + block + SHORTEST <= held {
                    // SAFETY: the block is among the values held, whose bytes have room.
                    unsafe {
                        let to = writable(dst, written, bytes_in(block));
                        packer.decode_four_at(stage.as_ptr().add(packed).cast(), to);
                    }
                    (packed, written) = (packed + block, written + bytes_in(block));
                }
                debug_assert!(packed == batch);
                stage.copy_within(batch..batch + CARRIED, 0);
                held -= batch;
            }
        }

        // The block that ended the loop, or what there is of it. The last vector overlaps the one before.
        let end = src.len().min(read + block);
        while read < end {
            let start = read.min(last);
            // SAFETY: `sieve` proves the CPU, and the vector starts at `last` or before.
            let text = unsafe { D::Vector::load(readable(src, start, len)) };
            let values = sieve.decoder.translate(text);
            let gaps = values.sign_bits() | ((1 << (read - start)) - 1);
            // SAFETY: this loop has added less than a block to `held`.
            let kept = unsafe { values.store_without(gaps, writable(stage, held, len)) };
            let invalid = sieve.invalid(text, values).sign_bits();
            if invalid != 0 || kept > wanted {
                // End before the invalid byte, and take no more bytes than symbols are wanted. Only the
                // values up to there count. `wanted` alone could overflow the sum on a 32-bit CPU.
                read = (start + invalid.trailing_zeros() as usize).min(read + wanted.min(len));
                held += (!gaps & ((1 << (read - start)) - 1)).count_ones() as usize;
                break;
            }
            (read, held, wanted) = (start + len, held + kept, wanted - kept);
        }

        if held < SHORTEST {
            return scalar::gather_bytewise(scheme, &src[..read], dst);
        }
        // A value that starts a group completes no byte, and the plain loop must not end on one.
        // SAFETY: the stage starts with `held` values, whose bytes have room.
        unsafe {
            let values =
                slice::from_raw_parts(stage.as_ptr().cast(), held - usize::from(held % 4 == 1));
            vectors(&packer, values, dst.get_unchecked_mut(written..));
        }
        Tally { read, symbols: written / 3 * 4 + held }
    }
}

/// Lets the values of symbols through, drops ignored bytes, and finds those that are neither.
struct Sieve<D: Decode> {
    decoder: D,
    /// The table of the scheme's `SparseSet`.
    listed: D::Vector,
    /// 0xFF if the bytes listed are the ignored ones, and 0 if all others are.
    flip: D::Vector,
}

impl<D: Translate<Vector: Unmasked>> Sieve<D> {
    /// # Safety
    /// As for `Decode::new`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn new(scheme: &DecodeScheme) -> Self {
        let flip = &const { [[0xFF; 16], [0; 16]] }[usize::from(scheme.ignored.is_inverted)];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                decoder: D::new(scheme),
                listed: Vector::table(&scheme.ignored.listed),
                flip: Vector::table(flip),
            }
        }
    }

    /// Negative where a byte of `text`, which has these `values`, is neither a symbol nor ignored.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn invalid(&self, text: D::Vector, values: D::Vector) -> D::Vector {
        self.listed.shuffle(text).equal(text).xor(self.flip).and(values)
    }

    /// Stores the values of the symbols in four vectors side by side, and returns their number. If a
    /// byte is neither a symbol nor ignored, it returns 0.
    ///
    /// # Safety
    /// Four vectors at `src` are readable, and as many at `dst` writable.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn block(&self, src: *const u8, dst: *mut u8) -> usize {
        let len = D::Vector::LEN;
        // SAFETY: `self` proves the CPU, and the caller vouches for `src`.
        let text = unsafe { load_four::<D::Vector>(src) };
        let mut values = text;
        for vector in &mut values {
            *vector = self.decoder.translate(*vector);
        }
        // Where ignored bytes are rare, most blocks have none. That gains 50%.
        if values[0].or(values[1]).or(values[2].or(values[3])).sign_bits() == 0 {
            for (index, vector) in values.into_iter().enumerate() {
                // SAFETY: this is one of the four vectors at `dst`.
                unsafe { vector.store(dst.add(index * len)) };
            }
            return 4 * len;
        }

        let mut invalid = self.invalid(text[0], values[0]);
        for index in 1..4 {
            invalid = invalid.or(self.invalid(text[index], values[index]));
        }
        if invalid.sign_bits() != 0 {
            return 0;
        }
        let mut kept = 0;
        for vector in values {
            // SAFETY: each vector before this one kept `len` bytes at most.
            kept += unsafe { vector.store_without(vector.sign_bits(), dst.add(kept)) };
        }
        kept
    }
}
