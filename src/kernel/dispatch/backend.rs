//! Detection, and the safe calls that hand buffers to a routine.

use super::arch::OFFERS;
use super::routines::{Decoders, Encoders, SPAN, Skipping};
use super::{
    DecodeScheme, EncodeScheme, HAS_VECTORS, Layout, Lines, Moved, Output, Tally, bytes_in,
    groups_of,
};
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{fmt, hash};

/// A vector backend that this build has.
pub(super) struct Offer {
    pub name: &'static str,
    pub is_supported: fn() -> bool,
}

/// An index into a `PerBackend`.
//
// Invariant: it is in range, and this CPU runs the routines there.
#[derive(Clone, Copy)]
pub(super) struct Slot(u8);

impl Slot {
    /// No backend yet. The routines here detect one and forward, so later calls need not ask.
    pub const NONE: Self = Self(0);
    const SCALAR: Self = Self(OFFERS.len() as u8 + 1);
}

/// The automatic choice's slot.
static CHOSEN: AtomicUsize = AtomicUsize::new(Slot::NONE.0 as usize);

/// Whether there is no choice to make. Without optimisation each intrinsic is a call, and the scalar
/// kernel is the fastest.
const IS_SCALAR: bool = !HAS_VECTORS || cfg!(any64_unoptimised);

/// Something for each slot.
#[derive(Clone, Copy)]
pub(super) struct PerBackend<T>(pub [T; OFFERS.len() + 2]);

impl<T: Copy> PerBackend<T> {
    pub const fn new(first_call: T, vectors: [T; OFFERS.len()], scalar: T) -> Self {
        let mut all = [scalar; _];
        all[Slot::NONE.0 as usize] = if IS_SCALAR { scalar } else { first_call };
        all.split_at_mut(1).1.split_at_mut(OFFERS.len()).0.copy_from_slice(&vectors);
        Self(all)
    }

    /// The entry for the backend that is `pinned`, or else for the automatic choice.
    #[inline(always)]
    pub fn get(&self, pinned: Slot) -> &T {
        let slot = match pinned.0 {
            0 if !IS_SCALAR => CHOSEN.load(Ordering::Relaxed),
            slot => slot as usize,
        };
        // SAFETY: both are slots, which are in range.
        unsafe { &*(&raw const self.0 as *const T).add(slot) }
    }
}

pub(super) const FIRST_ENCODERS: Encoders = Encoders {
    encode: |scheme, src, dst, ()| detected(scheme).encode(src, dst),
    encode_lines: |scheme, src, dst, lines| {
        if let Some(routines) = detected(scheme).routines.encode_lines {
            // SAFETY: passed on from the caller, to a routine that the CPU runs.
            unsafe { routines.get(scheme.pinned)(scheme, src, dst, lines) }
        }
    },
};

pub(super) const FIRST_DECODERS: Decoders = Decoders {
    decode: |scheme, src, dst, ()| detected(scheme).decode(src, dst),
    span: |scheme, src, _, ()| detected(scheme).span(src),
    skipping: Skipping {
        decode_lines: |scheme, src, dst, layout| detected(scheme).decode_lines(src, dst, layout),
        decode_spaced: |scheme, src, dst, ()| detected(scheme).decode_spaced(src, dst),
        tally: |scheme, src, _, ()| detected(scheme).tally(src),
    },
};

fn detected<S>(scheme: &S) -> &S {
    Backend::detect();
    scheme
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
pub struct Backend(Slot);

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
    fn detect() -> Self {
        let best = if IS_SCALAR { None } else { Self::available().next() };
        let chosen = best.unwrap_or(Self(Slot::SCALAR));
        CHOSEN.store(chosen.0.0.into(), Ordering::Relaxed);
        chosen
    }

    fn of(pinned: Slot) -> Self {
        match (pinned.0, CHOSEN.load(Ordering::Relaxed) as u8) {
            (0, 0) => Self::detect(),
            (0, slot) | (slot, _) => Self(Slot(slot)),
        }
    }
}

impl EncodeScheme {
    pub fn backend(&self) -> Backend {
        Backend::of(self.pinned)
    }

    pub const fn pin(&mut self, backend: Backend) {
        self.pinned = backend.0;
    }

    /// Fills `dst` with the encoding of `src`, padded if `dst` has the padded length.
    #[inline(always)]
    pub fn encode(&self, src: &[u8], dst: &mut Output) {
        assert!(is_text_len(dst.len(), src), "wrong room");
        // SAFETY: the lengths were just checked.
        unsafe { self.encode_unchecked(src, dst) }
    }

