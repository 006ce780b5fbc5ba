//! Detecting which backends the CPU runs.

use crate::kernel::arch::OFFERS;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{fmt, hash};

/// Whether the automatic choice is always the scalar backend: the target has no other, or the build is
/// unoptimised. Each intrinsic is then a call, which makes the scalar kernel the fastest.
pub(super) const IS_SCALAR: bool = OFFERS.is_empty() || cfg!(any64_unoptimised);

/// A backend's index in a `Table` of routines. First comes `NONE`, then the vector backends in the order
/// of `OFFERS`, and last the scalar backend.
//
// Invariant: it is below `COUNT`, and this CPU runs the routines there.
#[derive(Clone, Copy)]
pub(super) struct Slot(u8);

/// The slot of the backend that was detected, or `NONE` before the first call.
static CHOSEN: AtomicUsize = AtomicUsize::new(Slot::NONE.0 as usize);

impl Slot {
    /// No backend yet. The routines in this slot detect one, set `CHOSEN` and call its routine. So no call
    /// has to test whether detection has run.
    pub const NONE: Self = Self(0);
    const SCALAR: Self = Self(OFFERS.len() as u8 + 1);
    pub const COUNT: usize = OFFERS.len() + 2;

    /// The index of the routines to run: this slot, or `CHOSEN` if this is `NONE`. It is below `COUNT`.
    #[inline(always)]
    pub fn index(self) -> usize {
        match self.0 {
            0 if !IS_SCALAR => CHOSEN.load(Ordering::Relaxed),
            slot => slot as usize,
        }
    }
}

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
// Invariant: the slot is not `NONE`.
#[derive(Clone, Copy)]
pub struct Backend(pub(super) Slot);

impl Backend {
    /// The backends that this CPU runs, best first. The last is always `"scalar"`.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        let runs = |&slot: &u8| {
            OFFERS.get(usize::from(slot) - 1).is_none_or(|offer| (offer.is_supported)())
        };
        (1..Slot::SCALAR.0 + 1).filter(runs).map(|slot| Self(Slot(slot)))
    }

    /// `"avx512"`, `"avx2"`, `"ssse3"`, `"neon"`, `"simd128"` or `"scalar"`.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        match OFFERS.split_at(self.0.0 as usize - 1).1 {
            [offer, ..] => offer.name,
            [] => "scalar",
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn detect() -> Self {
        let best = if IS_SCALAR { None } else { Self::available().next() };
        let chosen = best.unwrap_or(Self(Slot::SCALAR));
        CHOSEN.store(chosen.0.0.into(), Ordering::Relaxed);
        chosen
    }

    /// The backend in the `pinned` slot, or the automatic choice if that is `NONE`.
    pub(super) fn of(pinned: Slot) -> Self {
        match (pinned.0, CHOSEN.load(Ordering::Relaxed) as u8) {
            (0, 0) => Self::detect(),
            (0, slot) | (slot, _) => Self(Slot(slot)),
        }
    }
}

impl PartialEq for Backend {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Backend {}

impl hash::Hash for Backend {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.name().hash(state);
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
