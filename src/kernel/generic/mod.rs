//! The loops that the vector backends share, and the few operations they are written over.
//!
//! A value of any type that implements these traits proves that the CPU runs its instructions: a
//! backend makes one only from another, or in an unsafe function that requires the CPU. That is why
//! the methods that touch no memory are safe.
//!
//! Whatever touches a vector is `#[inline(always)]` and outside any closure, so that it is compiled
//! with the features of the entry point that calls it.

pub(super) mod decode;
pub(super) mod encode;
pub(super) mod entry;
pub(super) mod lanes;
pub(super) mod shuffle;

use super::{Output, Scheme};
use crate::alphabet::AsciiSet;

/// A register of bytes.
pub(super) trait Vector: Copy {
    /// 16, 32 or 64.
    const LEN: usize;

    /// # Safety
    /// The CPU runs this backend, and `LEN` bytes at `src` are readable.
    unsafe fn load(src: *const u8) -> Self;

    /// Repeats `table` in every 16 lanes.
    ///
    /// # Safety
    /// The CPU runs this backend.
    unsafe fn table(table: &[u8; 16]) -> Self;

    /// Looks up the low nibble of each of `indexes`, giving zero where its sign bit is set.
    fn shuffle(self, indexes: Self) -> Self;

    fn and(self, other: Self) -> Self;

    /// Shifts right by three bits. The top three bits of each byte become anything.
    fn shift_right_3(self) -> Self;

    /// Bit `i` is the sign of byte `i`.
    fn sign_bits(self) -> u64;

    /// Bit `i` says whether byte `i` is the same in both.
    fn equal_bits(self, other: Self) -> u64;

    /// The first `count` bytes of `self`, then those of `other`. `count` is below `LEN`.
    fn splice(self, count: usize, other: Self) -> Self;

    /// # Safety
    /// `LEN` bytes at `dst` are writable.
    unsafe fn store(self, dst: *mut u8);

    /// Copies the bytes whose bits are set in `keep` side by side, and returns how many they are.
    /// The method provided is for 16 lanes.
    ///
    /// # Safety
    /// The CPU runs this backend, and `keep` has no bit past `LEN`. `LEN` bytes at `src` are
    /// readable, and as many at `dst` writable. Any of those may be overwritten.
    #[inline(always)]
    unsafe fn copy_kept(keep: u64, src: *const u8, dst: *mut u8) -> usize {
        const { assert!(Self::LEN == 16) };
        let [first, second] = lanes::squeezes(keep as u16);
        // SAFETY: passed on from the caller.
        unsafe {
            Self::load(src).shuffle(Self::table(first)).shuffle(Self::table(second)).store(dst);
        }
        lanes::count_kept(keep as u16)
    }
}

/// Turns `LEN / 4 * 3` bytes into a vector of symbols.
pub(super) trait Encode: Sized {
    type Vector: Vector;

    /// `None` if this method does not suit the alphabet.
    ///
    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &Scheme) -> Option<Self>;

    /// Encodes the last `LEN / 4` groups, or all if they are fewer, but writes no pad.
    ///
    /// # Safety
    /// The lengths are those of `Backend::encode`, and `src` has at least `SHORTEST` bytes.
    unsafe fn encode_last(&self, src: &[u8], dst: &mut Output);

    /// # Safety
    /// One vector's bytes at `src` are readable, and its symbols at `dst` writable.
    unsafe fn encode_exact(&self, src: *const u8, dst: *mut u8);

    /// A cheaper `encode_exact`.
    ///
    /// # Safety
    /// As for `encode_exact`, and `MARGIN` more bytes on either side of the input are readable.
    unsafe fn encode_inner(&self, src: *const u8, dst: *mut u8);

    /// Encodes twelve bytes at each of two places. A vector of two blocks does both at once.
    ///
    /// # Safety
    /// 16 bytes at each of `src` are readable, and 16 at each of `dst` writable.
    unsafe fn encode_blocks(&self, src: [*const u8; 2], dst: [*mut u8; 2]);

    /// # Safety
    /// As for `encode_inner` on four vectors in a row.
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8);
}

