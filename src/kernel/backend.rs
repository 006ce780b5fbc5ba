//! Detection, and the safe calls that hand buffers to a kernel.

use super::{
    KERNELS, Kernel, Lines, Moved, Output, Scheme, bytes_in, groups_of, scalar, whole_groups,
};
use core::sync::atomic::{AtomicPtr, Ordering};
use core::{fmt, hash, ptr};

/// An instruction set that this CPU runs.
///
/// Codecs pick the best one by themselves. Pin another to compare or to test:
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
// Invariant: the kernel's `is_supported` returned true.
#[derive(Clone, Copy)]
pub struct Backend(&'static Kernel);

/// The best kernel, or `UNDETECTED` until the first call.
static BEST: AtomicPtr<Kernel> = AtomicPtr::new(ptr::from_ref(&UNDETECTED).cast_mut());

/// Detects and forwards, so that later calls need not test whether detection has run.
static UNDETECTED: Kernel = Kernel {
    name: "",
    is_supported: || true,
    encode: |scheme, src, dst| Backend::detect().encode(scheme, src, dst),
    encode_lines: |scheme, src, dst, lines| Backend::detect().encode_lines(scheme, src, dst, lines),
    decode: |scheme, src, dst| Backend::detect().decode(scheme, src, dst),
    decode_spaced: |scheme, src, dst| Backend::detect().decode_spaced(scheme, src, dst),
};

impl Backend {
    pub(crate) const SCALAR: Self = Self(&scalar::KERNEL);

    /// The backends that this CPU runs, best first. The last is always `"scalar"`.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        KERNELS.iter().filter(|kernel| (kernel.is_supported)()).map(|kernel| Self(kernel))
    }

    /// `"avx512"`, `"avx2"`, `"ssse3"`, `"neon"`, `"simd128"` or `"scalar"`.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.0.name
    }

    #[cold]
    pub(crate) fn detect() -> Self {
        let best = Self::available().next().unwrap_or(Self::SCALAR);
        BEST.store(ptr::from_ref(best.0).cast_mut(), Ordering::Relaxed);
        best
    }

    /// The best backend, or a nameless stand-in for it.
    #[inline(always)]
    pub(crate) fn automatic() -> Self {
        // SAFETY: `BEST` only ever points to immutable statics whose kernels run here.
        Self(unsafe { &*BEST.load(Ordering::Relaxed) })
    }

    /// Fills `dst` with the encoding of `src`, padded if `dst` has the padded length.
    #[inline(always)]
    pub(crate) fn encode(self, scheme: &Scheme, src: &[u8], dst: &mut Output) {
        let groups = groups_of::<3>(src.len());
        assert!(dst.len() == groups * 4 || dst.len() == src.len() + groups);
        // SAFETY: the CPU runs this kernel, and the lengths were just checked.
        unsafe { (self.0.encode)(scheme, src, dst) }
    }

    /// Fills `dst` with the encoding of `src`, which is whole groups, cut into `lines`.
    #[inline(always)]
    pub(crate) fn encode_lines(self, scheme: &Scheme, src: &[u8], dst: &mut Output, lines: &Lines) {
        let symbols = src.len() / 3 * 4;
        assert!(src.len().is_multiple_of(3) && lines.first <= lines.width);
        assert!(lines.text_len(symbols) == Some(dst.len()));
        if symbols <= lines.first {
            return self.encode(scheme, src, dst);
        }
        // Any wider line holds the same text, and this keeps the kernels' sums from overflowing.
        let width = lines.width.min(symbols);
        // SAFETY: the CPU runs this kernel, and the lengths were just checked.
        unsafe { (self.0.encode_lines)(scheme, src, dst, &Lines { width, ..*lines }) }
    }

    /// Decodes `src`, a last group of two or three symbols included, into `dst`, which has room.
    ///
    /// Returns `src.len()`, or the offset of the first group with a byte that is not a symbol.
    #[inline(always)]
    pub(crate) fn decode(self, scheme: &Scheme, src: &[u8], dst: &mut Output) -> usize {
        assert!(dst.len() >= bytes_in(src.len()));
        debug_assert!(src.len() % 4 != 1);
        // SAFETY: the CPU runs this kernel, and the lengths were just checked.
        unsafe { (self.0.decode)(scheme, src, dst) }
    }

    /// Decodes whole groups until a byte is not a symbol or either slice runs out.
    #[inline]
    pub(crate) fn decode_groups(self, scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
        let symbols = whole_groups(src.len(), dst.len());
        Moved::groups(self.decode(scheme, &src[..symbols], dst))
    }

    /// Like `decode_groups`, but steps over ignored bytes.
    #[inline]
    pub(crate) fn decode_spaced(self, scheme: &Scheme, src: &[u8], dst: &mut Output) -> Moved {
        // SAFETY: the CPU runs this kernel, and the routine takes slices of any length.
        unsafe { (self.0.decode_spaced)(scheme, src, dst) }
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
