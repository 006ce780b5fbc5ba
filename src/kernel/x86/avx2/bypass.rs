//! Encoding past the cache, where the input and its text cannot stay there. It gains 25 to 33%.

use crate::kernel::arch::cache;
use crate::kernel::contract::EncodeScheme;
use crate::kernel::generic::encode::{Encode, Plain, four_from_window, four_window, lead};
use crate::raw::arch::{Avx2, bypass_cache, prefetch};
use crate::raw::{Output, Routine, runnable};
use core::marker::PhantomData;

/// Whether `PastCache` should look at this input. Whole groups lead to the start of a cache line only from a
/// multiple of four.
#[cfg_attr(not(any64_unoptimised), inline(always))]
pub(super) fn may_gain(src: &[u8], out: &Output) -> bool {
    cache::may_be_exceeded_by(src.len() + out.room()) && out.address().is_multiple_of(4)
}

/// An `EncodeFn` for what `may_gain`.
pub(super) struct PastCache<E>(PhantomData<E>);

impl<E: Encode<Cpu = Avx2>> Routine for PastCache<E> {
    type Cpu = Avx2;
    type Scheme = EncodeScheme;
    type With = ();
    type Outcome = ();

    #[cfg_attr(not(any64_unoptimised), inline(always))]
    fn run(cpu: Avx2, scheme: &EncodeScheme, mut src: &[u8], out: &mut Output, (): ()) {
        let plain = runnable::<Plain<E>>(cpu);
        if cache::is_exceeded_by(src.len() + out.room()) {
            let head = (128 - out.address() % 64) / 4;
            plain.call(scheme, &src[..head * 3], out, head * 4, ());
            let (encoder, mut window) = (E::new(cpu, scheme), &src[head * 3 - lead::<Avx2>()..]);
            bypass_cache(
                out,
                #[inline(always)]
                |out| {
                    while window.len() >= four_window::<Avx2>() && out.room() >= 4 * 32 {
                        prefetch(window, cache::PREFETCH_DISTANCE);
                        prefetch(window, cache::PREFETCH_DISTANCE + 48);
                        cpu.stream(out, four_from_window(&encoder, window));
                        window = &window[4 * 24..];
                    }
                },
            );
            src = &window[lead::<Avx2>()..];
        }
        // The cache's size is known now, so the plain routine does not hand this back.
        plain.call(scheme, src, out, out.room(), ());
    }
}