    /// # Safety
    /// The lengths are those that `encode` checks.
    #[inline(always)]
    pub(super) unsafe fn encode_unchecked(&self, src: &[u8], dst: &mut Output) {
        // SAFETY: the CPU runs this routine, and the caller vouches for the lengths.
        unsafe { self.routines.encode.get(self.pinned)(self, src, dst, ()) }
    }

    /// Encodes `src` into `lines`, and returns the text's length: as an error, if `dst` is shorter.
    /// `characters` is the length on one line, as for `encode`, and more than the first line holds.
    /// The routine gets exactly the room. It panics if the codec does not wrap.
    #[inline(always)]
    pub fn encode_lines(
        &self,
        src: &[u8],
        characters: usize,
        dst: &mut Output,
        lines: Lines,
    ) -> Result<usize, Option<usize>> {
        let (Some(routines), true) = (
            self.routines.encode_lines,
            is_text_len(characters, src) && lines.first <= lines.width && lines.first < characters,
        ) else {
            unreachable!()
        };
        let len = lines.text_len(characters);
        let Some(room) = len.and_then(|len| dst.get_mut(..len)) else { return Err(len) };
        // SAFETY: the CPU runs this routine, and the lengths were just checked.
        unsafe { routines.get(self.pinned)(self, src, room, lines) };
        Ok(room.len())
    }
}

impl DecodeScheme {
    pub fn backend(&self) -> Backend {
        Backend::of(self.pinned)
    }

    pub const fn pin(&mut self, backend: Backend) {
        self.pinned = backend.0;
    }

    /// Keeps the backend of `other`, if that is pinned.
    pub const fn pin_like(&mut self, other: &Self) {
        self.pinned = other.pinned;
    }

    /// Decodes `src`, a last group of two or three symbols included, into `dst`, which has room.
    ///
    /// Returns `src.len()`, or the offset of the first group with a byte that is not a symbol.
    #[inline(always)]
    pub fn decode(&self, src: &[u8], dst: &mut Output) -> usize {
        assert!(dst.len() >= bytes_in(src.len()), "wrong room");
        debug_assert!(src.len() % 4 != 1);
        // SAFETY: the CPU runs this routine, and the lengths were just checked.
        unsafe { self.routines.decode.get(self.pinned)(self, src, dst, ()) }
    }

    /// How many symbols `src` starts with.
    #[inline(always)]
    pub fn span(&self, src: &[u8]) -> usize {
        // SAFETY: the CPU runs this routine, which takes a slice of any length.
        unsafe { SPAN.get(self.pinned)(self, src, &mut [], ()) }
    }

    /// Decodes whole groups for as long as `src` is lines that end as the first does, and both
    /// slices last. The caller has seen that the first ending is ignored bytes. It may stop early.
    #[inline(always)]
    pub fn decode_lines(&self, src: &[u8], dst: &mut Output, layout: Layout) -> Moved {
        match self.routines.skipping {
            // SAFETY: the CPU runs this routine, which takes any lengths and any layout.
            Some(all) => unsafe { (all.get(self.pinned).decode_lines)(self, src, dst, layout) },
            None => Moved::NONE,
        }
    }

    /// Decodes whole groups, stepping over ignored bytes, until it meets another byte or either
    /// slice runs out.
    #[inline(always)]
    pub fn decode_spaced(&self, src: &[u8], dst: &mut Output) -> Moved {
        match self.routines.skipping {
            // SAFETY: the CPU runs this routine, which takes slices of any length.
            Some(all) => unsafe { (all.get(self.pinned).decode_spaced)(self, src, dst, ()) },
            None => Moved::NONE,
        }
    }

    /// Counts symbols, up to the first byte that is neither one nor ignored.
    #[inline(always)]
    pub fn tally(&self, src: &[u8]) -> Tally {
        match self.routines.skipping {
            // SAFETY: the CPU runs this routine, which takes a slice of any length.
            Some(all) => unsafe { (all.get(self.pinned).tally)(self, src, &mut [], ()) },
            None => {
                let symbols = self.span(src);
                Tally { read: symbols, symbols }
            }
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

/// Whether `len` characters are the text of `src`, padded or not.
#[inline(always)]
const fn is_text_len(len: usize, src: &[u8]) -> bool {
    let groups = groups_of::<3>(src.len());
    len == groups * 4 || len == src.len() + groups
}
