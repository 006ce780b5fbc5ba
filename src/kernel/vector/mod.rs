//! The loops that the vector backends share, and the few operations they are written over.
//!
//! A value of any type that implements these traits proves that the CPU runs its instructions: only
//! unsafe functions make one. That is why the methods that touch no memory are safe.
//!
//! Everything here is `#[inline(always)]` and free of closures, so that it is compiled with the
//! features of the entry point that calls it.

pub(super) mod compact;
pub(super) mod decode;
pub(super) mod encode;
pub(super) mod lanes;
pub(super) mod lines;
pub(super) mod shuffle;

use super::{Output, Scheme};
use crate::alphabet::ByteSet;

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

    /// Bit `i` says whether byte `i` is zero.
    fn zero_bits(self) -> u64;

    /// The first `count` bytes of `self`, then those of `other`. `count` is below `LEN`.
    fn splice(self, count: usize, other: Self) -> Self;

    /// Writes the bytes whose bits are set in `keep` side by side, and returns how many they are.
    ///
    /// # Safety
    /// `LEN` bytes at `dst` are writable. Any of them may be overwritten.
    unsafe fn store_kept(self, keep: u64, dst: *mut u8) -> usize;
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

    /// # Safety
    /// As for `encode_inner` on four vectors in a row.
    #[inline(always)]
    unsafe fn encode_four(&self, src: *const u8, dst: *mut u8) {
        let len = Self::Vector::LEN;
        for index in 0..4 {
            // SAFETY: the caller vouches for all four.
            unsafe { self.encode_inner(src.add(index * len / 4 * 3), dst.add(index * len)) };
        }
    }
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
}

/// What the shared loop needs of a decoder to end without a mask.
pub(super) trait DecodeLast: Decode {
    /// Decodes the last `LEN / 4` groups, or all if they are fewer.
    ///
    /// # Safety
    /// The lengths are those of `Backend::decode`, and `src` has at least `SHORTEST` bytes.
    unsafe fn decode_last(&self, src: &[u8], dst: &mut Output) -> bool;
}

