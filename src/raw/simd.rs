//! The instructions that every vector backend has, and the macro that wraps intrinsics as methods of a
//! token.
//!
//! A vector is plain bytes, so it is loaded with `load` and stored with `Output::put`. Arithmetic is
//! bytewise unless a method says otherwise.

use super::{Plain, Token};

pub(crate) trait Simd: Token {
    /// A register of one, two or four blocks.
    type Vector: Plain;
    /// 16 bytes.
    type Block: Plain;
    const LEN: usize = size_of::<Self::Vector>();

    /// `block` in every 16 lanes.
    fn repeat(self, block: Self::Block) -> Self::Vector;
    /// Within each block, looks up the low nibble of each index. One with its sign bit set gives zero.
    fn shuffle(self, table: Self::Vector, indexes: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_unsigned(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts right by three bits. The top three bits of each byte become anything.
    fn shift_right_3(self, a: Self::Vector) -> Self::Vector;
    /// Bit `i` is the sign of byte `i`.
    fn sign_bits(self, a: Self::Vector) -> u64;
    /// Bit `i` says whether byte `i` is the same in both.
    fn equal_bits(self, a: Self::Vector, b: Self::Vector) -> u64;
}

/// An instruction set without mask registers, whose vector is one or two blocks: any but AVX-512.
pub(crate) trait Unmasked: Simd {
    /// A vector of one block takes only `last`.
    fn join_blocks(self, first: Self::Block, last: Self::Block) -> Self::Vector;
    fn first_block(self, a: Self::Vector) -> Self::Block;
    fn last_block(self, a: Self::Vector) -> Self::Block;
    /// `shuffle` for one block, and for indexes below 16.
    fn shuffle_block(self, table: Self::Block, indexes: Self::Block) -> Self::Block;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_saturating_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max_unsigned(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xFF where the bytes are the same, else 0.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xFF where `a` is greater, else 0.
    fn greater_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `set` where `mask` is 0xFF, and `clear` where it is 0.
    fn select(self, mask: Self::Vector, set: Self::Vector, clear: Self::Vector) -> Self::Vector;
    /// Whether any sign bit is set.
    fn has_negative(self, a: Self::Vector) -> bool;
}

/// Defines the token for some target features, with a method for each expression.
///
/// The target's `level_of!` gives the features' level, and knows only those that its `detect_level` tests.
///
/// Each expression is compiled twice. The copy that runs is in an `unsafe` block, since a method that is always
/// inlined cannot enable features. The other is in `never_called`, a safe function that enables them. So an
/// expression that needs any more, such as a valid pointer or another feature, does not compile, provided that
/// it does not say `unsafe` itself. On wasm another feature does compile, and the module then fails to load.
macro_rules! instruction_set {
    (
        $(#[$doc:meta])*
        $token:ident = $features:tt;
        $(impl $($trait:ident $(<$($alias:ident = $aliased:ty),+>)?)? {
            $(
                $(#[$about:meta])*
                $public:vis fn $name:ident $(<const $count:ident: i32>)?
                    ($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;
            )*
        })*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $token(());

        // SAFETY: only `enter` makes a token, and it enables just the features of `LEVEL`.
        unsafe impl $crate::raw::Token for $token {
            const LEVEL: u8 = level_of!($features);

            #[inline(never)]
            #[target_feature(enable = $features)]
            unsafe fn enter<R: $crate::raw::Routine<Cpu = Self>>(
                scheme: &R::Scheme,
                src: &[u8],
                room: &mut [core::mem::MaybeUninit<u8>],
                with: R::With,
            ) -> (usize, R::Outcome) {
                $crate::raw::routine::run_in::<R>(Self(()), scheme, src, room, with)
            }
        }

        $(impl $($trait for)? $token {
            $($($(type $alias = $aliased;)+)?)?
            $(
                $(#[$about])*
                #[cfg_attr(not(any64_unoptimised), inline(always))]
                #[allow(dead_code, unused_unsafe)]
                $public fn $name $(<const $count: i32>)? (self, $($argument: $type),*) -> $result {
                    #[inline]
                    #[target_feature(enable = $features)]
                    fn never_called $(<const $count: i32>)? ($($argument: $type),*) -> $result {
                        $body
                    }
                    // SAFETY: `self` proves the features, and `never_called` that it needs no more.
                    unsafe { $body }
                }
            )*
        })*
    };
}
