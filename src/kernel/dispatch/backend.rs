//! The backends that the CPU runs, and the automatic choice among them.

use crate::kernel::arch::NAMES;
use crate::raw::{SCALAR, Slot};
use core::fmt;

/// Whether the automatic choice is always the scalar backend: the target has no other, or the build is
/// unoptimised. Each intrinsic is then a call, which makes the scalar kernel the fastest.
pub(super) const IS_SCALAR: bool = NAMES.is_empty() || cfg!(any64_unoptimised);

/// An instruction set that this CPU runs.
///
/// Codecs pick the fastest by themselves: the first that is [available](Self::available), or
/// `"scalar"` if this crate is built without optimisation. Pin another to compare or to test:
///
/// ```
/// use any64::{Backend, Codec, Standard};
///
/// for backend in Backend::available() {
///     let pinned = Codec::<Standard>::VALUE.with_backend(backend);
///     assert_eq!(pinned.encode("hi"), "aGk=", "{}", backend.name());
/// }
/// ```
//
// Invariant: the slot is not `AUTOMATIC`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend(pub(super) Slot);

impl Backend {
    /// The backends that this CPU runs, best first. The last is always `"scalar"`.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        Slot::available().map(Self)
    }

    /// `"avx512"`, `"avx2"`, `"ssse3"`, `"neon"`, `"simd128"` or `"scalar"`.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        match NAMES.split_at((self.0.level() - SCALAR) as usize).0 {
            [.., name] => name,
            [] => "scalar",
        }
    }

    /// Makes the automatic choice.
    #[cold]
    #[inline(never)]
    pub(super) fn detect() -> Self {
        let mut slots = Slot::available();
        let chosen = if IS_SCALAR { slots.last() } else { slots.next() };
        let chosen = chosen.expect("every CPU runs the scalar backend");
        chosen.choose();
        Self(chosen)
    }

    /// The backend in the `pinned` slot, which may be `AUTOMATIC`.
    pub(super) fn of(pinned: Slot) -> Self {
        match pinned.resolved() {
            Slot::AUTOMATIC => Self::detect(),
            slot => Self(slot),
        }
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Backend").field(&self.name()).finish()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