/// The lowest `count` bits, for `count` from 1 to 64.
#[inline(always)]
const fn low_bits(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// A [`ByteSet`] in registers.
#[derive(Clone, Copy)]
struct SetTest<V> {
    columns: V,
    row_bits: V,
    row_mask: V,
    non_ascii: u64,
}

impl<V: Vector> SetTest<V> {
    /// # Safety
    /// The CPU runs `V`'s backend.
    #[inline(always)]
    unsafe fn new(set: &ByteSet) -> Self {
        const ROW_BITS: [u8; 16] = [1, 0, 2, 0, 4, 0, 8, 0, 16, 0, 32, 0, 64, 0, 128, 0];
        // SAFETY: passed on from the caller.
        unsafe {
            Self {
                columns: V::table(&set.columns),
                row_bits: V::table(&ROW_BITS),
                row_mask: V::table(&[0x0E; 16]),
                non_ascii: if set.non_ascii { u64::MAX } else { 0 },
            }
        }
    }

    /// Bit `i` says whether byte `i` is outside the set.
    #[inline(always)]
    fn outsiders(&self, bytes: V) -> u64 {
        self.outsiders_of_ascii(bytes) & !(bytes.sign_bits() & self.non_ascii)
    }

    /// A cheaper `outsiders`, for a set that is all ASCII.
    #[inline(always)]
    fn outsiders_of_ascii(&self, bytes: V) -> u64 {
        let rows = self.row_bits.shuffle(bytes.shift_right_3().and(self.row_mask));
        self.columns.shuffle(bytes).and(rows).zero_bits()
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

/// Defines `decode_spaced` for a backend that has a `decode`.
macro_rules! spaced_entry_point {
    (features: $features:literal, vector: $vector:ty, decoders: [$($decoder:ty),+]) => {
        /// # Safety
        /// See `Kernel`.
        #[target_feature(enable = $features)]
        unsafe fn decode_spaced(scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
            use $crate::kernel::vector::{Decode, compact, lines};

            #[inline(never)]
            #[target_feature(enable = $features)]
            fn decode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
                // SAFETY: this function's features are the backend's.
                $(if let Some(decoder) = unsafe { <$decoder>::new(scheme) } {
                    return lines::decode(&decoder, scheme, src, dst);
                })+
                Moved::default()
            }

            // SAFETY: the caller vouches for the CPU, and these are this backend's routines.
            unsafe { compact::decode_spaced::<$vector>(decode, decode_lines, scheme, src, dst) }
        }
    };
}
pub(super) use spaced_entry_point;

/// Defines `KERNEL` from the shared loops. Each tries the encoders or decoders in the order given.
macro_rules! kernel {
    (
        name: $name:literal,
        features: $features:literal,
        is_supported: $is_supported:expr,
        vector: $vector:ty,
        encoders: [$($encoder:ty),+ $(,)?],
        decoders: [$($decoder:ty),+ $(,)?] $(,)?
    ) => {
        pub(super) use entry_points::KERNEL;

        mod entry_points {
            use super::*;
            use $crate::kernel::vector::{self, Decode, Encode};
            use $crate::kernel::{Kernel, Lines, Moved, Output, Scheme, scalar};

            pub(in $crate::kernel) static KERNEL: Kernel = Kernel {
                name: $name,
                is_supported: $is_supported,
                encode,
                encode_lines,
                decode,
                decode_spaced,
            };

            /// # Safety
            /// See `Kernel`.
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn encode(scheme: &Scheme, src: &[u8], dst: &mut Output) {
                // Apart, so that short inputs need no stack frame.
                #[inline(never)]
                #[target_feature(enable = $features)]
                unsafe fn long(scheme: &Scheme, src: &[u8], dst: &mut Output) {
                    // SAFETY: passed on from the caller.
                    unsafe {$(if let Some(encoder) = <$encoder>::new(scheme) {
                        return vector::encode::long(&encoder, scheme, src, dst);
                    })+}
                    scalar::encode(scheme, src, dst);
                }

                // SAFETY: the caller vouches for the CPU and the lengths.
                unsafe {
                    if src.len() >= vector::encode::LONG {
                        return long(scheme, src, dst);
                    } else if src.len() >= vector::SHORTEST {
                        $(if let Some(encoder) = <$encoder>::new(scheme) {
                            return vector::encode::finish(&encoder, scheme, src, dst, 0);
                        })+
                    }
                }
                scalar::encode(scheme, src, dst);
            }

            /// # Safety
            /// See `Kernel`.
            #[target_feature(enable = $features)]
            unsafe fn encode_lines(scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
                // SAFETY: the caller vouches for the CPU and the lengths, and `encode_staged`
                // passes whole groups with exactly the room for them.
                unsafe {
                    if vector::encode::suits_lines::<$vector>(lines) {
                        $(if let Some(encoder) = <$encoder>::new(scheme) {
                            return vector::encode::encode_lines(&encoder, encode, scheme, src, dst, lines);
                        })+
                    }
                    $crate::kernel::wrap::encode_staged(|src, dst| encode(scheme, src, dst), src, dst, lines);
                }
            }

            /// # Safety
            /// See `Kernel`.
            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn decode(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
                // Apart, so that short inputs need no stack frame.
                #[inline(never)]
                #[target_feature(enable = $features)]
                unsafe fn long(scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
                    // SAFETY: passed on from the caller.
                    unsafe {$(if let Some(decoder) = <$decoder>::new(scheme) {
                        return vector::decode::long(&decoder, scheme, src, dst);
                    })+}
                    scalar::decode(scheme, src, dst)
                }

                // SAFETY: the caller vouches for the CPU and the lengths.
                unsafe {
                    if src.len() >= vector::decode::LONG {
                        return long(scheme, src, dst);
                    } else if src.len() >= vector::SHORTEST {
                        $(if let Some(decoder) = <$decoder>::new(scheme) {
                            return vector::decode::finish(&decoder, scheme, src, dst, 0);
                        })+
                    }
                }
                scalar::decode(scheme, src, dst)
            }

            vector::spaced_entry_point!(features: $features, vector: $vector, decoders: [$($decoder),+]);
        }
    };
}
pub(super) use kernel;