/// How far outside its input `Encode::encode_inner` may read.
pub(super) const MARGIN: usize = 4;
/// The shortest input for the vector loops, which end with a load of its last 16 bytes.
pub(super) const SHORTEST: usize = 16;

/// Turns vectors of symbols into bytes. Where one holds anything else, it writes nothing.
pub(super) trait Decode: Sized {
    type Vector: Vector;

    /// `None` if this method does not suit the alphabet.
    ///
    /// # Safety
    /// The CPU runs this backend.
    unsafe fn new(scheme: &Scheme) -> Option<Self>;

    /// # Safety
    /// `LEN / 4 * 3` bytes at `dst` are writable.
    unsafe fn decode_one(&self, text: Self::Vector, dst: *mut u8) -> bool;

    /// # Safety
    /// `LEN * 3` bytes at `dst` are writable.
    unsafe fn decode_four(&self, text: [Self::Vector; 4], dst: *mut u8) -> bool;

    /// Whether it has `decode_mime_lines`.
    const TAKES_MIME_LINES: bool = false;

    /// Decodes four lines of `lines::MIME_WIDTH` symbols, which start `period` bytes apart.
    ///
    /// # Safety
    /// The lines are readable, and their bytes at `dst` writable.
    #[inline(always)]
    unsafe fn decode_mime_lines(&self, _src: *const u8, _period: usize, _dst: *mut u8) -> bool {
        false
    }
}

/// What the shared loop needs of a decoder to end without a mask.
pub(super) trait DecodeLast: Decode {
    /// Whether `decode_and_load` beats `decode_four`.
    const RUNS_AHEAD: bool = false;

    /// `decode_four` for an output that is aligned to four. If it succeeds, it leaves the vectors at
    /// `next` in `text`.
    ///
    /// # Safety
    /// As for `decode_four`, and four vectors at `next` are readable.
    #[inline(always)]
    unsafe fn decode_and_load(
        &self,
        text: &mut [Self::Vector; 4],
        next: *const u8,
        dst: *mut u8,
    ) -> bool {
        // SAFETY: `self` proves the CPU, and the rest is passed on from the caller.
        unsafe { self.decode_four(core::mem::replace(text, decode::plain::load_four(next)), dst) }
    }

    /// Decodes the last `LEN / 4` groups, or all if they are fewer.
    ///
    /// # Safety
    /// The lengths are those of `Backend::decode`, and `src` has at least `SHORTEST` bytes. `ONLY`
    /// says whether it has at most `LEN`.
    unsafe fn decode_last<const ONLY: bool>(&self, src: &[u8], dst: &mut Output) -> bool;
}

/// The lowest `count` bits, for `count` from 1 to 64.
#[inline(always)]
const fn low_bits(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// An [`AsciiSet`] in registers.
#[derive(Clone, Copy)]
struct SetTest<V> {
    columns: V,
    row_bits: V,
    row_mask: V,
    zero: V,
}

impl<V: Vector> SetTest<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[inline(always)]
    unsafe fn new(set: &AsciiSet) -> Self {
        const ROW_BITS: [u8; 16] = [1, 0, 2, 0, 4, 0, 8, 0, 16, 0, 32, 0, 64, 0, 128, 0];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                columns: V::table(&set.columns),
                row_bits: V::table(&ROW_BITS),
                row_mask: V::table(&[0x0E; 16]),
                zero: V::table(&[0; 16]),
            }
        }
    }

    /// Bit `i` says whether byte `i` is outside the set.
    #[inline(always)]
    fn outsiders(&self, bytes: V) -> u64 {
        let rows = self.row_bits.shuffle(bytes.shift_right_3().and(self.row_mask));
        self.columns.shuffle(bytes).and(rows).equal_bits(self.zero)
    }
}

/// Implements methods of the form `fn name(self, other: Self) -> Self` as one intrinsic each.
macro_rules! lanewise {
    ($($name:ident => $intrinsic:path,)+) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some targets' intrinsics are safe")]
        fn $name(self, other: Self) -> Self {
            // SAFETY: `self` proves that the CPU runs this backend.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )+};
}
pub(super) use lanewise;
