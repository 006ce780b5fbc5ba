//! The loops that the vector backends share, and the few operations they are written over.
//!
//! A value of any type that implements these traits proves that the CPU runs its instructions: a
//! backend makes one only from another, or in an unsafe function that requires the CPU. That is why
//! the methods that touch no memory are safe.
//!
//! Whatever touches a vector is inlined and outside any closure, so that it is compiled with the
//! features of the `Vector::enter` that calls it. Unoptimised builds inline none of it, since they
//! give each inlined local a stack slot of its own. A condition in a `const` block keeps the branch
//! that it rules out from being compiled at all.

pub(super) mod bounds;
pub(super) mod decode;
pub(super) mod encode;
pub(super) mod lanes;
pub(super) mod shuffle;

use super::contract::Output;

/// The shortest input for the vector loops, which end with a load of its last 16 bytes.
pub(super) const SHORTEST: usize = 16;

/// The body of a function that `Vector::enter` compiles for one backend.
pub(super) trait Routine {
    type Scheme;
    type With<'a>;
    type Outcome;

    /// # Safety
    /// As for the type of routine that its description names.
    unsafe fn run(
        scheme: &Self::Scheme,
        src: &[u8],
        dst: &mut Output,
        with: Self::With<'_>,
    ) -> Self::Outcome;
}

/// A register of bytes.
pub(super) trait Vector: Copy {
    /// 16, 32 or 64.
    const LEN: usize;

    /// Runs `R` in a function of its own, with this backend's features enabled.
    ///
    /// # Safety
    /// As for `Routine::run`.
    unsafe fn enter<R: Routine>(
        scheme: &R::Scheme,
        src: &[u8],
        dst: &mut Output,
        with: R::With<'_>,
    ) -> R::Outcome;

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

    fn min_unsigned(self, other: Self) -> Self;

    /// Shifts right by three bits. The top three bits of each byte become anything.
    fn shift_right_3(self) -> Self;

    /// Bit `i` is the sign of byte `i`.
    fn sign_bits(self) -> u64;

    /// Bit `i` says whether byte `i` is the same in both.
    fn equal_bits(self, other: Self) -> u64;

    /// # Safety
    /// `LEN` bytes at `dst` are writable.
    unsafe fn store(self, dst: *mut u8);

    /// Four little-endian words, in every 16 lanes.
    ///
    /// # Safety
    /// The CPU runs this backend.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn from_words(words: [u32; 4]) -> Self {
        // SAFETY: passed on from the caller. Every vector backend is little-endian.
        unsafe { Self::table(&core::mem::transmute::<[u32; 4], [u8; 16]>(words)) }
    }

    /// The first 16 lanes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn words(self) -> [u32; 4] {
        // SAFETY: a vector is 16 initialised bytes or more.
        unsafe { core::mem::transmute_copy(&self) }
    }
}

/// A vector of a backend that has no mask registers and no `vpcompressb`: any but AVX-512.
pub(super) trait Unmasked: Vector {
    fn or(self, other: Self) -> Self;

    fn xor(self, other: Self) -> Self;

    /// 0xFF where the bytes are the same, else 0.
    fn equal(self, other: Self) -> Self;

    /// The first `count` bytes of `self`, then those of `other`. `count` is below `LEN`.
    fn splice(self, count: usize, other: Self) -> Self;

    /// Stores side by side the bytes whose bits are clear in `gaps`, and returns how many they are.
    /// The method provided is for 16 lanes.
    ///
    /// # Safety
    /// `gaps` has no bit past `LEN`, and `LEN` bytes at `dst` are writable. Any of those may be
    /// overwritten.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    unsafe fn store_without(self, gaps: u64, dst: *mut u8) -> usize {
        const { assert!(Self::LEN == 16) };
        debug_assert!(gaps >> Self::LEN == 0);
        let [first, second] = lanes::gap_closers(gaps as u16);
        // SAFETY: `self` proves the CPU, and the caller vouches for `dst`.
        unsafe { self.shuffle(Self::table(first)).shuffle(Self::table(second)).store(dst) };
        lanes::count_kept(gaps as u16)
    }
}

/// # Safety
/// Four bytes at `src` are readable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn load_word(src: *const u8) -> u32 {
    // SAFETY: passed on from the caller.
    unsafe { src.cast::<u32>().read_unaligned() }
}

/// # Safety
/// Four bytes at `dst` are writable.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) unsafe fn store_word(word: u32, dst: *mut u8) {
    // SAFETY: passed on from the caller.
    unsafe { dst.cast::<u32>().write_unaligned(word) }
}

/// The lowest `count` bits, for `count` from 1 to 64.
#[cfg_attr(not(any64_unoptimised), inline(always))]
const fn low_bits(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// Implements `Vector::enter` for a backend that needs these features.
macro_rules! enter_with {
    ($features:literal) => {
        #[inline(never)]
        #[target_feature(enable = $features)]
        unsafe fn enter<R: $crate::kernel::generic::Routine>(
            scheme: &R::Scheme,
            src: &[u8],
            dst: &mut $crate::kernel::contract::Output,
            with: R::With<'_>,
        ) -> R::Outcome {
            // SAFETY: passed on from the caller.
            unsafe { R::run(scheme, src, dst, with) }
        }
    };
}
pub(super) use enter_with;

/// Implements methods of the form `fn name(self, other: Self) -> Self` as one intrinsic each.
macro_rules! lanewise {
    ($($name:ident => $intrinsic:path,)+) => {$(
        #[cfg_attr(not(any64_unoptimised), inline(always))]
        #[allow(unused_unsafe, reason = "some targets' intrinsics are safe")]
        fn $name(self, other: Self) -> Self {
            // SAFETY: `self` proves that the CPU runs this backend.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )+};
}
pub(super) use lanewise;
