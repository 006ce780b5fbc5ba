//! Detecting which backends the CPU runs.

use crate::kernel::arch::OFFERS;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{fmt, hash};

/// Whether there is no choice to make. Without optimisation each intrinsic is a call, and the scalar
/// kernel is the fastest.
pub(super) const IS_SCALAR: bool = OFFERS.is_empty() || cfg!(any64_unoptimised);

/// A backend's place in a `Table`: after `NONE` come `OFFERS`, and then the scalar backend.
//
// Invariant: it is below `COUNT`, and this CPU runs the routines there.
#[derive(Clone, Copy)]
pub(super) struct Slot(u8);

/// The automatic choice's slot.
static CHOSEN: AtomicUsize = AtomicUsize::new(Slot::NONE.0 as usize);

impl Slot {
    /// No backend yet. The routines here detect one and forward, so later calls need not ask.
    pub const NONE: Self = Self(0);
    const SCALAR: Self = Self(OFFERS.len() as u8 + 1);
    pub const COUNT: usize = OFFERS.len() + 2;

    /// This slot if it is pinned, or else the automatic choice's. Either is below `COUNT`.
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
