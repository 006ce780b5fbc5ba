//! Counting symbols in the input.

/// Where a symbol starts in the input, counted in pairs of bits.
#[derive(Clone, Copy)]
pub(in crate::kernel::arch::avx512) struct Place(usize);

impl Place {
    pub const START: Self = Self(0);

    /// The place with the same phase in `byte`.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn in_byte(self, byte: usize) -> Self {
        Self(byte * 4 + self.phase())
    }

    /// The place so many symbols on. Each is three pairs of bits, so four are three bytes.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn after(self, symbols: usize) -> Self {
        Self(self.0 + 3 * symbols)
    }

    /// The offset of the byte that holds its first bit.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn byte(self) -> usize {
        self.0 / 4
    }

    /// The pairs of bits before it in its byte.
    #[cfg_attr(not(any64_unoptimised), inline(always))]
    pub fn phase(self) -> usize {
        self.0 % 4
    }
}
